/* Reads the SSD's options, and builds and connects its parts. */
#include "ssd/drive.h"
#include "ssd/legacy.h"
#include "ssd/ssd.h"

static const Option options[] = {
    {OPTION(Ssd, dram_capacity, OPTION_BYTES, "0"), .max = (double)MAX_BUFFER_BYTES,
     .help = "The write buffer; 0 sends writes straight to flash"},
    {OPTION(Ssd, buffer_policy, OPTION_TEXT, "lru"),
     .help = "The buffer's replacement policy, such as lru or pc-lru; a wrong name lists them all"},
    {OPTION(Ssd, buffer_accounting, OPTION_CHOICE, "sectors"), .choices = "sectors|pages",
     .help = "The room that a partly written unit takes in the buffer: that of its sectors, as in "
             "SSDSim, or that of a whole unit"},
    {OPTION(Ssd, buffer_reads, OPTION_SWITCH, "off"), .help = "The buffer also keeps what is read"},
    {OPTION(Ssd, buffer_flush, OPTION_CHOICE, "demand"), .choices = "demand|background",
     .help = "demand: a write waits for the evictions that it causes. background: the drive evicts "
             "ahead of need, and a write waits only when there is no room"},
    {OPTION(Ssd, flush_threshold, OPTION_SHARE, "50%"), .max = 1,
     .help = "Under buffer_flush = background, the share of the buffer that the policy may fill. "
             "The rest holds data on its way to flash"},
    {OPTION(Ssd, buffer_segment, OPTION_BYTES, "0"), .max = (double)GIB,
     .help = "Background flush gives room back in pieces of this size, so writes to a full buffer "
             "go in bursts; 0 gives it back unit by unit"},
    {OPTION(Ssd, buffer_segment_spread, OPTION_SHARE, "0"), .max = 1,
     .help = "The share of a piece's size that is drawn at random, exponentially"},
    {OPTION(Ssd, write_ack, OPTION_CHOICE, "transfer"), .choices = "transfer|program",
     .help = "When a write to flash counts as done: once its data has been transferred to the die, "
             "or once it is programmed"},
    {OPTION(Ssd, power_loss_protection, OPTION_SWITCH, "on"),
     .help = "With it, a flush is free. Without it, flushes and FUA writes wait for the flash"},
};

static const OptionTable *const parts[] = {&front_options,  &ftl_options,    &timing_options,
                                           &energy_options, &legacy_options, NULL};

const OptionTable ssd_options = {"SSD buffer", options, COUNT_OF(options), parts};

static void drop_buffer(Ssd *ssd, Config *config) {
    static const char *const keys[] = {"buffer_policy", "buffer_accounting", "buffer_reads",
                                       "buffer_flush",  "flush_threshold",   "buffer_segment"};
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
        config_no_effect(config, "buffer_segment", "buffer_flush is demand");
    }
    if (!ssd->buffer_segment || ssd->buffer_flush == FLUSH_ON_DEMAND) {
        config_no_effect(config, "buffer_segment_spread", "room does not come back in segments");
    }
    ssd->buffer_sees_misses = ssd->buffer && (ssd->buffer_reads || buffer_looks_ahead(ssd->buffer));
    return true;
}

static void front_is_empty(void *ssd) {
    idle_begin(&((Ssd *)ssd)->idle);
}

static bool read_options(Ssd *ssd, Sim *sim, Config *config) {
    Geometry geometry;
    if (!config_read(config, &ssd_options, ssd) ||
        !config_read(config, &energy_options, &ssd->power) || !legacy_check(config, &ssd_options) ||
        !geometry_read(&geometry, config) || !timing_read(&ssd->timing, config, &geometry) ||
        !ftl_init(&ssd->ftl, config, &geometry,
                  (Chips){timing_allows(&ssd->timing, COMMAND_MULTI_PLANE_PROGRAM),
                          ssd->timing.page_types},
                  sim->seed)) {
        return false;
    }
    ssd->config = config;
    ssd->unit_sectors = ssd->ftl.layout.unit_sectors;
    timing_settle(&ssd->timing, config, ssd->ftl.layout.program_pages, ssd->ftl.slc.exists);
    return front_init(
        &ssd->front, sim, config, ssd->unit_sectors,
        (FrontListener){ssd, ssd_execute, idle_has_tasks(&ssd->ftl) ? front_is_empty : NULL});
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
static Room room_for_writes(const Ssd *ssd, uint64_t seed) {
    const Ftl *const ftl = &ssd->ftl;
    const uint64_t kept = ssd->buffer ? ssd->buffer->capacity_sectors * SECTOR_BYTES : 0;
    const uint64_t batches = (uint64_t)ssd->writes.host_queue_count *
                             (ftl->separation.host_points + ftl->map_cache.is_in_flash);
    const uint64_t packing = batches * (ftl->layout.program_slots - 1);
    const uint64_t units =
        max_u64((ssd->dram_capacity - kept) / SECTOR_BYTES / ssd->unit_sectors, packing);
    return (Room){.units = units,
                  .segment = ssd->buffer_segment / SECTOR_BYTES / ssd->unit_sectors,
                  .largest_segment = max_u64(units - packing, 1),
                  .spread = ssd->buffer_segment_spread,
                  .sizes = random_seeded(seed, "buffer_segment")};
}

static void connect_flash(Ssd *ssd, Sim *sim) {
    Ftl *const ftl = &ssd->ftl;
    ssd->contents = sim->verify ? contents_create(sim->diag, &ftl->geometry) : NULL;
    ssd->durability = sim->verify && !ssd->power_loss_protection
                          ? durability_create(sim->diag, ftl, ssd->contents)
                          : NULL;
    ssd->flash = flash_create(&sim->events, sim->seed, &ftl->geometry, &ssd->timing, ssd->contents,
                              ftl->layout.plane_order,
                              (FlashListener){write_path_die_is_free, &ssd->writes});
    write_path_init(&ssd->writes, ftl, ssd->flash, &ssd->timing, &sim->events, sim->verify,
                    (WriteListener){&ssd->collector, collector_read_first, collector_run});
    read_path_init(&ssd->reads, ftl, ssd->flash, ssd->contents,
                   (ReadListener){collector_note_disturbed, &ssd->collector});
    translation_init(&ssd->translation, &ssd->reads, &sim->events);
    deferred_reads_init(ssd);
}

static void add_counters(Ssd *ssd, Sim *sim) {
    if (ssd->buffer) {
        sim_add_counters(sim, &ssd->buffer->counts, sizeof ssd->buffer->counts);
    }
    sim_add_counters(sim, &ssd->counters, sizeof ssd->counters);
    sim_add_counters(sim, &ssd->writeback.counters, sizeof ssd->writeback.counters);
    sim_add_counters(sim, &ssd->translation.flash_reads, sizeof ssd->translation.flash_reads);
    sim_add_counters(sim, &ssd->collector.counters, sizeof ssd->collector.counters);
    sim_add_counters(sim, &ssd->reads.counters, sizeof ssd->reads.counters);
    sim_add_counters(sim, &ssd->writes.counters, sizeof ssd->writes.counters);
    sim_add_counters(sim, &ssd->ftl.counters, sizeof ssd->ftl.counters);
    sim_add_counters(sim, &ssd->ftl.map_cache.counters, sizeof ssd->ftl.map_cache.counters);
    flash_add_counters(ssd->flash, sim);
}

bool ssd_build(Ssd *ssd, Sim *sim, Config *config) {
    if (!read_options(ssd, sim, config) || !create_buffer(ssd, config, sim->verify)) {
        return false;
    }
    connect_flash(ssd, sim);
    add_counters(ssd, sim);
    return true;
}

bool ssd_build_write_points(Ssd *ssd) {
    Sim *const sim = ssd->device.sim;
    const Separation *const separation = &ssd->ftl.separation;
    const TraceInfo *const trace = sim->trace;
    if (!ftl_start(&ssd->ftl, ssd->config, trace ? trace->handles : 0,
                   trace ? trace->stream_count : 0)) {
        return false;
    }
    if (separation->policy) {
        ssd->device.handles = separation->host_points;
        ssd->handles_are_named = !trace || trace->handles;
        ssd->frame_handles =
            ssd->buffer ? ARENA_ARRAY(sim->arena, uint32_t, ssd->buffer->table.frame_limit) : NULL;
        sim_add_counters(sim, separation->counters,
                         separation->host_points * sizeof(HandleCounters));
    }
    collector_init(&ssd->collector, &ssd->reads, &ssd->writes);
    idle_init(&ssd->idle, &ssd->collector, &ssd->front);
    waits_init(&ssd->waits, sim->arena, room_for_writes(ssd, sim->seed),
               (WaitListener){ssd, read_gc_clock, pad_batches, barrier_passed});
    writeback_init(&ssd->writeback, &ssd->collector, &ssd->waits, &ssd->translation,
                   ssd->write_ack);
    return true;
}
