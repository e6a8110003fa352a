/* Runs a simulated drive under the load of a measured point. */
#ifndef APP_FIT_TRIAL_H
#define APP_FIT_TRIAL_H

#include "app/fit/evidence.h"
#include "core/trace/trace.h"

/* How long a run is, in multiples of the shortest that is of use. */
typedef enum { EFFORT_SEARCH = 1, EFFORT_POLISH = 3, EFFORT_REPORT = 8 } Effort;

typedef struct {
    double metrics[METRICS]; /* as in a Point */
    double work; /* about the seconds that the run takes, but the same on every machine */
} Outcome;

typedef struct {
    const char *parameters;      /* or NULL */
    const char *const *settings; /* "KEY=VALUE", ending in NULL */
    const Point *point;
    Effort effort;
    Outcome outcome;
    const char *error; /* why there is no outcome, or NULL */
} Trial;

/* Each runs in a process of its own. A drive that cannot be built is an error of its trial alone.
 */
bool trials_run(Diag *diag, Trial *trials, uint32_t count, uint32_t cores, Progress progress);

#endif
