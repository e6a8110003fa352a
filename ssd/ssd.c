#include "ssd/ssd.h"

#include "ftl/aging.h"
#include "ssd/drive.h"
#include "ssd/legacy.h"

enum { PREFETCH_PAGES = 3 }; /* what most requests span */

static const Option options[] = {
    {OPTION(Ssd, dram_capacity, OPTION_BYTES, "0"), .max = (double)MAX_BUFFER_BYTES,
     .help = "The write buffer; 0 sends writes straight to flash"},
    {OPTION(Ssd, buffer_policy, OPTION_TEXT, "lru"),
     .help = "lru, pc-lru, pc-lru:N, pc-lru:N%, pc-lru:adaptive, tl, cflru, cfdc, casa, lirs, "
             "lru-wsr, ccf-lru or opt"},
    {OPTION(Ssd, buffer_accounting, OPTION_CHOICE, "sectors"), .choices = "sectors|pages",
     .help = "A partial page takes the room of its sectors, as in SSDSim, or of a whole page"},
    {OPTION(Ssd, buffer_reads, OPTION_SWITCH, "off"), .help = "The buffer also keeps what is read"},
    {OPTION(Ssd, write_ack, OPTION_CHOICE, "transfer"), .choices = "transfer|program",
     .help = "A flash write is done for its waiter when the data is in the die, or programmed"},
    {OPTION(Ssd, host_link_rate, OPTION_BYTES, "0"), .max = 1e13,
     .help = "Bytes a second between host and drive, each way; 0 is no limit"},
};

static const OptionTable *const parts[] = {&ftl_options, &timing_options, &energy_options,
                                           &legacy_options, NULL};

const OptionTable ssd_options = {"SSD buffer and link", options, COUNT_OF(options), parts};

static void survey(Device *device, const Request *request) {
    Ssd *const ssd = (Ssd *)device;
    if (RARELY(ssd->buffer_sees_misses)) {
        buffer_foresee(ssd->buffer, request->sector, request->sectors, request->op);
    }
    if (ftl_surveys(&ssd->ftl, request->op)) {
        ftl_survey(&ssd->ftl, request->sector, request->sectors);
    }
}

static bool start(Device *device) {
    Ssd *const ssd = (Ssd *)device;
    const Sim *const sim = device->sim;
    if (ssd->buffer && buffer_looks_ahead(ssd->buffer)) {
        if (!sim->trace || sim->devices != device || device->next) {
            return config_refuse(ssd->config, "buffer_policy",
                                 "this policy must know the drive's requests ahead, so the SSD "
                                 "must run a trace with no layer over it; choose another");
        }
        ssd->buffer->table.repeats = sim->repeats;
    }
    aging_apply(&ssd->ftl, sim->diag);
    ssd->at_start = ftl_census(&ssd->ftl);
    for (uint32_t plane = 0; plane < ssd->ftl.geometry.planes; plane++) {
        flash_check_plane(ssd->flash, plane);
    }
    flash_dispatch(ssd->flash);
    jobs_watch_for_idle(ssd);
    return true;
}

static void submit(Device *device, Request *request) {
    jobs_submit((Ssd *)device, request);
}

static void prefetch(Device *device, uint64_t sector) {
    const Ssd *const ssd = (const Ssd *)device;
    const uint64_t page = span_first(sector, 1, ssd->page_sectors).page;
    if (ssd->buffer) {
        buffer_prefetch_index(ssd->buffer, page, PREFETCH_PAGES);
    }
    if (page < ssd->ftl.logical_pages) {
        map_prefetch(&ssd->ftl.map, (uint32_t)page);
    }
}

static bool audit(const Device *device) {
    const Ssd *const ssd = (const Ssd *)device;
    Diag *const diag = device->sim->diag;
    if (ssd->in_flight.count || ssd->free_slots != device->depth || !flash_is_quiet(ssd->flash)) {
        return diag_failed(diag, "verify: the SSD went quiet with work still queued");
    }
    return ftl_audit(&ssd->ftl, diag) && (!ssd->buffer || buffer_audit(ssd->buffer, diag));
}

static void sample(const Device *device, Gauges *gauges) {
    const Ssd *const ssd = (const Ssd *)device;
    gauges->host_programs += ssd->ftl.totals.host_writes;
    gauges->gc_programs += ssd->ftl.totals.moves;
    gauges->erases += ssd->ftl.totals.erases;
    gauges->free_pages += ssd->ftl.free_pages;
    gauges->pages += ssd->ftl.geometry.pages;
}

static const DeviceOps ops = {.survey = survey,
                              .start = start,
                              .submit = submit,
                              .prefetch = prefetch,
                              .report = ssd_report,
                              .audit = audit,
                              .sample = sample};

static bool create_buffer(Ssd *ssd, Config *config, bool verify) {
    const BufferSetup setup = {.capacity_sectors = max_u64(ssd->dram_capacity / SECTOR_BYTES, 1),
                               .page_sectors = ssd->page_sectors,
                               .charges_sectors = ssd->buffer_accounting == ACCOUNT_SECTORS,
                               .verify = verify,
                               .read_cost = timing_read_cost(&ssd->timing, ssd->page_sectors),
                               .write_cost = timing_program_cost(&ssd->timing, ssd->page_sectors),
                               .policy_key = "buffer_policy",
                               .policy = ssd->buffer_policy};
    if (ssd->dram_capacity && ssd->dram_capacity < SECTOR_BYTES) {
        return config_refuse(
            config, "dram_capacity",
            "a bare number is bytes, and this holds no sector; give a size such as 8MiB, or 0");
    }
    /* Built even when there is no room, so that a misspelt policy is still refused. */
    ssd->buffer = buffer_create(config, &setup);
    if (!ssd->buffer || ssd->dram_capacity) {
        return ssd->buffer != NULL;
    }
    ssd->buffer = NULL;
    ssd->buffer_reads = false;
    config_no_effect(config, "buffer_policy", "there is no buffer");
    config_no_effect(config, "buffer_accounting", "there is no buffer");
    config_no_effect(config, "buffer_reads", "there is no buffer");
    return true;
}

static bool read_options(Ssd *ssd, Config *config, uint64_t seed) {
    if (!config_read(config, &ssd_options, ssd) ||
        !config_read(config, &energy_options, &ssd->power) ||
        !queue_length_read(config, &ssd->free_slots) || !legacy_check(config, &ssd_options)) {
        return false;
    }
    if (ssd->host_link_rate && ssd->host_link_rate < KIB) {
        return config_refuse(config, "host_link_rate",
                             "this is bytes a second; give a rate such as 550MiB");
    }
    return ftl_init(&ssd->ftl, config, seed) &&
           timing_read(&ssd->timing, config, &ssd->ftl.geometry);
}

Device *ssd_create(Sim *sim, Config *config) {
    Ssd *const ssd = ARENA_NEW(sim->arena, Ssd);
    if (!read_options(ssd, config, sim->seed)) {
        return NULL;
    }
    ssd->config = config;
    ssd->events = &sim->events;
    ssd->page_sectors = ssd->ftl.geometry.page_sectors;
    if (!create_buffer(ssd, config, sim->verify)) {
        return NULL;
    }
    ssd->buffer_sees_misses = ssd->buffer && (ssd->buffer_reads || buffer_looks_ahead(ssd->buffer));
    device_init(&ssd->device, sim, &ops, (uint64_t)ssd->ftl.logical_pages * ssd->page_sectors);
    ssd->device.depth = ssd->free_slots;
    ssd->flash = flash_create(
        &sim->events, &ssd->ftl, &ssd->timing, sim->verify,
        (FlashListener){ssd, controller_read_done, writeback_transferred, writeback_programmed});
    pool_init(&ssd->jobs, sim->arena, sizeof(Job));
    index_map_init(&ssd->in_flight, sim->arena);
    sim_add_counters(sim, &ssd->counters, sizeof ssd->counters);
    sim_add_counters(sim, &ssd->ftl.counters, sizeof ssd->ftl.counters);
    sim_add_counters(sim, flash_counters(ssd->flash), sizeof(FlashCounters));
    return &ssd->device;
}

/* The pages of a larger access go to different channels, as far as there are any. */
bool ssd_idle_costs(Config *config, uint32_t sectors, double *read_ns, double *write_ns) {
    Geometry geometry;
    Timing timing;
    if (!geometry_read(&geometry, config) || !timing_read(&timing, config, &geometry)) {
        return false;
    }
    const uint32_t in_page = min_u32(sectors, geometry.page_sectors);
    const double rounds =
        (double)divide_up(divide_up(sectors, geometry.page_sectors), geometry.channels);
    *read_ns = rounds * timing_read_cost(&timing, in_page);
    *write_ns = rounds * timing_program_cost(&timing, in_page);
    return true;
}

void ssd_each_plane(const Device *device, void (*visit)(void *, const PlaneErases *),
                    void *context) {
    if (device->ops != &ops) {
        return;
    }
    const Ftl *const ftl = &((const Ssd *)device)->ftl;
    const Geometry *const geometry = &ftl->geometry;
    for (uint32_t plane = 0, channel = 0; plane < geometry->planes; plane++) {
        const uint32_t chip = plane / geometry_chip_planes(geometry);
        channel += chip == geometry->first_chip[channel + 1];
        visit(context, &(PlaneErases){channel, chip - geometry->first_chip[channel],
                                      plane / geometry->die_planes % geometry->chip_dies,
                                      plane % geometry->die_planes,
                                      wear_spread(&ftl->planes[plane], 1).erases});
    }
}
