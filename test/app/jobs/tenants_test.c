/* Closed jobs and tenants against queueing arithmetic. */
#include "core/random.h"
#include "core/trace/workload/block_map.h"
#include "test/rig.h"

#include <stdio.h>

/* One die, so every read takes the same time, and they take it in turn. */
#define ONE_DIE                                                                                    \
    "channel_number = 1; chip_number = 1; die_number = 1; plane_number = 1; block_number = 256;"   \
    "page_number = 64; page_capacity = 4KiB; t_R = 50us;"
#define READERS "[global]\nioengine=libaio\nrw=randread\nsize=4m\ntime_based\nruntime=2\n"

static double of_stream(const Rig *rig, uint32_t stream, const char *key) {
    char whole[64];
    snprintf(whole, sizeof whole, "streams[%u].%s", stream, key);
    return rig_figure(rig, whole);
}

static double ratio(const Rig *rig, uint32_t a, uint32_t b) {
    return of_stream(rig, a, "requests.completed") / of_stream(rig, b, "requests.completed");
}

static void littles_law(void) {
    static const char *const arbitrations[] = {"fifo", "round-robin", "weighted"};
    static const double depths[] = {1, 7, 64};
    for (size_t i = 0; i < COUNT_OF(arbitrations); i++) {
        char parameters[4200];
        snprintf(parameters, sizeof parameters, "include = %s; queue_length = 8; arbitration = %s;",
                 test_source("test/options/ssd.par"), arbitrations[i]);
        const Rig *const rig = rig_run(
            parameters, READERS "runtime=5\n[a]\n[b]\niodepth=7\nrw=randrw\n[c]\niodepth=64\n");
        for (uint32_t job = 0; job < COUNT_OF(depths); job++) {
            CHECK_NEAR(of_stream(rig, job, "throughput.iops") *
                           of_stream(rig, job, "latency_ns.all.mean") / 1e9,
                       depths[job], 0.01);
        }
    }
}

static void arbitration(void) {
    static const char jobs[] = READERS "[a]\niodepth=8\n[b]\niodepth=16\n[c]\niodepth=32\n";
    const Rig *rig = rig_run(ONE_DIE "queue_length = 2;", jobs);
    CHECK_NEAR(ratio(rig, 2, 0), 4, 0.02);
    rig = rig_run(ONE_DIE "queue_length = 2; arbitration = round-robin;", jobs);
    CHECK_NEAR(ratio(rig, 2, 0), 1, 0.02);
    rig = rig_run(ONE_DIE "queue_length = 2; arbitration = weighted; arbitration_burst = 2;"
                          "stream_weight[0] = 5; stream_weight[1] = 2;",
                  jobs);
    CHECK_NEAR(ratio(rig, 0, 2), 5, 0.02);
    CHECK_NEAR(ratio(rig, 1, 2), 2, 0.02);
    /* The others get only what they had issued, once the urgent job has ended. */
    rig = rig_run(ONE_DIE "queue_length = 2; arbitration = weighted; stream_weight[0] = urgent;",
                  jobs);
    CHECK_EQUAL(of_stream(rig, 2, "requests.completed"), 32);

    /* Two overloaded devices of a trace: the heavier takes 3 of every 4 turns until it is done. */
    rig = rig_run(ONE_DIE "queue_length = 1; arbitration = weighted; stream_weight[1] = 3;",
                  "jobs = 2; requests = 6000; rate = 1e7; arrivals = even; read_share = 1;"
                  "footprint = 4MiB;");
    CHECK_NEAR(of_stream(rig, 1, "elapsed_ns") / of_stream(rig, 0, "elapsed_ns"), 4.0 / 6, 0.02);
}

/* Through one slot, depths 1 and 3 each wait 4 service times together, and 1 and 3 alone. */
static void slowdown(void) {
    const Rig *const rig =
        rig_run(ONE_DIE "queue_length = 1; slowdown = on;", READERS "[a]\n[b]\niodepth=3\n");
    CHECK_NEAR(of_stream(rig, 0, "slowdown"), 4, 0.001);
    CHECK_NEAR(of_stream(rig, 1, "slowdown"), 4.0 / 3, 0.001);
    CHECK_NEAR(rig_figure(rig, "fairness"), 1.0 / 3, 0.001);
}

static Simulation *open_small(const char *setting) {
    Simulation *const simulation = simulation_open(test_diag(), test_source("test/options/ssd.par"),
                                                   (const char *[]){setting, NULL}, false);
    CHECK(simulation);
    return simulation;
}

static double figure_of(Simulation *simulation, const char *key) {
    return results_find(simulation_results(simulation), key)->real;
}

/* Two files, each from its own time 0, are the one trace that merges them. */
static void files_are_tenants(void) {
    Simulation *simulation = open_small("devices=separate");
    CHECK(simulation_run(simulation,
                         test_file("both", "0 0 0 64 1\n0 1 0 64 0\n5000 1 0 8 1\n9000 0 8 8 0\n"),
                         NULL, (Progress){0}));
    const double first = figure_of(simulation, "streams[0].latency_ns.all.mean");
    const double second = figure_of(simulation, "streams[1].latency_ns.all.mean");
    const char *const files[] = {test_file("a", "0 0 0 64 1\n9000 0 8 8 0\n"),
                                 test_file("b", "70000 0 0 64 0\n75000 0 0 8 1\n")};
    simulation = open_small(NULL);
    CHECK(simulation_run_tenants(simulation, files, 2, NULL, (Progress){0}));
    CHECK(first != second);
    CHECK_NEAR(figure_of(simulation, "streams[0].latency_ns.all.mean"), first, 0);
    CHECK_NEAR(figure_of(simulation, "streams[1].latency_ns.all.mean"), second, 0);
}

static void plain_jobs_run(void) {
    Simulation *const simulation = open_small(NULL);
    const PlainJob job = {.rate = 1000,
                          .read_share = 0.75,
                          .block_bytes = 4096,
                          .warmup_requests = 500,
                          .requests = 40000};
    CHECK(simulation_run_jobs(simulation, &job, 1));
    CHECK_EQUAL(figure_of(simulation, "trace.requests"), 40500);
    CHECK_NEAR(figure_of(simulation, "requests.reads"), 30000, 0.013);
    CHECK_NEAR(figure_of(simulation, "throughput.iops"), 1000, 0.02);
}

static void block_map_against_array(void) {
    enum { BLOCKS = 64 * 64 + 70 };
    static bool used[BLOCKS];
    BlockMap map;
    block_map_init(&map, test_diag()->arena, BLOCKS);
    Random random = random_seeded(1, "map");
    for (uint64_t left = BLOCKS; left > 0;) {
        const uint64_t wanted = random_below(&random, BLOCKS);
        uint64_t block = wanted;
        while (used[block]) {
            block = (block + 1) % BLOCKS;
        }
        CHECK_EQUAL(block_map_next_free(&map, wanted), block);
        uint64_t taken = 0;
        for (; taken < 3 && block + taken < BLOCKS && !used[block + taken]; taken++) {
            used[block + taken] = true;
        }
        CHECK_EQUAL(block_map_take(&map, block, 3), taken);
        left -= taken;
    }
    CHECK_EQUAL(block_map_next_free(&map, 0), BLOCKS);
}

int main(void) {
    littles_law();
    arbitration();
    slowdown();
    files_are_tenants();
    plain_jobs_run();
    block_map_against_array();
    return 0;
}
