/* Runs jobs side by side. Each issues requests into a queue of its own, at its own depth or rate,
 * and the caller fetches from the queues as its drive has slots. The engine has no clock: the
 * caller tells it the time, which never goes back.
 *
 * An open job's backlog is not stored. Its requests are drawn as they are fetched, with the times
 * at which they arrived, so memory does not grow when arrivals outrun the drive. */
#ifndef CORE_TRACE_WORKLOAD_ENGINE_H
#define CORE_TRACE_WORKLOAD_ENGINE_H

#include "core/diag.h"
#include "core/trace/workload/arbiter.h"
#include "core/trace/workload/job.h"

/* Zeroed, it takes every stream's requests in order of arrival. */
typedef struct {
    Arbitration arbitration;
    uint32_t burst;
    const uint32_t *weights; /* by stream; NULL gives each 1 */
    const bool *left_out;    /* by stream; may be NULL */
} EngineSetup;

typedef struct {
    Record record; /* its time is the arrival */
    uint32_t job;
    bool warmup;
} Issued;

Engine *engine_create(Diag *diag, const EngineSetup *setup);

/* For the jobs' own memory and errors. */
Diag *engine_diag(const Engine *engine);

/* Jobs are numbered in this order, which also breaks ties. */
void engine_add(Engine *engine, Job *job);
const Job *engine_job(const Engine *engine, uint32_t number);

/* Lets every job issue what is due by now. */
void engine_advance(Engine *engine, uint64_t now_ns);

/* The same, and takes the request whose turn it is. False if there is none, or after an error. */
bool engine_fetch(Engine *engine, uint64_t now_ns, Issued *issued);

/* A fetched request of this job has completed. */
void engine_complete(Engine *engine, uint32_t job, uint64_t now_ns);

/* When a job is next due, unless a completion comes first; JOB_OVER if none is. */
uint64_t engine_due_ns(Engine *engine);

/* For a job that has changed the due time or the depth of others. */
void engine_reschedule(Engine *engine);

#endif
