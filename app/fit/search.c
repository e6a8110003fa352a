/* From the best first guess, rounds of: take each knob's slopes by simulating a nudge, step down
 * them, and try the neighbouring rungs of the stepped knobs. Every run has the same seed, so most
 * of the noise cancels in a difference. */
#include "app/fit/search.h"

#include "app/fit/guess.h"
#include "app/fit/trial.h"

#include <math.h>

enum { ROUNDS = 6, TRIES = 5, FEW_POINTS = 32, PROBES = 20 };

#define WORK_A_POINT 1.6 /* seconds of it end the search; fewer points count as 30 */
#define WORST_ERROR 5.0
#define FIRST_DAMPING 0.3
#define CLEAR_GAIN 0.97 /* less than this is within the noise */

typedef struct {
    Drive drive;
    double *errors; /* by row */
    double cost;    /* infinite for a drive that cannot be built */
} Candidate;

typedef struct {
    const Evidence *evidence;
    const Givens *givens;
    uint32_t cores;
    Slopes slopes;
    uint32_t *stand_ins; /* for each point, the probe whose slopes it shares: mostly itself */
    Effort effort;
    double damping;
    double work;
    Candidate best;
    const char *error; /* of the last trial that failed */
} Search;

static bool is_same_kind(const Point *a, const Point *b) {
    return point_reads(a) == point_reads(b) && point_writes(a) == point_writes(b) &&
           point_collects(a) == point_collects(b) && a->is_past_cache == b->is_past_cache &&
           (a->rate > 0) == (b->rate > 0);
}

/* Whether a measurement tells what this figure of a sheet does. */
static bool is_overruled(const Evidence *evidence, const Point *stated) {
    bool found = false;
    for (const Point *point = evidence->points; point < evidence->points + evidence->count;
         point++) {
        found |= !point->is_stated && is_same_kind(point, stated) &&
                 (point->block_bytes > 16 * KIB) == (stated->block_bytes > 16 * KIB) &&
                 (point->depth >= 32) == (stated->depth >= 32);
    }
    return found;
}

static double weight_of(const Evidence *evidence, const Point *point, Metric metric) {
    static const double weights[METRICS] = {1, 1, 1, 0.3, 0.03, 1};
    const double trust = !point->is_stated ? 1 : is_overruled(evidence, point) ? 0.1 : 0.7;
    return weights[metric] * trust * (point_has_cliff(point, metric) ? 0.15 : 1);
}

static void list_rows(Search *search) {
    const Evidence *const evidence = search->evidence;
    Slopes *const slopes = &search->slopes;

    slopes->rows = ARENA_ARRAY(evidence->diag->arena, Row, (uint64_t)evidence->count * METRICS);
    for (uint32_t i = 0; i < evidence->count; i++) {
        for (Metric metric = 0; metric < METRICS; metric++) {
            if (evidence->points[i].measured[metric] > 0) {
                slopes->rows[slopes->count++] =
                    (Row){.point = i,
                          .metric = metric,
                          .weight = weight_of(evidence, &evidence->points[i], metric)};
            }
        }
    }
}

/* Loads differ most where the queue is short: a saturated drive behaves alike at any depth. */
static double distance(const Point *a, const Point *b) {
    const double sizes = log((double)a->block_bytes / (double)b->block_bytes);
    const double depths = 1 / sqrt(fmax(a->depth, 1)) - 1 / sqrt(fmax(b->depth, 1));

    const double reading = point_reads(a) && point_reads(b) ? 3 : 1;
    return (is_same_kind(a, b) ? 0 : 100) +
           reading *
               (0.5 * fabs(sizes) + 4 * fabs(depths) +
                0.3 * fabs(log((a->depth + a->rate) / (b->depth + b->rate))) +
                4 * fabs(a->read_share - b->read_share) + 4 * fabs(a->used_share - b->used_share) +
                0.3 * (a->is_sequential != b->is_sequential));
}

/* Slopes cost a run for each knob, so of many points only those farthest apart are probed. */
static void choose_probes(Search *search) {
    const Point *const points = search->evidence->points;
    const uint32_t count = search->evidence->count;
    uint32_t *const stand_ins = ARENA_ARRAY(search->evidence->diag->arena, uint32_t, count);
    for (uint32_t probes = 1, next = 0; probes < (count <= FEW_POINTS ? count : PROBES); probes++) {
        for (uint32_t i = 0; i < count; i++) {
            if (distance(&points[i], &points[stand_ins[i]]) >
                distance(&points[next], &points[stand_ins[next]])) {
                next = i;
            }
        }
        for (uint32_t i = 0; i < count; i++) {
            if (distance(&points[i], &points[next]) < distance(&points[i], &points[stand_ins[i]])) {
                stand_ins[i] = next;
            }
        }
    }
    search->stand_ins = stand_ins;
}

static double error_of(const Point *point, const Outcome *outcome, Metric metric) {
    const double simulated = outcome->metrics[metric];
    return simulated > 0
               ? fmin(fmax(log(simulated / point->measured[metric]), -WORST_ERROR), WORST_ERROR)
               : 0;
}

/* What to simulate: every point, or with a `knob` only the probes that it reaches. */
typedef struct {
    Candidate candidate;
    KnobId knob; /* KNOBS for none */
} Query;

static bool is_run(const Search *search, const Query *query, uint32_t point) {
    return query->knob == KNOBS || (search->stand_ins[point] == point &&
                                    knob_reaches(query->knob, &search->evidence->points[point]));
}

/* A point that was not run changes as its stand-in does, if that was. */
static void take_errors(Search *search, Query *query, const Trial *const *trials) {
    Arena *const arena = search->evidence->diag->arena;
    const Slopes *const slopes = &search->slopes;
    Candidate *const candidate = &query->candidate;
    double(*const changes)[METRICS] = arena_alloc(arena, search->evidence->count, sizeof *changes);
    bool has_failed = false;
    candidate->errors = ARENA_ARRAY(arena, double, slopes->count);
    for (uint32_t i = 0; i < slopes->count; i++) {
        const Row *const row = &slopes->rows[i];
        const Trial *const trial = trials[row->point];
        if (trial && trial->error) {
            has_failed = true;
            search->error = arena_format(arena, "%s", trial->error);
        } else if (trial) {
            changes[row->point][row->metric] =
                error_of(trial->point, &trial->outcome, row->metric) - search->best.errors[i];
        }
    }
    for (uint32_t i = 0; i < slopes->count; i++) {
        const Row *const row = &slopes->rows[i];
        const uint32_t source = trials[row->point] ? row->point : search->stand_ins[row->point];
        candidate->errors[i] = search->best.errors[i] + changes[source][row->metric];
    }
    candidate->cost =
        has_failed ? HUGE_VAL : slopes_cost(slopes, &candidate->drive, candidate->errors);
    arena_release(arena, changes);
}

static bool simulate(Search *search, Query *queries, uint32_t count) {
    const Evidence *const evidence = search->evidence;
    Diag scratch = {.arena = arena_child(evidence->diag->arena)};
    const uint64_t most = (uint64_t)count * evidence->count + 1;
    Trial *const trials = ARENA_ARRAY(scratch.arena, Trial, most);
    const Trial **const places = ARENA_ARRAY(scratch.arena, const Trial *, most);
    uint32_t length = 0;
    for (uint32_t i = 0; i < count; i++) {
        const char *const *const settings =
            drive_settings(scratch.arena, &queries[i].candidate.drive, search->givens);
        for (uint32_t point = 0; point < evidence->count; point++) {
            if (is_run(search, &queries[i], point)) {
                trials[length] = (Trial){.settings = settings,
                                         .point = &evidence->points[point],
                                         .effort = search->effort};
                places[(size_t)i * evidence->count + point] = &trials[length++];
            }
        }
    }
    const bool good = trials_run(&scratch, trials, length, search->cores, (Progress){0}) ||
                      diag_failed(evidence->diag, "%s", scratch.error);
    for (uint32_t i = 0; good && i < count; i++) {
        take_errors(search, &queries[i], places + (size_t)i * evidence->count);
    }
    for (uint32_t i = 0; i < length; i++) {
        search->work += trials[i].outcome.work;
    }
    arena_close(scratch.arena);
    return good;
}

/* Simulates the drive in full, and keeps it if it beats the best by the factor `gain`. */
static bool try_drive(Search *search, const Drive *drive, double gain) {
    Query query = {{.drive = *drive}, KNOBS};
    const bool is_better =
        simulate(search, &query, 1) && query.candidate.cost < gain * search->best.cost;
    if (is_better) {
        search->best = query.candidate;
    }
    return is_better;
}

/* Any nudge reorders GC's work, which moves a short run's figures by about this much. Followed,
 * such slopes would carry off the knobs that have no effect. */
static double noise_of(const Search *search, const Row *row) {
    const bool is_tail = row->metric == METRIC_READ_P99 || row->metric == METRIC_WRITE_P99;
    return (point_collects(&search->evidence->points[row->point]) ? 0.012 : 0.003) *
           (is_tail ? 4 : 1);
}

static void note_slopes(Search *search, const Query *query) {
    const KnobId id = query->knob;
    const double step = knob_position(id, query->candidate.drive.values[id]) -
                        knob_position(id, search->best.drive.values[id]);
    for (uint32_t i = 0; i < search->slopes.count; i++) {
        Row *const row = &search->slopes.rows[i];
        const double change = query->candidate.errors[i] - search->best.errors[i];
        row->slopes[id] = isfinite(query->candidate.cost) && fabs(change) > noise_of(search, row)
                              ? change / step
                              : 0;
        row->steps[id] = step;
    }
}

/* Up and down in turn, since a limit that has no effect one way may bind the other. */
static void take_slopes(Search *search, uint32_t round) {
    Query queries[SMOOTH_KNOBS];
    uint32_t count = 0;
    for (KnobId id = 0; id < SMOOTH_KNOBS; id++) {
        const double at = knob_position(id, search->best.drive.values[id]);
        const bool is_slower = round % 2 == 0;
        double nudge =
            (round < 2 ? 0.2 : 0.12) * (is_slower == (knobs[id].kind == KIND_RATE) ? -1 : 1);
        const double value = knob_value(id, at + nudge);
        nudge = value < knobs[id].least || value > knobs[id].most ? -nudge : nudge;
        if (!search->givens->is_fixed[id]) {
            queries[count] = (Query){{.drive = search->best.drive}, id};
            drive_set(&queries[count++].candidate.drive, search->givens, id,
                      knob_value(id, at + nudge));
        }
    }
    const bool good = simulate(search, queries, count);
    for (uint32_t i = 0; good && i < count; i++) {
        note_slopes(search, &queries[i]);
    }
}

static void descend(Search *search) {
    search->damping = fmin(search->damping, FIRST_DAMPING);
    for (uint32_t i = 0, misses = 0; i < TRIES && misses < 2; i++) {
        Drive drive = search->best.drive;
        if (slopes_step(&search->slopes, &drive, search->best.errors, search->damping) >
            0.98 * search->best.cost) {
            return;
        }
        const bool is_better = try_drive(search, &drive, 1);
        search->damping *= is_better ? 0.5 : 10;
        misses += !is_better;
    }
}

/* The step that came with the rung was taken on the old rung's slopes, so it gets one more. */
static void try_rung(Search *search, const Drive *drive) {
    const Candidate former = search->best;
    search->best.cost = HUGE_VAL;
    if (try_drive(search, drive, 1)) {
        Drive next = *drive;
        if (slopes_step(&search->slopes, &next, search->best.errors, FIRST_DAMPING) <
            CLEAR_GAIN * fmin(former.cost, search->best.cost)) {
            try_drive(search, &next, 1);
        }
    }
    if (search->best.cost > CLEAR_GAIN * former.cost) {
        search->best = former;
    }
}

static bool is_reached(const Search *search, KnobId id) {
    bool found = false;
    for (uint32_t i = 0; i < search->evidence->count; i++) {
        found |= knob_reaches(id, &search->evidence->points[i]);
    }
    return found;
}

/* A rung is judged by what the smooth knobs could make of it, and the most promising are tried. */
static void climb(Search *search) {
    Query queries[2 * (KNOBS - SMOOTH_KNOBS)];
    double promises[COUNT_OF(queries)];
    uint32_t count = 0;
    for (uint32_t move = 0; move < COUNT_OF(queries); move++) {
        queries[count] = (Query){{.drive = search->best.drive}, SMOOTH_KNOBS + move / 2};
        count += is_reached(search, queries[count].knob) &&
                 drive_climb(&queries[count].candidate.drive, search->givens, queries[count].knob,
                             move % 2);
    }
    if (!simulate(search, queries, count)) {
        return;
    }
    for (uint32_t i = 0; i < count; i++) {
        Candidate *const candidate = &queries[i].candidate;
        note_slopes(search, &queries[i]);
        promises[i] = isfinite(candidate->cost) ? slopes_step(&search->slopes, &candidate->drive,
                                                              candidate->errors, FIRST_DAMPING)
                                                : HUGE_VAL;
    }
    Drive staying = search->best.drive;
    const double bar = slopes_step(&search->slopes, &staying, search->best.errors, FIRST_DAMPING);
    for (uint32_t tries = 0; count && tries < 2; tries++) {
        uint32_t next = 0;
        for (uint32_t i = 0; i < count; i++) {
            next = promises[i] < promises[next] ? i : next;
        }
        if (promises[next] > CLEAR_GAIN * fmin(bar, search->best.cost)) {
            return;
        }
        try_rung(search, &queries[next].candidate.drive);
        promises[next] = HUGE_VAL;
    }
}

/* Of the ways to program at one rate, the one with a usual t_prog is likeliest. */
static void anchor_at(Search *search, const Drive *drive) {
    search->slopes.anchor = *drive;
    search->slopes.anchor.values[KNOB_T_PROG] = knobs[KNOB_T_PROG].usual;
}

/* Only the probes are run, as the chips reach all. Of guesses that match alike, the one with the
 * usual number of dies wins. */
static bool start(Search *search) {
    Drive guesses[MOST_GUESSES];
    Query queries[MOST_GUESSES];
    const uint32_t count = guess_drives(guesses, search->evidence, search->givens);
    for (uint32_t i = 0; i < count; i++) {
        queries[i] = (Query){{.drive = guesses[i]}, KNOB_CHIPS};
    }
    anchor_at(search, &guesses[count / 2]);
    if (!simulate(search, queries, count)) {
        return false;
    }
    uint32_t best = 0;
    for (uint32_t i = 0; i < count; i++) {
        best = queries[i].candidate.cost < queries[best].candidate.cost ? i : best;
    }
    anchor_at(search, &guesses[best]);
    return try_drive(search, &guesses[best], 1) ||
           diag_bad_input(search->evidence->diag, "no drive can be built to fit: %s",
                          search->error);
}

static void show(Progress progress, uint32_t done) {
    if (progress.show) {
        progress.show(progress.context, "fitting", done, 2 * ROUNDS + 3);
    }
}

/* Rungs are tried while they pay, and once more when the smooth knobs have settled. */
static void run_rounds(Search *search, Progress progress) {
    const double budget = WORK_A_POINT * fmax(search->evidence->count, 30);
    bool has_climbed = true;
    for (uint32_t round = 0, idle = 0;
         round < ROUNDS && idle < 2 && diag_ok(search->evidence->diag); round++) {
        const double before = search->best.cost;
        show(progress, 2 * round + 1);
        take_slopes(search, round);
        descend(search);
        show(progress, 2 * round + 2);
        if (search->work > budget) {
            return;
        }
        if (round + 1 < ROUNDS && (has_climbed || round == 2)) {
            const double settled = search->best.cost;
            climb(search);
            has_climbed = search->best.cost < settled;
        }
        idle = search->best.cost > CLEAR_GAIN * before ? idle + 1 : 0;
    }
}

bool search_drive(Fit *fit, const Evidence *evidence, const Givens *givens, uint32_t cores,
                  Progress progress) {
    Diag *const diag = evidence->diag;
    Search search = {.evidence = evidence,
                     .givens = givens,
                     .cores = cores,
                     .slopes = {.givens = givens},
                     .effort = EFFORT_SEARCH,
                     .damping = FIRST_DAMPING};
    list_rows(&search);
    choose_probes(&search);
    search.best = (Candidate){.errors = ARENA_ARRAY(diag->arena, double, search.slopes.count),
                              .cost = HUGE_VAL};
    if (!start(&search)) {
        return false;
    }
    run_rounds(&search, progress);
    /* Longer runs take out what the search has fitted to the noise of short ones. */
    show(progress, 2 * ROUNDS + 1);
    search.effort = EFFORT_POLISH;
    search.best.cost = HUGE_VAL;
    try_drive(&search, &search.best.drive, 1);
    show(progress, 2 * ROUNDS + 2);
    descend(&search);
    fit->drive = search.best.drive;
    slopes_judge(&search.slopes, fit->findings);
    return diag_ok(diag);
}
