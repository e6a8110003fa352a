/* The map cache against worked counts, a slow model and theory. A translation page of 4 KiB has
 * 1,024 entries, and 8 KiB of cache hold 1,024 single ones. */
#include "core/random.h"
#include "test/rig.h"

#include <stdio.h>
#include <string.h>

#define DRIVE "capacity=8GiB; page_capacity=4KiB; replay=closed; queue_length=1; t_wc=0; t_rc=1;"
#define BY_ENTRY DRIVE "map_cache=8KiB; map_cache_grain=entry;"

enum { MOST_REQUESTS = 20000, READ_NS = 20000 + 4096 };

static char trace[MOST_REQUESTS * 32];
static char *end = trace;

static void add(unsigned unit, bool is_write) {
    end += sprintf(end, "0 0 %u 8 %d\n", 8 * unit, !is_write);
}

static const Rig *run(const char *parameters) {
    check_context("%s", parameters);
    end = trace;
    return rig_run(parameters, trace);
}

static void expect(const Rig *rig, uint64_t hits, uint64_t reads, uint64_t writebacks) {
    CHECK_EQUAL(rig_figure(rig, "ssd.map.hits"), hits);
    CHECK_EQUAL(rig_figure(rig, "ssd.map.reads"), reads);
    CHECK_EQUAL(rig_figure(rig, "ssd.map.writebacks"), writebacks);
    /* They are real operations. */
    CHECK_EQUAL(rig_figure(rig, "ssd.flash.map_reads"), reads);
    CHECK_EQUAL(rig_figure(rig, "ssd.flash.map_programs"), writebacks);
}

static void worked_counts(void) {
    for (unsigned i = 0; i < 4 * 1024; i++) {
        add(i % 1024, false);
    }
    expect(run(BY_ENTRY), 3072, 1024, 0);
    for (unsigned i = 0; i < 8192; i++) {
        add(i, true);
    }
    expect(run(BY_ENTRY), 0, 8199, 7);
    for (unsigned i = 0; i < 1500; i++) {
        add(i * 1024, true);
    }
    const Rig *rig = run(BY_ENTRY);
    expect(rig, 0, 1976, 476);
    CHECK_NEAR(rig_figure(rig, "ssd.byte_amplification"), 1976.0 / 1500, 1e-9);
    for (unsigned i = 0; i < 4 * 1025; i++) {
        add(i % 1025, false);
    }
    expect(run(BY_ENTRY), 0, 4100, 0);
}

/* The lines in an array, the most recent first. */
static void check_against_model(unsigned seed, bool by_entry) {
    enum { LINES = 24 };
    struct {
        unsigned key;
        bool is_dirty;
    } lines[LINES + 1] = {{0}};
    const unsigned page_lines = by_entry ? 1024 : 1;
    unsigned count = 0, hits = 0, reads = 0, writebacks = 0;
    Random random = random_seeded(seed, "map");
    for (unsigned i = 0; i < 1500; i++) {
        const unsigned unit =
            (unsigned)(random_below(&random, by_entry ? 6 : 40) * 1024 + random_below(&random, 8));
        const bool is_write = random_below(&random, 3) == 0;
        const unsigned key = by_entry ? unit : unit / 1024;
        add(unit, is_write);
        unsigned at = 0;
        while (at < count && lines[at].key != key) {
            at++;
        }
        const bool is_dirty = is_write || (at < count && lines[at].is_dirty);
        hits += at < count;
        reads += at == count;
        if (at == LINES && lines[--at].is_dirty) {
            writebacks++;
            reads += by_entry;
            for (unsigned other = 0; other < count; other++) {
                lines[other].is_dirty &=
                    lines[other].key / page_lines != lines[at].key / page_lines;
            }
        }
        count += at == count;
        memmove(lines + 1, lines, at * sizeof *lines);
        lines[0].key = key;
        lines[0].is_dirty = is_dirty;
    }
    expect(run(by_entry ? BY_ENTRY "map_cache=192" : DRIVE "map_cache=96KiB"), hits, reads,
           writebacks);
}

/* Uniform writes over T translation pages, with C entries cached, make 1 / (1 + C / T) a miss. */
static void uniform_writes(void) {
    const Rig *rig = rig_run_file(
        BY_ENTRY "warmup=4000",
        test_file("load.gen", "requests=24000; read_share=0; size=4KiB; footprint=2GiB"), false);
    CHECK_NEAR(rig_figure(rig, "ssd.map.writebacks") / rig_figure(rig, "ssd.map.misses"),
               1 / (1 + 1024.0 / 512), 0.03);
}

static void times(void) {
    const char *twice = "0 0 0 8 1\n0 0 0 8 1\n";
    const Rig *rig = rig_run(BY_ENTRY, twice);
    CHECK_EQUAL(rig_latency(rig, 0), 2 * READ_NS);
    CHECK_EQUAL(rig_latency(rig, 1), READ_NS);
    CHECK_NEAR(rig_figure(rig, "ssd.breakdown_ns.map"), READ_NS / 2.0, 0);
    CHECK_EQUAL(rig_latency(rig_run(BY_ENTRY "map_cache_memory=host; t_host_memory=3us", twice), 1),
                3000 + READ_NS);
    /* Misses on one page share its read. */
    rig = rig_run(BY_ENTRY "queue_length=2", "0 0 0 16 1\n0 0 800 8 1\n");
    CHECK_EQUAL(rig_figure(rig, "ssd.map.misses"), 3);
    CHECK_EQUAL(rig_figure(rig, "ssd.flash.map_reads"), 1);
}

#define AGED                                                                                       \
    DRIVE "capacity=256MiB; queue_length=8; gc_hard_threshold=4%; aging_model=steady; "            \
          "aged_ratio=1;"
#define CHURN "requests=6000; read_share=30%; size=4KiB; footprint=200MiB"

static void with_gc(void) {
    const Rig *rig = rig_run(AGED, CHURN);
    const double mean = rig_figure(rig, "latency_ns.all.mean");
    const double amplification = rig_figure(rig, "ssd.byte_amplification");
    rig = rig_run(AGED "map_cache=1MiB", CHURN);
    CHECK_NEAR(rig_figure(rig, "latency_ns.all.mean"), mean, 0);
    CHECK_NEAR(rig_figure(rig, "ssd.byte_amplification"), amplification, 0);
    CHECK(rig_figure(rig, "ssd.map.hits") > 5900 && rig_figure(rig, "ssd.map.misses") == 0);
    CHECK_EQUAL(
        rig_figure(rig_run(AGED "map_cache=1MiB; map_cache_warm=off", CHURN), "ssd.map.misses"),
        50);
    /* The host alone could dirty one page with each write. The rest is for what GC moves. */
    rig = rig_run(AGED "map_cache=8KiB", CHURN);
    CHECK(rig_figure(rig, "ssd.map.writebacks") > 2 * rig_figure(rig, "requests.writes"));
    CHECK(rig_figure(rig, "ssd.byte_amplification") > amplification + 2);
    CHECK_CONTAINS(rig_try(DRIVE "map_cache=64", CHURN)->diag->error, "holds no translation page");
}

int main(void) {
    worked_counts();
    for (unsigned seed = 0; seed < 6; seed++) {
        check_against_model(seed, seed % 2);
    }
    uniform_writes();
    times();
    with_gc();
    return 0;
}
