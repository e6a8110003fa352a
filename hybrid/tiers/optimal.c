/* `optimal` (ours): on the curves that `dynamic` sees, the shares that let the most applications
 * meet their targets and, among those, give the widest margin to the one closest to missing. Each
 * epoch it sizes all levels at once, and each interval between, the cache alone.
 *
 * That alone packs applications just under their targets, where chance takes them over in every
 * other interval. So it solves again with margins that follow each one's errors of prediction, and
 * keeps the answer under which the most can be expected to meet their targets.
 *
 * A search is exact on small problems. On large ones it tries sizes that thin out with distance
 * from the best answer so far, bounds the search, and counts the decision as inexact. It sees no
 * future, and ignores the cost of the moves that it causes. */
#include "hybrid/tiers/knapsack.h"

#include <math.h>
#include <string.h>

enum { EVERY_SIZE_UP_TO = 32, MOST_SIZES = 128, MOST_ROUNDS = 64 };

enum { WIDEST_MARGIN = 2 }; /* in standard errors */

static const Option options[] = {
    {.name = "tier_caution",
     .type = OPTION_SWITCH,
     .offset = offsetof(Sizing, cautious),
     .fallback = "on",
     .help =
         "optimal allows for the errors that its predictions have had. Off takes them as exact"},
};

const OptionTable optimal_sizing_options = {"Tier sizing: optimal", options, COUNT_OF(options),
                                            NULL};

typedef struct {
    uint32_t met;
    double worst; /* the largest mean / target among those met */
} Score;

typedef struct {
    Sizing *sizing;
    bool cache_only;
    Knapsack knapsack;
    Score best; /* of the sizing's shares */
    bool thinned;
} Optimiser;

static Score score_of(const Sizing *sizing) {
    Score score = {0, 0};
    for (uint32_t i = 0; i < sizing->count; i++) {
        const Demand *const demand = &sizing->demands[i];
        const double mean = predicted_mean(demand, sizing->shares[i]);
        if (mean <= demand->target) {
            score = (Score){score.met + 1, fmax(score.worst, mean / demand->target)};
        }
    }
    return score;
}

typedef struct {
    uint32_t slots[MOST_SIZES];
    uint32_t count;
} Sizes;

/* Ascending from 0 to `most`, in steps that grow with the distance from `centre`. */
static Sizes sizes_to_try(Optimiser *optimiser, uint32_t centre, uint32_t most) {
    Sizes sizes = {.count = 0};
    centre = min_u32(centre, most);
    for (uint32_t slots = 0; slots < most;) {
        sizes.slots[sizes.count++] = slots;
        const uint32_t step = slots < centre ? (centre - slots) / 3 : (slots - centre) / 2;
        slots += most <= EVERY_SIZE_UP_TO ? 1 : max_u32(step, 1);
    }
    sizes.slots[sizes.count++] = most;
    optimiser->thinned |= sizes.count <= most;
    return sizes;
}

static void add_bundle(Arena *arena, Offer *offer, Shares shares) {
    ARENA_GROW(arena, offer->bundles, offer->count + 1);
    offer->bundles[offer->count++].shares = shares;
}

static void offer_cache(Optimiser *optimiser, uint32_t app, double limit) {
    const Sizing *const sizing = optimiser->sizing;
    const Demand *const demand = &sizing->demands[app];
    const uint32_t least =
        least_slots(demand, sizing->shares[app], CACHE_LEVEL, demand->hits.last, limit);
    if (least != NO_INDEX) {
        add_bundle(sizing->arena, &optimiser->knapsack.offers[app], (Shares){{least, 0, 0}});
    }
}

/* For each size of the cache and of level 1, the least of level 2 that will do. A bundle that needs
 * as much of it as one with less of the other two is left out. */
static void offer_all_levels(Optimiser *optimiser, uint32_t app, double limit) {
    const Sizing *const sizing = optimiser->sizing;
    const Demand *const demand = &sizing->demands[app];
    const uint32_t *const now = sizing->shares[app].slots;
    const uint32_t *const sizes = sizing->sizes.slots;
    const uint32_t data = demand->popularity.last;
    const Sizes caches = sizes_to_try(optimiser, now[0], min_u32(sizes[0], demand->hits.last));
    const Sizes firsts = sizes_to_try(optimiser, now[1], min_u32(sizes[1], data));
    uint32_t to_beat[MOST_SIZES];
    for (uint32_t c = 0; c < caches.count; c++) {
        uint32_t bound = min_u32(sizes[2], data) + 1;
        for (uint32_t f = 0; f < firsts.count; f++) {
            bound = c ? min_u32(bound, to_beat[f]) : bound;
            Shares shares = {{caches.slots[c], firsts.slots[f], 0}};
            shares.slots[2] = bound ? least_slots(demand, shares, 2, bound - 1, limit) : NO_INDEX;
            if (shares.slots[2] != NO_INDEX) {
                add_bundle(sizing->arena, &optimiser->knapsack.offers[app], shares);
                bound = shares.slots[2];
            }
            to_beat[f] = bound;
        }
    }
}

static void assign_level(Optimiser *optimiser, uint32_t level) {
    Sizing *const sizing = optimiser->sizing;
    for (uint32_t i = 0; i < sizing->count; i++) {
        const Bundle *const chosen = optimiser->knapsack.offers[i].chosen;
        sizing->shares[i].slots[level] = chosen ? chosen->shares.slots[level] : 0;
    }
    sizing_share_out(sizing, level);
}

/* Spare slots do harm on a level that is slower than the one below it, as a congested one can be.
 */
static void decline_harmful_spare(Optimiser *optimiser, uint32_t app) {
    const Demand *const demand = &optimiser->sizing->demands[app];
    const Bundle *const chosen = optimiser->knapsack.offers[app].chosen;
    Shares *const shares = &optimiser->sizing->shares[app];
    if (!chosen) {
        return;
    }
    Shares bare = optimiser->cache_only ? *shares : chosen->shares;
    bare.slots[CACHE_LEVEL] = chosen->shares.slots[CACHE_LEVEL];
    if (predicted_mean(demand, bare) < predicted_mean(demand, *shares)) {
        *shares = bare;
    }
}

static void adopt_answer(Optimiser *optimiser) {
    const uint32_t levels = optimiser->cache_only ? 1 : SIZED_LEVELS;
    for (uint32_t level = 0; level < levels; level++) {
        assign_level(optimiser, level);
    }
    for (uint32_t i = 0; i < optimiser->sizing->count; i++) {
        decline_harmful_spare(optimiser, i);
    }
    optimiser->best = score_of(optimiser->sizing);
}

/* Looks for shares that bring `at_least` applications within `ratio` of their targets. */
static bool improve(Optimiser *optimiser, uint32_t at_least, double ratio) {
    const Sizing *const sizing = optimiser->sizing;
    for (uint32_t i = 0; i < sizing->count; i++) {
        optimiser->knapsack.offers[i].count = 0;
        (optimiser->cache_only ? offer_cache : offer_all_levels)(optimiser, i,
                                                                 ratio * sizing->demands[i].target);
    }
    if (!knapsack_solve(&optimiser->knapsack, at_least)) {
        return false;
    }
    adopt_answer(optimiser);
    return true;
}

/* Strides that shrink as they fail. When the last fails, there is nothing better. */
static bool widen_margin(Optimiser *optimiser) {
    static const double strides[] = {0.25, 0.06, 0.015, 0.004, 1e-9};
    uint32_t stride = 0;
    for (uint32_t round = 0; round < MOST_ROUNDS; round++) {
        const Score best = optimiser->best;
        if (best.worst == 0 || stride == COUNT_OF(strides)) {
            return true;
        }
        stride += !improve(optimiser, best.met, best.worst * (1 - strides[stride]));
    }
    return false;
}

/* Returns whether it could try everything. */
static bool optimise(Sizing *sizing, bool cache_only) {
    Offer *const offers = ARENA_ARRAY(sizing->arena, Offer, sizing->count);
    Optimiser optimiser = {.sizing = sizing,
                           .cache_only = cache_only,
                           .knapsack = {sizing->arena, offers, sizing->count, sizing->sizes, false},
                           .best = score_of(sizing)};
    for (uint32_t wanted = 0; wanted <= optimiser.best.met && optimiser.best.met < sizing->count;) {
        wanted = optimiser.best.met + 1;
        improve(&optimiser, wanted, 1);
    }
    const bool settled = widen_margin(&optimiser);
    for (uint32_t i = 0; i < sizing->count; i++) {
        arena_release(sizing->arena, offers[i].bundles);
    }
    arena_release(sizing->arena, offers);
    return settled && !optimiser.thinned && !optimiser.knapsack.cut_short;
}

/* How many should meet their targets, if each one's errors are log-normal. */
static double expected_met(const Sizing *sizing, const Shares *shares) {
    double sum = 0;
    for (uint32_t i = 0; i < sizing->count; i++) {
        const Demand *const demand = &sizing->demands[i];
        const double mean = predicted_mean(demand, shares[i]);
        sum += demand->error > 0 && mean > 0
                   ? erfc(log(mean / demand->target) / (demand->error * sqrt(2))) / 2
                   : mean <= demand->target;
    }
    return sum;
}

/* The shares in force compete too, and win a tie, since moves are not free. */
static bool optimise_with_margins(Sizing *sizing, bool cache_only) {
    Demand *const tighter = ARENA_ARRAY(sizing->arena, Demand, sizing->count);
    Sizing trial = *sizing;
    trial.demands = tighter;
    trial.shares = ARENA_ARRAY(sizing->arena, Shares, sizing->count);
    bool exact = true;
    for (uint32_t margin = 0; margin <= WIDEST_MARGIN; margin++) {
        for (uint32_t i = 0; i < sizing->count; i++) {
            tighter[i] = sizing->demands[i];
            tighter[i].target *= exp(-(double)margin * tighter[i].error);
            trial.shares[i] = sizing->shares[i];
        }
        exact &= optimise(&trial, cache_only);
        if (expected_met(sizing, trial.shares) > expected_met(sizing, sizing->shares)) {
            memcpy(sizing->shares, trial.shares, sizing->count * sizeof(Shares));
        }
    }
    arena_release(sizing->arena, trial.shares);
    arena_release(sizing->arena, tighter);
    return exact;
}

static void decide(Sizing *sizing, bool cache_only) {
    sizing->inexact += !(sizing->cautious ? optimise_with_margins : optimise)(sizing, cache_only);
}

static void size_all_levels(Sizing *sizing) {
    decide(sizing, false);
}

static void size_cache(Sizing *sizing) {
    decide(sizing, true);
}

const SizingPolicy optimal_sizing = {
    .options = &optimal_sizing_options, .epoch = size_all_levels, .interval = size_cache};
