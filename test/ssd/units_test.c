/* Units, packing, flushes and the controller, on cases that are worked out. A page is 16 KiB and a
 * channel moves a byte a ns, so 4 KiB take 4,096. t_R is 50,000 and t_PROG 400,000. */
#include "test/rig.h"

#define DRIVE                                                                                      \
    "channel_number=1; chip_number=1; die_number=1; plane_number=2; block_number=64;"              \
    "page_capacity=16KiB; channel_rate=1e9; t_wc=0; t_dbsy=0; t_r=50us; t_prog=400us;"             \
    "mapping_unit=4KiB; queue_length=64; initial_data=none;"

enum { SENSE = 50000, UNIT = 4096, PAGE = 16384, PROGRAM = 400000, DRAM = 1000 };

static const Rig *run(const char *parameters, const char *trace) {
    check_context("%s\n%s", parameters, trace);
    return rig_run(parameters, trace);
}

static void packing(void) {
    /* Four unrelated units share a page. The one that fills it waits for the flash. */
    const Rig *rig =
        run(DRIVE "initial_data=touched", "0 0 800 8 W\n0 0 80 8 W\n0 0 8000 8 W\n0 0 0 8 W\n");
    CHECK_EQUAL(rig_latency(rig, 2), DRAM);
    CHECK_EQUAL(rig_latency(rig, 3), PAGE);
    CHECK_EQUAL(rig_figure(rig, "ssd.flash.host_programs"), 1);
    CHECK_EQUAL(rig_figure(rig, "ssd.flash.rmw_reads"), 0);
    /* A superblock's program takes both planes, and here three pages of each. */
    rig = run(DRIVE "superblock=on; advanced_command=4; program_pages=3; write_ack=program",
              "0 0 0 192 W\n");
    CHECK_EQUAL(rig_latency(rig, 0), 6 * PAGE + PROGRAM);
    CHECK_EQUAL(rig_figure(rig, "ssd.flash.multi_plane_programs"), 1);
    rig = run(DRIVE, "0 0 0 4 W\n0 0 4 4 W\n0 0 0 8 R\n");
    CHECK_EQUAL(rig_figure(rig, "ssd.buffer.merged_units"), 1);
    CHECK_EQUAL(rig_latency(rig, 2), DRAM);
}

static void reads(void) {
    /* Units 0 to 3 are in one page, and then unit 1 moves to another. Each is sensed once. */
    const Rig *rig =
        run(DRIVE, "0 0 0 32 W\n1000000 0 0 32 R\n2000000 0 8 8 W\n2000000 0 800 24 W\n"
                   "3000000 0 0 32 R\n");
    CHECK_EQUAL(rig_latency(rig, 1), SENSE + PAGE);
    CHECK_EQUAL(rig_latency(rig, 4), 2 * SENSE + PAGE);
    CHECK_EQUAL(rig_figure(rig, "ssd.flash.host_reads"), 3);
    /* A unit of four pages: a read senses only those that it wants, and a write reads the rest. */
    rig = run(DRIVE "mapping_unit=64KiB; initial_data=touched", "0 0 24 16 R\n1000000 0 32 32 W\n");
    CHECK_EQUAL(rig_latency(rig, 0), 2 * (SENSE + UNIT));
    CHECK_EQUAL(rig_latency(rig, 1), 3 * (SENSE + PAGE) + 4 * PAGE);
    CHECK_EQUAL(rig_figure(rig, "ssd.flash.rmw_reads"), 3);
    CHECK_NEAR(rig_figure(rig, "ssd.byte_amplification"), 4, 0);
    CHECK_NEAR(rig_figure(rig, "ssd.write_amplification"), 1, 0);
}

static void sequential_aging(void) {
    const char *trace = "0 0 32 32 R\n";
    const Rig *rig = run(DRIVE "aging_model=sequential; aged_ratio=0.5", trace);
    CHECK_EQUAL(rig_latency(rig, 0), SENSE + PAGE);
    CHECK_EQUAL(rig_figure(rig, "ssd.initial_pages.valid"), 3686); /* half of 90% of 8,192 */
    CHECK(rig_figure(rig, "ssd.initial_pages.invalid") <= 2);
    CHECK_EQUAL(
        rig_figure(run(DRIVE "aging_model=steady; aged_ratio=0.5", trace), "ssd.flash.host_reads"),
        4);
}

static void background_flush(void) {
    /* The policy keeps one page's worth, and there is room for one more on its way. */
#define BUFFERED DRIVE "dram_capacity=32KiB; write_ack=program; plane_number=1;"
    const char *trace = "0 0 0 32 W\n0 0 32 32 W\n0 0 64 32 W\n";
    const Rig *rig = run(BUFFERED "buffer_flush=background", trace);
    CHECK_EQUAL(rig_latency(rig, 1), DRAM);
    CHECK_EQUAL(rig_latency(rig, 2), PAGE + PROGRAM);
    CHECK_NEAR(rig_figure(rig, "ssd.breakdown_ns.buffer_wait"), (PAGE + PROGRAM) / 3.0, 1e-9);
    const char *later = "0 0 0 32 W\n0 0 32 32 W\n1000000 0 64 32 W\n";
    CHECK_EQUAL(rig_latency(run(BUFFERED "buffer_flush=background", later), 2), DRAM);
    CHECK_EQUAL(rig_latency(run(BUFFERED, later), 2), PAGE + PROGRAM);
}

static void flushes(void) {
    const char *trace = "0 0 0 8 W\n5000 0 0 0 F\n1000000 0 0 0 F\n";
    const Rig *rig = run(DRIVE "dram_capacity=1MiB", trace);
    CHECK_EQUAL(rig_latency(rig, 1), 0);
    CHECK_EQUAL(rig_figure(rig, "ssd.flash.host_programs"), 0);
#define UNPROTECTED DRIVE "dram_capacity=1MiB; power_loss_protection=off;"
    rig = run(UNPROTECTED, trace);
    CHECK_EQUAL(rig_latency(rig, 1), PAGE + PROGRAM);
    CHECK_EQUAL(rig_latency(rig, 2), 0);
    CHECK_EQUAL(rig_figure(rig, "ssd.flash.padded_units"), 3);
    CHECK_NEAR(rig_figure(rig, "ssd.byte_amplification"), 4, 0);
    /* FUA takes only its own units out of the buffer. */
    rig = run(UNPROTECTED, "0 0 80 8 W\n5000 0 0 8 WF\n");
    CHECK_EQUAL(rig_latency(rig, 1), PAGE + PROGRAM);
    CHECK_EQUAL(rig_figure(rig, "ssd.buffer.held_pages"), 1);
}

static void controller(void) {
    const char *trace = "0 0 0 16 W\n0 0 80 8 W\n0 0 0 8 R\n";
    const Rig *rig = run(DRIVE "dram_capacity=1MiB; t_command=8us", trace);
    CHECK_EQUAL(rig_latency(rig, 0), 8000 + DRAM);
    CHECK_EQUAL(rig_latency(rig, 2), 8000 + DRAM);
    rig = run(DRIVE
              "dram_capacity=1MiB; t_command=8us; t_controller_write=3us; t_controller_read=2us;"
              "t_controller_unit=500ns",
              trace);
    CHECK_EQUAL(rig_latency(rig, 0), 8000 + 4000 + DRAM);
    CHECK_EQUAL(rig_latency(rig, 1), 8000 + 4000 + 3500 + DRAM);
    CHECK_EQUAL(rig_latency(rig, 2), 8000 + 4000 + 3500 + 2500 + DRAM);
}

static void refusals(void) {
    static const char *const cases[][2] = {{"mapping_unit=1000", "a multiple of 512"},
                                           {"mapping_unit=128KiB", "up to 64KiB"},
                                           {"superblock=some", "a number of dies"},
                                           {"superblock=2", "divides the drive's 1 dies"},
                                           {"page_number=2; program_pages=3", "would hold no data"},
                                           {"block_number=1e7", "a larger mapping_unit"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Arena arena = {0};
        const Rig *rig = rig_try(arena_format(&arena, DRIVE "%s", cases[i][0]), "0 0 0 8 R\n");
        CHECK_CONTAINS(rig->diag->error, cases[i][1]);
        arena_close(&arena);
    }
}

int main(void) {
    packing();
    reads();
    sequential_aging();
    background_flush();
    flushes();
    controller();
    refusals();
    return 0;
}
