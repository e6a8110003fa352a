/* What a drive would do under a load, from queueing formulas in place of a run. It takes
 * microseconds and has no noise, but is only roughly right, so a search corrects it by runs. */
#ifndef APP_FIT_ESTIMATE_H
#define APP_FIT_ESTIMATE_H

#include "app/fit/knobs.h"

/* `metrics` as in a Point; all are above 0, even those that the load lacks. */
void estimate(const Drive *drive, const Givens *givens, const Point *point, double *metrics);

#endif
