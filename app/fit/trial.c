/* A steady drive collects at its long-run rate from its first write, so a run need only be long
 * beside what the drive holds in its buffer and on its dies. */
#include "app/fit/trial.h"

#include "app/simulation.h"
#include "app/sweep/workers.h"
#include "core/quantity.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* At an effort of 1. A lap is the queue's depth in requests, and a round one program on every die.
 */
enum {
    READS = 5000,
    READ_LAPS = 100,
    SETTLING_LAPS = 10, /* random reads take a while to pile up on some dies */
    READ_BYTES = 192 << 20,
    WRITE_BYTES = 64 << 20,
    WRITE_ROUNDS = 8
};
/* At first GC lets the host run some rounds ahead, and has some rounds of copies to set moving. */
enum { WARMUP_ROUNDS = 2, LEAD_ROUNDS = 4, COPYING_ROUNDS = 3 };
#define LEAST_WRITE_SHARE 0.03

/* The devices' counts over the measured requests, short of the last, which find the queue ebbing.
 */
typedef struct {
    const Host *host;
    uint64_t length;
    uint64_t seen;
    uint64_t written_sectors;
    Gauges first;
    Gauges last;
} Window;

typedef struct {
    Diag *diag;
    Trial *trial;
} Attempt;

typedef struct {
    Arena *arena;
    Trial *trials;
} Batch;

static double count_option(Config *config, const char *name) {
    uint64_t value = 0;
    config_read_one(config, name, &value);
    return (double)value;
}

static double round_bytes(Config *config) {
    static const char *const factors[] = {"chip_number", "die_number", "plane_number",
                                          "program_pages", "page_capacity"};
    double bytes = 1;
    for (size_t i = 0; i < COUNT_OF(factors); i++) {
        bytes *= count_option(config, factors[i]);
    }
    return bytes;
}

/* A smaller write costs the flash as much as this. */
static double unit_bytes(const Config *config) {
    const char *const text = config_text(config, "mapping_unit");
    uint64_t bytes = 0;
    return text && parse_bytes(text, &bytes) ? (double)bytes : 4096;
}

/* Roughly. */
static double copies_for_each_write(Config *config, const Point *point) {
    double overprovide = 0;
    config_read_one(config, "overprovide", &overprovide);
    const double valid = point->used_share * (1 - overprovide);
    return fmax(floor(valid / fmax(2 * (1 - valid), 0.1)), 0.5);
}

static PlainJob job_of(const Trial *trial, Config *config, uint64_t drive_sectors) {
    const Point *const point = trial->point;
    const double block = (double)point->block_bytes;
    double warmup =
        (point_reads(point) && !point->is_sequential ? SETTLING_LAPS : 2.0) * point->depth;
    double requests =
        fmax(fmin(READS + READ_LAPS * point->depth, READ_BYTES / block), 8.0 * point->depth);
    if (point_writes(point)) {
        const double round = round_bytes(config);
        const double copies = point_collects(point) ? copies_for_each_write(config, point) : 0;
        const double lead =
            copies > 0 ? LEAD_ROUNDS + fmin(COPYING_ROUNDS / copies, 2 * COPYING_ROUNDS) : 0;
        const double cost = fmax(block, unit_bytes(config));
        const double written = cost * fmax(1 - point->read_share, LEAST_WRITE_SHARE);
        warmup +=
            (count_option(config, "dram_capacity") + (WARMUP_ROUNDS + lead) * round) / written;
        requests = fmax(WRITE_ROUNDS * round / (1 + copies / 2) / written,
                        fmax(WRITE_BYTES / cost, 2.0 * point->depth));
        /* The buffer fills slowly where the flash is nearly as fast as the link or the controller.
         */
        warmup += point_is_cached(point) && !point_reads(point) ? requests * trial->effort / 3 : 0;
    }
    const bool has_size = drive_sectors != DEVICE_UNBOUNDED;
    const double range =
        point->used_share * (has_size ? (double)drive_sectors * SECTOR_BYTES : (double)TIB);
    return (PlainJob){.depth = point->depth,
                      .rate = point->rate,
                      .read_share = point->read_share,
                      .block_bytes = point->block_bytes,
                      .is_sequential = point->is_sequential,
                      .range_bytes = (uint64_t)(range / block) * point->block_bytes,
                      .warmup_requests = (uint64_t)warmup,
                      .requests = (uint64_t)ceil(requests) * trial->effort};
}

/* The point's state comes last, so that it wins. */
static const char *const *settings_of(Arena *arena, const Trial *trial) {
    const Point *const point = trial->point;
    const bool is_fresh = point->state == STATE_FRESH;
    size_t count = 0;
    while (trial->settings[count]) {
        count++;
    }
    const char **const settings = ARENA_ARRAY(arena, const char *, count + 8);
    memcpy(settings, trial->settings, count * sizeof *settings);
    if (point_writes(point) && !point_is_cached(point)) { /* in the long run, the cache is full */
        settings[count++] = "slc_cache=0";
        settings[count++] = "slc_cache_dynamic=0";
    }
    if (trial->seed) {
        settings[count++] = arena_format(arena, "seed=%u", trial->seed);
    }
    settings[count++] = is_fresh ? "aged=0" : "aged=1";
    settings[count++] = arena_format(arena, "aged_ratio=%.9f", is_fresh ? 0 : point->used_share);
    settings[count++] =
        point->state == STATE_STEADY ? "aging_model=steady" : "aging_model=sequential";
    settings[count] =
        is_fresh && !point_reads(point) ? "initial_data=none" : "initial_data=touched";
    return settings;
}

static void watch(void *context, const Completion *completion) {
    Window *const window = context;
    if (completion->warmup || ++window->seen > window->length) {
        return;
    }
    if (window->seen == 1) {
        window->first = sim_sample(window->host->sim);
        return;
    }
    window->written_sectors += completion->op == OP_WRITE ? completion->sectors : 0;
    if (window->seen == window->length) {
        window->last = sim_sample(window->host->sim);
    }
}

static double figure(const Results *results, const char *key) {
    const Figure *const found = results_find(results, key);
    return found && found->real > 0 ? found->real : 0;
}

/* The whole run's figure would count what GC still owes at its end. */
static double amplification(const Results *results, const Window *window) {
    const double pages = (double)(window->last.host_programs - window->first.host_programs +
                                  window->last.gc_programs - window->first.gc_programs);
    const double bytes_a_page =
        figure(results, "ssd.programmed_bytes") /
        (figure(results, "ssd.flash.host_programs") + figure(results, "ssd.flash.gc_programs"));
    const double ratio = pages * bytes_a_page / ((double)window->written_sectors * SECTOR_BYTES);
    return isfinite(ratio) ? ratio : 0;
}

static void take_metrics(Trial *trial, const Results *results, const Window *window) {
    const Point *const point = trial->point;
    double *const metrics = trial->metrics;
    /* Little's law, which the ebbing of a deep queue at the end of a short run does not disturb. */
    metrics[METRIC_IOPS] =
        point->rate > 0 ? figure(results, "throughput.iops")
                        : point->depth * 1e9 / fmax(figure(results, "latency_ns.all.mean"), 1);
    metrics[METRIC_READ_MEAN] = figure(results, "latency_ns.read.mean") / 1e3;
    metrics[METRIC_WRITE_MEAN] = figure(results, "latency_ns.write.mean") / 1e3;
    metrics[METRIC_READ_P99] = figure(results, "latency_ns.read.p99") / 1e3;
    metrics[METRIC_WRITE_P99] = figure(results, "latency_ns.write.p99") / 1e3;
    metrics[METRIC_AMPLIFICATION] = amplification(results, window);
}

static bool simulate(void *context) {
    const Attempt *const attempt = context;
    Trial *const trial = attempt->trial;
    Diag *const diag = attempt->diag;

    Simulation *const simulation =
        simulation_open(diag, trial->parameters, settings_of(diag->arena, trial), false);
    if (!simulation) {
        return false;
    }
    const Host *const host = simulation_host(simulation);
    const PlainJob job = job_of(trial, simulation_config(simulation), host->device->sectors);
    Window window = {.host = host, .length = job.requests - job.depth};
    simulation_observe(simulation, (Observer){watch, &window});
    if (!simulation_run_jobs(simulation, &job, 1)) {
        return false;
    }
    take_metrics(trial, simulation_results(simulation), &window);
    return true;
}

/* Writes the metrics exactly, or "!" and the error. */
static void run_in_child(void *context, uint32_t id, Progress heartbeat, FILE *output) {
    (void)heartbeat; /* a trial is short */
    Trial *const trial = &((const Batch *)context)->trials[id];
    Arena arena = {0};
    Diag diag = {.arena = &arena};
    if (!diag_guard(&diag, simulate, &(Attempt){&diag, trial})) {
        fprintf(output, "!%s", diag.error);
        return;
    }
    for (Metric metric = 0; metric < METRICS; metric++) {
        fprintf(output, " %a", trial->metrics[metric]);
    }
}

static bool finished(void *context, uint32_t id, const char *output, const char *death) {
    const Batch *const batch = context;
    Trial *const trial = &batch->trials[id];
    if (death || *output == '!') {
        trial->error = arena_format(batch->arena, "%s", death ? death : output + 1);
        return true;
    }
    char *rest = NULL;
    for (Metric metric = 0; metric < METRICS; metric++) {
        trial->metrics[metric] = strtod(rest ? rest : output, &rest);
    }
    return true;
}

bool trials_run(Diag *diag, Trial *trials, uint32_t count, uint32_t cores, Progress progress) {
    Job *const jobs = ARENA_ARRAY(diag->arena, Job, count + 1);
    for (uint32_t i = 0; i < count; i++) {
        jobs[i].id = i;
    }
    return workers_run(diag, &(Workload){.jobs = jobs,
                                         .job_count = count,
                                         .most_at_once = cores,
                                         .memory = UINT64_MAX,
                                         .progress = progress,
                                         .context = &(Batch){diag->arena, trials},
                                         .run = run_in_child,
                                         .finished = finished});
}
