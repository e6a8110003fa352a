/* A job is one source of requests, with its own pace: a job of a .fio or .gen file, or a trace. */
#ifndef CORE_TRACE_WORKLOAD_JOB_H
#define CORE_TRACE_WORKLOAD_JOB_H

#include "core/trace/record.h"

#define JOB_ASLEEP (UINT64_C(1) << 62) /* until another job wakes it */
#define JOB_OVER UINT64_MAX

typedef struct Engine Engine;
typedef struct Job Job;

/* A kind of job starts its struct with this. */
struct Job {
    /* Called once due_ns has come and the job has room. It gives a request, or is false; either way
     * it may change the fields below. An open job is told the time that it asked for, however long
     * its requests have had to wait. The engine sets the record's time. */
    bool (*next)(Job *job, uint64_t now_ns, Record *record);

    /* Optional. The job is over, and its last request has completed. */
    void (*finished)(Job *job, uint64_t now_ns);

    uint64_t due_ns;
    uint32_t depth;  /* it has room while fewer are outstanding; 0 is an open job, with no limit */
    uint32_t stream; /* the one whose weight it has */
    bool warming;    /* the request just given is left out of the results */
    bool ends_by_time; /* and by nothing else */
    const char *name;  /* these two are for messages */
    uint64_t line;

    /* Kept by the engine. */
    Engine *engine;
    uint64_t outstanding; /* issued, whether or not the drive has fetched them */
    uint64_t completed;
};

#endif
