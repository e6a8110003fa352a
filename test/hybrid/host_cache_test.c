/* The host cache over a flat drive, timed by hand. */
#include "test/rig.h"

#define FLAT "device_model = flat; ssd_read_cost = 100us; ssd_write_cost = 300us; time_unit = us;"

static void check_latencies_us(const Rig *rig, const uint64_t *expected, size_t count) {
    CHECK_EQUAL(rig->count, count);
    for (size_t i = 0; i < count; i++) {
        check_context("request %zu", i);
        CHECK_EQUAL(rig_latency(rig, i), expected[i] * MICROSECOND);
    }
}

static void test_each_kind_of_access(void) {
    const Rig *const rig = rig_run(FLAT "host_cache = 8KiB;",
                                   "0    0  0 8 1\n"   /* a fetch */
                                   "1000 0  2 1 1\n"   /* a hit */
                                   "2000 0  8 8 0\n"   /* a whole page needs no fetch */
                                   "3000 0 17 1 0\n"   /* part of one does; the victim is clean */
                                   "4000 0 24 8 1\n"   /* a write-back, then a fetch */
                                   "5000 0 32 8 0\n"); /* a write-back alone */
    static const uint64_t latencies[] = {100, 1, 1, 100, 400, 300};
    check_latencies_us(rig, latencies, COUNT_OF(latencies));
    CHECK_EQUAL(rig_figure(rig, "host_cache.hits"), 1);
    CHECK_EQUAL(rig_figure(rig, "host_cache.misses"), 5);
    CHECK_EQUAL(rig_figure(rig, "host_cache.reads"), 3);
    CHECK_EQUAL(rig_figure(rig, "host_cache.writebacks"), 2);
    CHECK_EQUAL(rig_figure(rig, "host_cache.dirty_pages"), 1);
    CHECK_NEAR(rig_figure(rig, "host_cache.hit_ratio"), 1.0 / 6, 1e-12);
    CHECK_NEAR(rig_figure(rig, "host_cache.io_cost"), 3 + 2 * 3, 1e-12);
}

static void test_requests_in_flight(void) {
    const Rig *const rig = rig_run(FLAT "host_cache = 4KiB;",
                                   "0  0 0 1 0\n" /* fetched at 100 */
                                   "40 0 0 8 1\n" /* a hit that waits for that fetch */
                                   "50 0 8 8 1\n" /* fetched at 150; 0 is written from 100 to 400 */
                                   "60 0 0 8 1\n"); /* the fetch follows that write down at 100 */
    static const uint64_t latencies[] = {100, 60, 350, 140};
    check_latencies_us(rig, latencies, COUNT_OF(latencies));
    CHECK_EQUAL(rig_figure(rig, "host_cache.hits"), 1);
}

/* Each miss evicts a clean page that is still on its way, and none waits for it. */
static void test_miss_passes_a_busy_frame(void) {
    const Rig *const rig =
        rig_run(FLAT "host_cache = 4KiB;", "0 0 0 8 1\n10 0 8 8 1\n20 0 16 8 1\n30 0 24 8 0\n");
    static const uint64_t latencies[] = {100, 100, 100, 1};
    check_latencies_us(rig, latencies, COUNT_OF(latencies));
}

/* A page; two runs, either side of that page; and one page more than 512 KiB. */
#define RUNS "0 0 16 8 1\n1000 0 0 64 1\n2000 0 800 1032 1\n"

static void test_neighbours_merge(void) {
    const Rig *const rig = rig_run("storage = hdd; host_cache = 1MiB;", RUNS);
    CHECK_EQUAL(rig_figure(rig, "host_cache.reads"), 1 + 7 + 129);
    CHECK_EQUAL(rig_figure(rig, "hdd.reads"), 1 + 2 + 2);
}

/* The pages are charged one by one, but overlap, since a flat drive never queues. */
static void test_flat_drive_sees_each_page(void) {
    const Rig *const rig = rig_run(FLAT "host_cache = 1MiB;", RUNS);
    CHECK_EQUAL(rig_figure(rig, "ssd.flat.reads"), 1 + 7 + 129);
    CHECK_EQUAL(rig_latency(rig, 2), 100 * MICROSECOND);
}

static void test_share_of_footprint(void) {
    /* Pages 0 to 9 and 60 to 69, some of them twice. */
    const char *const trace = "0 0 0 80 1\n1 0 484 76 0\n2 0 8 16 0\n";
    CHECK_EQUAL(rig_figure(rig_run(FLAT "host_cache = 25%;", trace), "host_cache.pages"), 5);
    CHECK_EQUAL(rig_figure(rig_run(FLAT "host_cache = 1%;", trace), "host_cache.pages"), 1);
}

/* Pages 0 1 2 twice over in two frames: Belady keeps 0 for its second turn, and then 2. */
static void test_opt_sees_repeats(void) {
    const Rig *const rig =
        rig_run(FLAT "host_cache = 8KiB; host_policy = opt; repeat = 2;", "0 0 0 24 1\n");
    CHECK_EQUAL(rig_figure(rig, "host_cache.misses"), 4);
}

static void test_warmup(void) {
    const Rig *const rig =
        rig_run(FLAT "host_cache = 8KiB; warmup = 1;", "0 0 0 16 1\n1000 0 0 16 1\n");
    CHECK_EQUAL(rig_figure(rig, "host_cache.hits"), 2);
    CHECK_EQUAL(rig_figure(rig, "host_cache.misses"), 0);
}

/* The first request has more pages than may be outstanding, so it is still being cut up when the
 * second ends the warm-up. */
static void test_warmup_that_has_to_wait(void) {
    const char *const trace = "0 0 0 160000 1\n0 0 800000 8 1\n";
    const Rig *const rig = rig_run(FLAT "storage = hybrid; host_cache = 1MiB; warmup = 1;", trace);
    CHECK_EQUAL(rig_figure(rig, "host_cache.misses"), 1);
    CHECK_EQUAL(rig_figure(rig, "hybrid.hdd.reads"), 1);
}

static void test_no_cache(void) {
    const Rig *const rig = rig_run(FLAT "host_policy = tl; host_page = 8KiB;", "0 0 0 8 0\n");
    CHECK_EQUAL(rig_latency(rig, 0), 300 * MICROSECOND);
    CHECK(!results_find(rig->results, "host_cache.hits"));
    CHECK(rig_warned(rig, "host_policy"));
    CHECK(rig_warned(rig, "host_page"));
    CHECK(!rig_warned(rig_run(FLAT "host_page = 8KiB;", "1\n2\n"), "host_page"));
}

static void test_refusals(void) {
    static const char *const cases[][2] = {
        {FLAT "host_cache = 1KiB;", "less than one host_page"},
        {FLAT "host_cache = 1TiB;", "at most 256GiB"},
        {FLAT "host_cache = 1MiB; host_page = 1000;", "multiple of 512"},
        {FLAT "host_cache = 10%; host_policy = mru;", "host_policy"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        check_context("%s", cases[i][0]);
        const Rig *const rig = rig_try(cases[i][0], "0 0 0 8 0\n");
        CHECK_EQUAL(rig->diag->status, STATUS_BAD_INPUT);
        CHECK_CONTAINS(rig->diag->error, cases[i][1]);
    }
}

int main(void) {
    test_each_kind_of_access();
    test_requests_in_flight();
    test_miss_passes_a_busy_frame();
    test_neighbours_merge();
    test_flat_drive_sees_each_page();
    test_share_of_footprint();
    test_opt_sees_repeats();
    test_warmup();
    test_warmup_that_has_to_wait();
    test_no_cache();
    test_refusals();
    return 0;
}
