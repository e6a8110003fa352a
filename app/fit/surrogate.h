/* A quick stand-in for the simulator: the estimate, plus what runs have shown it to miss. */
#ifndef APP_FIT_SURROGATE_H
#define APP_FIT_SURROGATE_H

#include "app/fit/knobs.h"
#include "app/fit/targets.h"

/* A drive that has been simulated. */
typedef struct {
    Drive drive;
    double effort;
    double *errors; /* by target */
    double *misses; /* of the estimate: those errors less its own */
} Sample;

/* For one target, the miss at the centre and its slope by each knob's position. */
typedef struct {
    double miss;
    double slopes[KNOBS];
} Correction;

typedef struct {
    const Targets *targets;
    const Givens *givens;
    Drive usual;     /* where a knob stays unless the data pulls it away */
    double softness; /* an error that is no surprise; smaller ones count by their square */
    Drive centre;
    Correction *corrections; /* NULL for none */
    double *errors;          /* room for a search: by target */
    double (*slopes)[KNOBS]; /* of those */
} Surrogate;

Surrogate surrogate_open(Arena *arena, const Targets *targets, const Givens *givens,
                         const Drive *usual);

/* Fills in the sample's misses. */
void surrogate_measure(const Surrogate *surrogate, Sample *sample);

/* Makes it most accurate near `centre`. There are at most MATRIX_MOST samples. */
void surrogate_learn(Surrogate *surrogate, Arena *arena, const Sample *samples, uint32_t count,
                     const Drive *centre);

void surrogate_errors(const Surrogate *surrogate, const Drive *drive, double *errors);

/* Sets the slopes by one knob, from the `errors` that `drive` has to those of `moved`. */
void surrogate_take_slopes(const Surrogate *surrogate, const Drive *drive, const Drive *moved,
                           KnobId id);

#endif
