/* ssdsim fit and ssdsim compare. */
#include "app/commands.h"
#include "app/fit/detect.h"
#include "app/fit/drive_file.h"
#include "app/fit/figure.h"
#include "app/output.h"
#include "app/simulation.h"
#include "app/sweep/machine.h"
#include "app/sweep/workers.h"
#include "core/quantity.h"

#include <string.h>

enum { MOST_FILES = 10000 };

/* All but the first are compare's too. */
static const Flag flags[] = {
    {"--out", "FILE", "The parameter file to write"},
    {"--state", "NAME",
     "The drive's state where a file does not tell: fresh, sequential (the default) or steady"},
    {"--json", "FILE", "The table as JSON; - writes it to standard output in place of the text"},
    {"--csv", "FILE", "The table as CSV, a row for each figure"},
    {"--figure", "FILE", "Draw simulated against measured with gnuplot, as .svg, .png or .pdf"},
    {"-j", "N", "Simulations at once; by default, one for each core"},
};

typedef enum { OUTPUT_DRIVE, OUTPUT_JSON, OUTPUT_CSV, OUTPUTS } OutputKind;

/* What the two commands share. */
typedef struct {
    Evidence evidence;
    uint32_t cores;
    Output *outputs[OUTPUTS];
    const char *figure;
    bool is_quiet; /* an output goes to standard output */
    Progress progress;
    Comparison comparison;
} Task;

static bool read_flags(Task *task, Diag *diag, const Arguments *arguments) {
    const char *const state = arguments_flag(arguments, "--state");
    const char *const jobs = arguments_flag(arguments, "-j");
    uint64_t cores = machine_cores(diag->arena, "");
    if (state && !state_parse(state, &task->evidence.usual_state)) {
        return diag_bad_input(diag, "--state %s: give fresh, sequential or steady", state);
    }
    if (jobs && (!parse_count(jobs, &cores) || !cores || cores > MAX_WORKERS)) {
        return diag_bad_input(diag, "-j %s: give a number from 1 to %d", jobs, MAX_WORKERS);
    }
    task->cores = (uint32_t)cores;
    task->figure = arguments_flag(arguments, "--figure");
    return !task->figure || figure_check(diag, task->figure);
}

/* The operands from `first` on are evidence. No output may replace an operand, or `more_inputs`. */
static bool begin(Task *task, Diag *diag, const Arguments *arguments, uint32_t first,
                  const char *const *more_inputs) {
    static const char *const names[OUTPUTS] = {"--out", "--json", "--csv"};
    *task = (Task){.evidence = {.diag = diag, .usual_state = STATE_SEQUENTIAL},
                   .progress = progress_open(diag->arena)};
    bool good = read_flags(task, diag, arguments);
    for (uint32_t i = first; good && i < arguments->operand_count; i++) {
        good = evidence_read(&task->evidence, arguments->operands[i]);
    }
    if (good && !task->evidence.count) {
        return diag_bad_input(diag, "%s: there is no measurement or data-sheet figure to use",
                              arguments->operands[first]);
    }
    for (OutputKind kind = 0; good && kind < OUTPUTS; kind++) {
        const char *const path = arguments_flag(arguments, names[kind]);
        if (path) {
            task->outputs[kind] = output_open(diag, path, arguments->operands);
            task->is_quiet |= strcmp(path, "-") == 0;
            good = task->outputs[kind] && output_spares(task->outputs[kind], more_inputs);
        }
    }
    print_warnings(diag);
    return good;
}

static void show_runs(void *context, const char *phase, uint64_t done, uint64_t total) {
    (void)phase;
    const Progress *const progress = context;
    progress->show(progress->context, "comparing", done, total);
}

static bool compare(Task *task, const char *parameters, const char *const *settings) {
    const Progress progress = {task->progress.show ? show_runs : NULL, &task->progress};
    const bool good = comparison_run(&task->comparison, &task->evidence, parameters, settings,
                                     task->cores, progress);
    progress_clear(task->progress);
    return good;
}

static bool finish(const Task *task) {
    if (task->outputs[OUTPUT_JSON]) {
        comparison_print_json(output_file(task->outputs[OUTPUT_JSON]), &task->comparison);
    }
    if (task->outputs[OUTPUT_CSV]) {
        comparison_print_csv(output_file(task->outputs[OUTPUT_CSV]), &task->comparison);
    }
    if (!task->is_quiet) {
        comparison_print(stdout, &task->comparison);
    }
    bool good = true;
    for (OutputKind kind = 0; good && kind < OUTPUTS; kind++) {
        good = !task->outputs[kind] || output_flush(task->outputs[kind]);
    }
    for (OutputKind kind = 0; good && kind < OUTPUTS; kind++) {
        good = !task->outputs[kind] || output_commit(task->outputs[kind]);
    }
    return good && (!task->figure || figure_draw(&task->comparison, task->figure));
}

static bool run_fit(Diag *diag, const Arguments *arguments) {
    if (!arguments_flag(arguments, "--out")) {
        return diag_bad_input(diag, "fit needs a name for the parameter file; add --out DRIVE.par");
    }
    Task task;
    Givens givens;
    Fit fit;
    if (!begin(&task, diag, arguments, 0, NULL) ||
        !givens_read(&givens, &task.evidence, arguments->overrides)) {
        return false;
    }
    for (uint32_t i = 0; i < task.evidence.count && !givens.has_cache; i++) {
        if (task.evidence.points[i].is_past_cache) {
            return diag_bad_input(diag,
                                  "%s: a sustained rate needs the cache's size; add a line such as "
                                  "slc cache dynamic = 100GB;",
                                  task.evidence.points[i].origin);
        }
    }
    const bool found = search_drive(&fit, &task.evidence, &givens, task.cores, task.progress);
    progress_clear(task.progress);
    if (!found || !compare(&task, NULL, drive_settings(diag->arena, &fit.drive, &givens))) {
        return false;
    }
    drive_file_print(output_file(task.outputs[OUTPUT_DRIVE]), &fit, &givens, &task.comparison,
                     arguments->operands);
    const char *const mismatch = comparison_mismatch(&task.comparison);
    if (mismatch) {
        diag_warn(diag, "%s", mismatch);
    }
    if (fit.doubt) {
        diag_warn(diag, "%s", fit.doubt);
    }
    return finish(&task);
}

static bool run_compare(Diag *diag, const Arguments *arguments) {
    const char *const parameters = locate_input(diag->arena, arguments->operands[0]);
    /* Here, so that a fault in the file is told once, and as the file's. */
    const Simulation *const simulation =
        simulation_open(diag, parameters, arguments->overrides, false);
    Task task;
    return simulation &&
           begin(&task, diag, arguments, 1, config_files(simulation_config(simulation))) &&
           compare(&task, parameters, arguments->overrides) && finish(&task);
}

const Command command_fit = {
    .name = "fit",
    .operands = "FILE... --out DRIVE.par",
    .summary = "Make a parameter file that matches fio's JSON, a CSV of measurements or a .sheet",
    .min_operands = 1,
    .max_operands = MOST_FILES,
    .flags = flags,
    .flag_count = COUNT_OF(flags),
    .run = run_fit,
};

const Command command_compare = {
    .name = "compare",
    .operands = "PARAMS FILE...",
    .summary = "Print a real drive's measurements beside the simulated drive's, with the errors",
    .min_operands = 2,
    .max_operands = MOST_FILES,
    .flags = flags + 1,
    .flag_count = COUNT_OF(flags) - 1,
    .run = run_compare,
};
