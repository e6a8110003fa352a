/* The results of the SSD's optional parts: the SLC cache, the map cache, worn flash and handles. */
#include "core/quantity.h"
#include "ftl/aging.h"
#include "ssd/drive.h"

#include <inttypes.h>

/* The drive's logical size, written this often, brings separated data to its steady state. */
enum { SETTLING_WRITES = 4 };

static void count(Results *results, const char *key, uint64_t value) {
    results_count(results, key, UNIT_NONE, value);
}

static uint64_t bytes_of(const Ssd *ssd, uint64_t units) {
    return units * ssd->unit_sectors * SECTOR_BYTES;
}

static void report_slc(const Ssd *ssd, Results *results) {
    const Ftl *const ftl = &ssd->ftl;
    uint64_t used = 0;
    uint64_t limit = 0;
    for (uint32_t group = 0; group < ftl->layout.groups; group++) {
        used += ftl->slc.groups[group].used;
        limit += slc_limit(&ftl->slc, &ftl->groups[group], group);
    }
    const char *const outer = results_enter(results, "slc");
    count(results, "programs", ssd->writes.counters.slc_programs);
    count(results, "reads", ssd->reads.counters.slc_reads);
    count(results, "folded_pages", layout_pages_of_units(&ftl->layout, ftl->counters.folded_units));
    count(results, "erases", ftl->counters.slc_erases * layout_block_width(&ftl->layout));
    results_count(results, "used_bytes", UNIT_BYTES, bytes_of(ssd, used));
    results_count(results, "limit_bytes", UNIT_BYTES, bytes_of(ssd, limit));
    results_line(results, "SLC cache", "{programs} pages programmed, {folded_pages} folded");
    /* A block counts until it is erased, and the dynamic part's limit can fall below its use. */
    results_line(results, "",
                 used <= limit ? "{used_bytes} of {limit_bytes} in use at the end"
                               : "full at the end: its limit is {limit_bytes}, and {used_bytes} "
                                 "is not yet folded and erased");
    results_leave(results, outer);
}

static void report_map(const Ssd *ssd, Results *results) {
    const MapCounters *const map = &ssd->ftl.map_cache.counters;
    const char *const outer = results_enter(results, "map");
    count(results, "hits", map->hits);
    count(results, "misses", map->misses);
    count(results, "reads", map->reads);
    count(results, "writebacks", map->writebacks);
    results_line(
        results, "Map cache",
        "{hits} hits, {misses} misses; {reads} translation pages read, {writebacks} written");
    results_leave(results, outer);
}

static void warn_if_unsettled(const Ssd *ssd) {
    const Ftl *const ftl = &ssd->ftl;
    const uint64_t units = (uint64_t)(SETTLING_WRITES * ftl->aging.aged_ratio * ftl->logical_units);
    if (aging_is(&ftl->aging, AGING_STEADY) && ftl->now < units) {
        diag_warn(ssd->device.sim->diag,
                  "aging leaves all data mixed, and this run wrote too little to separate it; for "
                  "the steady state, warm up "
                  "with %s of writes, such as warmup=%" PRIu64
                  " requests of %s, or use a smaller drive",
                  quantity_text(UNIT_BYTES, (double)bytes_of(ssd, units)).text, units,
                  quantity_text(UNIT_BYTES, (double)bytes_of(ssd, 1)).text);
    }
}

static void report_handles(const Ssd *ssd, Results *results) {
    enum { MOST_LINES = 8 };
    const Separation *const separation = &ssd->ftl.separation;
    for (uint32_t i = 0; i < separation->host_points; i++) {
        const HandleCounters *const handle = &separation->counters[i];
        const char *const outer = results_enter(results, "handles[%" PRIu32 "]", i);
        results_count(results, "written_bytes", UNIT_BYTES, bytes_of(ssd, handle->written));
        results_count(results, "copied_bytes", UNIT_BYTES, bytes_of(ssd, handle->copied));
        results_ratio(results, "amplification", UNIT_NONE,
                      (double)(handle->written + handle->copied), (double)handle->written);
        if (handle->written && i < MOST_LINES) {
            results_line(
                results, arena_format(results->arena, "Handle %" PRIu32, i),
                "{written_bytes} written, {copied_bytes} copied: amplification {amplification}");
        }
        results_leave(results, outer);
    }
    warn_if_unsettled(ssd);
}

void ssd_report_features(const Ssd *ssd, Results *results) {
    const Ftl *const ftl = &ssd->ftl;
    if (ftl->slc.exists) {
        report_slc(ssd, results);
    }
    if (ftl->map_cache.map_cache) {
        report_map(ssd, results);
    }
    if (ftl->retries.step_count || ftl->retries.read_disturb_limit) {
        results_line(results, "Read errors",
                     "{flash.read_retries} retries; {gc.disturbed_victims} blocks rewritten for "
                     "their reads");
    }
    if (ftl->separation.counters) {
        report_handles(ssd, results);
    }
}
