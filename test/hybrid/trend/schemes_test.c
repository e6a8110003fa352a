/* Heat, the trend table and the choice at eviction, worked out. */
#include "hybrid/trend/heat.h"
#include "hybrid/trend/scheme.h"
#include "test/check.h"

extern const Placement trend_placement;
extern const Placement cost_only_placement;

static void *trend_state(const char *setting) {
    Diag *const diag = test_diag();
    Config *const config = config_open(diag, &heat_options, NULL, (const char *[]){setting, NULL});
    return trend_placement.pages->create(diag->arena, config);
}

static Side place(const char *setting, const PageView *page) {
    return trend_placement.pages->place(trend_state(setting), page);
}

/* A read saves 9 on the SSD and a write loses 10; a move must be worth more than 30. */
static const Terms slow_writes = {.costs = {[ON_DISK] = {10, 10}, [ON_SSD] = {1, 20}},
                                  .pages = {[ON_DISK] = 1000, [ON_SSD] = 100},
                                  .beta = 0.5};

/* A read saves 9 and a write 8; a move must be worth more than 12. */
static const Terms fast_writes = {.costs = {[ON_DISK] = {10, 10}, [ON_SSD] = {1, 2}},
                                  .pages = {[ON_DISK] = 1000, [ON_SSD] = 100},
                                  .beta = 0.5};

static void test_heat(void) {
    static const struct {
        Heat before;
        uint32_t gap;
        Heat after;
        bool changed;
    } cases[] = {
        {HEAT_COLD, 0, HEAT_COLD, false},   {HEAT_COLD, 100, HEAT_WARM, false},
        {HEAT_COLD, 101, HEAT_COLD, false}, {HEAT_WARM, 1, HEAT_HOT, true},
        {HEAT_WARM, 101, HEAT_COLD, true},  {HEAT_HOT, 100, HEAT_HOT, false},
        {HEAT_HOT, 101, HEAT_WARM, false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        check_context("heat case %zu", i);
        PageTrend page = {.heat = cases[i].before};
        trend_placement.pages->missed(
            trend_state(NULL),
            &(PageView){&(History){.gap = cases[i].gap}, &page, .terms = &slow_writes});
        CHECK_EQUAL(page.heat, cases[i].after);
        CHECK_EQUAL(page.changed, cases[i].changed);
    }
}

/* q = 1 - (6 + 2) / 16 = 0.5, so D = (3 + 4) * -9 + (1 + 1) * 10 = -43. */
static History counted(uint64_t gap) {
    return (History){.hits = {6, 2}, .misses = {4, 1}, .accesses = 16, .gap = gap};
}

static void test_trend_table(void) {
    static const struct {
        Heat heat;
        bool changed;
        bool resets;
        uint64_t gap;
        double trend, pretrend;
    } rows[] = {
        {HEAT_HOT, true, true, 50, -50, -25},     /* -43 - 7, and half of that */
        {HEAT_COLD, true, true, 2000, -50, -25},  /* a change comes before a long gap */
        {HEAT_COLD, false, true, 1000, -43, -4},  /* 0.5 * -80 * 100 / 1000 */
        {HEAT_COLD, false, true, 4000, -43, -1},  /* 0.5 * -80 * 100 / 4000 */
        {HEAT_COLD, false, false, 999, -50, -7},  /* the gap is short of the disk's size */
        {HEAT_HOT, false, false, 50, -50, -7},    /* hot as before */
        {HEAT_WARM, false, false, 2000, -50, -7}, /* a long gap matters only when cold */
        {HEAT_WARM, true, false, 50, -50, -7},    /* trimmed from the cache while changed */
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        check_context("table row %zu", i);
        History page = counted(rows[i].gap);
        PageTrend own = {-80, -7, rows[i].heat, rows[i].changed};
        place(NULL, &(PageView){&page, &own, ON_DISK, false, &slow_writes});
        CHECK_NEAR(own.trend, rows[i].trend, 0);
        CHECK_NEAR(own.pretrend, rows[i].pretrend, 0);
        CHECK_EQUAL(page.hits[0] + page.hits[1] + page.misses[0] + page.misses[1],
                    rows[i].resets ? 0 : 13);
        CHECK_EQUAL(page.accesses, 16);
        CHECK(!rows[i].resets || !own.changed);
    }
}

static void test_eviction(void) {
    static const struct {
        const Terms *terms;
        double trend;
        Heat heat;
        Side from, to;
    } cases[] = {
        {&slow_writes, -31, HEAT_WARM, ON_DISK, ON_SSD},
        {&slow_writes, -31, HEAT_HOT, ON_DISK, ON_SSD},
        {&slow_writes, -30, HEAT_HOT, ON_DISK, ON_DISK},   /* only just pays for the moves */
        {&slow_writes, -999, HEAT_COLD, ON_DISK, ON_DISK}, /* a cold page never moves up */
        {&fast_writes, -999, HEAT_COLD, ON_DISK, ON_DISK},
        {&slow_writes, 31, HEAT_HOT, ON_DISK, ON_DISK},
        {&slow_writes, 31, HEAT_HOT, ON_SSD, ON_DISK},
        {&slow_writes, 31, HEAT_COLD, ON_SSD, ON_DISK},
        {&slow_writes, 30, HEAT_HOT, ON_SSD, ON_SSD},
        {&slow_writes, -31, HEAT_WARM, ON_SSD, ON_SSD},
        {&slow_writes, 0, HEAT_COLD, ON_SSD, ON_SSD},     /* cold stays while ws >= wh */
        {&fast_writes, -999, HEAT_COLD, ON_SSD, ON_DISK}, /* and leaves while ws < wh */
        {&fast_writes, 0, HEAT_WARM, ON_SSD, ON_SSD},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        check_context("eviction case %zu", i);
        PageTrend own = {.pretrend = cases[i].trend, .heat = cases[i].heat};
        const PageView page = {&(History){.accesses = 1}, &own, cases[i].from, false,
                               cases[i].terms};
        CHECK_EQUAL(place(NULL, &page), cases[i].to);
        /* The other reading differs in one case. */
        const bool kept =
            own.heat == HEAT_COLD && page.side == ON_SSD && page.terms == &fast_writes;
        CHECK_EQUAL(place("trend_cold=keep", &page), kept ? ON_SSD : cases[i].to);
    }
}

static Side place_by_cost(History *page, Side side) {
    return cost_only_placement.pages->place(NULL,
                                            &(PageView){page, NULL, side, false, &slow_writes});
}

static void test_cost_only(void) {
    check_context("cost-only");
    History page = counted(4000);
    CHECK_EQUAL(place_by_cost(&page, ON_DISK), ON_SSD);
    page.misses[OP_WRITE] += 7; /* -43 + 70: within the band */
    CHECK_EQUAL(place_by_cost(&page, ON_SSD), ON_SSD);
    CHECK_EQUAL(place_by_cost(&page, ON_DISK), ON_DISK);
    page.misses[OP_WRITE]++; /* 37 */
    CHECK_EQUAL(place_by_cost(&page, ON_SSD), ON_DISK);
}

int main(void) {
    test_heat();
    test_trend_table();
    test_eviction();
    test_cost_only();
    return 0;
}
