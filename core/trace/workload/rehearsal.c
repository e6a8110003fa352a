#include "core/trace/workload/rehearsal.h"

static bool move_on(Rehearsal *rehearsal) {
    Heap *const in_flight = &rehearsal->in_flight;
    const uint64_t finish_ns = in_flight->count ? in_flight->entries[0].key : JOB_OVER;
    rehearsal->now_ns = min_u64(finish_ns, engine_due_ns(rehearsal->engine));
    if (in_flight->count && finish_ns == rehearsal->now_ns) {
        engine_complete(rehearsal->engine, heap_pop(in_flight).item, finish_ns);
    }
    return rehearsal->now_ns != JOB_OVER;
}

bool rehearsal_next(Rehearsal *rehearsal, Issued *issued) {
    Engine *const engine = rehearsal->engine;
    while (!engine_fetch(engine, rehearsal->now_ns, issued)) {
        if (!move_on(rehearsal)) {
            return false;
        }
    }
    if (engine_job(engine, issued->job)->depth) {
        rehearsal->in_flight.arena = engine_diag(engine)->arena;
        heap_push(&rehearsal->in_flight, rehearsal->now_ns + REHEARSAL_LATENCY_NS, issued->job);
    } else {
        engine_complete(engine, issued->job, rehearsal->now_ns); /* nothing waits for it */
    }
    return true;
}
