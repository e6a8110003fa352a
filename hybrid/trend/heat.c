/* `trend`: algorithms 3 to 5 of the trend placement paper. The rule for heat is ours, as is the
 * choice of what the empty branch of algorithm 5 does. */
#include "hybrid/trend/heat.h"

#include "hybrid/trend/cost.h"

typedef enum { COLD_DEMOTE, COLD_KEEP } ColdRule;

typedef struct {
    ColdRule trend_cold;
} HeatOptions;

static const Option options[] = {
    {OPTION(HeatOptions, trend_cold, OPTION_CHOICE, "demote"), .choices = "demote|keep",
     .help = "A cold page on an SSD that writes faster than the disk goes back at once, or stays "
             "until its room is needed"},
};

const OptionTable heat_options = {"Trend placement: heat", options, COUNT_OF(options), NULL};

static void *create(Arena *arena, Config *config) {
    HeatOptions *const values = ARENA_NEW(arena, HeatOptions);
    return config_read(config, &heat_options, values) ? values : NULL;
}

static void update_heat(void *state, const PageView *page) {
    (void)state;
    PageTrend *const own = page->own;
    const uint64_t gap = page->history->gap;
    const bool soon = gap > 0 && gap <= page->terms->pages[ON_SSD];
    if (own->heat != (soon ? HEAT_HOT : HEAT_COLD)) {
        own->heat = soon ? own->heat + 1 : own->heat - 1;
        own->changed = own->changed || own->heat != HEAT_WARM;
    }
}

/* A page that is cold and unchanged was cold after both of its last two misses, so the gap is the
 * paper's cold2 - cold1. */
static void update_trend(PageTrend *own, History *history, const Terms *terms) {
    const double difference = cost_difference(history, terms);
    if (own->heat != HEAT_WARM && own->changed) {
        own->trend = difference + own->pretrend;
        own->pretrend = terms->beta * own->trend;
        own->changed = false;
        reset_counts(history);
    } else if (own->heat == HEAT_COLD && history->gap >= terms->pages[ON_DISK]) {
        own->pretrend =
            terms->beta * own->trend * (double)terms->pages[ON_SSD] / (double)history->gap;
        own->trend = difference;
        reset_counts(history);
    } else {
        own->trend = difference + own->pretrend;
    }
}

static Side place(void *state, const PageView *page) {
    const HeatOptions *const given = state;
    PageTrend *const own = page->own;
    update_trend(own, page->history, page->terms);
    const DriveCosts *const costs = page->terms->costs;
    const bool demotes =
        given->trend_cold == COLD_DEMOTE && costs[ON_SSD].write < costs[ON_DISK].write;
    if (own->heat == HEAT_COLD && (page->side == ON_DISK || demotes)) {
        return ON_DISK;
    }
    return favoured_side(own->trend, page);
}

const Placement trend_placement = {.pages =
                                       &(const PageScheme){.create = create,
                                                           .missed = update_heat,
                                                           .place = place,
                                                           .page_state_bytes = sizeof(PageTrend),
                                                           .weighs_cost = true,
                                                           .decays = true}};
