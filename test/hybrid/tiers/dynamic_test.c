/* The heuristic, worked by hand. Every application has 16 equally popular slots of data, and the
 * levels cost 0, 16, 48 and 96. So without a cache T = 96 - 5 s1 - 3 s2, and a cache of s0 slots
 * multiplies that by 1 - s0 / 16. Alpha is 0.9 and delta 0.8. */
#include "hybrid/tiers/sizing.h"
#include "test/check.h"

enum { DATA_SLOTS = 16, MOST_APPS = 4 };

typedef struct {
    double target; /* 0 ends the list */
    Shares before;
    Shares after;
} Case;

static void check_policy(const char *name, void (*policy)(Sizing *), uint32_t cache_slots,
                         const Case cases[MOST_APPS]) {
    check_context("%s", name);
    double line[DATA_SLOTS + 1];
    for (uint32_t slots = 0; slots <= DATA_SLOTS; slots++) {
        line[slots] = (double)slots / DATA_SLOTS;
    }
    Demand demands[MOST_APPS];
    Shares shares[MOST_APPS];
    Sizing sizing = {test_diag()->arena,     demands,      shares,      0,
                     {{cache_slots, 14, 7}}, .alpha = 0.9, .delta = 0.8};
    for (; sizing.count < MOST_APPS && cases[sizing.count].target > 0; sizing.count++) {
        demands[sizing.count] = (Demand){cases[sizing.count].target,
                                         {0, 16, 48, 96},
                                         {line, DATA_SLOTS},
                                         {line, DATA_SLOTS},
                                         .silent = false};
        shares[sizing.count] = cases[sizing.count].before;
    }
    policy(&sizing);
    for (uint32_t i = 0; i < sizing.count; i++) {
        for (uint32_t level = 0; level < SIZED_LEVELS; level++) {
            CHECK_EQUAL(shares[i].slots[level], cases[i].after.slots[level]);
        }
    }
}

#define CASES(...) ((const Case[MOST_APPS]){__VA_ARGS__})
#define EPOCH(name, ...) check_policy(name, dynamic_sizing.epoch, 0, CASES(__VA_ARGS__))
#define INTERVAL(name, cache, ...)                                                                 \
    check_policy(name, dynamic_sizing.interval, cache, CASES(__VA_ARGS__))

static void test_the_decision_table(void) {
    /* The needy goes 86, 81, 76 (row 1), then 71 <= 72 (row 2). The rich goes from 56 to 71. */
    EPOCH("rows 1 and 2", {72, {{0, 2, 0}}, {{0, 5, 0}}}, {100, {{0, 8, 0}}, {{0, 5, 0}}});

    /* The rich goes 56, 61, 66, then 71 > 0.9 x 75 (row 3) and takes that step back, although the
     * step would have contented the needy. */
    EPOCH("row 3", {72, {{0, 2, 0}}, {{0, 4, 0}}}, {75, {{0, 8, 0}}, {{0, 6, 0}}});

    /* The limit is 54. On level 1 the rich goes 44, 49, 54, 59 and back; on level 2, 57 and back.
     */
    EPOCH("a step back on both levels", {72, {{0, 2, 0}}, {{0, 4, 0}}},
          {60, {{0, 8, 4}}, {{0, 6, 4}}});

    /* The limit is 57.6, so now level 2 gives a slot: the needy goes from 76 to 73. */
    EPOCH("the next level", {73, {{0, 2, 0}}, {{0, 4, 1}}}, {64, {{0, 8, 4}}, {{0, 6, 3}}});

    /* The rich has one slot of level 1: the needy goes 86, 81, then 78 and 75 on level 2. */
    EPOCH("an empty level", {75, {{0, 2, 0}}, {{0, 3, 2}}}, {200, {{0, 1, 4}}, {{0, 0, 2}}});
}

static void test_the_lists(void) {
    /* 56 is not below 0.8 x 69, although 61 would be within 0.9 x 69. */
    EPOCH("nobody is rich", {72, {{0, 2, 0}}, {{0, 2, 0}}}, {69, {{0, 8, 0}}, {{0, 8, 0}}});

    /* The rich at 56 comes before the one at 76, and gives two slots. The second gives the third.
     */
    EPOCH("the next rich", {72, {{0, 2, 0}}, {{0, 5, 0}}}, {100, {{0, 4, 0}}, {{0, 3, 0}}},
          {75, {{0, 8, 0}}, {{0, 6, 0}}});

    /* The needy at 86 is served before the one at 96, with two of the three slots to be had. */
    EPOCH("running out of rich", {60, {{0, 0, 0}}, {{0, 1, 0}}}, {76, {{0, 2, 0}}, {{0, 4, 0}}},
          {80, {{0, 8, 0}}, {{0, 5, 0}}});

    /* No share brings T below 16. */
    EPOCH("all the data on level 1", {10, {{0, 14, 0}}, {{0, 16, 0}}},
          {200, {{0, 8, 4}}, {{0, 6, 4}}});
}

static void test_retargeting(void) {
    /* Misses cost 96, 56 and 96: the hit rates needed are 1/4, 1/2 and 0. Six slots are left. */
    INTERVAL("enough cache", 18, {72, {{6, 0, 0}}, {{6, 0, 0}}}, {28, {{6, 8, 0}}, {{10, 8, 0}}},
             {96, {{6, 0, 0}}, {{2, 0, 0}}});

    /* The needs are 12, 4 and 8 slots. The cheaper two are met, and three slots are left. */
    INTERVAL("too little cache", 15, {24, {{5, 0, 0}}, {{1, 0, 0}}}, {72, {{5, 0, 0}}, {{5, 0, 0}}},
             {48, {{5, 0, 0}}, {{9, 0, 0}}});

    /* The first needs 15 slots and can fill only one more. */
    INTERVAL("a full application", 25, {6, {{0, 0, 0}}, {{16, 0, 0}}},
             {96, {{0, 0, 0}}, {{9, 0, 0}}});
}

static void test_the_static_shares(void) {
    check_policy(
        "4 : 2 : 1", sizing_start, 21,
        CASES({10, {{0}}, {{12, 8, 4}}}, {20, {{0}}, {{6, 4, 2}}}, {40, {{0}}, {{3, 2, 1}}}));
    check_policy(
        "rounding", sizing_start, 1,
        CASES({10, {{0}}, {{0, 5, 2}}}, {10, {{0}}, {{1, 4, 3}}}, {10, {{0}}, {{0, 5, 2}}}));
}

int main(void) {
    test_the_decision_table();
    test_the_lists();
    test_retargeting();
    test_the_static_shares();
    return 0;
}
