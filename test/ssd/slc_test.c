/* The SLC cache against arithmetic and its conservation rules. The drive has two TLC dies, and its
 * channels take no time. A page is 16 KiB: SLC programs one in 100 us and reads one in 20 us, and
 * dense flash takes 600 us and 60 us. */
#include "test/rig.h"

#include <stdio.h>

#define DRIVE                                                                                      \
    "channel_number=2; chip_number=2; die_number=1; plane_number=1; page_number=48;"               \
    "block_number=1024; page_capacity=16KiB; overprovide=25%; gc_hard_threshold=1%; t_wc=0;"       \
    "t_rc=0; t_bers=0; cell_type=tlc; t_prog=600us; t_r=60us; t_prog_slc=100us; t_r_slc=20us;"     \
    "write_ack=program; initial_data=none; queue_length=8;"

enum { PAGE = 16384, LOGICAL_PAGES = 73728, CACHE_PAGES = 1024 };

static char trace[40000 * 32];

/* Pages in order from the first, from `time_ns` on. */
static char *add_writes(char *end, unsigned long long time_ns, unsigned first, unsigned pages) {
    for (unsigned page = first; page < first + pages; page++) {
        end += sprintf(end, "%llu 0 %u 32 0\n", time_ns, page * 32);
    }
    return end;
}

static const Rig *run(const char *parameters, const char *more) {
    char all[1024];
    snprintf(all, sizeof all, "%s; %s", parameters, more);
    check_context("%s", all);
    return rig_run(all, trace);
}

static double ns_a_page(const Rig *rig, unsigned first, unsigned end) {
    return (double)(rig->completions[end - 1].finish_ns - rig->completions[first - 1].finish_ns) /
           (end - first);
}

static void direct_when_full(const char *layout) {
    add_writes(trace, 0, 0, 3000);
    const Rig *rig = run(DRIVE "slc_cache=16MiB", layout);
    CHECK_EQUAL(rig_figure(rig, "ssd.slc.programs"), CACHE_PAGES);
    CHECK_EQUAL(rig_figure(rig, "ssd.slc.folded_pages"), 0);
    CHECK_NEAR(ns_a_page(rig, 100, 1000), 100000 / 2.0, 0.01);
    CHECK_NEAR(ns_a_page(rig, 1100, 2900), 600000 / 2.0, 0.01);
}

/* All goes through SLC: the rate is that of an SLC write, an SLC read and a dense write in turn. */
static void folding_as_it_goes(const char *layout) {
    add_writes(trace, 0, 0, 8000);
    const Rig *rig =
        run(DRIVE "slc_cache=16MiB; slc_full=fold; page_number=768; block_number=64", layout);
    CHECK_EQUAL(rig_figure(rig, "ssd.slc.programs"), 8000);
    CHECK_NEAR(ns_a_page(rig, 2000, 7900), (100000 + 20000 + 600000) / 2.0, 0.02);
    uint64_t longest = 0;
    for (unsigned i = 0; i < 8000; i++) {
        longest = max_u64(longest, rig->completions[i].finish_ns - rig->completions[i].start_ns);
    }
    /* A die takes 159 ms to fold a block. */
    CHECK(longest < 15 * MILLISECOND);
}

/* Amplification is 1 + the share that is still valid at folding: here, a half. */
static void conservation(const char *layout) {
    char *end = add_writes(add_writes(trace, 0, 0, 400), 0, 0, 400);
    sprintf(end, "500000000 0 0 32 1\n9000000000 0 0 32 1\n");
    const Rig *rig = run(DRIVE "slc_cache=16MiB", layout);
    CHECK_EQUAL(rig_figure(rig, "ssd.slc.folded_pages"), 400);
    CHECK_NEAR(rig_figure(rig, "ssd.byte_amplification"), 1.5, 0);
    CHECK_EQUAL(rig_figure(rig, "ssd.slc.used_bytes"), 0);
    CHECK_EQUAL(rig_latency(rig, 800), 20000);
    CHECK_EQUAL(rig_latency(rig, 801), 60000);
    /* A block holds 16 pages as SLC. Such erases wear it by their own limit. */
    CHECK_EQUAL(rig_figure(rig, "ssd.slc.erases"), 800 / 16);
    CHECK_EQUAL(rig_figure(rig, "ssd.wear.max_erases"), 0);
    CHECK_NEAR(rig_figure(rig, "ssd.wear.lifetime_bytes"), 100000.0 * 2048 * 16 * PAGE, 1e-9);
}

static void dynamic_cache(const char *layout) {
    add_writes(trace, 0, 0, 5000);
    CHECK_EQUAL(rig_figure(run(DRIVE "slc_cache=16MiB; slc_cache_dynamic=32MiB", layout),
                           "ssd.slc.programs"),
                3 * CACHE_PAGES);
    /* A tenth of the logical space is unwritten. SLC holds a third as much as TLC does, so the
     * cache takes a thirtieth of the logical pages. */
#define NEARLY_FULL DRIVE "slc_cache_dynamic=1GiB; aging_model=sequential; aged_ratio=0.9"
    add_writes(trace, 0, LOGICAL_PAGES - 5000, 5000);
    CHECK_NEAR(rig_figure(run(NEARLY_FULL, layout), "ssd.slc.programs"), LOGICAL_PAGES / 30.0,
               0.01);
    /* It is whole again after a rest, and given back when the dense data needs the space. */
    add_writes(add_writes(trace, 0, 0, 1500), 9000000000, 1500, 1500);
    CHECK_EQUAL(rig_figure(run(DRIVE "slc_cache_dynamic=16MiB", layout), "ssd.slc.programs"),
                2 * CACHE_PAGES);
    add_writes(trace, 0, 0, 36000);
    const Rig *rig = run(NEARLY_FULL, layout);
    CHECK(rig_figure(rig, "ssd.slc.folded_pages") > 1000);
}

int main(void) {
    static const char *const layouts[] = {"superblock=off", "superblock=on"};
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        direct_when_full(layouts[i]);
        folding_as_it_goes(layouts[i]);
        conservation(layouts[i]);
        dynamic_cache(layouts[i]);
    }
    CHECK_CONTAINS(rig_try(DRIVE "slc_cache=200MiB", trace)->diag->error,
                   "besides the static SLC cache");
    CHECK_CONTAINS(rig_try(DRIVE "slc_cache=1MiB; cell_type=slc", trace)->diag->error,
                   "denser cells");
    return 0;
}
