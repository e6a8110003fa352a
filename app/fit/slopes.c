#include "app/fit/slopes.h"

#include <math.h>

enum { REWEIGHTINGS = 12, SWEEPS = 300 };

#define SOFTNESS 0.01     /* errors under this count by their square */
#define ANCHOR_PULL 0.004 /* a factor of e from the anchor costs as much as an error of 0.4% */
#define LONGEST_STEP 0.7

/* For judging: a figure is trusted to 2%, and a knob that is known to 25% is determined. */
#define FIGURE_DOUBT 0.02
#define KNOB_DOUBT 0.25

typedef struct {
    double cells[KNOBS][KNOBS];
} Matrix;

static double loss(double error) {
    return hypot(error, SOFTNESS) - SOFTNESS;
}

static double position_of(const Drive *drive, KnobId id) {
    return knob_position(id, drive->values[id]);
}

static double straying(const Slopes *slopes, const Drive *drive, KnobId id) {
    return position_of(drive, id) - position_of(&slopes->anchor, id);
}

static double anchor_pull(KnobId id) {
    return knobs[id].kind == KIND_SPREAD ? ANCHOR_PULL * 2 / (knobs[id].most * knobs[id].most)
                                         : ANCHOR_PULL;
}

static double anchor_cost(const Slopes *slopes, const Drive *drive) {
    double cost = 0;
    for (KnobId id = 0; id < KNOBS; id++) {
        cost += slopes->givens->is_fixed[id]
                    ? 0
                    : anchor_pull(id) * pow(straying(slopes, drive, id), 2);
    }
    return cost;
}

double slopes_cost(const Slopes *slopes, const Drive *drive, const double *errors) {
    double cost = anchor_cost(slopes, drive);
    for (uint32_t i = 0; i < slopes->count; i++) {
        cost += slopes->rows[i].weight * loss(errors[i]);
    }
    return cost;
}

static double error_after(const Row *row, double error, const double *step) {
    for (KnobId id = 0; id < SMOOTH_KNOBS; id++) {
        error += row->slopes[id] * step[id];
    }
    return error;
}

/* Least squares within the bounds, a knob at a time (projected Gauss-Seidel). */
static void solve(const Slopes *slopes, const Drive *drive, const Matrix *normal,
                  const double *pull, double *step) {
    for (uint32_t sweep = 0; sweep < SWEEPS; sweep++) {
        for (KnobId id = 0; id < SMOOTH_KNOBS; id++) {
            double rest = pull[id];
            for (KnobId other = 0; other < SMOOTH_KNOBS; other++) {
                rest -= other == id ? 0 : normal->cells[id][other] * step[other];
            }
            const double at = position_of(drive, id);
            const double least = fmax(knob_position(id, knobs[id].least) - at, -LONGEST_STEP);
            const double most = fmin(knob_position(id, knobs[id].most) - at, LONGEST_STEP);
            step[id] = slopes->givens->is_fixed[id]
                           ? 0
                           : fmin(fmax(rest / normal->cells[id][id], least), most);
        }
    }
}

/* Iteratively reweighted least squares, damped as Levenberg does. */
double slopes_step(const Slopes *slopes, Drive *drive, const double *errors, double damping) {
    double step[SMOOTH_KNOBS] = {0};
    for (uint32_t pass = 0; pass < REWEIGHTINGS; pass++) {
        Matrix normal = {0};
        double pull[SMOOTH_KNOBS];
        for (KnobId id = 0; id < SMOOTH_KNOBS; id++) {
            normal.cells[id][id] = 2 * anchor_pull(id) + damping;
            pull[id] = -2 * anchor_pull(id) * straying(slopes, drive, id);
        }
        for (uint32_t i = 0; i < slopes->count; i++) {
            const Row *const row = &slopes->rows[i];
            const double weight = row->weight / hypot(error_after(row, errors[i], step), SOFTNESS);
            for (KnobId id = 0; id < SMOOTH_KNOBS; id++) {
                pull[id] -= weight * row->slopes[id] * errors[i];
                for (KnobId other = 0; other < SMOOTH_KNOBS; other++) {
                    normal.cells[id][other] += weight * row->slopes[id] * row->slopes[other];
                }
            }
        }
        solve(slopes, drive, &normal, pull, step);
    }
    for (KnobId id = 0; id < SMOOTH_KNOBS; id++) {
        drive_set(drive, slopes->givens, id, knob_value(id, position_of(drive, id) + step[id]));
    }
    double cost = anchor_cost(slopes, drive);
    for (uint32_t i = 0; i < slopes->count; i++) {
        cost += slopes->rows[i].weight * loss(error_after(&slopes->rows[i], errors[i], step));
    }
    return cost;
}

/* Gauss-Jordan in place; the matrix is positive definite. */
static void invert(Matrix *matrix) {
    for (KnobId pivot = 0; pivot < KNOBS; pivot++) {
        double *const top = matrix->cells[pivot];
        const double scale = 1 / top[pivot];
        top[pivot] = 1;
        for (KnobId id = 0; id < KNOBS; id++) {
            top[id] *= scale;
        }
        for (KnobId line = 0; line < KNOBS; line++) {
            const double factor = matrix->cells[line][pivot];
            for (KnobId id = 0; line != pivot && id < KNOBS; id++) {
                matrix->cells[line][id] =
                    (id == pivot ? 0 : matrix->cells[line][id]) - factor * top[id];
            }
        }
    }
}

/* A change that is within the noise of a short run tells nothing. */
static double clear_slope(const Row *row, KnobId id) {
    const bool is_tail = row->metric == METRIC_READ_P99 || row->metric == METRIC_WRITE_P99;
    return fabs(row->slopes[id] * row->steps[id]) > (is_tail ? 0.08 : 0.015) ? row->slopes[id] : 0;
}

/* A knob's variance with the others held tells whether the data sees it at all, and its variance
 * with the others free whether the data can tell it from them. */
void slopes_judge(const Slopes *slopes, Finding *findings) {
    Matrix information = {0};
    for (KnobId id = 0; id < KNOBS; id++) {
        information.cells[id][id] = 1;
        for (const Row *row = slopes->rows; row < slopes->rows + slopes->count; row++) {
            for (KnobId other = 0; other < KNOBS; other++) {
                information.cells[id][other] += pow(row->weight / FIGURE_DOUBT, 2) *
                                                clear_slope(row, id) * clear_slope(row, other);
            }
        }
    }
    Matrix covariance = information;
    invert(&covariance);
    for (KnobId id = 0; id < KNOBS; id++) {
        const double limit = KNOB_DOUBT * KNOB_DOUBT;
        findings[id] = (Finding){covariance.cells[id][id] < limit        ? CERTAINTY_DETERMINED
                                 : 1 / information.cells[id][id] < limit ? CERTAINTY_TIED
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
