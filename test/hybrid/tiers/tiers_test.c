/* The tier set as a device. Every run here is verified. */
#include "core/random.h"
#include "test/rig.h"

#include <math.h>
#include <stdio.h>

enum { TEXT_BYTES = 1 << 18 };

/* A hit takes 1 us. Levels 1, 2 and 3 read in 100 us, 2 ms and 8 ms, and write in twice that. */
static const char *flat(const char *format, ...) PRINTF_LIKE(1, 2);
static const char *flat(const char *format, ...) {
    static char text[2048];
    const int length =
        snprintf(text, sizeof text, "include = %s;\n", test_source("test/options/tiers_flat.par"));
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + length, sizeof text - (size_t)length, format, arguments);
    va_end(arguments);
    return text;
}

static double of_interval(const Rig *rig, uint32_t app, uint32_t interval, const char *name) {
    char key[128];
    snprintf(key, sizeof key, "tiers.apps[%u].intervals[%u].%s", app, interval, name);
    return rig_figure(rig, key);
}

static void check_latencies(const Rig *rig, const uint64_t *microseconds, uint64_t count) {
    CHECK_EQUAL(rig->count, count);
    for (uint64_t i = 0; i < count; i++) {
        check_context("request %u", (unsigned)i);
        CHECK_EQUAL(rig_latency(rig, i), microseconds[i] * MICROSECOND);
    }
}

#define ONE_BLOCK_EACH "level0_size = 4KiB; level1_size = 4KiB; level2_size = 4KiB; time_unit = ms;"

static void test_the_path_of_a_request(void) {
    const Rig *const rig = rig_run(flat(ONE_BLOCK_EACH), "0 0 0 8 1\n"      /* level 1 */
                                                         "100 0 0 8 1\n"    /* a hit */
                                                         "200 0 8 8 1\n"    /* level 2 */
                                                         "300 0 16 8 1\n"   /* level 3 */
                                                         "303 0 16 8 1\n"   /* waits for that */
                                                         "400 0 8 8 0\n"    /* written through */
                                                         "500 0 17 1 0\n"   /* fetched first */
                                                         "600 0 18 1 0\n"   /* absorbed */
                                                         "700 0 0 24 1\n"); /* all three levels */
    check_latencies(rig, (const uint64_t[]){100, 1, 2000, 8000, 5001, 4000, 8000, 1, 8000}, 9);
    CHECK_EQUAL(rig_figure(rig, "tiers.levels[0].accesses"), 3);
    CHECK_EQUAL(rig_figure(rig, "tiers.levels[3].accesses"), 3);
    CHECK_EQUAL(rig_figure(rig, "tiers.levels[0].writebacks"), 1);
    /* Far shorter than an interval, and still a Q. */
    CHECK_EQUAL(rig_figure(rig, "tiers.q"), 1);
}

/* Blocks 2, 1 and 0 miss three times, twice and once, so 0 and 2 change places. At 4 KiB a second,
 * block 2 is read at 1 s; it lands at 1.008 s and sends block 0 away. */
static void test_retiering(void) {
    const Rig *const rig =
        rig_run(flat(ONE_BLOCK_EACH
                     "level0_size = 0; tier_epoch = 1s; tier_interval = 1s; retier_rate = 4KiB;"),
                "0 0 0 8 0\n100 0 8 8 1\n200 0 8 8 1\n300 0 16 8 0\n400 0 16 8 1\n500 0 16 8 1\n"
                "1002 0 16 8 1\n1100 0 0 8 1\n1200 0 8 8 1\n1300 0 16 8 1\n");
    check_latencies(
        rig, (const uint64_t[]){200, 2000, 2000, 16000, 8000, 8000, 6100, 8000, 2000, 100}, 10);
    CHECK_EQUAL(rig_figure(rig, "tiers.moved_bytes"), 2 * 4096);
    CHECK_EQUAL(rig_figure(rig, "tiers.levels[1].ssd.flat.trims"), 1);
}

static void test_a_recording_starts_on_the_last_level(void) {
    static const char trace[] = STARTS_EMPTY_LINE "0 0 0 8 1\n";
    CHECK_EQUAL(rig_latency(rig_run(flat(ONE_BLOCK_EACH), trace), 0), 8 * MILLISECOND);
    CHECK_EQUAL(rig_latency(rig_run(flat(ONE_BLOCK_EACH "level1_size = 100%%;"), trace), 0),
                100 * MICROSECOND);
}

static void test_the_rate_limit(void) {
    const Rig *const rig = rig_run(
        flat(
            "level0_size = 0; level1_size = 50%%; level2_size = 0; tier_epoch = 60s; time_unit = s;"
            "retier_rate = 8KiB;"),
        "0 0 0 1600 1\n1 0 800 800 1\n70 0 0 8 1\n");
    /* A hundred swaps are planned. Each uses a second of the rate, from 60 s to 70 s. */
    CHECK_EQUAL(rig_figure(rig, "tiers.moved_bytes"), 11 * 8192);
}

/* The last request ends just after the epoch. Of a hundred swaps, only the eight begun go on. */
static void test_moves_stop_with_the_trace(void) {
    const Rig *const rig = rig_run(
        flat(
            "level0_size = 0; level1_size = 50%%; level2_size = 0; tier_epoch = 60s; time_unit = s;"
            "retier_rate = 1TiB;"),
        "0 0 0 1600 1\n1 0 800 800 1\n60 0 0 8 1\n");
    CHECK_EQUAL(rig_figure(rig, "tiers.moved_bytes"), 8 * 8192);
}

/* Device 7 has means of 8, 0.001 and 8 ms in intervals 0, 1 and 3; device 2 has 8 ms in one. */
#define TWO_DEVICES "0 7 0 8 1\n1000 7 0 8 1\n1500 2 0 8 1\n3000 7 8 8 1\n"
#define CACHE_ONLY                                                                                 \
    "level0_size = 16KiB; level1_size = 0; level2_size = 0; tier_interval = 1s; time_unit = ms;"   \
    "tier_target = 6ms; tier_target[2] = 8ms;"

static void test_q(void) {
    const Rig *rig = rig_run(flat(CACHE_ONLY), TWO_DEVICES);
    CHECK_EQUAL(rig_figure(rig, "tiers.apps[0].device"), 2);
    CHECK_EQUAL(rig_figure(rig, "tiers.apps[0].q"), 1);
    CHECK_NEAR(rig_figure(rig, "tiers.apps[1].q"), 1.0 / 3, 1e-12);
    CHECK_NEAR(rig_figure(rig, "tiers.q"), 2.0 / 3, 1e-12);
    CHECK_EQUAL(rig_figure(rig, "tiers.apps[1].missed_by_ns"), 2 * MILLISECOND);
    CHECK_EQUAL(of_interval(rig, 1, 2, "start_ns"), 3 * SECOND);
    CHECK(isnan(of_interval(rig, 1, 0, "predicted_ns")));

    rig = rig_run(flat(CACHE_ONLY "warmup = 1; tier_history = 1;"), TWO_DEVICES);
    CHECK_NEAR(rig_figure(rig, "tiers.apps[1].q"), 0.5, 1e-12);
    CHECK(rig_warned(rig, "are not listed"));
}

/* Device 0 misses its target in the first epoch. Device 1 could spare its block of level 1, which
 * is known only if it has made a request. */
static void test_the_silent_keep_their_shares(void) {
    const char *const parameters =
        flat("tier_sizing = dynamic; level0_size = 0; level1_size = 16KiB; level2_size = 0;"
             "tier_epoch = 6s; time_unit = s; tier_target[0] = 5ms; tier_target[1] = 15ms;");
    const Rig *rig = rig_run(parameters, "0 0 0 32 1\n7 0 0 8 1\n8 1 0 8 1\n");
    CHECK_EQUAL(of_interval(rig, 0, 1, "share_bytes[1]"), 12 * KIB);
    rig = rig_run(parameters, "0 0 0 32 1\n1 1 0 8 1\n7 0 0 8 1\n");
    CHECK_EQUAL(of_interval(rig, 0, 1, "share_bytes[1]"), 16 * KIB);
}

/* Device 0 misses three blocks twice each, and device 1 two blocks once. Level 1 holds two blocks:
 * one of each device, or in one pool two of device 0. */
static void test_one_pool(void) {
    static const char trace[] =
        "0 0 0 24 1\n100 0 0 24 1\n200 1 0 16 1\n2000 0 0 16 1\n2100 1 0 8 1\n";
    static const char sizes[] = "level0_size = 0; level1_size = 8KiB; level2_size = 0; tier_epoch "
                                "= 1s; tier_interval = 1s; time_unit = ms;";
    check_latencies(rig_run(flat("%s", sizes), trace),
                    (const uint64_t[]){8000, 8000, 8000, 8000, 100}, 5);
    const Rig *rig = rig_run(flat("%s tier_sizing = shared;", sizes), trace);
    check_latencies(rig, (const uint64_t[]){8000, 8000, 8000, 100, 8000}, 5);
    CHECK(isnan(of_interval(rig, 0, 0, "share_bytes[1]")));
    CHECK_EQUAL(rig_figure(rig, "tiers.apps[1].data_bytes"), 8 * KIB);

    /* A cache of two blocks holds both of device 0's, until device 1 evicts the older. */
    rig = rig_run(flat("level0_size = 8KiB; level1_size = 0; level2_size = 0; time_unit = ms; "
                       "tier_sizing = shared;"),
                  "0 0 0 16 1\n100 0 0 16 1\n200 1 0 8 1\n300 0 8 8 1\n400 0 0 8 1\n");
    check_latencies(rig, (const uint64_t[]){8000, 1, 8000, 1, 8000}, 5);
}

/* Block 1 has three accesses and one miss; blocks 0 and 2 have two of each. */
static void test_ranking_by_accesses(void) {
    static const char trace[] = "0 0 8 8 1\n100 0 8 8 1\n200 0 8 8 1\n300 0 0 8 1\n400 0 16 8 1\n"
                                "500 0 0 8 1\n600 0 16 8 1\n2000 0 8 8 1\n";
    static const char sizes[] =
        ONE_BLOCK_EACH "level2_size = 0; tier_epoch = 1s; tier_interval = 1s;";
    CHECK_EQUAL(rig_latency(rig_run(flat("%s", sizes), trace), 7), 8 * MILLISECOND);
    CHECK_EQUAL(rig_latency(rig_run(flat("%s tier_ranking = accesses;", sizes), trace), 7),
                100 * MICROSECOND);
}

/* A read of 8 ms and a write of 16, against a target of 10. */
static void test_reads_alone(void) {
    static const char trace[] = "0 0 0 8 1\n100 0 8 8 0\n";
    CHECK_EQUAL(rig_figure(rig_run(flat(CACHE_ONLY "tier_target = 10ms;"), trace), "tiers.q"), 0);
    const Rig *const rig =
        rig_run(flat(CACHE_ONLY "tier_target = 10ms; tier_measure = reads;"), trace);
    CHECK_EQUAL(rig_figure(rig, "tiers.q"), 1);
    CHECK_EQUAL(rig_figure(rig, "tiers.apps[0].mean_ns"), 8 * MILLISECOND);
}

/* Device 0 has 200 requests in each interval, and device 1 has 200 or 50. */
static void test_sparse_intervals(void) {
    for (uint32_t rate = 50; rate <= 200; rate *= 4) {
        char workload[128];
        snprintf(workload, sizeof workload,
                 "duration = 2950ms; arrivals = even; job[0].rate = 200; job[1].rate = %u;", rate);
        const Rig *const rig = rig_run_file(flat("tier_epoch = 1s; tier_interval = 1s;"),
                                            test_file("even.gen", workload), true);
        CHECK_NEAR(rig_figure(rig, "tiers.sparse_share"), rate == 50 ? 0.5 : 0, 0);
        CHECK_EQUAL(rig_warned(rig, "50% of the applications' intervals hold fewer than 100"),
                    rate == 50);
    }
}

static void test_a_pause_costs_nothing(void) {
    const Rig *const rig =
        rig_run(flat("tier_epoch = 1ms; time_unit = s;"), "0 0 0 8 1\n900000000 0 8 8 1\n");
    CHECK_EQUAL(rig_figure(rig, "tiers.apps[0].active_intervals"), 2);
    CHECK(rig_figure(rig, "tiers.epochs") <= 4);
}

/* A first interval of random requests, and one more request to bring out its prediction. Misses
 * all cost the same, so the prediction is the simulated mean only if the hit rate is exact. */
static void test_distances_predict_the_hit_rate(uint32_t cache_blocks) {
    check_context("a cache of %u blocks", cache_blocks);
    static char trace[TEXT_BYTES];
    Random random = random_seeded(cache_blocks, "hits");
    int length = 0;
    for (uint32_t i = 0; i < 2000; i++) {
        const uint64_t sector = random_below(&random, random_below(&random, 1600) + 1);
        length += sprintf(trace + length, "%u 0 %u %u 1\n", 10 * i, (unsigned)sector,
                          1 + (unsigned)random_below(&random, 12));
    }
    sprintf(trace + length, "30000 0 0 8 1\n");
    const Rig *const rig =
        rig_run(flat("level0_size = %u; level1_size = 0; level2_size = 0; tier_interval = 30s;"
                     "tier_feedback = off; time_unit = ms;",
                     cache_blocks * 4096),
                trace);
    CHECK(rig_figure(rig, "tiers.levels[0].accesses") > 0);
    CHECK_NEAR(of_interval(rig, 0, 1, "predicted_ns"), of_interval(rig, 0, 0, "mean_ns"), 1e-12);
}

/* A few dozen blocks, so that reads, writes and trims keep meeting fetches, evictions and moves. */
static void test_races(uint32_t seed) {
    static const char *const policies[] = {"static", "dynamic", "optimal", "shared"};
    static const char *const extras[] = {
        "", "devices = merge;", "host_cache = 64KiB; host_page = 16KiB;",
        "level0_size = 0; retier_depth = 1000;", "tier_block = 1536; tier_ranking = accesses;"};
    check_context("race %u", seed);
    char workload[512];
    snprintf(workload, sizeof workload,
             "seed = %u; jobs = 3; phases = 3; requests = 700; rate = %u; footprint = 160KiB;\n"
             "size = 512:3, 4KiB:4, 12KiB:2, 64KiB:1; trim_share = 10%%; zipf = 0.7; hot_shift = "
             "30%%;\n",
             seed, seed % 2 ? 60 : 600);
    const char *const parameters =
        flat("tier_sizing = %s; level0_size = 15%%; level1_size = 20%%; tier_epoch = 60ms;"
             "retier_rate = 16MiB; tier_target = 6ms; tier_target[1] = 3ms; tier_history = 0; %s",
             policies[seed / 2 % 4], extras[seed % 5]);
    const Rig *const rig = rig_run_file(parameters, test_file("races.gen", workload), true);
    CHECK(rig_figure(rig, "tiers.moved_bytes") > 100 * 4096);
    CHECK(rig_figure(rig, "verify.checked_sectors") > 0);
    CHECK_EQUAL(rig_figure(rig, "verify.mismatches"), 0);
}

/* Each interval has some 30,000 requests of each application, so its mean is steady to 1 or 2%.
 * F_pop is that of the misses, so it is off for a while after a cache changes size: only fixed
 * shares are held to 5% in every interval. */
static void test_prediction(const char *options, bool every_interval) {
    const char *const workload =
        test_file("steady.gen", "duration = 1h; rate = 50; footprint = 64MiB; read_share = 70%;\n"
                                "scatter = on; job[0].zipf = 0.8;\n"
                                "job[1].hot_set = 20%; job[1].size = 16KiB;\n");
    const Rig *const rig = rig_run_file(
        flat("tier_epoch = 20min; tier_interval = 10min; retier_rate = 4MiB; %s", options),
        workload, false);
    for (uint32_t app = 0; app < 2; app++) {
        double predicted = 0;
        double simulated = 0;
        for (uint32_t interval = 1; interval < 6; interval++) {
            check_context("%s application %u, interval %u", options, app, interval);
            predicted += of_interval(rig, app, interval, "predicted_ns");
            simulated += of_interval(rig, app, interval, "mean_ns");
            if (every_interval || interval == 5) {
                CHECK_NEAR(predicted, simulated, 0.05);
                predicted = simulated = 0;
            }
        }
    }
}

static void check_refused(const char *options, const char *message) {
    check_context("%s", options);
    const Rig *const rig = rig_try(options, "0 0 0 4096 1\n");
    CHECK_EQUAL(rig->diag->status, STATUS_BAD_INPUT);
    CHECK_CONTAINS(rig->diag->error, message);
}

static void test_bad_options(void) {
    check_refused(flat("tier_block = 1000;"), "not whole sectors");
    check_refused(flat("tier_slot = 6KiB;"), "not whole blocks");
    check_refused(flat("tier_slot = 1MiB;"), "larger than the smallest level");
    check_refused(flat("tier_interval = 7min;"), "not a whole number");
    check_refused(flat("tier_interval = 3h;"), "not a whole number");
    check_refused(flat("level1_size = 1KiB;"), "from one block");
    check_refused(flat("level2.storage = tiers;"), "storage");
    CHECK(rig_warned(rig_run(flat("level3.hdd_read_cost = 1ms;"), "0 0 0 8 1\n"),
                     "faster than level 2"));
    CHECK(rig_warned(rig_run(flat("tier_target[4] = 1ms;"), "0 0 0 8 1\n"), "tier_target[4]"));
    CHECK(rig_warned(rig_run(flat("tier_alpha = 0.5;"), "0 0 0 8 1\n"), "tier_alpha"));
}

int main(void) {
    test_the_path_of_a_request();
    test_retiering();
    test_a_recording_starts_on_the_last_level();
    test_the_rate_limit();
    test_moves_stop_with_the_trace();
    test_q();
    test_the_silent_keep_their_shares();
    test_one_pool();
    test_ranking_by_accesses();
    test_reads_alone();
    test_sparse_intervals();
    test_a_pause_costs_nothing();
    for (uint32_t cache_blocks = 1; cache_blocks < 300; cache_blocks *= 4) {
        test_distances_predict_the_hit_rate(cache_blocks);
    }
    for (uint32_t seed = 0; seed < 40; seed++) {
        test_races(seed);
    }
    test_prediction("tier_sizing = static; tier_feedback = off;", true);
    test_prediction("tier_sizing = dynamic;", false);
    test_prediction("tier_sizing = optimal;", false);
    test_bad_options();
    return 0;
}
