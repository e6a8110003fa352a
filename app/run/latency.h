/* Latency and throughput as the host sees them. */
#ifndef APP_RUN_LATENCY_H
#define APP_RUN_LATENCY_H

#include "core/device.h"
#include "core/histogram.h"
#include "core/results.h"

typedef struct {
    uint64_t submitted;
    uint64_t sectors; /* of those completed */
    Histogram latency;
} OpTotals;

typedef struct {
    uint64_t first_arrival_ns; /* TIME_NEVER until a request has completed */
    uint64_t last_finish_ns;
    OpTotals by_op[OP_KINDS];
} Latencies;

Latencies *latencies_create(Arena *arena);

static inline void latencies_add(Latencies *latencies, OpTotals *totals, const Request *request,
                                 uint64_t now) {
    const uint64_t arrival_ns = request->arrival_ns;
    if (RARELY(arrival_ns < latencies->first_arrival_ns)) {
        latencies->first_arrival_ns = arrival_ns;
    }
    latencies->last_finish_ns = now;
    totals->sectors += request->sectors;
    histogram_add(&totals->latency, now - arrival_ns);
}

void latencies_report(const Latencies *latencies, Results *results);

#endif
