/* A plain replay of a recording gives every figure of the served run, whatever the stack, the pace,
 * the bursts and silences, and the moments at which the server happened to wake. */
#include "app/serve/pacer.h"
#include "app/serve/recording.h"
#include "core/random.h"
#include "test/rig.h"

#include <math.h>
#include <string.h>

enum { REQUESTS = 3000, SECTORS = 16384 };

#define DRIVE                                                                                      \
    "channel_number = 2; chip_number = 4; die_number = 2; plane_number = 2; block_number = 32;"    \
    "page_number = 16; page_capacity = 4KiB; t_R = 20us; t_PROG = 200us; t_BERS = 1.5ms;"          \
    "dram_capacity = 64KiB; overprovide = 25%; gc_hard_threshold = 10%; queue_length = 8;"         \
    "aged_ratio = 0.9;"

static uint32_t finished;

static void count(Ticket *ticket) {
    (void)ticket;
    finished++;
}

static Arrival draw(Random *random) {
    static const Op ops[] = {OP_READ, OP_READ, OP_WRITE, OP_WRITE, OP_WRITE, OP_TRIM, OP_FLUSH};
    const Op op = ops[random_below(random, COUNT_OF(ops))];
    if (op == OP_FLUSH) {
        return (Arrival){.op = op};
    }
    return (Arrival){.device_sector = random_below(random, SECTORS),
                     .sectors = 1 + (uint32_t)random_below(random, 40),
                     .op = op,
                     .fua = op == OP_WRITE && random_below(random, 8) == 0};
}

static void serve(Pacer *pacer, Random *random) {
    static Ticket tickets[REQUESTS];
    uint64_t now = SECOND;
    finished = 0;
    for (uint32_t i = 0; i < REQUESTS; i++) {
        const bool in_burst = i % 200 < 40;
        for (uint64_t wakes = in_burst ? 0 : random_below(random, 3); wakes > 0; wakes--) {
            now += random_below(random, i % 97 ? 300 * MICROSECOND : SECOND);
            pacer_advance(pacer, now);
        }
        tickets[i] = (Ticket){.arrival = draw(random), .done = count};
        pacer_submit(pacer, &tickets[i], now);
    }
    pacer_advance(pacer, now + 1000 * SECOND);
    CHECK_EQUAL(finished, REQUESTS);
}

static void check_same(const Results *served, const Results *replayed) {
    for (const Figure *figure = served->figures; figure < served->figures + served->count;
         figure++) {
        const Figure *const other = results_find(replayed, figure->key);
        if (!isnan(figure->real) && strncmp(figure->key, "config.", 7) != 0 &&
            (!other || other->real != figure->real)) {
            check_failed(__FILE__, __LINE__, "%s was %.17g, and is %.17g on replay", figure->key,
                         figure->real, other ? other->real : NAN);
        }
    }
}

static void test_stack(const char *parameters, double slowdown, const char *key_that_counts) {
    check_context("%s at pace %g", parameters, slowdown);
    const char *const path = test_file("served.par", parameters);
    const char *const trace = test_file("recording", "");
    Diag *const diag = test_diag();
    Simulation *const served = simulation_open(diag, path, NULL, false);
    FILE *const file = fopen(trace, "w");
    CHECK_CONTAINS("", diag->error);
    CHECK(file);
    Pacer pacer;
    pacer_init(&pacer, simulation_host(served), slowdown, file);
    recording_begin(file);
    CHECK(simulation_start(served));
    Random random = random_seeded(1, parameters);
    serve(&pacer, &random);
    CHECK(host_finish(simulation_host(served)) && fclose(file) == 0);

    Simulation *const replayed = simulation_open(diag, path, NULL, false);
    simulation_run(replayed, trace, NULL, (Progress){0});
    CHECK_CONTAINS("", diag->error);
    const Results *const results = simulation_results(served);
    CHECK(results_find(results, key_that_counts)->real > 0);
    check_same(results, simulation_results(replayed));
}

static const char *including(const char *preset, const char *options) {
    static char text[4096];
    snprintf(text, sizeof text, "include = %s/%s; %s", test_source("parameters"), preset, options);
    return text;
}

int main(void) {
    static const double paces[] = {1, 3.7, UNPACED};
    for (size_t i = 0; i < COUNT_OF(paces); i++) {
        test_stack(DRIVE, paces[i], "ssd.flash.erases");
        test_stack(DRIVE "aging_model = steady; idle_gc = on; initial_data = touched;", paces[i],
                   "ssd.flash.gc_programs");
        test_stack(DRIVE "aged_ratio = 1; aging_model = sequential; buffer_flush = background;"
                         "power_loss_protection = off; superblock = on; gc_hard_threshold = 15%;",
                   paces[i], "ssd.flash.erases");
        test_stack(including("tiers.par",
                             "level0_size = 256KiB; level1_size = 1MiB; level2_size = 2MiB;"
                             "tier_interval = 1s; tier_epoch = 2s;"),
                   paces[i], "requests.flushes");
        test_stack(DRIVE "host_cache = 256KiB;", paces[i], "host_cache.writebacks");
        test_stack(including("hdd_sata7200.par", "storage = hdd;"), paces[i], "requests.flushes");
        test_stack(including("hdd_sata7200.par",
                             DRIVE "storage = hybrid; placement = lru-cache; ssd_space = 2MiB;"
                                   "host_cache = 64KiB;"),
                   paces[i], "hybrid.migrations_to_ssd");
        test_stack(including("hdd_sata7200.par",
                             DRIVE "storage = hybrid; placement = trend; ssd_space = 2MiB;"
                                   "host_cache = 64KiB;"),
                   paces[i], "hybrid.migrations_to_ssd");
    }
    return 0;
}
