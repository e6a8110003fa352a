/* Runs jobs at once, each in a process of its own, so that one that crashes or is killed takes no
 * other with it, and its memory all returns. */
#ifndef APP_SWEEP_WORKERS_H
#define APP_SWEEP_WORKERS_H

#include "core/trace/trace.h"

#include <stdio.h>

enum { MAX_WORKERS = 4096 };

typedef struct {
    uint32_t id;
    uint64_t reserved_bytes; /* the memory that it is known to set aside */
} Job;

typedef struct {
    const Job *jobs;
    uint32_t job_count;
    uint32_t most_at_once;
    uint64_t memory; /* for all that run at once; a job that needs more runs alone */
    Progress progress;
    void *context;

    /* In the parent, before a job starts, to make what it inherits. May be NULL. */
    void (*prepare)(void *context, const Job *job);

    /* In the child. It should call `heartbeat` now and then, which ends it if the parent has
     * gone. */
    void (*run)(void *context, uint32_t id, Progress heartbeat, FILE *output);

    /* In the parent, with what the job wrote, or else with how it died. False stops all jobs. */
    bool (*finished)(void *context, uint32_t id, const char *output, const char *death);
} Workload;

bool workers_run(Diag *diag, const Workload *workload);

#endif
