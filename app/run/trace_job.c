#include "app/run/trace_job.h"

enum { BATCH = 128 };

typedef struct {
    Job job;
    const Tenant *tenant;
    TracePace pace;
    const uint32_t *group_of;
    Trace *cursor;
    Record records[BATCH];
    uint32_t at; /* the next request */
    uint32_t count;
    uint64_t pass;
    uint64_t shift_ns;
    uint64_t pause_ns; /* owed once the last request has completed */
} TraceJob;

static bool refill(TraceJob *trace) {
    trace->at = 0;
    trace->count = trace_read(trace->cursor, trace->records, BATCH);
    if (trace->count == 0 && ++trace->pass < trace->pace.repeat) {
        trace_rewind(trace->cursor);
        trace->shift_ns = trace_pass_shift_ns(trace->tenant, trace->pass);
        trace->count = trace_read(trace->cursor, trace->records, BATCH);
    }
    return trace->count > 0;
}

/* Finds its next request, from `at` on. */
static void look_ahead(TraceJob *trace, uint64_t now_ns) {
    const uint32_t *const group_of = trace->group_of;
    for (; trace->at < trace->count || refill(trace); trace->at++) {
        Record *const record = &trace->records[trace->at];
        record->stream += trace->tenant->first_stream;
        if (!group_of || group_of[record->stream] == group_of[trace->job.stream]) {
            trace->job.due_ns =
                trace->job.depth
                    ? now_ns
                    : trace_pace_scaled(&trace->pace, record->time_ns + trace->shift_ns);
            return;
        }
    }
    trace->job.due_ns = JOB_OVER;
}

static bool next(Job *job, uint64_t now_ns, Record *record) {
    TraceJob *const trace = (TraceJob *)job;
    if (trace->pause_ns) {
        job->due_ns = now_ns + min_u64(trace->pause_ns, TIME_LIMIT);
        trace->pause_ns = 0;
        return job->due_ns >= TIME_LIMIT &&
               diag_bad_input(engine_diag(job->engine),
                              "%s: the think times add up to over 140 years; check their unit",
                              job->name);
    }
    *record = trace->records[trace->at++];
    if (trace->tenant->info->pacing == PACING_THINK) {
        trace->pause_ns = trace_pace_scaled(&trace->pace, record->time_ns);
    }
    look_ahead(trace, now_ns);
    return true;
}

static uint32_t depth_of(Pacing pacing, const TracePace *pace) {
    if (pacing == PACING_THINK) {
        return 1;
    }
    return pacing == PACING_TIMED && !pace->is_closed ? 0 : pace->closed_depth;
}

void trace_job_add(Engine *engine, const Tenant *tenant, TracePace pace, const uint32_t *group_of,
                   uint32_t stream) {
    Arena *const arena = engine_diag(engine)->arena;
    TraceJob *const trace = ARENA_NEW(arena, TraceJob);
    trace->job = (Job){.next = next,
                       .depth = depth_of(tenant->info->pacing, &pace),
                       .stream = stream,
                       .name = tenant->info->name};
    trace->tenant = tenant;
    trace->pace = pace;
    trace->group_of = group_of;
    trace->cursor = trace_cursor(tenant->trace, arena);
    trace->shift_ns = trace_pass_shift_ns(tenant, 0);
    look_ahead(trace, 0);
    engine_add(engine, &trace->job);
}
