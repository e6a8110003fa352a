/* The streams of the results: each job, device or trace file. Here they are called groups, since
 * one may gather several of the load's streams. Each has a weight, and figures of its own. */
#ifndef APP_RUN_STREAMS_H
#define APP_RUN_STREAMS_H

#include "app/run/latency.h"
#include "app/run/load.h"
#include "core/trace/workload/engine.h"

typedef struct {
    const char *name;
    const char *label; /* in the summary */
    double alone_ns; /* its mean latency by itself, once that has been found; NaN if it has none */
} Group;

typedef struct {
    Arbitration arbitration;
    uint64_t arbitration_burst;
    bool slowdown;

    Group *groups;
    uint32_t count;
    uint32_t *group_of; /* by stream of the load */
    uint32_t *weights;  /* likewise; NULL unless they are weighted */
} Streams;

extern const OptionTable stream_options;

/* Groups the load's streams, and reads the options that concern them. False after an error. */
bool streams_init(Streams *streams, Config *config, const Load *load);

void streams_report(const Streams *streams, const Latencies *latencies, Results *results);

#endif
