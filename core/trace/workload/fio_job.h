/* A fio job in the engine: when it issues, pauses, flushes and stops. */
#ifndef CORE_TRACE_WORKLOAD_FIO_JOB_H
#define CORE_TRACE_WORKLOAD_FIO_JOB_H

#include "core/trace/workload/fio_walk.h"
#include "core/trace/workload/job.h"

/* What the job does when it is next due. From STEP_THINK on it first lets its queue drain. */
typedef enum { STEP_START, STEP_ISSUE, STEP_THINK, STEP_END_FLUSH, STEP_NEXT_PASS } FioStep;

typedef struct {
    Job job;
    const FioSpec *spec;
    FioWalk walk;
    Random choices; /* apart from `timing`, so that a change of rate moves no address */
    Random timing;
    Random placing;
    FioStep step;
    uint64_t start_ns;
    uint64_t end_ns;
    double allowed_ns[DIRECTIONS]; /* when each direction's rate allows another, from the start */
    double excused_ns[DIRECTIONS]; /* pauses that the rate will not make up for */

    uint64_t issued; /* flushes apart */
    uint64_t flushes;
    uint64_t writes;
    uint64_t counted; /* towards number_ios */
    uint64_t bytes;   /* towards size or io_size */
    uint64_t pass_bytes;
    uint64_t passes;
    bool owes_flush;
    bool just_flushed;
    Record trimmed; /* to be written next, if it has a length */

    bool may_think;
    uint64_t thought_at_blocks;
    uint64_t thought_at_ns;
} FioJob;

/* It starts asleep: set job.due_ns. */
void fio_job_init(FioJob *fio, const FioSpec *spec, uint32_t stream);

/* It issues no more. */
void fio_job_stop(FioJob *fio, uint64_t now_ns);

#endif
