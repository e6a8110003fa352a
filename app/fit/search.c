/* Finds the best drive by a surrogate, simulates it, corrects the surrogate by what that shows, and
 * goes round again. Each pass has its own seed, so the corrections average the noise out. */
#include "app/fit/search.h"

#include "app/fit/descent.h"
#include "app/fit/guess.h"
#include "app/fit/trial.h"
#include "core/quantity.h"

#include <math.h>
#include <stdlib.h>

/* The geometry may change only in the passes of the least effort. */
static const uint32_t efforts[] = {1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 4};

/* Rungs that get a run even if the surrogate sees no gain in them, as it knows them only roughly.
 */
static const struct {
    KnobId id;
    bool is_up;
} probes[] = {{KNOB_CHIPS, false},
              {KNOB_PROGRAM_PAGES, false},
              {KNOB_CHIPS, true},
              {KNOB_PLANES, false},
              {KNOB_QUEUE_LENGTH, true}};

enum { PASSES = COUNT_OF(efforts), CLIMBED_GUESSES = 3, FIRST_RUNGS = 8, LATER_RUNGS = 2 };

#define WORST_ERROR 5.0
#define LEAST_SOFTNESS 0.008
#define MOST_SOFTNESS 0.03
#define LEAST_CAUTION 0.05 /* for each unit of weight */
#define CLEAR_GAIN 0.02    /* of the cost; less is within the noise */

typedef struct {
    Diag *diag;
    uint32_t cores;
    Targets targets;
    Surrogate surrogate;
    Sample samples[PASSES];
    uint32_t sample_count;
    uint32_t centre; /* the most promising sample */
    double weight;   /* of all the targets */
    double caution;
    uint32_t probe;    /* the next to try */
    bool is_probing;   /* with the newest sample */
    const char *error; /* of the last drive that could not run */
} Search;

/* False if the drive cannot be built, or after an error. */
static bool take_sample(Search *search, const Drive *drive, uint32_t pass) {
    Arena *const arena = search->diag->arena;
    const Targets *const targets = &search->targets;
    const char *const *const settings = drive_settings(arena, drive, search->surrogate.givens);
    Trial *const trials = ARENA_ARRAY(arena, Trial, targets->point_count);
    for (uint32_t i = 0; i < targets->point_count; i++) {
        trials[i] = (Trial){.settings = settings,
                            .point = &targets->points[i],
                            .effort = efforts[pass],
                            .seed = 100 + pass * targets->point_count + i};
    }
    if (!trials_run(search->diag, trials, targets->point_count, search->cores, (Progress){0})) {
        return false;
    }
    Sample sample = {*drive, efforts[pass], ARENA_ARRAY(arena, double, targets->count),
                     ARENA_ARRAY(arena, double, targets->count)};
    for (uint32_t i = 0; i < targets->count; i++) {
        const Target *const target = &targets->items[i];
        const Trial *const trial = &trials[target->point];
        const double ratio = trial->metrics[target->metric] / target->value;
        if (trial->error) {
            search->error = trial->error;
            return false;
        }
        sample.errors[i] = ratio > 0 ? fmin(fmax(log(ratio), -WORST_ERROR), WORST_ERROR) : 0;
    }
    surrogate_measure(&search->surrogate, &sample);
    search->samples[search->sample_count++] = sample;
    return true;
}

static int by_cost(const void *a, const void *b) {
    const double costs[] = {((const Candidate *)a)->cost, ((const Candidate *)b)->cost};
    return (costs[0] > costs[1]) - (costs[0] < costs[1]);
}

/* By the estimate alone. */
static Candidate first_drive(const Surrogate *surrogate, const Evidence *evidence) {
    Drive guesses[MOST_GUESSES];
    Candidate candidates[MOST_GUESSES];
    const uint32_t count = guess_drives(guesses, evidence, surrogate->givens);
    for (uint32_t i = 0; i < count; i++) {
        candidates[i] = descend(surrogate, &guesses[i], 0);
    }
    qsort(candidates, count, sizeof *candidates, by_cost);
    Candidate best = candidates[0];
    for (uint32_t i = 0; i < count && i < CLIMBED_GUESSES; i++) {
        const Candidate climbed = climb(surrogate, candidates[i], 0, FIRST_RUNGS, CLEAR_GAIN);
        best = climbed.cost < best.cost ? climbed : best;
    }
    return best;
}

/* The best that the smooth knobs can make of a sample. */
static Candidate promise_of(Search *search, uint32_t sample) {
    const Drive *const drive = &search->samples[sample].drive;
    surrogate_learn(&search->surrogate, search->diag->arena, search->samples, search->sample_count,
                    drive);
    return descend(&search->surrogate, drive, search->caution * search->weight);
}

/* A sample is judged by its promise, since one on a new rung has yet to be corrected. The search
 * grows bolder while its steps pay. */
static Candidate next_drive(Search *search) {
    const uint32_t newest = search->sample_count - 1;
    if (newest != search->centre) {
        const double staying = promise_of(search, search->centre).cost;
        const double margin = search->is_probing ? fmax(CLEAR_GAIN * staying, 1) : 0;
        const bool pays = promise_of(search, newest).cost < staying - margin;
        search->centre = pays ? newest : search->centre;
        search->probe += search->is_probing && !pays;
        if (!search->is_probing) {
            search->caution = fmax(search->caution * (pays ? 0.7 : 2), LEAST_CAUTION);
        }
    }
    return promise_of(search, search->centre);
}

/* A better rung if the surrogate sees one, and else the next probe. */
static Candidate explore(Search *search, Candidate next) {
    const Surrogate *const surrogate = &search->surrogate;
    const double caution = search->caution * search->weight;
    const Candidate climbed = climb(surrogate, next, caution, LATER_RUNGS, CLEAR_GAIN * next.cost);
    if (climbed.cost < next.cost || search->sample_count < 2) {
        return climbed;
    }
    for (; search->probe < COUNT_OF(probes); search->probe++) {
        Drive drive = next.drive;
        if (drive_climb(&drive, surrogate->givens, probes[search->probe].id,
                        probes[search->probe].is_up)) {
            search->is_probing = true;
            return descend(surrogate, &drive, caution);
        }
    }
    return next;
}

/* The better the model matches, the more a small error means, and the less what is usual. */
static void set_softness(Search *search, const Drive *drive) {
    Surrogate *const surrogate = &search->surrogate;
    double total = 0;
    surrogate_errors(surrogate, drive, surrogate->errors);
    for (uint32_t i = 0; i < search->targets.count; i++) {
        const double error = surrogate->errors[i];
        total += search->targets.items[i].weights[error > 0] * fabs(error);
    }
    surrogate->softness = fmin(fmax(1.5 * total / search->weight, LEAST_SOFTNESS), MOST_SOFTNESS);
}

static const char *doubt_of(const Search *search, const Drive *drive) {
    const Targets *const targets = &search->targets;
    if (!targets->unsaturated) {
        return NULL;
    }
    surrogate_errors(&search->surrogate, drive, search->surrogate.errors);
    const double top_rate =
        targets->items[targets->top_rate].value * exp(search->surrogate.errors[targets->top_rate]);
    return arena_format(
        search->diag->arena,
        "the data does not determine the top rate of steady writes. The drive kept "
        "up with %s requests a second, and the fitted one levels off near %s, which "
        "is a guess; add a run of steady writes at depth 32 or more, with no rate",
        quantity_text(UNIT_NONE, round(targets->unsaturated->rate)).text,
        quantity_text(UNIT_NONE, 100 * round(top_rate / 100)).text);
}

bool search_drive(Fit *fit, const Evidence *evidence, const Givens *givens, uint32_t cores,
                  Progress progress) {
    Diag *const diag = evidence->diag;
    const Drive usual = guess_usual(evidence, givens);
    Search search = {.diag = diag,
                     .cores = cores,
                     .targets = targets_of(evidence),
                     .caution = 2 * LEAST_CAUTION};
    search.surrogate = surrogate_open(diag->arena, &search.targets, givens, &usual);
    search.surrogate.softness = MOST_SOFTNESS;
    for (uint32_t i = 0; i < search.targets.count; i++) {
        search.weight += search.targets.items[i].weights[0];
    }
    Candidate next = first_drive(&search.surrogate, evidence);
    bool may_climb = true;
    for (uint32_t pass = 0; pass < PASSES; pass++) {
        if (progress.show) {
            progress.show(progress.context, "fitting", pass, PASSES);
        }
        if (!take_sample(&search, &next.drive, pass)) {
            if (!search.sample_count || !diag_ok(diag)) {
                return diag_ok(diag) &&
                       diag_bad_input(diag, "no drive can be built to fit: %s", search.error);
            }
            may_climb = false;
            search.caution *= 10;
        }
        next = next_drive(&search);
        search.is_probing = false;
        const Drive settled = next.drive;
        if (may_climb && pass + 1 < PASSES && efforts[pass + 1] == efforts[0]) {
            next = explore(&search, next);
        }
        set_softness(&search, &settled);
    }
    fit->drive = next.drive;
    fit->doubt = doubt_of(&search, &fit->drive);
    certainty_judge(&search.surrogate, &fit->drive, fit->findings);
    return true;
}
