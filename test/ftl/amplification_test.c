/* Write amplification through the whole simulator, against the analytic values for uniform page
 * writes with 64 pages a block, and straight after steady aging against its own long run. */
#include "test/rig.h"

#include <stdio.h>

enum { BLOCKS = 2048, PAGES = BLOCKS * 64, RESERVE = 256 };

/* The free reserve is left out of the spare. `reached` is the share of the logical space in use. */
static double amplification(const char *policy, double spare, double reached, const char *more,
                            unsigned warmup, unsigned measured) {
    const unsigned logical = (unsigned)((PAGES - RESERVE) * (1 - spare));
    char parameters[512];
    char workload[256];
    snprintf(parameters, sizeof parameters,
             "channel_number=1; chip_number=1; die_number=1; plane_number=1; block_number=%d; "
             "replay=closed;"
             "overprovide=%.9f; gc_hard_threshold=%.9f; gc_policy=%s; warmup=%u; initial_data=none;"
             "aging_model=steady; aged_ratio=%f; %s",
             BLOCKS, 1 - (logical + 0.5) / PAGES, (double)RESERVE / PAGES, policy, warmup, reached,
             more);
    snprintf(workload, sizeof workload, "requests=%u; read_share=0; size=2KiB; footprint=%u;",
             warmup + measured, (unsigned)(logical * reached) * 2048);
    check_context("%s", parameters);
    return rig_figure(rig_run_file(parameters, test_file("uniform.gen", workload), false),
                      "ssd.write_amplification");
}

static void check_start(const char *policy, double spare, double reached, const char *more,
                        double long_run) {
    const double first = amplification(policy, spare, reached, more, 0, PAGES / 20);
    printf("%-13s spare %.2f, %3.0f%% aged %s: long run %.3f, first 5%% %.3f\n", policy, spare,
           100 * reached, more, long_run, first);
    CHECK_NEAR(first, long_run, 0.05);
}

static void analytic_values(void) {
    static const struct {
        const char *policy;
        double spare;
        double expected;
    } table[] = {
        {"fifo", 0.07, 7.318},        {"fifo", 0.11, 4.725},        {"fifo", 0.20, 2.693},
        {"greedy", 0.07, 6.615},      {"greedy", 0.11, 4.429},      {"greedy", 0.20, 2.599},
        {"d-choices:2", 0.07, 9.635}, {"d-choices:4", 0.07, 7.718}, {"d-choices:8", 0.07, 7.004}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        const double measured =
            amplification(table[i].policy, table[i].spare, 1, "", PAGES / 2, PAGES / 2);
        CHECK_NEAR(measured, table[i].expected, 0.01);
        check_start(table[i].policy, table[i].spare, 1, "", measured);
    }
    /* The same from a fresh drive, so that aging cannot be what gives the answer. */
    CHECK_NEAR(
        amplification("greedy", 0.20, 1, "aged=0; initial_data=touched", 6 * PAGES, PAGES / 2),
        2.599, 0.01);
}

static void other_states(void) {
    static const char *const policies[] = {"greedy", "fifo", "cost-benefit", "d-choices:2"};
    for (size_t i = 0; i < COUNT_OF(policies); i++) {
        const char *more = i % 2 ? "" : "gc_write_point=on";
        check_start(policies[i], 0.1, 0.7, more,
                    amplification(policies[i], 0.1, 0.7, more, PAGES, PAGES));
    }
    check_start("cost-benefit", 0.11, 1, "",
                amplification("cost-benefit", 0.11, 1, "", PAGES / 2, PAGES / 2));
}

/* A lightly loaded drive is free to put each write anywhere, and must still fill evenly. */
static void dynamic_allocation(void) {
    static const char *const drives[] = {"chip_number=2; plane_number=2; advanced_command=30",
                                         "chip_number[0]=1; chip_number[1]=3; plane_number=1"};
    for (size_t i = 0; i < COUNT_OF(drives); i++) {
        char parameters[512];
        snprintf(parameters, sizeof parameters,
                 "%s; die_number=1; block_number=512; overprovide=0.1189; gc_hard_threshold=0.01;"
                 "aging_model=steady; aged_ratio=1; warmup=150000",
                 drives[i]);
        check_context("%s", parameters);
        const char *light = test_file(
            "light.gen", "requests=200000; read_share=0; size=2KiB; rate=20; footprint=236519424");
        CHECK_NEAR(rig_figure(rig_run_file(parameters, light, false), "ssd.write_amplification"),
                   4.429, 0.02);
    }
}

static void sequential_writes(void) {
    const Rig *rig =
        rig_run("block_number=64; gc_hard_threshold=4%; replay=closed; allocation=1",
                "requests=12000; read_share=0; size=32KiB; sequential=100%; footprint=112MiB;");
    CHECK(rig_figure(rig, "ssd.flash.erases") > 1500);
    CHECK_NEAR(rig_figure(rig, "ssd.write_amplification"), 1, 0);
}

int main(void) {
    analytic_values();
    other_states();
    dynamic_allocation();
    sequential_writes();
    return 0;
}
