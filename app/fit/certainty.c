#include "app/fit/certainty.h"

#include "app/fit/matrix.h"

#include <math.h>

/* A figure is trusted to 2%, and a knob that is known to 25% is determined. */
#define FIGURE_DOUBT 0.02
#define KNOB_DOUBT 0.25

/* Over that doubt or one rung, towards a slower drive if there is one. The slopes are the
 * estimate's, since the corrections would add the noise of the runs. */
static void take_slopes(const Surrogate *surrogate, const Drive *drive) {
    Surrogate plain = *surrogate;
    plain.corrections = NULL;
    surrogate_errors(&plain, drive, plain.errors);
    for (KnobId id = 0; id < KNOBS; id++) {
        Drive moved = *drive;
        if (id < SMOOTH_KNOBS) {
            const double step = knobs[id].kind == KIND_RATE ? -KNOB_DOUBT / 2 : KNOB_DOUBT / 2;
            moved.values[id] = knob_value(id, drive_position(drive, id) + step);
        } else if (!drive_climb(&moved, plain.givens, id, false)) {
            drive_climb(&moved, plain.givens, id, true);
        }
        Drive alone = *drive;
        alone.values[id] = plain.givens->is_fixed[id] ? drive->values[id] : moved.values[id];
        surrogate_take_slopes(&plain, drive, &alone, id);
    }
}

/* A knob's variance with the others held tells whether the data sees it at all, and its variance
 * with the others free whether the data can tell it from them. A one-sided target tells nothing. */
void certainty_judge(const Surrogate *surrogate, const Drive *drive, Finding *findings) {
    Matrix information = {.size = KNOBS};
    take_slopes(surrogate, drive);
    for (KnobId id = 0; id < KNOBS; id++) {
        information.cells[id][id] = 1;
        for (uint32_t i = 0; i < surrogate->targets->count; i++) {
            const double *const weights = surrogate->targets->items[i].weights;
            const double *const slopes = surrogate->slopes[i];
            const double trust = pow(fmin(weights[0], weights[1]) / FIGURE_DOUBT, 2);
            for (KnobId other = 0; other < KNOBS; other++) {
                information.cells[id][other] += trust * slopes[id] * slopes[other];
            }
        }
    }
    Matrix covariance = information;
    matrix_invert(&covariance);
    for (KnobId id = 0; id < KNOBS; id++) {
        const double limit = pow(KNOB_DOUBT / knob_potency(id), 2);
        const double usual = knobs[id].kind == KIND_SPREAD
                                 ? fmin(limit, pow(knobs[id].width / 2, 2))
                                 : KNOB_DOUBT * KNOB_DOUBT;
        findings[id] = (Finding){covariance.cells[id][id] < usual        ? CERTAINTY_DETERMINED
                                 : 1 / information.cells[id][id] < usual ? CERTAINTY_TIED
                                                                         : CERTAINTY_ASSUMED,
                                 id};
        double closest = 0;
        for (KnobId other = 0; other < KNOBS; other++) {
            const double tie =
                fabs(covariance.cells[id][other]) / sqrt(covariance.cells[other][other]);
            if (other != id && tie > closest) {
                closest = tie;
                findings[id].rival = other;
            }
        }
    }
}
