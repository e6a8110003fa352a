/* Latency and throughput as the host sees them. */
#ifndef APP_RUN_LATENCY_H
#define APP_RUN_LATENCY_H

#include "core/device.h"
#include "core/histogram.h"
#include "core/results.h"

typedef struct {
    uint64_t submitted;
    uint64_t sectors;          /* of those completed */
    uint64_t first_arrival_ns; /* TIME_NEVER until a request has completed */
    uint64_t last_finish_ns;
    Histogram latency;
} OpTotals;

typedef struct {
    OpTotals *by_op[OP_KINDS]; /* NULL until there is such a request */
    uint64_t warmed;           /* requests left out */
} GroupTotals;

/* A request is counted once, in its stream's group, and the groups are added up for the report. */
typedef struct {
    Arena *arena;
    const uint32_t *group_of;
    GroupTotals *groups;
    uint32_t group_count;
} Latencies;

/* It knows stream 0 alone, until latencies_divide() gives the group of each. */
Latencies *latencies_create(Arena *arena);
void latencies_divide(Latencies *latencies, const uint32_t *group_of, uint32_t group_count);

OpTotals *latencies_new_totals(const Latencies *latencies);

/* Counts a request as submitted, and returns where its completion counts: NULL in the warm-up. */
static inline OpTotals *latencies_submit(const Latencies *latencies, const Request *request,
                                         bool warmup) {
    GroupTotals *const group = &latencies->groups[latencies->group_of[request->stream]];
    if (RARELY(warmup)) {
        group->warmed++;
        return NULL;
    }
    OpTotals **const totals = &group->by_op[request->op];
    if (RARELY(!*totals)) {
        *totals = latencies_new_totals(latencies);
    }
    (*totals)->submitted++;
    return *totals;
}

static inline void latencies_add(OpTotals *totals, const Request *request, uint64_t now) {
    const uint64_t arrival_ns = request->arrival_ns;
    if (RARELY(arrival_ns < totals->first_arrival_ns)) {
        totals->first_arrival_ns = arrival_ns;
    }
    totals->last_finish_ns = now;
    totals->sectors += request->sectors;
    histogram_add(&totals->latency, now - arrival_ns);
}

/* Of a group's reads, writes and trims; NaN if it has none. */
double latencies_mean_ns(const Latencies *latencies, uint32_t group);

/* Of them all, with lines for the summary. */
void latencies_report(const Latencies *latencies, Results *results);

/* The same keys for one group, without the lines. */
void latencies_report_group(const Latencies *latencies, uint32_t group, Results *results);

#endif
