/* Synthetic workloads: a .gen file describes, in parameter-file syntax, jobs that run side by side
 * through a series of phases. Arrivals are open, so a job never waits for a completion, and draws
 * are independent, so there is no recency beyond what popularity gives. */
#include "core/heap.h"
#include "core/trace/workload/gen_job.h"

#include <ctype.h>
#include <string.h>

#define MOST_REQUESTS 1e10

typedef struct {
    TraceSource *source;
    GenKeys *keys;
    Job *jobs;
    uint32_t job_count;
    Heap due; /* the jobs, by next arrival */
    uint64_t now_ns;
} Generator;

/* The first statement is a setting, which no line of a trace is but a spreadsheet's sep=. */
static bool detect(const char *head) {
    const char *at = head + strspn(head, " \t\n;");
    while (*at == '#' || strncmp(at, "//", 2) == 0) {
        at += strcspn(at, "\n");
        at += strspn(at, " \t\n;");
    }
    if (!isalpha((unsigned char)*at) || strncmp(at, "sep=", 4) == 0) {
        return false;
    }
    while (isalnum((unsigned char)*at) || (*at && strchr(" \t_-[].", *at))) {
        at++;
    }
    return *at == '=';
}

/* Plans every job for `phase`, and adds the requests to expect to `total`. */
static bool plan_phase(Generator *generator, uint32_t phase, double *total) {
    double rate = 0;
    for (uint32_t i = 0; i < generator->job_count; i++) {
        if (!gen_plan(&generator->jobs[i].plan, generator->keys, phase, i)) {
            return false;
        }
        rate += generator->jobs[i].plan.values.rate;
    }
    const GenValues *const values = &generator->jobs[0].plan.values;
    if (!values->requests && !values->duration) {
        return gen_keys_refuse(generator->keys, "requests",
                               "phase %u has no end; add requests = 1000; or duration = 10s;",
                               phase);
    }
    if (!values->duration && rate == 0) {
        return gen_keys_refuse(generator->keys, "rate",
                               "every job is idle in phase %u; give it a duration", phase);
    }
    const double in_time = rate * (double)values->duration / (double)SECOND;
    const bool by_count =
        values->requests && (!values->duration || (double)values->requests < in_time);
    *total += by_count ? (double)values->requests : in_time;
    return *total <= MOST_REQUESTS ||
           gen_keys_refuse(generator->keys, by_count ? "requests" : "duration",
                           "the workload would pass 10^10 requests; shorten it");
}

static uint64_t next_arrival(const Heap *due) {
    return due->count > 0 ? due->entries[0].key : GEN_NEVER;
}

static bool run_phase(Generator *generator) {
    const GenValues *const values = &generator->jobs[0].plan.values;
    const uint64_t end_ns =
        values->duration ? min_u64(generator->now_ns + values->duration, GEN_NEVER) : GEN_NEVER;
    Heap *const due = &generator->due;
    due->count = 0;
    for (uint32_t i = 0; i < generator->job_count; i++) {
        job_start(&generator->jobs[i], generator->now_ns);
        heap_push(due, generator->jobs[i].arrival_ns, i);
    }
    uint64_t left = values->requests ? values->requests : UINT64_MAX;
    for (; left > 0 && next_arrival(due) < end_ns; left--) {
        const uint32_t index = heap_pop(due).item;
        Job *const job = &generator->jobs[index];
        const Parsed request = job_next(job);
        if (!loader_emit(generator->source->loader, &request, job->plan.line)) {
            return false;
        }
        heap_push(due, job->arrival_ns, index);
    }
    generator->now_ns = min_u64(next_arrival(due), end_ns);
    return left == 0 || end_ns < GEN_NEVER ||
           gen_keys_refuse(generator->keys, values->duration ? "duration" : "rate",
                           "the workload would last over a century; raise the rate or shorten it");
}

static bool generate(TraceSource *source) {
    Arena *const arena = source->diag->arena;
    GenKeys *const keys = gen_keys_read(source->config, source->lines);
    JobPlan first;
    if (!keys || !gen_plan(&first, keys, 0, 0)) {
        return false;
    }
    Generator generator = {.source = source, .keys = keys, .due.arena = arena};
    generator.job_count = (uint32_t)first.values.jobs;
    generator.jobs = ARENA_ARRAY(arena, Job, generator.job_count);
    for (uint32_t i = 0; i < generator.job_count; i++) {
        job_seed(&generator.jobs[i], first.values.seed, i);
    }
    source->info->pacing = PACING_TIMED;
    source->info->time_unit = "ns";
    source->info->synthetic = true;

    /* A mistake in the last phase should not wait for the first to be drawn. */
    bool good = true;
    double total = 0;
    for (uint32_t phase = 0; good && phase < first.values.phases; phase++) {
        good = plan_phase(&generator, phase, &total);
    }
    total = 0;
    for (uint32_t phase = 0; good && phase < first.values.phases; phase++) {
        good = plan_phase(&generator, phase, &total) && run_phase(&generator);
    }
    if (good) {
        gen_keys_warn_unused(keys);
    }
    return good;
}

const Format format_gen = {
    .name = "gen",
    .summary = "a synthetic workload, described in parameter-file syntax",
    .detect = detect,
    .read = generate,
};
