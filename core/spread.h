/* A time that varies from one use to the next and keeps its mean: the share `spread` of it is drawn
 * from an exponential distribution, and the rest is fixed. So `spread` is also the standard
 * deviation over the mean. */
#ifndef CORE_SPREAD_H
#define CORE_SPREAD_H

#include "core/random.h"

#include <math.h>

static inline uint64_t spread_time(Random *random, uint64_t mean_ns, double spread) {
    if (!RARELY(spread > 0)) {
        return mean_ns;
    }
    const double exponential = -log(1 - random_unit(random));
    return (uint64_t)((double)mean_ns * (1 - spread + spread * exponential) + 0.5);
}

#endif
