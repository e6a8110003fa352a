/* Moves between two flat drives, with the times worked out. */
#include "test/rig.h"

#include <stdio.h>
#include <stdlib.h>

#define PAIR "storage = hybrid; device_model = flat; hdd_read_cost = 10ms; hdd_write_cost = 10ms;"

/* A read saves 9 ms on the SSD and a write loses 10; a move must be worth more than 30. */
#define SLOW PAIR "ssd_read_cost = 1ms; ssd_write_cost = 20ms;"

/* A read saves 9 ms and a write 8; a move must be worth more than 12. */
#define FAST PAIR "ssd_read_cost = 1ms; ssd_write_cost = 2ms;"

/* A letter for each request, a second apart: "a" reads the first page, "B" writes the second. */
static const char *trace_of(const char *letters) {
    static char text[4096];
    size_t used = 0;
    for (int i = 0; letters[i]; i++) {
        const bool reads = letters[i] >= 'a';
        used += (size_t)snprintf(text + used, sizeof text - used, "%d000000000 0 %d 8 %d\n", i,
                                 (letters[i] - (reads ? 'a' : 'A')) * 8, reads);
    }
    return text;
}

/* `latencies` lists every request's, in whole milliseconds. */
static const Rig *run(const char *parameters, const char *letters, const char *latencies) {
    const Rig *const rig = rig_run(parameters, trace_of(letters));
    for (uint64_t i = 0; i < rig->count; i++) {
        char *rest = NULL;
        check_context("request %u of %s", (unsigned)i, letters);
        CHECK_EQUAL(rig_latency(rig, i) / MILLISECOND, strtoul(latencies, &rest, 10));
        latencies = rest;
    }
    CHECK(!*latencies);
    return rig;
}

static void check_moves(const Rig *rig, int to_ssd, int to_disk, int displaced, int milliseconds) {
    CHECK_EQUAL(rig_figure(rig, "hybrid.migrations_to_ssd"), to_ssd);
    CHECK_EQUAL(rig_figure(rig, "hybrid.migrations_to_hdd"), to_disk);
    CHECK_EQUAL(rig_figure(rig, "hybrid.displaced"), displaced);
    CHECK_EQUAL(rig_figure(rig, "hybrid.migration_time_ns"), milliseconds * MILLISECOND);
}

/* Each page's trend after its misses: -9, -18, -27 (hot; -13.5 carries over), -22.5, -31.5, which
 * moves it, and -40.5. Each write of A then adds 10, and the eighth takes it past 30. */
static void test_there_and_back(void) {
    const Rig *const rig =
        run(SLOW "host_cache = 4KiB; ssd_space = 8KiB;", "ababababababAbAbAbAbAbAbAbAba",
            "10 10 10 10 10 10 10 10 10 30 21 1 0 21 0 21 0 21 0 21 0 21 0 21 0 21 0 11 10");
    check_moves(rig, 2, 1, 0, 20 + 20 + 10);
    CHECK_EQUAL(rig_figure(rig, "hybrid.ssd_pages"), 1);
    CHECK_NEAR(rig_figure(rig, "hybrid.ssd_hit_ratio"), 18.0 / 29, 1e-12);
    CHECK_EQUAL(rig_figure(rig, "hybrid.ssd.writes"), 2 + 7);
    CHECK_EQUAL(rig_figure(rig, "hybrid.hdd.writes"), 1);
}

/* With beta = 1 all of -27 carries over, so the fourth miss is enough. */
static void test_beta(void) {
    run(SLOW "ssd_space = 8KiB; trend_beta = 1;", "aaaaa", "10 10 10 30 1");
    run(SLOW "ssd_space = 8KiB; trend_beta = 0;", "aaaaaaaa", "10 10 10 10 10 10 30 1");
}

/* One miss and one hit: q = 1/2, and 1.5 * -9 is past -12. Without the hit it is not. */
static void test_hits_count(void) {
    run(FAST "placement = cost-only; host_cache = 4KiB; ssd_space = 8KiB;", "aaba", "10 0 12 1");
}

static void test_dirty_page_is_written_once(void) {
    const Rig *const rig = run(FAST "ssd_space = 8KiB;", "AAAa", "10 2 2 1");
    check_moves(rig, 1, 0, 0, 2);
}

/* The second miss warms a and moves it; the third comes 4 misses later, and leaves it cold. */
static void test_cold_page_leaves_a_fast_ssd(void) {
    check_moves(run(FAST "ssd_space = 8KiB;", "aaxyza", "10 12 10 10 10 11"), 1, 1, 0, 2 + 10);
    check_moves(run(FAST "ssd_space = 8KiB; trend_cold = keep;", "aaxyza", "10 12 10 10 10 1"), 1,
                0, 0, 2);
}

/* b goes back, though a came first: a read of the SSD, a write to the disk, and then c's move. */
static void test_full_ssd(void) {
    const Rig *const rig = run(FAST "placement = cost-only; ssd_space = 8KiB;", "aabbaccac",
                               "10 12 10 12 1 10 23 1 1");
    check_moves(rig, 3, 1, 1, 3 * 2 + 1 + 10);
}

/* a is dropped for nothing; b, once written, has to be copied back. */
static void test_lru_cache(void) {
    const Rig *const rig =
        run(FAST "placement = lru-cache; ssd_space = 4KiB;", "aabBa", "12 1 12 2 23");
    check_moves(rig, 3, 1, 2, 3 * 2 + 1 + 10);
    CHECK_EQUAL(rig_figure(rig, "hybrid.io_cost_ns"), (12 + 1 + 12 + 2 + 23) * MILLISECOND);
}

#define CACHE FAST "placement = lru-cache;"

/* Through: A is written to both drives, so b displaces it for nothing. Around: A takes a off the
 * SSD, and only a read brings it back. */
static void test_write_modes(void) {
    const Rig *rig =
        run(CACHE "ssd_space = 4KiB; ssd_cache_mode = write-through;", "aAabB", "12 12 1 12 12");
    check_moves(rig, 2, 0, 1, 2 * 2);
    CHECK_EQUAL(rig_figure(rig, "hybrid.hdd.writes"), 2);
    rig = run(CACHE "ssd_space = 4KiB; ssd_cache_mode = write-around;", "aAAaaBa",
              "12 10 10 12 1 10 1");
    CHECK_EQUAL(rig_figure(rig, "hybrid.ssd.writes"), 2);
}

/* Once b has displaced it, a needs three misses again. */
static void test_admission(void) {
    run(CACHE "ssd_space = 4KiB; ssd_cache_admit = 3;", "aaaabbbaaaa",
        "10 10 12 1 10 10 12 10 10 12 1");
}

/* Two runs take turns, and each is cut off after two pages. Out of order, d is taken in. */
static void test_sequential_cut_off(void) {
    run(CACHE "ssd_space = 64KiB; ssd_cache_cutoff = 8KiB;", "ambncodbdd",
        "12 12 12 12 10 10 10 1 12 1");
}

/* b has displaced a. `cost-only` brings a back on its next miss, and `cost-reset` on the second. */
static void test_cost_reset(void) {
    run(FAST "placement = cost-only; ssd_space = 4KiB;", "aabbaa", "10 12 10 23 23 1");
    run(FAST "placement = cost-reset; ssd_space = 4KiB;", "aabbaaa", "10 12 10 23 10 23 1");
}

static void test_one_drive(void) {
    const Rig *rig = run(FAST "placement = disk-only;", "aaaA", "10 10 10 10");
    CHECK_NEAR(rig_figure(rig, "hybrid.ssd_hit_ratio"), 0, 0);
    rig = run(FAST "placement = ssd-only; ssd_space = 4KiB;", "azaA", "1 1 1 2");
    CHECK_NEAR(rig_figure(rig, "hybrid.ssd_hit_ratio"), 1, 0);
    CHECK(rig_warned(rig, "ssd_space"));
    check_moves(run(FAST "ssd_space = 0;", "aaaa", "10 10 10 10"), 0, 0, 0, 0);
}

static void test_small_ssd_space(void) {
    check_moves(run(FAST "placement = lru-cache; ssd_space = 1%;", "aa", "12 1"), 1, 0, 0, 2);
    CHECK(rig_warned(run(FAST "ssd_space = 4KiB; host_cache = 8KiB;", "a", "10"), "few can warm"));
    CHECK(!rig_warned(run(FAST "ssd_space = 8KiB; host_cache = 8KiB;", "a", "10"), "few can warm"));
}

/* Four neighbours are fetched in one request, so each moves the cost 1/256 of the way to a quarter
 * of its time. */
static void test_live_costs(void) {
    const Rig *const rig =
        rig_run("storage = hybrid; hdd_read_cost = 10ms; trend_costs = live;", "0 0 0 32 1\n");
    const double page_ns = (double)rig_latency(rig, 0) / 4;
    const double kept = 255.0 / 256;
    CHECK_NEAR(rig_figure(rig, "hybrid.hdd.read_cost_ns"),
               page_ns + (10e6 - page_ns) * kept * kept * kept * kept, 1e-12);
    CHECK(rig_warned(rig_run(FAST "trend_costs = live;", "0 0 0 32 1\n"), "trend_costs"));
}

static void test_flat_neighbours_each_pay(void) {
    check_moves(rig_run(FAST "placement = lru-cache; ssd_space = 16KiB;", "0 0 0 32 0\n"), 4, 0, 0,
                4 * 2);
}

int main(void) {
    test_there_and_back();
    test_beta();
    test_hits_count();
    test_dirty_page_is_written_once();
    test_cold_page_leaves_a_fast_ssd();
    test_full_ssd();
    test_lru_cache();
    test_write_modes();
    test_admission();
    test_sequential_cut_off();
    test_cost_reset();
    test_one_drive();
    test_small_ssd_space();
    test_live_costs();
    test_flat_neighbours_each_pay();
    return 0;
}
