/* Runs a simulated drive under the load of a measured point. */
#ifndef APP_FIT_TRIAL_H
#define APP_FIT_TRIAL_H

#include "app/fit/evidence.h"
#include "core/trace/trace.h"

typedef struct {
    const char *parameters;      /* or NULL */
    const char *const *settings; /* "KEY=VALUE", ending in NULL */
    const Point *point;
    uint32_t effort;         /* the run's length, in multiples of the shortest that is of use */
    uint32_t seed;           /* 0 for the drive's own */
    double metrics[METRICS]; /* as in a Point */
    const char *error;       /* why there are none, or NULL */
} Trial;

/* Each runs in a process of its own. A drive that cannot be built is an error of its trial alone.
 */
bool trials_run(Diag *diag, Trial *trials, uint32_t count, uint32_t cores, Progress progress);

#endif
