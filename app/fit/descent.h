/* Finds the drive that costs least by a surrogate, without simulating. */
#ifndef APP_FIT_DESCENT_H
#define APP_FIT_DESCENT_H

#include "app/fit/surrogate.h"

typedef struct {
    Drive drive;
    double cost; /* the weighted errors, plus how unusual the drive is */
} Candidate;

/* Moves the smooth knobs. The cost includes `caution` for each squared step away from `start`,
 * since the surrogate may be wrong there. */
Candidate descend(const Surrogate *surrogate, const Drive *start, double caution);

/* Moves the stepped knobs too, by up to `rungs` rungs in all, while each gains `least_gain`. */
Candidate climb(const Surrogate *surrogate, Candidate best, double caution, uint32_t rungs,
                double least_gain);

#endif
