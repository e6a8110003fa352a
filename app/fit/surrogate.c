#include "app/fit/surrogate.h"

#include "app/fit/estimate.h"
#include "app/fit/matrix.h"

#include <math.h>

/* Standard deviations of a miss: at the centre, of its slope, of its curvature, and of a shortest
 * run's noise. Only their ratios count, which are much the same for every figure. */
#define MISS_DOUBT 1.0
#define SLOPE_DOUBT 0.06
#define CURVE_DOUBT 0.06
#define RUN_DOUBT 0.012
#define BIAS_DOUBT 0.04 /* of what all the shortest runs have in common */
#define LONG_EFFORT 4   /* from which there is no such bias */

Surrogate surrogate_open(Arena *arena, const Targets *targets, const Givens *givens,
                         const Drive *usual) {
    return (Surrogate){.targets = targets,
                       .givens = givens,
                       .usual = *usual,
                       .centre = *usual,
                       .errors = ARENA_ARRAY(arena, double, targets->count),
                       .slopes = arena_alloc(arena, targets->count, sizeof(double[KNOBS]))};
}

static void offsets_of(const Drive *drive, const Drive *centre, double *offsets) {
    for (KnobId id = 0; id < KNOBS; id++) {
        offsets[id] = drive_position(drive, id) - drive_position(centre, id);
    }
}

static double dot(const double *a, const double *b) {
    double total = 0;
    for (KnobId id = 0; id < KNOBS; id++) {
        total += a[id] * b[id];
    }
    return total;
}

/* The error of target `i`. `metrics` keeps the estimate for a point's next target. */
static double error_of(const Surrogate *surrogate, const Drive *drive, const double *offsets,
                       uint32_t i, double *metrics) {
    const Target *const target = &surrogate->targets->items[i];
    if (i == 0 || target[-1].point != target->point) {
        estimate(drive, surrogate->givens, &surrogate->targets->points[target->point], metrics);
    }
    const Correction *const correction = surrogate->corrections ? &surrogate->corrections[i] : NULL;
    return log(metrics[target->metric] / target->value) +
           (correction ? correction->miss + dot(correction->slopes, offsets) : 0);
}

void surrogate_errors(const Surrogate *surrogate, const Drive *drive, double *errors) {
    double offsets[KNOBS];
    double metrics[METRICS] = {0};
    offsets_of(drive, &surrogate->centre, offsets);
    for (uint32_t i = 0; i < surrogate->targets->count; i++) {
        errors[i] = error_of(surrogate, drive, offsets, i, metrics);
    }
}

void surrogate_take_slopes(const Surrogate *surrogate, const Drive *drive, const Drive *moved,
                           KnobId id) {
    const Targets *const targets = surrogate->targets;
    const double step = drive_position(moved, id) - drive_position(drive, id);
    double offsets[KNOBS];
    double metrics[METRICS] = {0};
    offsets_of(moved, &surrogate->centre, offsets);
    for (uint32_t i = 0; i < targets->count; i++) {
        surrogate->slopes[i][id] =
            step != 0 && knob_reaches(id, &targets->points[targets->items[i].point])
                ? (error_of(surrogate, moved, offsets, i, metrics) - surrogate->errors[i]) / step
                : 0;
    }
}

void surrogate_measure(const Surrogate *surrogate, Sample *sample) {
    Surrogate plain = *surrogate;
    plain.corrections = NULL;
    surrogate_errors(&plain, &sample->drive, sample->misses);
    for (uint32_t i = 0; i < surrogate->targets->count; i++) {
        sample->misses[i] = sample->errors[i] - sample->misses[i];
    }
}

/* The samples as seen from the centre, by the knobs that reach one point. */
typedef struct {
    double offsets[MATRIX_MOST][KNOBS];
    Matrix precision; /* the inverse of the covariance of their misses */
} Regression;

static double bias_of(const Sample *sample) {
    return BIAS_DOUBT * fmax(1 / sample->effort - 1.0 / LONG_EFFORT, 0);
}

static void regression_init(Regression *regression, const Surrogate *surrogate,
                            const Sample *samples, uint32_t count, const Point *point) {
    regression->precision.size = count;
    for (uint32_t i = 0; i < count; i++) {
        double *const offsets = regression->offsets[i];
        offsets_of(&samples[i].drive, &surrogate->centre, offsets);
        for (KnobId id = 0; id < KNOBS; id++) {
            offsets[id] *= knob_reaches(id, point) ? knob_potency(id) : 0;
        }
        for (uint32_t j = 0; j <= i; j++) {
            regression->precision.cells[i][j] = regression->precision.cells[j][i] =
                pow(MISS_DOUBT, 2) + pow(SLOPE_DOUBT, 2) * dot(offsets, regression->offsets[j]) +
                bias_of(&samples[i]) * bias_of(&samples[j]);
        }
        regression->precision.cells[i][i] +=
            pow(RUN_DOUBT, 2) / samples[i].effort + pow(CURVE_DOUBT * dot(offsets, offsets), 2);
    }
    matrix_invert(&regression->precision);
}

/* Bayesian linear regression, in which near samples and long runs count most. */
void surrogate_learn(Surrogate *surrogate, Arena *arena, const Sample *samples, uint32_t count,
                     const Drive *centre) {
    const Targets *const targets = surrogate->targets;
    Regression regression;
    surrogate->centre = *centre;
    if (!surrogate->corrections) {
        surrogate->corrections = ARENA_ARRAY(arena, Correction, targets->count);
    }
    for (uint32_t i = 0; i < targets->count; i++) {
        const Target *const target = &targets->items[i];
        if (i == 0 || target[-1].point != target->point) {
            regression_init(&regression, surrogate, samples, count,
                            &targets->points[target->point]);
        }
        Correction correction = {0};
        for (uint32_t j = 0; j < count; j++) {
            double weight = 0;
            for (uint32_t k = 0; k < count; k++) {
                weight += regression.precision.cells[j][k] * samples[k].misses[i];
            }
            correction.miss += pow(MISS_DOUBT, 2) * weight;
            for (KnobId id = 0; id < KNOBS; id++) {
                correction.slopes[id] +=
                    pow(SLOPE_DOUBT, 2) * weight * regression.offsets[j][id] * knob_potency(id);
            }
        }
        surrogate->corrections[i] = correction;
    }
}
