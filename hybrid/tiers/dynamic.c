/* `dynamic`: Malichenko, "Heuristic Algorithm for Calculating the Size of Tiers in a Hierarchical
 * Storage System" (2015). Each epoch, applications that miss their targets take slots from those
 * with time to spare. Each interval between, the cache is divided by the hit rates that the targets
 * need.
 *
 * The paper cites its cache algorithm without giving it, and gives no alpha or delta: these are
 * ours. */
#include "hybrid/tiers/sizing.h"

static const Option options[] = {
    {.name = "tier_alpha",
     .type = OPTION_SHARE,
     .offset = offsetof(Sizing, alpha),
     .fallback = "0.9",
     .max = 1,
     .help = "An application gives up slots only while its mean stays within this share of its "
             "target"},
    {.name = "tier_delta",
     .type = OPTION_SHARE,
     .offset = offsetof(Sizing, delta),
     .fallback = "0.8",
     .max = 1,
     .help = "An application is asked for slots if its mean is below this share of its target"},
};

const OptionTable dynamic_sizing_options = {"Tier sizing: dynamic", options, COUNT_OF(options),
                                            NULL};

static double mean_of(const Sizing *sizing, uint32_t app) {
    return predicted_mean(&sizing->demands[app], sizing->shares[app]);
}

static bool meets_target(const Sizing *sizing, uint32_t app) {
    return mean_of(sizing, app) <= sizing->demands[app].target;
}

static bool can_fill_more(const Sizing *sizing, uint32_t app, uint32_t level) {
    const Shares shares = sizing->shares[app];
    return shares.slots[level] < useful_slots(&sizing->demands[app], shares, level);
}

static void move_slot(Sizing *sizing, uint32_t level, uint32_t from, uint32_t to) {
    sizing->shares[from].slots[level]--;
    sizing->shares[to].slots[level]++;
}

/* The paper's decision table: go on (row 1) until the needy is content (2) or the rich is not (3).
 */
static void trade(Sizing *sizing, uint32_t level, uint32_t rich, uint32_t needy) {
    while (!meets_target(sizing, needy) && sizing->shares[rich].slots[level] > 0 &&
           can_fill_more(sizing, needy, level)) {
        move_slot(sizing, level, rich, needy);
        if (mean_of(sizing, rich) > sizing->alpha * sizing->demands[rich].target) {
            move_slot(sizing, level, needy, rich);
            return;
        }
    }
}

static void resize_levels(Sizing *sizing) {
    Keyed *const needy = ARENA_ARRAY(sizing->arena, Keyed, 2 * (uint64_t)sizing->count);
    Keyed *const rich = needy + sizing->count;
    uint32_t needy_count = 0;
    uint32_t rich_count = 0;
    for (uint32_t i = 0; i < sizing->count; i++) {
        const double mean = mean_of(sizing, i);
        if (mean >= sizing->demands[i].target) {
            needy[needy_count++] = (Keyed){mean, i};
        } else if (mean < sizing->delta * sizing->demands[i].target) {
            rich[rich_count++] = (Keyed){mean, i};
        }
    }
    sort_keyed(needy, needy_count);
    sort_keyed(rich, rich_count);
    for (uint32_t n = 0; n < needy_count; n++) {
        for (uint32_t r = 0; r < rich_count && !meets_target(sizing, needy[n].app); r++) {
            trade(sizing, 1, rich[r].app, needy[n].app);
            trade(sizing, 2, rich[r].app, needy[n].app);
        }
    }
    arena_release(sizing->arena, needy);
}

/* The least cache that meets the target is the least that reaches the hit rate solving T = R. */
static void retarget_cache(Sizing *sizing) {
    Keyed *const needs = ARENA_ARRAY(sizing->arena, Keyed, sizing->count);
    for (uint32_t i = 0; i < sizing->count; i++) {
        const Demand *const demand = &sizing->demands[i];
        const uint32_t need =
            least_slots(demand, sizing->shares[i], CACHE_LEVEL, demand->hits.last, demand->target);
        needs[i] = (Keyed){need, i};
    }
    sort_keyed(needs, sizing->count);
    uint32_t left = sizing->sizes.slots[CACHE_LEVEL];
    for (uint32_t i = 0; i < sizing->count; i++) {
        const uint32_t given = needs[i].key <= left ? (uint32_t)needs[i].key : 0;
        sizing->shares[needs[i].app].slots[CACHE_LEVEL] = given;
        left -= given;
    }
    arena_release(sizing->arena, needs);
    sizing_share_out(sizing, CACHE_LEVEL);
}

const SizingPolicy dynamic_sizing = {
    .options = &dynamic_sizing_options, .epoch = resize_levels, .interval = retarget_cache};
