/* What is known of a real drive: measurements from CSV and from fio's JSON, and a data sheet. */
#ifndef APP_FIT_EVIDENCE_H
#define APP_FIT_EVIDENCE_H

#include "core/diag.h"

typedef enum { STATE_FRESH, STATE_SEQUENTIAL, STATE_STEADY, STATES } DriveState;

typedef enum {
    METRIC_IOPS,
    METRIC_READ_MEAN,
    METRIC_WRITE_MEAN,
    METRIC_READ_P99,
    METRIC_WRITE_P99,
    METRIC_AMPLIFICATION,
    METRICS
} Metric;

/* As the CSV has them. */
extern const char *const state_names[STATES];
extern const char *const metric_names[METRICS];

enum { MOST_DEPTH = 65536, MOST_BLOCK_BYTES = 64 << 20 };

/* One load, and what the drive did under it. */
typedef struct {
    const char *origin; /* "FILE:LINE" */
    bool is_stated;     /* by the maker, not measured */
    bool is_past_cache; /* of writes that go on after an SLC cache has filled */
    bool is_sequential;
    double read_share;
    uint64_t block_bytes;
    uint32_t depth; /* 0 for Poisson arrivals */
    double rate;    /* requests a second; with a depth, a cap or 0 */
    DriveState state;
    double used_share;
    double measured[METRICS]; /* times in us; 0 where there is none */
} Point;

typedef struct {
    Diag *diag;
    DriveState usual_state; /* where a file does not tell */
    Point *points;
    uint32_t count;
    uint64_t host_bytes;  /* 0 unless a sheet gives it */
    const char **options; /* "KEY=VALUE" for those that a sheet states */
    uint32_t option_count;
} Evidence;

/* False if `name` is no state. */
bool state_parse(const char *name, DriveState *state);

/* Refuses a point that makes no sense. */
bool evidence_add_point(Evidence *evidence, const Point *point);

/* The mean number of requests under way, as measured: IOPS times mean latency. */
double point_outstanding(const Point *point);

static inline bool point_reads(const Point *point) {
    return point->read_share > 0;
}

static inline bool point_writes(const Point *point) {
    return point->read_share < 1;
}

static inline bool point_collects(const Point *point) {
    return point_writes(point) && point->state == STATE_STEADY;
}

/* Whether its writes would go to an SLC cache, if the drive had one. */
static inline bool point_is_cached(const Point *point) {
    return point_writes(point) && !point_collects(point) && !point->is_past_cache;
}

/* A real drive reads ahead of such a load, and the model does not. */
static inline bool point_is_read_ahead(const Point *point) {
    return point->is_sequential && !point_writes(point) && point->depth * point->block_bytes < MIB;
}

/* Writes that arrive at a set rate wait for nothing, until the drive is all but saturated. */
static inline bool point_has_cliff(const Point *point, Metric metric) {
    return metric == METRIC_WRITE_MEAN && point->rate > 0;
}

#endif
