/* Runs an engine's jobs to their end without a simulation, to see their requests. A stand-in for
 * the drive takes any number at once, and the same time for each. */
#ifndef CORE_TRACE_WORKLOAD_REHEARSAL_H
#define CORE_TRACE_WORKLOAD_REHEARSAL_H

#include "core/trace/workload/engine.h"

#define REHEARSAL_LATENCY_NS (100 * MICROSECOND)

/* Set `engine` and zero the rest. */
typedef struct {
    Engine *engine;
    Heap in_flight;
    uint64_t now_ns;
} Rehearsal;

/* In order of arrival. False at the end, or after an error. */
bool rehearsal_next(Rehearsal *rehearsal, Issued *issued);

#endif
