/* One source of synthetic requests: when each arrives, what it does and where. */
#ifndef CORE_TRACE_WORKLOAD_GEN_JOB_H
#define CORE_TRACE_WORKLOAD_GEN_JOB_H

#include "core/trace/format.h"
#include "core/trace/workload/gen_draw.h"
#include "core/trace/workload/gen_keys.h"

enum { MAX_MIX_SIZES = 64 };

/* No arrival: the job is idle, or the clock has run out. */
#define GEN_NEVER (UINT64_C(1) << 62)

typedef struct {
    uint32_t count;
    uint32_t sectors[MAX_MIX_SIZES];
    double up_to[MAX_MIX_SIZES]; /* cumulative shares */
    double unaligned;
} SizeMix;

/* What the settings of one phase come to. Addresses are in sectors, from the job's offset. */
typedef struct {
    GenValues values;
    uint64_t line; /* for messages about its addresses */
    SizeMix reads;
    SizeMix writes;
    double pause_ns; /* the mean, between bursts */
    uint64_t alignment;
    uint64_t footprint;
    bool skewed;
    uint64_t extent;
    uint64_t extents;
    uint64_t first_hot;
    Zipf hot;
} JobPlan;

/* False after an error. */
bool gen_plan(JobPlan *plan, GenKeys *keys, uint32_t phase, uint32_t job);

typedef struct {
    JobPlan plan;
    Random timing; /* apart from `content`, so that a change of rate moves no address */
    Random content;
    uint64_t shuffle_key;
    uint64_t arrival_ns; /* of the next request */
    double spare_ns;     /* the fraction that arrival_ns leaves out */
    uint64_t in_burst;
    uint64_t cursor; /* where the last request ended */
} GenJob;

void gen_job_seed(GenJob *job, uint64_t seed, uint32_t index);

/* Sets the first arrival of a phase, once job->plan is that phase's. */
void gen_job_start(GenJob *job, uint64_t now_ns);

/* Draws the request that is due, and the next arrival. */
Parsed gen_job_next(GenJob *job);

#endif
