/* A trace, or one group of its devices, as a job of the engine. */
#ifndef APP_RUN_TRACE_JOB_H
#define APP_RUN_TRACE_JOB_H

#include "app/run/load.h"
#include "core/trace/workload/engine.h"

/* How traces are replayed. */
typedef struct {
    bool is_closed;        /* even those that have arrival times */
    uint32_t closed_depth; /* of each job that is */
    double time_scale;
    uint64_t repeat;
} TracePace;

static inline uint64_t trace_pace_scaled(const TracePace *pace, uint64_t time_ns) {
    if (pace->time_scale == 1) {
        return time_ns;
    }
    const double exact = (double)time_ns / pace->time_scale + 0.5;
    return exact < (double)TIME_LIMIT ? (uint64_t)exact : TIME_LIMIT;
}

/* From the trace's clock to the replay's, before scaling; it may wrap. Each pass follows the last
 * by the mean gap between arrivals. */
static inline uint64_t trace_pass_shift_ns(const Tenant *tenant, uint64_t pass) {
    const uint64_t span = tenant->info->last_ns - tenant->info->first_ns;
    return pass * (span + span / max_u64(tenant->requests - 1, 1)) - tenant->info->first_ns;
}

/* Adds a job for the tenant's requests: all, or with `group_of` (by stream of the load) those of
 * one group. `stream` is one of those that it plays. */
void trace_job_add(Engine *engine, const Tenant *tenant, TracePace pace, const uint32_t *group_of,
                   uint32_t stream);

#endif
