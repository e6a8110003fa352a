/* What a fit aims at: the figures of the evidence, each with the weight that it deserves, and the
 * limits that the figures imply. */
#ifndef APP_FIT_TARGETS_H
#define APP_FIT_TARGETS_H

#include "app/fit/evidence.h"

/* One figure. Its error is the logarithm of the simulated value over this one. */
typedef struct {
    uint32_t point;
    Metric metric;
    double value;
    double weights[2]; /* of an error below 0, and of one above */
} Target;

typedef struct {
    Point *points; /* the evidence's, then any that only a limit needs */
    uint32_t point_count;
    Target *items; /* in the order of the points */
    uint32_t count;
    const Point *unsaturated; /* the fastest steady writes, if none show the top rate; or NULL */
    uint32_t top_rate;        /* then the target that is a limit on that rate */
} Targets;

Targets targets_of(const Evidence *evidence);

#endif
