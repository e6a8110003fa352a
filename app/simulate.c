/* ssdsim PARAMS TRACE...: one run, and the files that it was asked to write. */
#include "app/commands.h"
#include "app/output.h"
#include "app/report.h"
#include "app/run/explanation.h"
#include "app/run/perfetto.h"
#include "app/run/request_log.h"
#include "app/run/ssdsim_layout.h"
#include "app/run/timeline.h"
#include "app/simulation.h"
#include "core/trace/parts.h"

enum { MAX_TENANTS = 256 };

typedef enum { OUT_JSON, OUT_REQUESTS, OUT_TIMELINE, OUT_PERFETTO, OUT_SSDSIM, OUTPUTS } OutputKind;

static const Flag flags[] = {
    [OUT_JSON] = {"--json", "FILE", "Write the full results; - puts them in place of the summary"},
    [OUT_REQUESTS] = {"--requests", "FILE", "Write each request's times as CSV, in trace order"},
    [OUT_TIMELINE] = {"--timeline", "FILE",
                      "Write throughput, latency, GC and free space over time as CSV"},
    [OUT_PERFETTO] = {"--perfetto", "FILE",
                      "Write what each die, channel and disk did in a window, for Perfetto"},
    [OUT_SSDSIM] = {"--ssdsim-output", "FILE",
                    "Write the requests and statistics in SSDSim's layout"},
    {"--explain", NULL, "List the slowest requests' causes, and add them to --requests"},
    {"--format", "NAME", "The trace's format, when detection is not wanted"},
    {"--verify", NULL, "Check every read's data, and every invariant"},
};

typedef struct {
    Simulation *simulation;
    const char **traces;
    uint32_t trace_count;
    Output *outputs[OUTPUTS];
    bool takes_stdout;
    Timeline *timeline;
    SsdsimLayout *layout;
    Perfetto *perfetto;
    Explanation *explanation;
} Job;

/* The traces and the files of the options, ending in NULL. */
static const char *const *inputs_of(Arena *arena, const Job *job) {
    const char **inputs = NULL;
    size_t count = 0;
    for (uint32_t i = 0; i < job->trace_count; i++) {
        for (const char *const *part = trace_parts(arena, job->traces[i]); *part; part++) {
            ARENA_GROW(arena, inputs, count + 2);
            inputs[count++] = *part;
        }
    }
    for (const char *const *file = config_files(simulation_config(job->simulation)); *file;
         file++) {
        ARENA_GROW(arena, inputs, count + 2);
        inputs[count++] = *file;
    }
    return inputs;
}

/* Before the run, so that a bad path does not cost the user a simulation. */
static bool open_outputs(Job *job, Diag *diag, const Arguments *arguments) {
    const char *const *const inputs = inputs_of(diag->arena, job);
    for (size_t kind = 0; kind < OUTPUTS; kind++) {
        const char *const path = arguments_flag(arguments, flags[kind].name);
        if (!path) {
            continue;
        }
        job->outputs[kind] = output_open(diag, path, inputs);
        if (!job->outputs[kind]) {
            return false;
        }
        job->takes_stdout |= output_file(job->outputs[kind]) == stdout;
    }
    return true;
}

static bool attach_probe(Job *job, bool explains) {
    Host *const host = simulation_host(job->simulation);
    if (job->outputs[OUT_PERFETTO]) {
        job->perfetto = perfetto_open(simulation_config(job->simulation), host,
                                      output_file(job->outputs[OUT_PERFETTO]));
    } else if (explains) {
        probe_create(host->sim, NULL);
    }
    job->explanation = explains ? explanation_open(host) : NULL;
    return diag_ok(host->sim->diag);
}

static bool attach_observers(Job *job) {
    Host *const host = simulation_host(job->simulation);
    if (job->outputs[OUT_REQUESTS]) {
        request_log_open(host, output_file(job->outputs[OUT_REQUESTS]), job->explanation != NULL);
    }
    if (job->outputs[OUT_SSDSIM]) {
        job->layout = ssdsim_layout_open(host, output_file(job->outputs[OUT_SSDSIM]));
    }
    if (job->outputs[OUT_TIMELINE]) {
        job->timeline = timeline_open(simulation_config(job->simulation), host,
                                      output_file(job->outputs[OUT_TIMELINE]));
        return job->timeline != NULL;
    }
    return true;
}

static bool write_results(const Job *job) {
    Results *const results = simulation_results(job->simulation);
    if (job->explanation) {
        explanation_report(job->explanation, results);
    }
    if (job->timeline) {
        timeline_close(job->timeline);
    }
    if (job->layout) {
        ssdsim_layout_close(job->layout, results);
    }
    if (job->outputs[OUT_JSON]) {
        report_json(output_file(job->outputs[OUT_JSON]), results);
    }
    const Config *const config = simulation_config(job->simulation);
    bool written = true;
    if (!job->takes_stdout) {
        report_summary(stdout, results);
        written = output_flush_standard(config_diag(config));
    }
    for (size_t kind = 0; kind < OUTPUTS; kind++) {
        Output *const output = job->outputs[kind];
        written =
            written &&
            (!output || (output_spares(output, config_files(config)) && output_flush(output)));
    }
    for (size_t kind = 0; kind < OUTPUTS; kind++) {
        written = written && (!job->outputs[kind] || output_commit(job->outputs[kind]));
    }
    return written;
}

static bool run(Diag *diag, const Arguments *arguments) {
    arena_favour_speed(diag->arena);
    const char *const parameters = locate_input(diag->arena, arguments->operands[0]);
    Job job = {.simulation = simulation_open(diag, parameters, arguments->overrides,
                                             arguments_flag(arguments, "--verify") != NULL)};
    job.traces = ARENA_ARRAY(diag->arena, const char *, arguments->operand_count);
    for (uint32_t i = 1; i < arguments->operand_count; i++) {
        job.traces[job.trace_count++] = locate_input(diag->arena, arguments->operands[i]);
    }
    if (!job.simulation || !open_outputs(&job, diag, arguments) ||
        !attach_probe(&job, arguments_flag(arguments, "--explain") != NULL) ||
        !attach_observers(&job)) {
        return false;
    }
    const Progress progress = progress_open(diag->arena);
    const bool ran = simulation_run_tenants(job.simulation, job.traces, job.trace_count,
                                            arguments_flag(arguments, "--format"), progress);
    progress_clear(progress);
    if (job.perfetto && simulation_host(job.simulation)->finished) {
        perfetto_close(job.perfetto);
    }
    print_warnings(diag);
    /* A run that failed only its verification is whole, and its figures help to find the fault. */
    return (ran || simulation_host(job.simulation)->finished) && write_results(&job) && ran;
}

const Command command_simulate = {"",
                                  "PARAMS TRACE... [flags]",
                                  "Simulate, and print a summary",
                                  2,
                                  1 + MAX_TENANTS,
                                  flags,
                                  COUNT_OF(flags),
                                  run};
