/* Units, packing, superblocks and parity against theory and arithmetic, within 2%. */
#include "core/random.h"
#include "test/rig.h"

#include <stdio.h>

#define ONE_PLANE "channel_number=1; chip_number=1; die_number=1; plane_number=1;"
#define FOUR_PLANES                                                                                \
    "channel_number=2; chip_number=2; die_number=1; plane_number=2; advanced_command=28;"
#define CLOSED "page_capacity=16KiB; replay=closed; queue_length=32;"

static const Rig *run(const char *parameters, const char *workload) {
    check_context("%s\n%s", parameters, workload);
    return rig_run_file(parameters, test_file("load.gen", workload), false);
}

/* Uniform 4 KiB writes on `blocks` blocks, or superblocks, of `units` units of data each. Four are
 * kept free, and are not spare. `raw` is the raw size over the room for data. */
static const Rig *uniform(const char *drive, unsigned blocks, unsigned units, double raw,
                          double spare) {
    const unsigned slots = blocks * units;
    const unsigned logical = (unsigned)((blocks - 4) * units * (1 - spare));
    char parameters[512];
    char workload[128];
    snprintf(parameters, sizeof parameters,
             CLOSED "mapping_unit=4KiB; block_number=%u; overprovide=%.9f; gc_hard_threshold=%.9f;"
                    "aging_model=steady; aged_ratio=1; warmup=50000; %s",
             blocks, 1 - (logical + 0.5) / (slots * raw), 4.0 / blocks, drive);
    snprintf(workload, sizeof workload,
             "requests=100000; read_share=0; size=4KiB; footprint=%uKiB;", logical * 4);
    const Rig *rig = run(parameters, workload);
    CHECK_EQUAL(rig_figure(rig, "ssd.victim_bytes"), units * 4096);
    CHECK_EQUAL(rig_figure(rig, "ssd.flash.rmw_reads"), 0);
    return rig;
}

static void check_uniform(const char *drive, unsigned blocks, unsigned units, double spare,
                          double expected) {
    const double measured =
        rig_figure(uniform(drive, blocks, units, 1, spare), "ssd.byte_amplification");
    printf("%.3f for %.3f at a spare of %.2f: %s\n", measured, expected, spare, drive);
    CHECK_NEAR(measured, expected, 0.02);
}

/* The analytic values for greedy with 64 units a block, and for FIFO with any number. */
static void uniform_writes(void) {
    static const double table[][3] = {
        {0.07, 6.615, 7.318}, {0.11, 4.429, 4.725}, {0.20, 2.599, 2.693}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        const double spare = table[i][0];
        check_uniform(ONE_PLANE "page_number=16", 2048, 64, spare, table[i][1]);
        check_uniform(ONE_PLANE "page_number=16; gc_policy=fifo", 2048, 64, spare, table[i][2]);
        check_uniform(FOUR_PLANES "page_number=4; superblock=on", 2048, 64, spare, table[i][1]);
        check_uniform(FOUR_PLANES "page_number=256; superblock=on", 1024, 4096, spare, table[i][2]);
    }
}

/* One page in eight is parity: 7/8 of the room for data, and 8/7 of the programs. */
static void parity(void) {
    const Rig *rig =
        uniform(FOUR_PLANES "page_number=256; superblock=on; parity=7", 1024, 3584, 8.0 / 7, 0.20);
    CHECK_NEAR(rig_figure(rig, "ssd.byte_amplification"), 2.693 * 8 / 7, 0.02);
    CHECK_NEAR(
        rig_figure(rig, "ssd.flash.parity_programs"),
        (rig_figure(rig, "ssd.flash.host_programs") + rig_figure(rig, "ssd.flash.gc_programs")) / 7,
        0.001);
    rig = rig_try(FOUR_PLANES "superblock=on; parity=7; overprovide=12.5%", "0 0 0 1 1\n");
    CHECK_CONTAINS(rig->diag->error, "besides the parity");
}

/* Size s at multiples of g touches (s + u - g) / u units of size u, whatever the page. */
static void large_units(void) {
    static const unsigned sizes[] = {4, 16, 64};
    static const char *const drives[] = {ONE_PLANE "page_capacity=16KiB",
                                         ONE_PLANE "page_capacity=4KiB",
                                         FOUR_PLANES "page_capacity=16KiB; superblock=on"};
    static char trace[4000 * 32];
    Random random = random_seeded(1, "offsets");
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        char *end = trace;
        for (unsigned request = 0; request < 4000; request++) {
            end += sprintf(end, "%u 0 %u %u 0\n", request,
                           8 * (unsigned)random_below(&random, 1000000), 2 * sizes[i]);
        }
        for (size_t drive = 0; drive < COUNT_OF(drives); drive++) {
            char parameters[256];
            snprintf(parameters, sizeof parameters,
                     "%s; capacity=8GiB; mapping_unit=16KiB; replay=closed; initial_data=touched",
                     drives[drive]);
            check_context("%s, %u KiB", parameters, sizes[i]);
            const Rig *rig = rig_run_file(parameters, test_file("offsets", trace), false);
            CHECK_NEAR(rig_figure(rig, "ssd.byte_amplification"), (sizes[i] + 16.0 - 4) / sizes[i],
                       0.02);
        }
    }
}

/* 8 dies of 4 planes program `pages` pages on each plane in 1 ms, after a transfer. */
static void check_sequential(const char *more, unsigned pages, double channel_rate,
                             unsigned channels) {
    char parameters[512];
    snprintf(parameters, sizeof parameters,
             CLOSED "channel_number=%u; chip_number=8; die_number=1; plane_number=4; "
                    "page_number=96; block_number=64;"
                    "advanced_command=28; mapping_unit=4KiB; t_prog=1ms; t_wc=0; t_dbsy=0; "
                    "program_pages=%u; channel_rate=%.0f;"
                    "dram_capacity=8MiB; buffer_flush=background; warmup=200; %s",
             channels, pages, channel_rate, more);
    const Rig *rig = run(
        parameters, "requests=3000; read_share=0; size=128KiB; sequential=100%; footprint=1GiB");
    const double bytes = 4.0 * pages * 16384;
    const double of_dies = 8 * bytes / (1e-3 + bytes / channel_rate);
    const double of_channels = channels * channel_rate;
    CHECK_NEAR(rig_figure(rig, "throughput.bytes_per_second"),
               of_dies < of_channels ? of_dies : of_channels, 0.02);
}

static void sequential_writes(void) {
    check_sequential("superblock=on", 1, 800e6, 8);
    check_sequential("superblock=on", 3, 800e6, 4);
    check_sequential("superblock=2; queue_length=1", 3, 800e6, 8);
    check_sequential("superblock=off", 1, 800e6, 4);
    check_sequential("superblock=on", 3, 200e6, 1);
}

int main(void) {
    uniform_writes();
    parity();
    large_units();
    sequential_writes();
    return 0;
}
