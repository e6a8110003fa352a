/* What the results say of a policy's own work, and of a policy that could make no difference. */
#include "test/rig.h"

#include <stdio.h>

/* Half of page 0, then pages 1 to 3, which push it to the tail of a buffer of three. Then its other
 * half; and half of page 4, which pages 5 to 7 push to the tail and nothing completes. */
static const char trace[] = "0 0 0 4 0\n1 0 8 8 0\n2 0 16 8 0\n3 0 24 8 0\n4 0 4 4 0\n"
                            "5 0 32 4 0\n6 0 40 8 0\n7 0 48 8 0\n8 0 56 8 0\n";

static const Rig *run(const char *settings) {
    char parameters[256];
    snprintf(parameters, sizeof parameters, "page_capacity = 4KiB; time_unit = ms; %s", settings);
    check_context("%s", settings);
    return rig_run(parameters, trace);
}

static void test_kept_and_completed(void) {
    const Rig *rig = run("dram_capacity = 12KiB; buffer_policy = pc-lru;");
    CHECK_EQUAL(rig_figure(rig, "ssd.buffer.kept_partials"), 2);
    CHECK_EQUAL(rig_figure(rig, "ssd.buffer.completed_partials"), 1);
    CHECK_EQUAL(results_find(rig->results, "ssd.buffer.no_difference")->kind, FIGURE_NULL);
    rig = run("dram_capacity = 12KiB; buffer_policy = pc-lru; warmup = 5;");
    CHECK_EQUAL(rig_figure(rig, "ssd.buffer.kept_partials"), 1);
    CHECK_EQUAL(rig_figure(rig, "ssd.buffer.completed_partials"), 0);
}

static void test_no_difference(void) {
    static const char *const cases[][3] = {
        {"dram_capacity = 1MiB; buffer_policy = lirs;", "ssd.buffer.no_difference", "nothing was"},
        {"dram_capacity = 12KiB; buffer_policy = pc-lru:60;", "ssd.buffer.no_difference",
         "kept no"},
        {"dram_capacity = 12KiB; buffer_policy = casa;", "ssd.buffer.no_difference", "ever clean"},
        {"host_cache = 1MiB;", "host_cache.no_difference", "nothing was"},
        {"host_cache = 12KiB; host_policy = pc-lru:adaptive;", "host_cache.no_difference",
         "kept no"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        CHECK_CONTAINS(rig_text(run(cases[i][0]), cases[i][1]), cases[i][2]);
    }
    const Rig *const rig = run("dram_capacity = 12KiB; buffer_policy = casa; buffer_reads = on;");
    CHECK_EQUAL(results_find(rig->results, "ssd.buffer.no_difference")->kind, FIGURE_NULL);
}

int main(void) {
    test_kept_and_completed();
    test_no_difference();
    return 0;
}
