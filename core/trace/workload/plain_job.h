/* Jobs that a program describes without a file: one block size, at a depth or at a rate. */
#ifndef CORE_TRACE_WORKLOAD_PLAIN_JOB_H
#define CORE_TRACE_WORKLOAD_PLAIN_JOB_H

#include "core/diag.h"

struct Workload;

/* It goes round its range until `runtime_ns` or `requests` is reached; 0 is no limit, and one of
 * the two is needed. Both count from the end of the warm-up, which lasts until it has had both its
 * time and its requests. */
typedef struct {
    uint32_t depth; /* requests kept outstanding; 0 for Poisson arrivals at `rate` */
    double rate;    /* requests a second; with a depth, a cap, or 0 for none */
    double read_share;
    uint64_t block_bytes;
    bool is_sequential;
    bool has_random_map; /* random, with no block twice until all have had a turn */
    uint64_t offset_bytes;
    uint64_t range_bytes; /* 0 is the rest of the drive */
    uint64_t warmup_ns;
    uint64_t warmup_requests;
    uint64_t runtime_ns;
    uint64_t requests;
} PlainJob;

/* The jobs run side by side on a drive of `drive_sectors`. NULL after an error. */
struct Workload *plain_jobs(Diag *diag, const PlainJob *jobs, uint32_t count,
                            uint64_t drive_sectors, uint64_t seed);

#endif
