/* The errors as linear functions of the knobs near one drive, and what follows from that without
 * simulating: the best step, and how well the data pins each knob down. */
#ifndef APP_FIT_SLOPES_H
#define APP_FIT_SLOPES_H

#include "app/fit/knobs.h"

/* One measured figure. Its error is the logarithm of simulated over measured. */
typedef struct {
    uint32_t point;
    Metric metric;
    double weight;
    double slopes[KNOBS]; /* of the error, by each knob's position */
    double steps[KNOBS];  /* over which each was taken */
} Row;

typedef struct {
    const Givens *givens;
    Row *rows;
    uint32_t count;
    Drive anchor; /* where a knob stays unless the data pulls it away */
} Slopes;

/* Close to the weighted sum of absolute errors, so that one figure that the model cannot match does
 * not spoil the rest; plus a little for straying from the anchor. */
double slopes_cost(const Slopes *slopes, const Drive *drive, const double *errors);

/* Moves the smooth knobs to where the slopes promise the least cost, and returns that. More
 * `damping` gives a shorter step. */
double slopes_step(const Slopes *slopes, Drive *drive, const double *errors, double damping);

typedef enum { CERTAINTY_DETERMINED, CERTAINTY_TIED, CERTAINTY_ASSUMED, CERTAINTIES } Certainty;

typedef struct {
    Certainty certainty;
    KnobId rival; /* of a tied one: the knob that could best make up for a change in it */
} Finding;

void slopes_judge(const Slopes *slopes, Finding *findings);

#endif
