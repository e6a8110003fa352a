/* The SSD's results, and its lines of the summary. */
#include "ssd/drive.h"

#include "buffer/report.h"

#include <inttypes.h>
#include <math.h>

static void count(Results *results, const char *key, uint64_t value) {
    results_count(results, key, UNIT_NONE, value);
}

/* Up to the end of the last flash operation, which may be later than the last completion. */
static uint64_t elapsed_of(const Ssd *ssd) {
    const FrontCounters *const front = &ssd->front.counters;
    return front->has_begun ? ssd->device.sim->events.now - front->since_ns : 0;
}

static void report_census(Results *results, const char *scope, PageCensus census) {
    const char *const outer = results_enter(results, "%s", scope);
    count(results, "valid", census.valid);
    count(results, "invalid", census.invalid);
    count(results, "free", census.free);
    results_leave(results, outer);
}

static void report_layout(const Layout *layout, Results *results) {
    const uint64_t unit_bytes = (uint64_t)layout->unit_sectors * SECTOR_BYTES;
    results_count(results, "program_bytes", UNIT_BYTES, layout->program_slots * unit_bytes);
    results_count(results, "victim_bytes", UNIT_BYTES, layout->block_slots * unit_bytes);
    if (!layout->slots_are_pages) {
        results_line(
            results, "",
            "it maps {unit_bytes}, programs {program_bytes} and collects {victim_bytes} at a time");
    }
}

static void report_drive(const Ssd *ssd, Results *results) {
    const Geometry *const geometry = &ssd->ftl.geometry;
    results_count(results, "raw_bytes", UNIT_BYTES, geometry_bytes(geometry, geometry->pages));
    results_count(results, "logical_bytes", UNIT_BYTES, ssd->device.sectors * SECTOR_BYTES);
    results_count(results, "page_bytes", UNIT_BYTES, geometry_bytes(geometry, 1));
    results_count(results, "unit_bytes", UNIT_BYTES, (uint64_t)ssd->unit_sectors * SECTOR_BYTES);
    results_line(results, "SSD",
                 arena_format(results->arena,
                              "{raw_bytes} ({logical_bytes} usable): %" PRIu32 " channels, %" PRIu32
                              " dies, %" PRIu32 " planes, {page_bytes} pages, %s",
                              geometry->channels, geometry->chips * geometry->chip_dies,
                              geometry->planes, ssd->ftl.aging.aged ? "aged" : "fresh"));
    report_layout(&ssd->ftl.layout, results);
    report_census(results, "initial_pages", ssd->at_start);
    report_census(results, "pages", ftl_census(&ssd->ftl));
    if (ssd->ftl.aging.aged) {
        results_line(results, "",
                     "pages at the start: {initial_pages.valid} valid, {initial_pages.invalid} "
                     "invalid, {initial_pages.free} free");
    }
}

static void report_policy(const Ssd *ssd, Results *results) {
    const BufferAdvice advice = {
        .to_evict = "policies differ with a smaller dram_capacity, or more writes",
        .for_partial_pages = "it needs partial pages at the tail: try dram_capacity=128KiB or "
                             "address_shift=512",
        .for_clean_pages = ssd->buffer_reads ? NULL : "buffer_reads=on keeps clean pages too",
        .is_unwanted = ssd->device.sim->devices->next != NULL};
    buffer_report(ssd->buffer, &advice, results);
}

static void report_buffer(const Ssd *ssd, Results *results) {
    const SsdCounters *const counters = &ssd->counters;
    const char *const outer = results_enter(results, "buffer");
    results_count(results, "bytes", UNIT_BYTES, ssd->dram_capacity);
    results_text(results, "policy", ssd->buffer ? ssd->buffer_policy : NULL);
    count(results, "page_writes", counters->write_hits + counters->write_misses);
    count(results, "write_hits", counters->write_hits);
    count(results, "write_misses", counters->write_misses);
    count(results, "read_hits", counters->read_hits);
    count(results, "full_evictions", counters->full_evictions);
    count(results, "partial_evictions", counters->partial_evictions);
    count(results, "held_pages", ssd->buffer ? buffer_dirty_pages(ssd->buffer) : 0);
    count(results, "merged_units", ssd->writeback.counters.merged_units);
    const char *const noun = ssd->unit_sectors == ssd->ftl.layout.page_sectors ? "page" : "unit";
    if (ssd->buffer) {
        results_line(
            results, "Buffer",
            arena_format(results->arena,
                         "{bytes} {policy}: {write_hits} of {page_writes} %s writes hit, and "
                         "{read_hits} %s reads",
                         noun, noun));
        results_line(
            results, "",
            arena_format(results->arena,
                         "evicted {full_evictions} full and {partial_evictions} partial %ss; "
                         "{held_pages} still held",
                         noun));
        report_policy(ssd, results);
    } else {
        results_line(results, "Buffer", "none");
    }
    results_leave(results, outer);
}

static void report_flash(const Ssd *ssd, const FlashCounters *flash, Results *results) {
    const WriteCounters *const writes = &ssd->writes.counters;
    const char *const outer = results_enter(results, "flash");
    count(results, "host_reads", ssd->counters.host_reads);
    count(results, "rmw_reads", ssd->writeback.counters.rmw_reads);
    count(results, "gc_reads", ssd->collector.counters.reads);
    count(results, "host_programs", writes->programs[WRITER_HOST]);
    count(results, "gc_programs", writes->programs[WRITER_GC]);
    count(results, "parity_programs", writes->programs[WRITER_PARITY]);
    count(results, "map_reads", ssd->translation.flash_reads);
    count(results, "map_programs", writes->programs[WRITER_MAP]);
    count(results, "read_retries", ssd->reads.counters.retries);
    count(results, "padded_units", writes->padded_units);
    count(results, "erases", flash->erases);
    count(results, "copybacks", flash->copybacks);
    count(results, "multi_plane_reads", flash->multi_plane_reads);
    count(results, "multi_plane_programs", flash->multi_plane_programs);
    count(results, "suspensions", flash->suspensions);
    count(results, "unwritten_reads", ssd->counters.unwritten_reads);
    count(results, "trimmed_pages",
          layout_pages_of_units(&ssd->ftl.layout, ssd->writeback.counters.trimmed_units));
    results_line(results, "Flash reads",
                 ssd->counters.unwritten_reads
                     ? "{host_reads} host, {rmw_reads} read-modify-write, {gc_reads} GC; "
                       "{unwritten_reads} of unwritten pages were free"
                     : "{host_reads} host, {rmw_reads} read-modify-write, {gc_reads} GC");
    results_leave(results, outer);
}

static void report_amplification(const Ssd *ssd, Results *results) {
    const uint64_t *const programs = ssd->writes.counters.programs;
    uint64_t all = 0;
    for (Writer writer = WRITER_HOST; writer < WRITERS; writer++) {
        all += programs[writer];
    }
    const uint64_t bytes = geometry_bytes(&ssd->ftl.geometry, all);
    results_count(results, "programmed_bytes", UNIT_BYTES, bytes);
    results_ratio(results, "byte_amplification", UNIT_NONE, (double)bytes,
                  (double)ssd->counters.written_sectors * SECTOR_BYTES);
    results_ratio(results, "write_amplification", UNIT_NONE, (double)all,
                  (double)programs[WRITER_HOST]);
    if (ssd->counters.written_sectors && all) {
        results_line(results, "Amplification",
                     "{byte_amplification} bytes programmed for each byte written "
                     "({programmed_bytes} in all)");
    }
    results_line(results, "Programs",
                 arena_format(results->arena,
                              "{flash.host_programs} host, {flash.gc_programs} GC%s%s: write "
                              "amplification {write_amplification} in pages",
                              ssd->ftl.layout.parity ? ", {flash.parity_programs} parity" : "",
                              programs[WRITER_MAP] ? ", {flash.map_programs} map" : ""));
}

static void report_gc(const Ssd *ssd, const FlashCounters *flash, Results *results) {
    const GcCounters *const gc = &ssd->ftl.counters;
    count(results, "gc.victims", gc->victims);
    count(results, "gc.empty_victims", gc->empty_victims);
    count(results, "gc.cold_victims", gc->cold_victims);
    count(results, "gc.disturbed_victims", gc->disturbed_victims);
    count(results, "gc.out_of_reach_victims", gc->out_of_reach_victims);
    if (!gc->victims &&
        (ssd->ftl.slc.exists || (!flash->erases && !ssd->collector.counters.reads))) {
        results_line(results, "GC",
                     ssd->ftl.aging.aged ? "never ran: too little was written"
                                         : "never ran; --set aged_ratio=0.7 ages the drive");
        return;
    }
    results_line(
        results, "GC",
        !flash->erases
            ? "copying, with no victim finished yet"
            : "{flash.erases} erases; blocks erased {wear.min_erases} to {wear.max_erases} "
              "times; lifetime at this rate {wear.lifetime_ns}");
    if (gc->out_of_reach_victims) {
        results_line(
            results, "",
            "gc_hard_threshold was out of reach, so planes kept half their unused pages free");
    }
}

/* Projected from the measured rate of erases: spread evenly, or as unevenly as so far. */
static void report_wear(const Ssd *ssd, const FlashCounters *flash, Results *results) {
    const Ftl *const ftl = &ssd->ftl;
    const WearSpread spread = wear_spread(ftl->groups, ftl->layout.groups);
    const double blocks = (double)ftl->geometry.planes * ftl->geometry.plane_blocks;
    const uint32_t width = layout_block_width(&ftl->layout);
    const double mean = (double)spread.erases * width / blocks;
    const Wear *const wear = &ftl->wear;
    const double slc_erases = (double)(ftl->counters.slc_erases * width);
    const double dense_erases =
        fmax((double)flash->erases - slc_erases, 0) +
        slc_erases * (double)wear->erase_limit / (double)wear->slc_erase_limit;
    const uint64_t left = wear->erase_limit - min_u64(wear->erase_limit, wear->initial_erases);
    const double runs = flash->erases ? (double)left * blocks / dense_erases : (double)NAN;
    const double lifetime_ns = runs * (double)elapsed_of(ssd);
    const char *const outer = results_enter(results, "wear");
    count(results, "min_erases", wear->initial_erases + spread.least);
    count(results, "max_erases", wear->initial_erases + spread.most);
    results_real(results, "mean_erases", UNIT_NONE, (double)wear->initial_erases + mean);
    results_real(results, "stddev_erases", UNIT_NONE, spread.deviation);
    results_real(results, "lifetime_ns", UNIT_NS, lifetime_ns);
    results_real(results, "lifetime_bytes", UNIT_BYTES,
                 runs * (double)ssd->counters.written_sectors * SECTOR_BYTES);
    results_ratio(results, "first_failure_ns", UNIT_NS, lifetime_ns * mean, spread.most);
    results_leave(results, outer);
}

static void report_breakdown(const Ssd *ssd, Results *results) {
    const char *const outer = results_enter(results, "breakdown_ns");
    results_ratio(results, "host_queue", UNIT_NS, ssd->front.counters.host_queue_ns,
                  (double)ssd->front.counters.requests);
    for (size_t part = 0; part < PARTS; part++) {
        results_ratio(results, ssd_part_names[part].key, UNIT_NS,
                      (double)ssd->front.counters.parts_ns[part],
                      (double)ssd->front.counters.requests);
    }
    results_line(
        results, "SSD time",
        "mean = host queue {host_queue} + die wait {die_wait} + bus wait {bus_wait} + GC {gc}");
    results_line(results, "",
                 "+ read-modify-write {rmw} + transfer {transfer} + array {array} + DRAM {dram}");
    const bool has_map = ssd->ftl.map_cache.map_cache != 0;
    const bool has_waits =
        has_map || ssd->front.takes_time || ssd->front.counters.parts_ns[PART_BUFFER_WAIT];
    const char *const rest =
        arena_format(results->arena, "%s%s%s", ssd->front.host_link_rate ? " + link {link}" : "",
                     has_waits ? " + controller {controller} + buffer wait {buffer_wait}" : "",
                     has_map ? " + map {map}" : "");
    if (*rest) {
        results_line(results, "", rest + 1);
    }
    results_leave(results, outer);
}

/* A request holds a slot for all of its parts. */
static void report_utilisation(const Ssd *ssd, Results *results) {
    const Sim *const sim = ssd->device.sim;
    const FrontCounters *const front = &ssd->front.counters;
    double in_slots_ns = 0;
    for (size_t part = 0; part < PARTS; part++) {
        in_slots_ns += (double)front->parts_ns[part];
    }
    flash_report_utilisation(ssd->flash, sim, results);
    sim_report_utilisation(sim, results, "controller", (double)front->controller_busy_ns, 1);
    sim_report_utilisation(sim, results, "link_in", (double)front->link_busy_ns[OP_WRITE], 1);
    sim_report_utilisation(sim, results, "link_out", (double)front->link_busy_ns[OP_READ], 1);
    sim_report_utilisation(sim, results, "slots", in_slots_ns, ssd->front.slots);
}

static void report_energy(const Ssd *ssd, Results *results) {
    const SsdCounters *const counters = &ssd->counters;
    const uint64_t buffered = ssd->buffer ? counters->write_hits + counters->write_misses : 0;
    const uint64_t dram_pages =
        buffered + counters->read_hits + counters->full_evictions + counters->partial_evictions;
    energy_report(&ssd->power, flash_operating_ns(ssd->flash), dram_pages * DRAM_NS,
                  elapsed_of(ssd), results);
}

void ssd_report(const Device *device, Results *results) {
    const Ssd *const ssd = (const Ssd *)device;
    const FlashCounters *const flash = flash_counters(ssd->flash);
    const char *const outer = results_enter(results, "ssd");
    report_drive(ssd, results);
    report_buffer(ssd, results);
    report_flash(ssd, flash, results);
    report_amplification(ssd, results);
    report_gc(ssd, flash, results);
    report_wear(ssd, flash, results);
    ssd_report_features(ssd, results);
    report_breakdown(ssd, results);
    report_utilisation(ssd, results);
    report_energy(ssd, results);
    results_leave(results, outer);
}
