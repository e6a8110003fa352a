/* Amplification under skewed writes, on 3,000 blocks of 64 pages, against an independent counting
 * simulator and Desnoyers' best split of the spare. The FTL is driven without a clock, for speed.
 * SSDSIM_ALL_ROWS in the environment asks for all four rows of the table, and the slowest case. */
#include "ftl/aging.h"
#include "ftl/collection.h"
#include "ftl/points.h"
#include "test/rig.h"

#include <stdio.h>
#include <stdlib.h>

static Ftl ftl;
static uint64_t copies;
static uint32_t warm_up_laps = 6;

static void collect(void) {
    for (GcStep step; (step = collection_step(&ftl, 0)) != GC_WAIT;) {
        Copy copy;
        if (step == GC_ERASE) {
            collection_erased(&ftl, 0, collection_take_emptied(&ftl, 0));
        } else if (step == GC_COPY && scan_take(&ftl, 0, &copy)) {
            pace_place_copies(&ftl, 0);
            const SlotPlace to = ftl_reserve(&ftl, 0, copy.point);
            scan_commit(&ftl, copy, to, 0);
            ftl_settle(&ftl, to);
            copies++;
        }
    }
}

static void write_unit(uint32_t unit, uint32_t handle) {
    const SlotPlace at = ftl_reserve(&ftl, 0, points_for_write(&ftl, unit, handle));
    Mapping *mapping = map_at(&ftl.map, unit);
    ftl_unmap(&ftl, mapping, unit);
    ftl_commit(&ftl, mapping, unit, at, 0);
    ftl_settle(&ftl, at);
    if (pace_is_watched(&ftl, 0)) {
        collect();
    }
}

/* Share `r` of the writes goes at random to share `f` of the pages, on handle 1. The rest goes to
 * the other pages at random, or in order if it `is_log`. */
typedef struct {
    double spare, r, f;
    bool is_log;
} Skew;

static double amplification(Skew skew, const char *options) {
    enum { MEASURED_LAPS = 2 };
    char text[512];
    snprintf(text, sizeof text,
             "channel_number=1; chip_number=1; die_number=1; plane_number=1; block_number=3000; "
             "handles=2;"
             "gc_hard_threshold=0; overprovide=%f; %s",
             skew.spare, options);
    check_context("%s", text);
    Config *config = config_open(test_diag(), &all_options, test_file("ftl.par", text), NULL);
    Geometry geometry;
    CHECK(config && geometry_read(&geometry, config) &&
          ftl_init(&ftl, config, &geometry, (Chips){false, 1}, 1) && ftl_start(&ftl, config, 0, 0));
    const uint32_t units = ftl.logical_units;
    const uint32_t hot = (uint32_t)(skew.f * units);
    Random random = random_seeded(1, "skew");
    for (uint32_t unit = 0; unit < units; unit++) {
        write_unit(unit, unit < hot);
    }
    for (uint32_t i = 0, logged = 0; i < (warm_up_laps + MEASURED_LAPS) * units; i++) {
        copies = i == warm_up_laps * units ? 0 : copies;
        if (random_unit(&random) < skew.r) {
            write_unit((uint32_t)random_below(&random, hot), 1);
        } else {
            write_unit(hot + (skew.is_log ? logged++ % (units - hot)
                                          : (uint32_t)random_below(&random, units - hot)),
                       0);
        }
    }
    CHECK(diag_ok(config_diag(config)));
    const double result = 1 + (double)copies / (MEASURED_LAPS * units);
    printf("%.2f %.1f %.2f: %.3f with %s\n", skew.spare, skew.r, skew.f, result, options);
    return result;
}

#define INITIAL "separation=stream;"
#define PERSISTENT INITIAL "isolation=persistent;"

static void hot_and_cold(void) {
    static const struct {
        Skew skew;
        double one_point, gc_point, initial, persistent, best;
    } rows[] = {{{0.20, 0.9, 0.05, false}, 3.82, 3.03, 2.85, 2.50, 1.311},
                {{0.11, 0.9, 0.05, false}, 6.09, 4.89, 4.78, 4.14, 1.760},
                {{0.11, 0.8, 0.2, false}, 4.78, 4.64, 4.57, 4.29, 3.092},
                {{0.07, 0.9, 0.05, false}, 8.56, 7.05, 6.93, 6.12, 2.330}};
    for (size_t i = 0; i < (getenv("SSDSIM_ALL_ROWS") ? COUNT_OF(rows) : 1); i++) {
        const Skew skew = rows[i].skew;
        const double measured[] = {amplification(skew, ""),
                                   amplification(skew, "gc_write_point=on"),
                                   amplification(skew, INITIAL), amplification(skew, PERSISTENT),
                                   amplification(skew, INITIAL "gc_policy=marginal")};
        const double expected[] = {rows[i].one_point, rows[i].gc_point, rows[i].initial,
                                   rows[i].persistent, rows[i].best};
        for (size_t column = 0; column < COUNT_OF(measured); column++) {
            CHECK_NEAR(measured[column], expected[column], 0.03);
        }
    }
}

/* Mixed, this takes dozens of laps to settle. */
static void log_beside_random_writes(void) {
    const Skew log = {0.07 / 1.07, 0.5, 0.04, true};
    CHECK_NEAR(amplification(log, INITIAL), 1.04, 0.03);
    if (getenv("SSDSIM_ALL_ROWS")) {
        warm_up_laps = 40;
        CHECK_NEAR(amplification(log, ""), 6.48, 0.03);
    }
}

int main(void) {
    hot_and_cold();
    const Skew uniform = {0.20, 0.5, 0.5, false};
    warm_up_laps = 3;
    CHECK_NEAR(amplification(uniform, INITIAL "gc_policy=marginal"), 2.599, 0.02);
    log_beside_random_writes();
    return 0;
}
