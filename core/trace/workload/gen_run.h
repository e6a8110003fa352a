/* The jobs of a .gen file in the engine, going through their phases together. */
#ifndef CORE_TRACE_WORKLOAD_GEN_RUN_H
#define CORE_TRACE_WORKLOAD_GEN_RUN_H

#include "core/trace/workload/gen_keys.h"
#include "core/trace/workload/workload.h"

/* Every job has been planned in every phase, without an error. */
typedef struct {
    Workload workload;
    GenKeys *keys;
    const char *file;
    uint64_t seed;
    uint32_t job_count;
    uint32_t phase_count;
    uint32_t *streams;  /* by phase, then job; 0 for a job that is idle */
    TraceTarget target; /* where the jobs share a depth */
} GenWorkload;

void gen_run_start(const Workload *workload, Engine *engine, uint32_t first_stream);

#endif
