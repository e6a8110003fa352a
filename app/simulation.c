#include "app/simulation.h"

#include "app/run/backlog.h"
#include "app/run/bottleneck.h"
#include "app/run/perfetto.h"
#include "app/run/replay.h"
#include "app/run/timeline.h"
#include "core/trace/workload/workload.h"
#include "hybrid/storage.h"

#include <sys/stat.h>

/* Raised when a result key changes its meaning; new keys leave it alone. */
enum { RESULT_SCHEMA = 1 };

typedef struct {
    uint64_t seed;
} RunOptions;

struct Simulation {
    const char *parameters; /* kept for the runs of each stream alone */
    const char **overrides;
    Config *config;
    Sim sim;
    Host host;
    Replay replay;
    Arena *report_arena;
    Results results;
};

static const Option options[] = {
    {OPTION(RunOptions, seed, OPTION_COUNT, "1"),
     .help = "Seeds every random choice, such as those of aging, of d-choices and of a launch's "
             "layout. It also seeds a .gen file that has no seed of its own"},
};

static const OptionTable *const parts[] = {&replay_options, &timeline_options, &perfetto_options,
                                           &trace_options,  &storage_options,  NULL};

const OptionTable all_options = {"Run", options, COUNT_OF(options), parts};

static void keep_arguments(Simulation *simulation, Arena *arena, const char *parameters,
                           const char *const *overrides) {
    simulation->parameters = parameters ? arena_format(arena, "%s", parameters) : NULL;
    for (size_t i = 0; overrides && overrides[i]; i++) {
        ARENA_GROW(arena, simulation->overrides, i + 2);
        simulation->overrides[i] = arena_format(arena, "%s", overrides[i]);
    }
}

Simulation *simulation_open(Diag *diag, const char *parameters, const char *const *overrides,
                            bool verify) {
    Simulation *const simulation = ARENA_NEW(diag->arena, Simulation);
    Config *const config = config_open(diag, &all_options, parameters, overrides);
    RunOptions values;
    if (!config || !config_read(config, &all_options, &values)) {
        return NULL;
    }
    keep_arguments(simulation, diag->arena, parameters, overrides);
    simulation->config = config;
    simulation->report_arena = arena_child(diag->arena);
    sim_init(&simulation->sim, diag, values.seed);
    simulation->sim.verify = verify;
    Device *const device = storage_create(&simulation->sim, config);
    if (!device) {
        return NULL;
    }
    host_init(&simulation->host, &simulation->sim, device);
    return replay_init(&simulation->replay, config, &simulation->host) ? simulation : NULL;
}

Config *simulation_config(const Simulation *simulation) {
    return simulation->config;
}

Host *simulation_host(Simulation *simulation) {
    return &simulation->host;
}

void simulation_observe(Simulation *simulation, Observer observer) {
    host_observe(&simulation->host, observer);
}

static bool start(Simulation *simulation) {
    if (!host_start(&simulation->host)) {
        return false;
    }
    config_warn_unused(simulation->config);
    return true;
}

bool simulation_start(Simulation *simulation) {
    static const char *const trace_keys[] = {"replay",  "time_scale",   "repeat",       "warmup",
                                             "devices", "out_of_range", "address_shift"};
    for (size_t i = 0; i < COUNT_OF(trace_keys); i++) {
        config_no_effect(simulation->config, trace_keys[i], "there is no trace");
    }
    /* Presets name it for the traces that they will run. */
    if (config_source(simulation->config, "initial_data") == SOURCE_OVERRIDE) {
        config_no_effect(simulation->config, "initial_data", "there is no trace");
    }
    return start(simulation);
}

static bool play(Simulation *simulation) {
    if (!replay_survey(&simulation->replay) || !start(simulation) ||
        !replay_run(&simulation->replay) || !host_finish(&simulation->host)) {
        return false;
    }
    backlog_warn(&simulation->replay);
    return true;
}

/* On new devices, with the same data at the start. Its warnings would repeat the shared run's. */
static bool run_alone(const Simulation *shared, uint32_t group) {
    Diag *const outer = shared->sim.diag;
    Diag diag = {.arena = arena_child(outer->arena)};
    Simulation *const alone = simulation_open(&diag, shared->parameters, shared->overrides, false);
    if (alone) {
        replay_plan_alone(&alone->replay, &shared->replay, group);
    }
    if (alone && play(alone)) {
        shared->replay.streams.groups[group].alone_ns =
            latencies_mean_ns(alone->host.latencies, group);
    } else {
        (diag.status == STATUS_BAD_INPUT ? diag_bad_input : diag_failed)(
            outer, "%s, run alone: %s", shared->replay.streams.groups[group].name, diag.error);
    }
    arena_close(diag.arena);
    return diag_ok(outer);
}

static bool can_read_again(const char *path) {
    struct stat status;
    return !path || (stat(path, &status) == 0 && !S_ISFIFO(status.st_mode));
}

static bool run_load(Simulation *simulation, Progress progress) {
    const Streams *const streams = &simulation->replay.streams;
    if (!replay_plan(&simulation->replay, progress)) {
        return false;
    }
    if (streams->slowdown && !can_read_again(simulation->parameters)) {
        return config_refuse(simulation->config, "slowdown",
                             "each stream's run reads the parameters again; put them in a file");
    }
    bool good = play(simulation);
    for (uint32_t i = 0; good && streams->slowdown && i < streams->count; i++) {
        good = run_alone(simulation, i);
    }
    return good;
}

static bool add_tenant(Simulation *simulation, Trace *trace) {
    if (trace) {
        load_add(
            &simulation->replay.load, simulation->sim.arena,
            (Tenant){.trace = trace, .workload = trace_workload(trace), .info = trace_info(trace)});
    }
    return trace != NULL;
}

bool simulation_run_tenants(Simulation *simulation, const char *const *traces, uint32_t count,
                            const char *format, Progress progress) {
    TraceTarget target;
    bool loaded = replay_target(&simulation->replay, &target);
    for (uint32_t i = 0; loaded && i < count; i++) {
        loaded = add_tenant(
            simulation, trace_load_for(&target, simulation->config, traces[i], format, progress));
    }
    return loaded && run_load(simulation, progress);
}

bool simulation_run_loaded(Simulation *simulation, const LoadedTrace *loaded, Progress progress) {
    if (!replay_target(&simulation->replay, &(TraceTarget){0})) {
        return false;
    }
    config_follow(simulation->config, loaded->config);
    const bool ran = add_tenant(simulation, loaded->trace) && run_load(simulation, progress);
    /* A trace reports a failed read to those who loaded it. */
    const Diag *const loader = config_diag(loaded->config);
    return diag_ok(loader) ? ran : diag_failed(simulation->sim.diag, "%s", loader->error);
}

bool simulation_run(Simulation *simulation, const char *trace, const char *format,
                    Progress progress) {
    return simulation_run_tenants(simulation, &trace, 1, format, progress);
}

bool simulation_run_jobs(Simulation *simulation, const PlainJob *jobs, uint32_t count) {
    const Sim *const sim = &simulation->sim;
    TraceTarget target;
    Workload *const workload = replay_target(&simulation->replay, &target)
                                   ? plain_jobs(sim->diag, jobs, count, target.sectors, sim->seed)
                                   : NULL;
    if (!workload) {
        return false;
    }
    load_add(&simulation->replay.load, sim->arena,
             (Tenant){.workload = workload, .info = &workload->info});
    return run_load(simulation, (Progress){0});
}

Results *simulation_results(Simulation *simulation) {
    Results *const results = &simulation->results;
    arena_close(simulation->report_arena);
    *results = (Results){.arena = simulation->report_arena};
    results_count(results, "schema", UNIT_NONE, RESULT_SCHEMA);
    results_text(results, "version", SSDSIM_VERSION);
    config_report(simulation->config, results);
    const Streams *const streams = &simulation->replay.streams;
    if (streams->count) {
        replay_report(&simulation->replay, results);
    }
    latencies_report(simulation->host.latencies, results);
    if (simulation->replay.demerit.count) {
        demerit_report(&simulation->replay.demerit, results);
    }
    device_report(simulation->host.device, results);
    bottleneck_report(results);
    if (simulation->host.verifier) {
        verifier_report(simulation->host.verifier, results);
    }
    streams_report(streams, simulation->host.latencies, results);
    return results;
}
