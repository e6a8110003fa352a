#include "ssd/ssd.h"

#include "ftl/aging.h"
#include "ftl/survey.h"
#include "ssd/cause.h"
#include "ssd/drive.h"

/* A trace may say that it was recorded on an empty drive. */
RARELY_CALLED static void heed_empty_start(Ssd *ssd) {
    if (config_source(ssd->config, "initial_data") != SOURCE_OVERRIDE) {
        ssd->ftl.initial_data = INITIAL_NONE;
        config_derived(ssd->config, "initial_data", "none");
    }
}

RARELY_CALLED static void begin_survey(Ssd *ssd) {
    const TraceInfo *const trace = ssd->device.sim->trace;
    if (trace && trace->starts_empty) {
        heed_empty_start(ssd);
    }
    for (Op op = OP_READ; op <= OP_TRIM; op++) {
        ssd->surveys[op] = survey_looks_at(&ssd->ftl, op);
        ssd->device.skips_survey[op] = !ssd->surveys[op] && !ssd->buffer_sees_misses;
    }
    ssd->is_surveying = true;
}

static void survey(Device *device, const Request *request) {
    Ssd *const ssd = (Ssd *)device;
    if (RARELY(!ssd->is_surveying)) {
        begin_survey(ssd);
    }
    if (RARELY(ssd->buffer_sees_misses)) {
        buffer_foresee(ssd->buffer, request->sector, request->sectors, request->op);
    }
    if (ssd->surveys[request->op]) {
        survey_add_request(&ssd->ftl, request->sector, request->sectors);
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
    if (!ssd_build_write_points(ssd)) {
        return false;
    }
    aging_apply(&ssd->ftl, sim->diag);
    if (!sim->trace) {
        ftl_prepare_gc(&ssd->ftl); /* later, it could hold up a program that runs in real time */
    }
    ssd->at_start = ftl_census(&ssd->ftl);
    for (uint32_t group = 0; ssd->contents && group < ssd->ftl.layout.groups; group++) {
        for (uint32_t block = 0; block < ssd->ftl.groups[group].never_used; block++) {
            preprogram(ssd, group, block);
        }
    }
    collector_check_all(&ssd->collector);
    flash_dispatch(ssd->flash);
    idle_begin(&ssd->idle);
    return diag_ok(sim->diag);
}

static void submit(Device *device, Request *request) {
    Ssd *const ssd = (Ssd *)device;
    if (RARELY(ssd->front.listener.idle)) {
        idle_end(&ssd->ftl);
    }
    front_submit(&ssd->front, request);
}

static void prefetch(Device *device, uint64_t sector) {
    Ssd *const ssd = (Ssd *)device;
    const uint64_t unit = span_first(sector, 1, ssd->unit_sectors).page;
    if (unit >= ssd->ftl.logical_units) {
        return; /* the request will be moved to fit */
    }
    if (ssd->buffer) {
        buffer_prefetch_index(ssd->buffer, unit);
    }
    map_prefetch(&ssd->ftl.map, (uint32_t)unit);
    uint32_t *const earlier = &ssd->announced[ssd->announcements++ % COUNT_OF(ssd->announced)];
    memory_prefetch(map_peek(&ssd->ftl.map, *earlier));
    *earlier = (uint32_t)unit;
}

static bool audit(const Device *device) {
    const Ssd *const ssd = (const Ssd *)device;
    Diag *const diag = device->sim->diag;
    IndexMap packing;
    index_map_init(&packing, diag->arena);
    writeback_list_packing(&ssd->writeback, &packing);
    if (ssd->writeback.newest.count != packing.count || !front_is_idle(&ssd->front) ||
        !flash_is_quiet(ssd->flash) || ssd->writes.host_queues->head) {
        return diag_failed(diag, "verify: the SSD went quiet with work still queued");
    }
    return ftl_audit(&ssd->ftl, &packing, diag) &&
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
    front_watch(&ssd->front, probe, name, flash_watch(ssd->flash, activity, name, ssd_cause_of));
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

Device *ssd_create(Sim *sim, Config *config) {
    Ssd *const ssd = ARENA_NEW(sim->arena, Ssd);
    if (!ssd_build(ssd, sim, config)) {
        return NULL;
    }
    ssd->has_afterwork = ssd->ftl.map_cache.map_cache || ssd->buffer_flush == FLUSH_IN_BACKGROUND ||
                         !ssd->power_loss_protection;
    device_init(&ssd->device, sim, &ops, (uint64_t)ssd->ftl.logical_units * ssd->unit_sectors);
    ssd->device.depth = ssd->front.slots;
    sim->looks_ahead |= ssd->buffer && buffer_looks_ahead(ssd->buffer);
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
