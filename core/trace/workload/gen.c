/* Synthetic workloads: a .gen file describes, in parameter-file syntax, jobs that run side by side
 * through a series of phases. Draws are independent, so there is no recency beyond what popularity
 * gives. */
#include "core/trace/workload/gen_job.h"
#include "core/trace/workload/gen_run.h"

#include <ctype.h>
#include <string.h>

#define MOST_REQUESTS 1e10

/* What planning learns of the whole file. */
typedef struct {
    GenWorkload *gen;
    Arena *arena;
    double requests; /* to expect of the open jobs */
    bool has_duration;
    bool has_rate;
} Outline;

/* The first statement is a setting, which no line of a trace is but a spreadsheet's sep=. */
static bool detect(const char *head) {
    const char *at = head + strspn(head, " \t\n");
    while (*at == '#' || *at == ';' || strncmp(at, "//", 2) == 0) {
        at += strcspn(at, "\n");
        at += strspn(at, " \t\n");
    }
    if (!isalpha((unsigned char)*at) || strncmp(at, "sep=", 4) == 0) {
        return false;
    }
    while (isalnum((unsigned char)*at) || (*at && strchr(" \t_-[].", *at))) {
        at++;
    }
    return *at == '=';
}

static void note_sizes(Workload *workload, const SizeMix *mix, uint64_t line) {
    for (uint32_t i = 0; i < mix->count; i++) {
        workload_add_size(workload, mix->sectors[i], line);
    }
}

static void note_job(Outline *outline, const JobPlan *plan, uint32_t *stream) {
    Workload *const workload = &outline->gen->workload;
    const GenValues *const values = &plan->values;
    *stream = workload_add_range(workload, outline->arena, values->device,
                                 values->offset / SECTOR_BYTES, plan->footprint, plan->line);
    if (values->read_share > 0) {
        note_sizes(workload, &plan->reads, plan->line);
    }
    if (values->read_share < 1) {
        note_sizes(workload, &plan->writes, plan->line);
    }
    if (gen_keys_has(outline->gen->keys, "handle")) {
        workload->info.handles = max_u32(workload->info.handles, (uint32_t)values->handle + 1);
    }
    workload->is_closed |= values->iodepth > 0;
    outline->has_rate |= gen_keys_has(outline->gen->keys, "rate");
}

static bool check_length(Outline *outline, const GenValues *values, double rate) {
    const double in_time = rate * (double)values->duration / (double)SECOND;
    const bool by_count =
        values->requests && (!values->duration || (double)values->requests < in_time);
    outline->requests += by_count ? (double)values->requests : in_time;
    return outline->requests <= MOST_REQUESTS ||
           gen_keys_refuse(outline->gen->keys, by_count ? "requests" : "duration",
                           "the workload would pass 10^10 requests; shorten it");
}

static bool plan_phase(Outline *outline, uint32_t phase) {
    const GenWorkload *const gen = outline->gen;
    JobPlan plan = {0};
    double rate = 0;
    bool is_idle = true;
    for (uint32_t i = 0; i < gen->job_count; i++) {
        if (!gen_plan(&plan, gen->keys, phase, i)) {
            return false;
        }
        if (plan.values.rate > 0) {
            note_job(outline, &plan, &gen->streams[phase * gen->job_count + i]);
            rate += plan.values.iodepth ? 0 : plan.values.rate;
            is_idle = false;
        }
    }
    const GenValues *const values = &plan.values;
    if (!values->requests && !values->duration) {
        return gen_keys_refuse(gen->keys, "requests",
                               "phase %u has no end; add requests = 1000; or duration = 10s;",
                               phase);
    }
    if (!values->duration && is_idle) {
        return gen_keys_refuse(gen->keys, "rate",
                               "every job is idle in phase %u; give it a duration", phase);
    }
    outline->has_duration |= values->duration > 0;
    return check_length(outline, values, rate);
}

/* Jobs without depths of their own are a trace, unless a closed replay must fill a time. */
static void suit_replay(const Outline *outline, const TraceSource *source) {
    GenWorkload *const gen = outline->gen;
    Workload *const workload = &gen->workload;
    const TraceTarget *const target = source->target;
    if (!target || workload->is_closed || workload->info.stream_count == 0) {
        return;
    }
    if (!target->closed_depth && !outline->has_rate) {
        diag_warn(source->diag,
                  "%s sets no rate, so each job's requests arrive at 1,000 a second, whatever the "
                  "drive could do; to find its limit, --set iodepth=32 or replay=closed",
                  gen->file);
    }
    if (target->closed_depth && outline->has_duration && target->looks_ahead) {
        diag_warn(source->diag,
                  "%s: a policy here must know the requests ahead, so the closed replay has those "
                  "that the rates give in `duration`, and does not last that long",
                  gen->file);
    } else if (target->closed_depth && outline->has_duration) {
        workload->is_closed = workload->shares_depth = true;
        gen->target = *target;
    }
}

static bool generate(TraceSource *source) {
    Arena *const arena = source->diag->arena;
    GenKeys *const keys = gen_keys_read(source->config, source->lines);
    JobPlan first;
    if (!keys || !gen_plan(&first, keys, 0, 0)) {
        return false;
    }
    const GenValues *const values = &first.values;
    GenWorkload *const gen = ARENA_NEW(arena, GenWorkload);
    *gen = (GenWorkload){.workload.start = gen_run_start,
                         .keys = keys,
                         .file = source->info->name,
                         .seed = values->seed,
                         .job_count = (uint32_t)values->jobs,
                         .phase_count = (uint32_t)values->phases,
                         .streams = ARENA_ARRAY(arena, uint32_t, values->jobs * values->phases)};
    Outline outline = {.gen = gen, .arena = arena};
    for (uint32_t phase = 0; phase < gen->phase_count; phase++) {
        if (!plan_phase(&outline, phase)) {
            return false;
        }
    }
    gen->workload.has_fixed_order = gen->job_count == 1 && !outline.has_duration;
    gen_keys_warn_unused(keys);
    suit_replay(&outline, source);
    return workload_deliver(&gen->workload, source);
}

const Format format_gen = {
    .name = "gen",
    .summary = "a synthetic workload, described in parameter-file syntax",
    .detect = detect,
    .read = generate,
};
