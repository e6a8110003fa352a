/* ssdsim sweep: checks every cell, runs those that have no record yet, and reports on all. */
#include "app/commands.h"
#include "app/sweep/checks.h"
#include "app/sweep/fingerprint.h"
#include "app/sweep/machine.h"
#include "app/sweep/outcomes.h"
#include "app/sweep/publish.h"
#include "app/sweep/shared_traces.h"
#include "app/sweep/table.h"
#include "app/sweep/workers.h"
#include "core/quantity.h"

#include <inttypes.h>
#include <string.h>

static const char changed_error[] = "a file that it reads changed during the sweep";

typedef enum { MODE_RUN, MODE_LIST, MODE_CELL, MODE_PART, MODE_COLLECT } Mode;

typedef struct {
    Diag *diag;
    Arena *scratch; /* for one cell at a time */
    const Arguments *arguments;
    Mode mode;
    const char *folder; /* NULL without --out */
    Experiment experiment;
    uint32_t first; /* the cells in hand */
    uint32_t end;
    Fingerprinter *fingerprinter;
    uint64_t *fingerprints;
    const uint64_t *reserved_bytes;
    Table *table;
    Outcomes *outcomes;
    Workload workload;
    SharedTraces *shared;
    const LoadedTrace *loaded; /* for the cell that is about to start */
    uint32_t kept;
} Sweep;

/* A Diag over the scratch arena, which it empties. */
static Diag fresh_scratch(const Sweep *sweep) {
    arena_close(sweep->scratch);
    return (Diag){.arena = sweep->scratch};
}

static bool pass_up(const Sweep *sweep, const Diag *inner) {
    return inner->status == STATUS_BAD_INPUT ? diag_bad_input(sweep->diag, "%s", inner->error)
                                             : diag_failed(sweep->diag, "%s", inner->error);
}

static Plan plan_of(Sweep *sweep) {
    return (Plan){sweep->folder, &sweep->experiment.grid, sweep->fingerprints,
                  sweep->experiment.inputs.items};
}

static bool read_mode(Sweep *sweep) {
    static const char *const names[] = {[MODE_LIST] = "--list",
                                        [MODE_CELL] = "--cell",
                                        [MODE_PART] = "--part",
                                        [MODE_COLLECT] = "--collect"};
    const Arguments *const arguments = sweep->arguments;
    for (Mode mode = MODE_LIST; mode <= MODE_COLLECT; mode++) {
        if (!arguments_flag(arguments, names[mode])) {
            continue;
        }
        if (sweep->mode != MODE_RUN) {
            return diag_bad_input(sweep->diag, "%s and %s are separate steps; give one",
                                  names[sweep->mode], names[mode]);
        }
        if (mode != MODE_LIST && !sweep->folder) {
            return diag_bad_input(sweep->diag, "%s needs the sweep's folder; add --out DIR",
                                  names[mode]);
        }
        sweep->mode = mode;
    }
    const bool describes_cells =
        (arguments->overrides && arguments->overrides[0]) || arguments_flag(arguments, "--vary") ||
        arguments_flag(arguments, "--format") || arguments_flag(arguments, "--verify");
    return arguments->operand_count > 0 || (sweep->mode == MODE_COLLECT && !describes_cells) ||
           diag_bad_input(sweep->diag, "nothing to sweep; write ssdsim sweep PARAMS TRACE... "
                                       "--vary KEY=A,B, or name an experiment file");
}

/* Leaves `value` alone if the flag is absent. */
static bool read_number(const Sweep *sweep, const char *flag, uint32_t most, uint32_t *value) {
    const char *const text = arguments_flag(sweep->arguments, flag);
    uint64_t number = *value;
    if (text && (!parse_count(text, &number) || number < 1 || number > most)) {
        return diag_bad_input(sweep->diag, "%s %s: give a number from 1 to %" PRIu32, flag, text,
                              most);
    }
    *value = (uint32_t)number;
    return true;
}

static bool read_limits(Sweep *sweep) {
    Workload *const workload = &sweep->workload;
    workload->most_at_once = min_u32(machine_cores(sweep->scratch, ""), MAX_WORKERS);
    workload->memory = machine_memory(sweep->scratch, "");
    const char *const memory = arguments_flag(sweep->arguments, "--memory");
    if (memory && (!parse_bytes(memory, &workload->memory) || workload->memory < MIB)) {
        return diag_bad_input(sweep->diag, "--memory %s: give a size of 1MiB or more, such as 8GiB",
                              memory);
    }
    return read_number(sweep, "-j", MAX_WORKERS, &workload->most_at_once);
}

/* Part K of N is the Kth of N runs of cells, as nearly equal as can be. */
static bool choose_part(Sweep *sweep) {
    const char *const text = arguments_flag(sweep->arguments, "--part");
    const char *const slash = strchr(text, '/');
    uint64_t part = 0;
    uint64_t parts = 0;
    if (!slash ||
        !parse_count(arena_text(sweep->diag->arena, text, (size_t)(slash - text)), &part) ||
        !parse_count(slash + 1, &parts) || part < 1 || part > parts || parts > MAX_CELLS) {
        return diag_bad_input(sweep->diag,
                              "--part %s: give K/N, with K from 1 to N and N at most %d", text,
                              MAX_CELLS);
    }
    sweep->first = (uint32_t)((part - 1) * sweep->end / parts);
    sweep->end = (uint32_t)(part * sweep->end / parts);
    return true;
}

static bool choose_cells(Sweep *sweep) {
    sweep->end = sweep->experiment.grid.cell_count;
    if (!read_number(sweep, "--cell", sweep->end, &sweep->end)) {
        return false;
    }
    sweep->first = sweep->mode == MODE_CELL ? sweep->end - 1 : 0;
    return sweep->mode != MODE_PART || choose_part(sweep);
}

static bool check(Sweep *sweep) {
    if (sweep->mode == MODE_LIST || sweep->mode == MODE_COLLECT) {
        return check_sample(sweep->diag, &sweep->experiment);
    }
    sweep->reserved_bytes = check_cells(sweep->diag, &sweep->experiment, sweep->first, sweep->end,
                                        sweep->workload.progress);
    return sweep->reserved_bytes != NULL;
}

static void take_fingerprints(Sweep *sweep) {
    Arena *const arena = sweep->diag->arena;
    sweep->fingerprinter =
        fingerprinter_open(arena, sweep->arguments->program, &sweep->experiment.inputs);
    sweep->fingerprints = ARENA_ARRAY(arena, uint64_t, sweep->end + 1);
    for (uint32_t index = sweep->first; index < sweep->end; index++) {
        arena_close(sweep->scratch);
        const Cell cell = cell_of(sweep->scratch, &sweep->experiment, index);
        sweep->fingerprints[index] = fingerprint_cell(sweep->fingerprinter, sweep->scratch, &cell);
    }
}

/* One job of an array knows only its own cells, so it leaves the plan alone. */
static bool prepare_folder(Sweep *sweep) {
    take_fingerprints(sweep);
    Diag diag = fresh_scratch(sweep);
    const Plan plan = plan_of(sweep);
    const bool announces = sweep->mode == MODE_RUN || sweep->mode == MODE_LIST;
    return (publish_check(&diag, plan.folder, plan.grid) && folder_create(&diag, plan.folder) &&
            (!announces || folder_announce(&diag, &plan))) ||
           pass_up(sweep, &diag);
}

static bool prepare(Sweep *sweep) {
    if (sweep->arguments->operand_count > 0) {
        return choose_cells(sweep) && check(sweep) && (!sweep->folder || prepare_folder(sweep));
    }
    Plan stored = plan_of(sweep);
    const bool read = folder_read_plan(sweep->diag, &stored);
    sweep->fingerprints = stored.fingerprints;
    return read && choose_cells(sweep);
}

static void list_cells(const Sweep *sweep) {
    for (uint32_t index = sweep->first; index < sweep->end && !ferror(stdout); index++) {
        arena_close(sweep->scratch);
        const Cell cell = cell_of(sweep->scratch, &sweep->experiment, index);
        printf("%" PRIu32 "\t%s\n", index + 1,
               cell_command(sweep->scratch, &cell, sweep->arguments->program));
    }
}

static void account_for(const Sweep *sweep, uint32_t index, const CellRecord *record) {
    outcomes_add(sweep->outcomes, index, record, sweep->workload.progress);
    if (!record->error) {
        table_add(sweep->table, index, record);
    }
}

/* A failure is tried again, except by --collect, which runs nothing. */
static bool reuse_record(Sweep *sweep, uint32_t index) {
    arena_close(sweep->scratch);
    const char *const text =
        folder_read_record(sweep->scratch, sweep->folder, sweep->fingerprints[index]);
    CellRecord record;
    if (!record_parse(sweep->scratch, text, &record) ||
        (record.error && sweep->mode != MODE_COLLECT)) {
        return false;
    }
    account_for(sweep, index, &record);
    sweep->kept += !record.error;
    return true;
}

/* A result must not be kept under the fingerprint of files that it was not made from. */
static bool inputs_changed(const Sweep *sweep, const Cell *cell, uint32_t index) {
    if (!sweep->folder) {
        return false;
    }
    fingerprinter_refresh(sweep->fingerprinter);
    return fingerprint_cell(sweep->fingerprinter, sweep->scratch, cell) !=
           sweep->fingerprints[index];
}

/* A trace is worth loading here only if the next cell has it too. */
static void share_trace(void *context, const Job *job) {
    Sweep *const sweep = context;
    const Workload *const workload = &sweep->workload;
    const Grid *const grid = &sweep->experiment.grid;
    const bool reused =
        job + 1 < workload->jobs + workload->job_count &&
        grid_position(grid, job[1].id, TRACE_AXIS) == grid_position(grid, job->id, TRACE_AXIS);
    arena_close(sweep->scratch);
    const Cell cell = cell_of(sweep->scratch, &sweep->experiment, job->id);
    sweep->loaded = shared_traces_find(sweep->shared, &cell, reused, workload->progress);
    if (sweep->loaded && inputs_changed(sweep, &cell, job->id)) {
        shared_traces_drop(sweep->shared);
        sweep->loaded = NULL;
    }
}

static void run_cell(void *context, uint32_t index, Progress heartbeat, FILE *output) {
    const Sweep *const sweep = context;
    Cell cell = cell_of(sweep->scratch, &sweep->experiment, index);
    cell.loaded = sweep->loaded;
    if (inputs_changed(sweep, &cell, index)) {
        fputs(cell_lost_record(sweep->scratch, &cell, changed_error), output);
    } else {
        cell_run(&cell, heartbeat, output);
    }
}

static bool cell_finished(void *context, uint32_t index, const char *text, const char *death) {
    const Sweep *const sweep = context;
    Diag diag = fresh_scratch(sweep);
    const Cell cell = cell_of(diag.arena, &sweep->experiment, index);
    const char *const loss = inputs_changed(sweep, &cell, index) ? changed_error : death;
    CellRecord record;
    if (loss || !record_parse(diag.arena, text, &record)) {
        record = (CellRecord){.status = STATUS_FAILED,
                              .error = loss ? loss : "its results cannot be read back"};
        text = cell_lost_record(diag.arena, &cell, record.error);
    }
    account_for(sweep, index, &record);
    return !sweep->folder ||
           folder_write_record(&diag, sweep->folder, sweep->fingerprints[index], text) ||
           pass_up(sweep, &diag);
}

static bool run_missing_cells(Sweep *sweep) {
    Workload *const workload = &sweep->workload;
    Job *const jobs = ARENA_ARRAY(sweep->diag->arena, Job, sweep->end - sweep->first + 1);
    for (uint32_t index = sweep->first; index < sweep->end; index++) {
        if (!(sweep->folder && reuse_record(sweep, index)) && sweep->mode != MODE_COLLECT) {
            jobs[workload->job_count++] = (Job){index, sweep->reserved_bytes[index]};
        }
    }
    workload->jobs = jobs;
    workload->context = sweep;
    sweep->shared = shared_traces_open(sweep->diag->arena);
    workload->prepare = share_trace;
    workload->run = run_cell;
    workload->finished = cell_finished;
    return workers_run(sweep->diag, workload);
}

static bool report(Sweep *sweep) {
    if (sweep->mode == MODE_CELL) {
        printf("%s: %s\n", grid_describe(sweep->scratch, &sweep->experiment.grid, sweep->first),
               sweep->kept ? "kept" : "run");
        return true;
    }
    const Plan plan = plan_of(sweep);
    bool written = false;
    const bool whole = sweep->mode != MODE_PART;
    if (whole && sweep->folder && !publish(sweep->diag, &plan, &written)) {
        return false;
    }
    const bool shown = !whole || table_print(sweep->diag, sweep->table, stdout);
    if (sweep->folder) {
        printf("Cells: %" PRIu32 " run, %" PRIu32 " kept.", sweep->workload.job_count, sweep->kept);
        if (written) {
            printf(" Results: %s/results.csv", sweep->folder);
        }
        putchar('\n');
    }
    return shown;
}

static bool carry_out(Sweep *sweep) {
    Diag *const diag = sweep->diag;
    const bool planned = prepare(sweep);
    progress_clear(sweep->workload.progress);
    if (!planned) {
        return false;
    }
    if (sweep->mode == MODE_LIST) {
        list_cells(sweep);
        return true;
    }
    sweep->table = table_open(diag->arena, &sweep->experiment);
    sweep->outcomes = outcomes_open(diag, &sweep->experiment.grid, sweep->first, sweep->end);
    const bool ran = run_missing_cells(sweep);
    progress_clear(sweep->workload.progress);
    if (!ran) {
        return false;
    }
    const bool reported = report(sweep);
    return outcomes_close(diag, sweep->outcomes) && reported;
}

static bool run(Diag *diag, const Arguments *arguments) {
    Sweep sweep = {.diag = diag,
                   .scratch = arena_child(diag->arena),
                   .arguments = arguments,
                   .folder = arguments_flag(arguments, "--out"),
                   .workload.progress = progress_open(diag->arena)};
    return read_mode(&sweep) && read_limits(&sweep) &&
           experiment_read(diag, &sweep.experiment, arguments) &&
           (!sweep.folder || folder_check(diag, sweep.folder)) && carry_out(&sweep);
}

static const Flag flags[] = {
    {"--vary", "KEY=A,B", "Values of an option, or of `parameters`; 1..5 is a range; repeatable"},
    {"--out", "DIR", "Keep each cell and results.csv in DIR, and reuse the cells already there"},
    {"-j", "N", "Cells to run at once (default: one for each core)"},
    {"--memory", "SIZE", "Memory for all the cells that run at once (default: what is available)"},
    {"--show", "KEY,KEY", "Results to compare in the table"},
    {"--format", "NAME", "Trace format, when detection is not wanted"},
    {"--verify", NULL, "Check every read and all invariants, in every cell"},
    {"--list", NULL, "Print each cell's number and command; run nothing"},
    {"--cell", "N", "Run only cell N, into --out"},
    {"--part", "K/N", "Run only the Kth of N equal parts of the cells, into --out"},
    {"--collect", NULL, "Make results.csv and the table from the cells in --out; run nothing"},
};

const Command command_sweep = {
    .name = "sweep",
    .operands = "PARAMS TRACE... | EXPERIMENT",
    .summary = "Run the cross product of traces and --vary lists; print a comparison table",
    .max_operands = MAX_CELLS,
    .flags = flags,
    .flag_count = COUNT_OF(flags),
    .run = run,
};
