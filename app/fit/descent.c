/* Damped least squares (Levenberg), reweighted so that it lowers the cost's softened absolute
 * errors. */
#include "app/fit/descent.h"

#include "app/fit/matrix.h"

#include <math.h>

enum { STEPS = 12, RUNG_STEPS = 3, RETRIES = 5, REWEIGHTINGS = 4, SWEEPS = 40 };

#define TAIL_REACH 0.3
#define FAR 2.0
#define NUDGE 0.02
#define LONGEST_STEP 0.7
#define SETTLED 0.01 /* a gain in cost that is not worth another step */

typedef struct {
    const Surrogate *surrogate;
    Drive start;
    double caution;
} Descent;

static double softened(const Surrogate *surrogate, double error) {
    return sqrt(error * error + surrogate->softness * surrogate->softness);
}

/* A percentile leaps when some rare delay reaches 1% of the requests. So a large error in one says
 * little, and its cost grows only with the logarithm beyond this. */
static double reach_of(const Target *target) {
    return target->metric == METRIC_READ_P99 || target->metric == METRIC_WRITE_P99 ? TAIL_REACH
                                                                                   : 100;
}

static double loss_of(const Surrogate *surrogate, uint32_t i, double error) {
    const Target *const target = &surrogate->targets->items[i];
    const double size = softened(surrogate, error) - surrogate->softness;
    return target->weights[error > 0] / surrogate->softness * reach_of(target) *
           log1p(size / reach_of(target));
}

/* The loss's slope over the error. */
static double weight_of(const Surrogate *surrogate, uint32_t i, double error) {
    const Target *const target = &surrogate->targets->items[i];
    const double size = softened(surrogate, error) - surrogate->softness;
    return target->weights[error > 0] / surrogate->softness / (1 + size / reach_of(target)) /
           softened(surrogate, error);
}

/* A program of more pages takes longer. */
static double straying(const Surrogate *surrogate, const Drive *drive, KnobId id) {
    const KnobId pages = KNOB_PROGRAM_PAGES;
    return drive_position(drive, id) - drive_position(&surrogate->usual, id) -
           (id == KNOB_T_PROG ? log(drive->values[pages] / knobs[pages].usual) : 0);
}

/* Rare parts do exist, so beyond this many widths the cost of straying grows only in a line. */
static double rarity(const Surrogate *surrogate, const Drive *drive, KnobId id) {
    return hypot(straying(surrogate, drive, id) / knobs[id].width / FAR, 1);
}

/* A large error counts by its size and not its square, so one figure that the model cannot match
 * does not spoil the rest. */
static double cost_at(const Surrogate *surrogate, const Drive *drive, const double *errors) {
    double cost = 0;
    for (KnobId id = 0; id < KNOBS; id++) {
        cost +=
            surrogate->givens->is_fixed[id] ? 0 : FAR * FAR * (rarity(surrogate, drive, id) - 1);
    }
    for (uint32_t i = 0; i < surrogate->targets->count; i++) {
        cost += loss_of(surrogate, i, errors[i]);
    }
    return cost;
}

static double travel(const Descent *descent, const Drive *drive, KnobId id) {
    return drive_position(drive, id) - drive_position(&descent->start, id);
}

static double stiffness(KnobId id) {
    return knob_potency(id) * knob_potency(id);
}

/* Leaves the drive's errors in the surrogate. */
static double cost_of(const Descent *descent, const Drive *drive) {
    const Surrogate *const surrogate = descent->surrogate;
    surrogate_errors(surrogate, drive, surrogate->errors);
    double cost = cost_at(surrogate, drive, surrogate->errors);
    for (KnobId id = 0; id < SMOOTH_KNOBS; id++) {
        cost += descent->caution * stiffness(id) * pow(travel(descent, drive, id), 2) / 2;
    }
    return cost;
}

static void take_slopes(const Surrogate *surrogate, const Drive *drive) {
    for (KnobId id = 0; id < SMOOTH_KNOBS; id++) {
        Drive moved = *drive;
        if (!surrogate->givens->is_fixed[id]) {
            moved.values[id] = knob_value(id, drive_position(drive, id) + NUDGE / knob_potency(id));
        }
        surrogate_take_slopes(surrogate, drive, &moved, id);
    }
}

/* Least squares within the bounds, a knob at a time (projected Gauss-Seidel). */
static void solve(const Givens *givens, const Drive *drive, const Matrix *normal,
                  const double *pull, double *step) {
    double least[SMOOTH_KNOBS];
    double most[SMOOTH_KNOBS];
    for (KnobId id = 0; id < SMOOTH_KNOBS; id++) {
        const double at = drive_position(drive, id);
        const bool is_free = !givens->is_fixed[id];
        least[id] = is_free ? fmax(knob_position(id, knobs[id].least) - at, -LONGEST_STEP) : 0;
        most[id] = is_free ? fmin(knob_position(id, knobs[id].most) - at, LONGEST_STEP) : 0;
    }
    for (uint32_t sweep = 0; sweep < SWEEPS; sweep++) {
        for (KnobId id = 0; id < SMOOTH_KNOBS; id++) {
            double rest = pull[id];
            for (KnobId other = 0; other < SMOOTH_KNOBS; other++) {
                rest -= normal->cells[id][other] * step[other];
            }
            const double best = step[id] + rest / normal->cells[id][id];
            step[id] = best < least[id] ? least[id] : best > most[id] ? most[id] : best;
        }
    }
}

/* One target's part of the normal equations, weighted for the error that `step` would leave. */
static void add_target(const Surrogate *surrogate, uint32_t i, const double *step, Matrix *normal,
                       double *pull) {
    const double *const slopes = surrogate->slopes[i];
    double after = surrogate->errors[i];
    for (KnobId id = 0; id < SMOOTH_KNOBS; id++) {
        after += slopes[id] * step[id];
    }
    const double weight = weight_of(surrogate, i, after);
    for (KnobId id = 0; id < SMOOTH_KNOBS; id++) {
        pull[id] -= weight * slopes[id] * surrogate->errors[i];
        for (KnobId other = 0; slopes[id] != 0 && other < SMOOTH_KNOBS; other++) {
            normal->cells[id][other] += weight * slopes[id] * slopes[other];
        }
    }
}

/* Where the slopes promise the least cost. More `damping` gives a shorter step. */
static Drive step_from(const Descent *descent, const Drive *drive, double damping) {
    const Surrogate *const surrogate = descent->surrogate;
    double step[SMOOTH_KNOBS] = {0};
    for (uint32_t pass = 0; pass < REWEIGHTINGS; pass++) {
        Matrix normal = {0};
        double pull[SMOOTH_KNOBS];
        for (KnobId id = 0; id < SMOOTH_KNOBS; id++) {
            const double homing =
                1 / (knobs[id].width * knobs[id].width * rarity(surrogate, drive, id));
            normal.cells[id][id] = homing + (descent->caution + damping) * stiffness(id);
            pull[id] = -homing * straying(surrogate, drive, id) -
                       descent->caution * stiffness(id) * travel(descent, drive, id);
        }
        for (uint32_t i = 0; i < surrogate->targets->count; i++) {
            add_target(surrogate, i, step, &normal, pull);
        }
        solve(surrogate->givens, drive, &normal, pull, step);
    }
    Drive next = *drive;
    for (KnobId id = 0; id < SMOOTH_KNOBS; id++) {
        drive_set(&next, surrogate->givens, id,
                  knob_value(id, drive_position(drive, id) + step[id]));
    }
    return next;
}

static Candidate take_steps(const Descent *descent, const Drive *from, uint32_t steps) {
    Candidate best = {*from, cost_of(descent, from)};
    double damping = 1;
    double gain = HUGE_VAL;
    for (uint32_t i = 0; i < steps && gain > SETTLED; i++) {
        take_slopes(descent->surrogate, &best.drive);
        gain = 0;
        for (uint32_t retry = 0; retry < RETRIES && gain <= 0; retry++) {
            const Drive next = step_from(descent, &best.drive, damping);
            const double cost = cost_of(descent, &next);
            gain = best.cost - cost;
            if (gain > 0) {
                best = (Candidate){next, cost};
                damping /= 3;
            } else {
                cost_of(descent, &best.drive);
                damping = fmax(10 * damping, 100);
            }
        }
    }
    return best;
}

/* Where a limit just begins to bind, the slopes mislead and steps fail. Knobs can still move
 * singly. */
static Candidate nudge_each(const Descent *descent, Candidate best) {
    const Givens *const givens = descent->surrogate->givens;
    for (KnobId id = 0; id < SMOOTH_KNOBS; id++) {
        double nudge = NUDGE / 2 / knob_potency(id);
        for (uint32_t misses = 0; misses < 2 && !givens->is_fixed[id];) {
            Drive next = best.drive;
            drive_set(&next, givens, id, knob_value(id, drive_position(&next, id) + nudge));
            const double cost = cost_of(descent, &next);
            const bool pays = cost < best.cost - SETTLED / 10;
            best = pays ? (Candidate){next, cost} : best;
            nudge *= pays ? 2 : -1;
            misses += !pays;
        }
    }
    return best;
}

static Candidate settle(const Descent *descent, const Drive *from) {
    const Candidate stepped = take_steps(descent, from, STEPS);
    const Candidate nudged = nudge_each(descent, stepped);
    return nudged.cost < stepped.cost - SETTLED
               ? nudge_each(descent, take_steps(descent, &nudged.drive, STEPS))
               : nudged;
}

Candidate descend(const Surrogate *surrogate, const Drive *start, double caution) {
    return settle(&(Descent){surrogate, *start, caution}, start);
}

/* One knob's move, and another's that may make up for it: the other way, or for KNOBS none. */
static const KnobId moves[][2] = {{KNOB_CHIPS, KNOBS},
                                  {KNOB_QUEUE_LENGTH, KNOBS},
                                  {KNOB_CHANNELS, KNOBS},
                                  {KNOB_PLANES, KNOBS},
                                  {KNOB_PROGRAM_PAGES, KNOBS},
                                  {KNOB_UNIT, KNOBS},
                                  {KNOB_CHIPS, KNOB_QUEUE_LENGTH},
                                  {KNOB_CHIPS, KNOB_PLANES},
                                  {KNOB_PLANES, KNOB_PROGRAM_PAGES}};

static bool make_move(Drive *drive, const Givens *givens, const KnobId *move, bool is_up) {
    return drive_climb(drive, givens, move[0], is_up) &&
           (move[1] == KNOBS || drive_climb(drive, givens, move[1], !is_up));
}

/* Each neighbouring rung gets a few steps, and the best of them the rest. */
Candidate climb(const Surrogate *surrogate, Candidate best, double caution, uint32_t rungs,
                double least_gain) {
    for (uint32_t i = 0; i < rungs; i++) {
        Candidate next = {.cost = HUGE_VAL};
        Descent chosen = {0};
        for (uint32_t move = 0; move < 2 * COUNT_OF(moves); move++) {
            Descent descent = {surrogate, best.drive, caution};
            if (make_move(&descent.start, surrogate->givens, moves[move / 2], move % 2)) {
                const Candidate candidate = take_steps(&descent, &descent.start, RUNG_STEPS);
                if (candidate.cost < next.cost) {
                    next = candidate;
                    chosen = descent;
                }
            }
        }
        next = chosen.surrogate ? settle(&chosen, &next.drive) : next;
        if (!(next.cost < best.cost - least_gain)) {
            break;
        }
        best = next;
    }
    return best;
}
