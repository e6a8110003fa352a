/* How well the evidence pins down each knob of a fitted drive. */
#ifndef APP_FIT_CERTAINTY_H
#define APP_FIT_CERTAINTY_H

#include "app/fit/surrogate.h"

typedef enum { CERTAINTY_DETERMINED, CERTAINTY_TIED, CERTAINTY_ASSUMED, CERTAINTIES } Certainty;

typedef struct {
    Certainty certainty;
    KnobId rival; /* of a tied one: the knob that could best make up for a change in it */
} Finding;

void certainty_judge(const Surrogate *surrogate, const Drive *drive, Finding *findings);

#endif
