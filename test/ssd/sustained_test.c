/* Under sustained garbage collection, writes keep flowing whatever the block size, and a fuller
 * drive never has less amplification. */
#include "test/rig.h"

#include <stdio.h>

static const Rig *run(const char *parameters, unsigned requests, const char *footprint) {
    char workload[128];
    snprintf(workload, sizeof workload, "requests=%u; read_share=0; size=4KiB; footprint=%s",
             requests, footprint);
    check_context("%s", parameters);
    return rig_run_file(parameters, test_file("load.gen", workload), false);
}

/* With a request in each of 4 slots, the slowest waits for an erase on each of the die's two planes
 * and, for itself and each request ahead, at most twice the mean number of copies on each, which
 * are a read and a program. A whole victim of 4,096 pages takes 700 ms. */
static void check_tail(const char *drive, unsigned pages) {
    char parameters[512];
    snprintf(parameters, sizeof parameters,
             "channel_number=1; chip_number=1; die_number=1; page_capacity=4KiB; t_rc=5; t_wc=5;"
             "block_number=128; overprovide=20%%; gc_hard_threshold=4%%; aging_model=steady; "
             "aged_ratio=1; replay=closed;"
             "queue_length=4; page_number=%u; %s",
             pages, drive);
    char footprint[32];
    snprintf(footprint, sizeof footprint, "%uKiB", pages * 800);
    const Rig *rig = run(parameters, 12000, footprint);
    const double copy_ns = 20000 + 200000 + 2 * 4096 * 5;
    const double bound =
        2 * 1.5e6 + 4 * 2 * 2 * rig_figure(rig, "ssd.write_amplification") * copy_ns;
    printf("%4u pages: slowest %5.1f ms, bound %4.1f ms: %s\n", pages,
           rig_figure(rig, "latency_ns.all.max") / 1e6, bound / 1e6, drive);
    CHECK(rig_figure(rig, "ssd.gc.victims") >= 4);
    CHECK(rig_figure(rig, "latency_ns.all.max") < bound);
}

static void tails(void) {
    static const char *const drives[] = {
        "allocation=0",          "allocation=1",
        "gc_write_point=on",     "gc_hard_threshold=0; advanced_command=30",
        "gc_policy=d-choices:2", "superblock=on; advanced_command=28; parity=31",
        "mapping_unit=1KiB"};
    for (size_t i = 0; i < COUNT_OF(drives); i++) {
        for (unsigned pages = 64; pages <= 4096; pages *= 8) {
            check_tail(drives[i], pages);
        }
    }
}

/* The threshold is out of reach on the full drive, barely within it, and well within it. */
static void fills(void) {
    static const char *const thresholds[] = {"30%", "9%", "2%"};
    static const double ratios[] = {0.4, 0.6, 0.7, 0.76, 0.78, 0.8, 0.9, 0.96, 1};
    for (size_t i = 0; i < COUNT_OF(thresholds); i++) {
        double before = 1;
        for (size_t step = 0; step < COUNT_OF(ratios); step++) {
            char parameters[512];
            snprintf(parameters, sizeof parameters,
                     "include=%s; replay=closed; aging_model=steady; aged_ratio=%f; "
                     "gc_hard_threshold=%s",
                     test_source("test/ssd/cases/cliff.par"), ratios[step], thresholds[i]);
            const double amplification =
                rig_figure(run(parameters, 4000, "176MiB"), "ssd.write_amplification");
            CHECK(amplification > before);
            before = amplification;
        }
    }
}

int main(void) {
    tails();
    fills();
    return 0;
}
