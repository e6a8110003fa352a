#include "ssd/ssd.h"

#include "ftl/aging.h"
#include "ftl/survey.h"
#include "ssd/drive.h"
#include "ssd/legacy.h"

enum { PREFETCH_UNITS = 3 }; /* what most requests span */

static const Option options[] = {
    {OPTION(Ssd, dram_capacity, OPTION_BYTES, "0"), .max = (double)MAX_BUFFER_BYTES,
     .help = "The write buffer; 0 sends writes straight to flash"},
    {OPTION(Ssd, buffer_policy, OPTION_TEXT, "lru"),
     .help = "The buffer's replacement policy, such as lru or pc-lru; a wrong name lists them all"},
    {OPTION(Ssd, buffer_accounting, OPTION_CHOICE, "sectors"), .choices = "sectors|pages",
     .help = "A partial unit takes the room of its sectors, as in SSDSim, or of a whole unit"},
    {OPTION(Ssd, buffer_reads, OPTION_SWITCH, "off"), .help = "The buffer also keeps what is read"},
    {OPTION(Ssd, buffer_flush, OPTION_CHOICE, "demand"), .choices = "demand|background",
     .help = "A write waits for the evictions that it causes, or the drive evicts ahead of need "
             "and a write waits only when there is no room"},
    {OPTION(Ssd, flush_threshold, OPTION_SHARE, "50%"), .max = 1,
     .help = "Background flush keeps this share of the buffer for the policy, and the rest for "
             "data on its way to flash"},
    {OPTION(Ssd, write_ack, OPTION_CHOICE, "transfer"), .choices = "transfer|program",
     .help = "A flash write is done for its waiter when the data is in the die, or programmed"},
    {OPTION(Ssd, power_loss_protection, OPTION_SWITCH, "on"),
     .help = "With it, a flush is free. Without it, flushes and FUA writes wait for the flash"},
};

static const OptionTable *const parts[] = {&front_options,  &ftl_options,    &timing_options,
                                           &energy_options, &legacy_options, NULL};

const OptionTable ssd_options = {"SSD buffer", options, COUNT_OF(options), parts};

/* A trace may say that it was recorded on an empty drive. */
static void settle_initial_data(Ssd *ssd) {
    const TraceInfo *const trace = ssd->device.sim->trace;
    if (RARELY(trace && trace->starts_empty) && ssd->ftl.initial_data != INITIAL_NONE &&
        config_source(ssd->config, "initial_data") != SOURCE_OVERRIDE) {
        ssd->ftl.initial_data = INITIAL_NONE;
        config_derived(ssd->config, "initial_data", "none");
    }
}

static void survey(Device *device, const Request *request) {
    Ssd *const ssd = (Ssd *)device;
    if (RARELY(ssd->buffer_sees_misses)) {
        buffer_foresee(ssd->buffer, request->sector, request->sectors, request->op);
    }
    if (survey_looks_at(&ssd->ftl, request->op)) {
        settle_initial_data(ssd);
        if (ssd->ftl.initial_data != INITIAL_NONE) {
            survey_add_request(&ssd->ftl, request->sector, request->sectors);
        }
    }
}

static void fill(Device *device, uint64_t sector, uint64_t sectors) {
    Ssd *const ssd = (Ssd *)device;
    if (ssd->ftl.initial_data != INITIAL_NONE) {
        survey_add_range(&ssd->ftl,
                         (UnitRange){(uint32_t)(sector / ssd->unit_sectors),
                                     (uint32_t)divide_up(sector + sectors, ssd->unit_sectors)});
    }
}

/* Tells the checker of flash commands which pages aging and the initial data have used. */
static void preprogram(const Ssd *ssd, uint32_t group, uint32_t block) {
    const Layout *const layout = &ssd->ftl.layout;
    const WritePoint *const open = &ssd->ftl.groups[group].points[HOST_POINT];
    const uint32_t programs =
        open->block == block ? layout_position(layout, open->offset) : layout->block_programs;
    for (uint32_t lane = 0; lane < min_u32(layout->lanes, programs); lane++) {
        const uint32_t rows = (programs - lane - 1) / layout->lanes + 1;
        for (uint32_t i = 0; i < layout->lane_planes; i++) {
            contents_preprogram(ssd->contents, layout_address(layout, group, block, lane).plane + i,
                                block, rows * layout->row_pages);
        }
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
    for (uint32_t group = 0; ssd->contents && group < ssd->ftl.layout.groups; group++) {
        for (uint32_t block = 0; block < ssd->ftl.groups[group].never_used; block++) {
            preprogram(ssd, group, block);
        }
    }
    collector_check_all(&ssd->collector);
    flash_dispatch(ssd->flash);
    collector_note_idle(&ssd->collector);
    return true;
}

static void submit(Device *device, Request *request) {
    Ssd *const ssd = (Ssd *)device;
    collection_set_idle(&ssd->ftl, false);
    front_submit(&ssd->front, request);
}

static void prefetch(Device *device, uint64_t sector) {
    const Ssd *const ssd = (const Ssd *)device;
    const uint64_t unit = span_first(sector, 1, ssd->unit_sectors).page;
    if (ssd->buffer) {
        buffer_prefetch_index(ssd->buffer, unit, PREFETCH_UNITS);
    }
    map_prefetch(&ssd->ftl.map, (uint32_t)unit);
}

static bool audit(const Device *device) {
    const Ssd *const ssd = (const Ssd *)device;
    Diag *const diag = device->sim->diag;
    if (ssd->writeback.newest.count != writeback_packing_units(&ssd->writeback) ||
        !front_is_idle(&ssd->front) || !flash_is_quiet(ssd->flash) ||
        ssd->writes.host_queues->head) {
        return diag_failed(diag, "verify: the SSD went quiet with work still queued");
    }
    return ftl_audit(&ssd->ftl, &ssd->writeback.newest, diag) &&
           (!ssd->buffer || buffer_audit(ssd->buffer, diag));
}

static void sample(const Device *device, Gauges *gauges) {
    const Ssd *const ssd = (const Ssd *)device;
    gauges->host_programs += ssd->writes.totals[WRITER_HOST];
    gauges->gc_programs += ssd->writes.totals[WRITER_GC];
    gauges->erases += ssd->collector.total_erases;
    gauges->free_pages += ftl_census(&ssd->ftl).free;
    gauges->pages += ssd->ftl.geometry.pages;
}

static void watch(Device *device, Probe *probe) {
    Ssd *const ssd = (Ssd *)device;
    Activity *const activity = probe_activity(probe);
    const char *const name = activity ? activity_name_drive(activity, "SSD") : NULL;
    front_watch(&ssd->front, probe, name, flash_watch(ssd->flash, activity, name));
}

static const DeviceOps ops = {.survey = survey,
                              .fill = fill,
                              .start = start,
                              .submit = submit,
                              .flush = submit,
                              .prefetch = prefetch,
                              .report = ssd_report,
                              .audit = audit,
                              .sample = sample,
                              .watch = watch};

static void drop_buffer(Ssd *ssd, Config *config) {
    static const char *const keys[] = {"buffer_policy", "buffer_accounting", "buffer_reads",
                                       "buffer_flush", "flush_threshold"};
    ssd->buffer = NULL;
    ssd->buffer_reads = false;
    ssd->buffer_flush = FLUSH_ON_DEMAND;
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        config_no_effect(config, keys[i], "there is no buffer");
    }
}

/* The flash time of one unit: its pages', or its share of a program unit's. */
static BufferSetup buffer_setup(const Ssd *ssd, bool verify) {
    const Layout *const layout = &ssd->ftl.layout;
    const double share = ssd->buffer_flush == FLUSH_IN_BACKGROUND ? ssd->flush_threshold : 1;
    const uint64_t sectors = (uint64_t)((double)ssd->dram_capacity * share) / SECTOR_BYTES;
    const double pages = (double)divide_up(layout->unit_sectors, layout->page_sectors);
    const uint32_t in_page = min_u32(layout->unit_sectors, layout->page_sectors);
    return (BufferSetup){.capacity_sectors = max_u64(sectors, 1),
                         .page_sectors = ssd->unit_sectors,
                         .charges_sectors = ssd->buffer_accounting == ACCOUNT_SECTORS,
                         .verify = verify,
                         .read_cost = pages * timing_read_cost(&ssd->timing, in_page),
                         .write_cost =
                             timing_program_unit_cost(&ssd->timing, layout->page_sectors,
                                                      layout->lane_planes, layout->row_pages) /
                             layout->program_slots,
                         .policy_key = "buffer_policy",
                         .policy = ssd->buffer_policy};
}

static bool create_buffer(Ssd *ssd, Config *config, bool verify) {
    if (ssd->dram_capacity && ssd->dram_capacity < SECTOR_BYTES) {
        return config_refuse(
            config, "dram_capacity",
            "a bare number is bytes, and this holds no sector; give a size such as 8MiB, or 0");
    }
    /* Built even when there is no room, so that a misspelt policy is still refused. */
    const BufferSetup setup = buffer_setup(ssd, verify);
    ssd->buffer = buffer_create(config, &setup);
    if (!ssd->buffer) {
        return false;
    }
    if (!ssd->dram_capacity) {
        drop_buffer(ssd, config);
    } else if (ssd->buffer_flush == FLUSH_ON_DEMAND) {
        config_no_effect(config, "flush_threshold", "buffer_flush is demand");
    }
    ssd->buffer_sees_misses = ssd->buffer && (ssd->buffer_reads || buffer_looks_ahead(ssd->buffer));
    return true;
}

static void front_is_empty(void *ssd) {
    collector_note_idle(&((Ssd *)ssd)->collector);
}

static bool read_options(Ssd *ssd, Sim *sim, Config *config) {
    Geometry geometry;
    if (!config_read(config, &ssd_options, ssd) ||
        !config_read(config, &energy_options, &ssd->power) || !legacy_check(config, &ssd_options) ||
        !geometry_read(&geometry, config) || !timing_read(&ssd->timing, config, &geometry) ||
        !ftl_init(&ssd->ftl, config, &geometry,
                  timing_allows(&ssd->timing, COMMAND_MULTI_PLANE_PROGRAM), sim->seed)) {
        return false;
    }
    ssd->config = config;
    ssd->unit_sectors = ssd->ftl.layout.unit_sectors;
    ssd->timing.shot_pages = ssd->ftl.layout.program_pages;
    return front_init(
        &ssd->front, sim, config, ssd->unit_sectors,
        (FrontListener){ssd, ssd_execute, ssd->ftl.gc.idle_gc ? front_is_empty : NULL});
}

static uint64_t read_gc_clock(void *ssd) {
    return write_path_gc_clock(&((Ssd *)ssd)->writes);
}

static void pad_batches(void *ssd) {
    writeback_pad(&((Ssd *)ssd)->writeback);
}

static void barrier_passed(void *context, const Job *job, uint64_t mark) {
    const Ssd *const ssd = context;
    if (ssd->durability) {
        durability_check(ssd->durability, job->request, mark);
    }
}

/* Batches that are not full must never take all the room, or nothing would ever leave it. */
static uint64_t room_for_writes(const Ssd *ssd) {
    const uint64_t kept = ssd->buffer ? ssd->buffer->capacity_sectors * SECTOR_BYTES : 0;
    return max_u64((ssd->dram_capacity - kept) / SECTOR_BYTES / ssd->unit_sectors,
                   (uint64_t)ssd->writes.host_queue_count * (ssd->ftl.layout.program_slots - 1));
}

static void connect(Ssd *ssd, Sim *sim) {
    Ftl *const ftl = &ssd->ftl;
    ssd->contents = sim->verify ? contents_create(sim->diag, &ftl->geometry) : NULL;
    ssd->durability = sim->verify && !ssd->power_loss_protection
                          ? durability_create(sim->diag, ftl, ssd->contents)
                          : NULL;
    write_path_init(&ssd->writes, ftl, &ssd->timing, &sim->events, sim->verify,
                    (WriteListener){&ssd->collector, collector_read_first, collector_run});
    ssd->writes.flash = ssd->flash = flash_create(
        &sim->events, sim->seed, &ftl->geometry, &ssd->timing, ssd->contents,
        ftl->layout.plane_order, (FlashListener){write_path_die_is_free, &ssd->writes});
    read_path_init(&ssd->reads, sim->arena, &ftl->layout, ssd->flash, ssd->contents);
    collector_init(&ssd->collector, &ssd->reads, &ssd->writes, &ssd->front);
    waits_init(&ssd->waits, sim->arena, room_for_writes(ssd),
               (WaitListener){ssd, read_gc_clock, pad_batches, barrier_passed});
    writeback_init(&ssd->writeback, &ssd->collector, &ssd->waits, ssd->write_ack);
}

Device *ssd_create(Sim *sim, Config *config) {
    Ssd *const ssd = ARENA_NEW(sim->arena, Ssd);
    if (!read_options(ssd, sim, config) || !create_buffer(ssd, config, sim->verify)) {
        return NULL;
    }
    device_init(&ssd->device, sim, &ops, (uint64_t)ssd->ftl.logical_units * ssd->unit_sectors);
    ssd->device.depth = ssd->front.slots;
    sim->looks_ahead |= ssd->buffer && buffer_looks_ahead(ssd->buffer);
    connect(ssd, sim);
    if (ssd->buffer) {
        sim_add_counters(sim, &ssd->buffer->counts, sizeof ssd->buffer->counts);
    }
    sim_add_counters(sim, &ssd->counters, sizeof ssd->counters);
    sim_add_counters(sim, &ssd->writeback.counters, sizeof ssd->writeback.counters);
    sim_add_counters(sim, &ssd->collector.counters, sizeof ssd->collector.counters);
    sim_add_counters(sim, &ssd->writes.counters, sizeof ssd->writes.counters);
    sim_add_counters(sim, &ssd->ftl.counters, sizeof ssd->ftl.counters);
    flash_add_counters(ssd->flash, sim);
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
    const Layout *const layout = &ftl->layout;
    uint64_t *const erases = ARENA_ARRAY(ftl->arena, uint64_t, geometry->planes);
    for (uint32_t lane = 0; lane < layout->groups * layout->lanes; lane++) {
        for (uint32_t i = 0; i < layout->lane_planes; i++) {
            erases[layout->lane_starts[lane] + i] =
                wear_spread(&ftl->groups[lane / layout->lanes], 1).erases;
        }
    }
    for (uint32_t plane = 0, channel = 0; plane < geometry->planes; plane++) {
        const uint32_t chip = plane / geometry_chip_planes(geometry);
        channel += chip == geometry->first_chip[channel + 1];
        visit(context, &(PlaneErases){channel, chip - geometry->first_chip[channel],
                                      plane / geometry->die_planes % geometry->chip_dies,
                                      plane % geometry->die_planes, erases[plane]});
    }
    arena_release(ftl->arena, erases);
}
