/* Placement handles through the whole drive, and SepBIT's classes on a case that is worked out. */
#include "ftl/separation.h"
#include "test/rig.h"

#include <stdio.h>

#define DRIVE                                                                                      \
    "channel_number=1; chip_number=1; die_number=1; plane_number=1; page_capacity=4KiB; "          \
    "gc_hard_threshold=0; replay=closed;"

static double written(const Rig *rig, unsigned handle) {
    return rig_figure(rig,
                      arena_format(rig->diag->arena, "ssd.handles[%u].written_bytes", handle)) /
           4096;
}

static const Rig *try_ranges(const char *ranges, const char *more, const char *trace) {
    char parameters[512];
    snprintf(parameters, sizeof parameters, DRIVE "separation=ranges; handle_ranges=%s; %s",
             test_file("ranges", ranges), more);
    return rig_try(parameters, trace);
}

static void sources(void) {
    /* Device 1's two pages leave the buffer for device 0's, and still go to their own handle. */
    const Rig *rig = rig_run(DRIVE "separation=stream; dram_capacity=8KiB",
                             "0 0 800 8 0\n1 1 0 16 0\n2 0 80 16 0\n");
    CHECK_EQUAL(written(rig, 0), 1);
    CHECK_EQUAL(written(rig, 1), 2);
    rig = try_ranges("# logs\n4096, 12288, 2\r\n\n0, 16KiB, 1\n", "", "0 0 0 56 0\n");
    CHECK_EQUAL(written(rig, 0), 3);
    CHECK_EQUAL(written(rig, 1), 2);
    CHECK_EQUAL(written(rig, 2), 2);
    rig = try_ranges("sep=;\nLogs;;\nstart;end;handle\n\"4096\";12 KiB;1; # redo\n", "",
                     "0 0 0 56 0\n");
    CHECK_EQUAL(written(rig, 1), 2);
    static const char *const wrong[][2] = {
        {"#DIV/0!, 9, 1\n0, 9, 1\n", "ranges:1: write three"},
        {"0, , 9, 1\n", "three numbers"},
        {"0, 9, 1\nstart, end, handle\n", "ranges:2: write three"},
        {"0, 10, 1\n5, 9\n", "ranges:2: write three numbers"},
        {"8192, 4096, 1\n", "the range is empty"},
        {"0, 1, 120\n", "from 0 to 119"},
        {"# none\n", "has no range"},
        {"0, 1, 1, 1\n", "three numbers"}};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        CHECK_CONTAINS(try_ranges(wrong[i][0], "", "0 0 0 8 0\n")->diag->error, wrong[i][1]);
    }
}

/* 8 handles and a GC point for each keep 16 of the 64 blocks, and a page: 1,025 of 4,096 pages. */
static void too_many_handles(void) {
#define MANY DRIVE "block_number=64; separation=stream; handles=8; isolation=persistent;"
    const char *trace = "requests=9000; read_share=0.1; size=4KiB; jobs=8; footprint=11MiB";
    const Rig *rig = rig_try(MANY "overprovide=1%", trace);
    CHECK_EQUAL(rig->diag->status, STATUS_BAD_INPUT);
    CHECK_CONTAINS(rig->diag->error, "with 8 handles, which needs 16 blocks and a page on each "
                                     "plane; --set overprovide=0.250245");
    CHECK(rig_figure(rig_run(MANY "overprovide=0.250245", trace), "ssd.flash.erases") > 0);
}

/* The warm-up that the warning asks for gives the long-run figure of ftl/separation. */
static void warm_up(void) {
    const char *aged = "block_number=3000; overprovide=20%; aging_model=steady; aged_ratio=1; "
                       "isolation=persistent;";
    CHECK(rig_warned(try_ranges("0, 30MiB, 1", aged, "0 0 0 8 0\n"),
                     "warmup=614400 requests of 4 KiB"));
    char parameters[512];
    snprintf(parameters, sizeof parameters, DRIVE "%s warmup=614400; handle_ranges=%s", aged,
             test_file("ranges", "0, 30MiB, 1"));
    const char *skewed = test_file(
        "skew.gen",
        "requests=750000; read_share=0; size=4KiB; footprint=600MiB; hot_set=5%; hot_share=90%");
    const Rig *rig = rig_run_file(parameters, skewed, false);
    CHECK(!rig_warned(rig, "aging leaves"));
    CHECK_NEAR(rig_figure(rig, "ssd.byte_amplification"), 2.50, 0.03);
    CHECK_NEAR(written(rig, 1), 9 * written(rig, 0), 0.03);
    const double copied = rig_figure(rig, "ssd.handles[0].copied_bytes") +
                          rig_figure(rig, "ssd.handles[1].copied_bytes");
    CHECK(copied <= rig_figure(rig, "ssd.flash.gc_programs") * 4096 &&
          rig_figure(rig, "ssd.handles[1].amplification") > 1);
}

static void sepbit(void) {
    extern const SeparationPolicy separation_sepbit;
    const SeparationPolicy *policy = &separation_sepbit;
    SeparationSetup setup = {.arena = test_diag()->arena};
    void *state = policy->create(&setup);
    const BlockSource first = {FROM_HOST_POINT, 0};
    const BlockSource second = {FROM_HOST_POINT, 1};
    CHECK(setup.host_points == 2 && setup.gc_points == 4);
    /* Until 16 blocks of the first class have been collected, any overwrite is short-lived. */
    for (unsigned i = 0; i < 16; i++) {
        CHECK_EQUAL(policy->place_write(state, &(UnitHistory){.age = 1000000}), 0);
        CHECK_EQUAL(policy->place_write(state, &(UnitHistory){.age = NEVER_WRITTEN}), 1);
        policy->collected(state, second, 5);
        policy->collected(state, first, i % 2 ? 50 : 150);
    }
    static const unsigned cases[][3] = {{99, 0, 1},  {100, 1, 1},  {399, 1, 1},
                                        {400, 1, 2}, {1599, 1, 2}, {1600, 1, 3}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        CHECK_EQUAL(policy->place_write(state, &(UnitHistory){.age = cases[i][0]}), cases[i][1]);
        CHECK_EQUAL(policy->place_copy(state, &(UnitHistory){.age = cases[i][0], .from = second}),
                    cases[i][2]);
        CHECK_EQUAL(policy->place_copy(state, &(UnitHistory){.age = cases[i][0], .from = first}),
                    0);
    }
}

int main(void) {
    sources();
    too_many_handles();
    warm_up();
    sepbit();
    return 0;
}
