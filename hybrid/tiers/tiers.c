/* `storage = tiers`: a partitioned cache over three drives, shared by applications that each ask
 * for a mean latency. After Malichenko, "Heuristic Algorithm for Calculating the Size of Tiers in a
 * Hierarchical Storage System" (2015). model.h maps the folder.
 *
 * Left out: several drives in a level, prefetching, and the cost of keeping the map. */
#include "hybrid/tiers/tiers.h"

#include "hybrid/tiers/model.h"

/* The search of `optimal` recurses once for each. */
enum { MAX_APPS = 8192 };

/* A recording of served tiers must replay as it was served, when nothing was known ahead. */
static bool starts_as_served(const Tiers *tiers) {
    const TraceInfo *const trace = tiers->device.sim->trace;
    const Amount *const sizes = tiers->setup.options.sizes;
    return trace->starts_empty && trace->stream_count == 1 &&
           sizes[0].share + sizes[1].share + sizes[2].share == 0;
}

/* Until start(), app_of_stream only marks the streams that were seen. */
static void survey(Device *device, const Request *request) {
    Tiers *const tiers = (Tiers *)device;
    const uint32_t block_sectors = tiers->setup.block_sectors;
    if (starts_as_served(tiers)) {
        return;
    }
    if (!tiers->app_of_stream) {
        tiers->app_of_stream =
            ARENA_ARRAY(device->sim->arena, uint32_t, device->sim->trace->stream_count);
    }
    tiers->app_of_stream[request->stream] = 1;
    for (PageSpan span = span_first(request->sector, request->sectors, block_sectors);
         span.count && request->op != OP_TRIM && tiers->index.count <= MAX_TIER_BLOCKS;
         span_next(&span, block_sectors)) {
        if (index_map_get(&tiers->index, span.page) == NO_INDEX) {
            index_map_put(&tiers->index, span.page, request->stream);
        }
    }
}

static void reserve_apps(Tiers *tiers, uint32_t count) {
    Arena *const arena = tiers->device.sim->arena;
    tiers->app_count = tiers->sizing.count = count;
    tiers->apps = ARENA_ARRAY(arena, App, count);
    tiers->sizing.demands = tiers->demands = ARENA_ARRAY(arena, Demand, count);
    tiers->sizing.shares = ARENA_ARRAY(arena, Shares, count);
    if (tiers->setup.policy->pools) {
        tiers->pool = ARENA_NEW(arena, Partition);
        *tiers->pool = (Partition){.shares = &tiers->sizing.sizes, .lru = LIST_EMPTY};
    }
}

/* Returns whether it has a target of its own. */
static bool add_app(Tiers *tiers, uint32_t index, uint64_t device) {
    tiers->apps[index] = (App){.device = device,
                               .own = {.shares = &tiers->sizing.shares[index], .lru = LIST_EMPTY},
                               .stack.arena = tiers->device.sim->arena};
    bool own = false;
    Demand *const demand = &tiers->demands[index];
    demand->target = (double)tier_setup_target(&tiers->setup, device, &own);
    for (uint32_t level = 0; level < LEVELS; level++) {
        demand->costs[level] = tiers->setup.costs[level].read;
    }
    return own;
}

static bool gather_apps(Tiers *tiers) {
    Arena *const arena = tiers->device.sim->arena;
    const TraceInfo *const trace = tiers->device.sim->trace;
    Keyed *const streams = ARENA_ARRAY(arena, Keyed, trace->stream_count);
    uint32_t count = 0;
    for (uint32_t i = 0; i < trace->stream_count; i++) {
        if (tiers->app_of_stream[i]) {
            streams[count++] = (Keyed){(double)trace->streams[i].id, i};
        }
    }
    if (count > MAX_APPS) {
        return diag_bad_input(tiers->device.sim->diag,
                              "%s: %u devices, and tiers take %d applications; replay fewer",
                              trace->name, count, MAX_APPS);
    }
    sort_keyed(streams, count);
    reserve_apps(tiers, count);
    uint32_t own_targets = 0;
    for (uint32_t i = 0; i < count; i++) {
        tiers->app_of_stream[streams[i].app] = i;
        own_targets += add_app(tiers, i, trace->streams[streams[i].app].id);
    }
    if (own_targets == count &&
        config_source(tiers->setup.config, "tier_target") == SOURCE_OVERRIDE) {
        config_no_effect(tiers->setup.config, "tier_target", "every application has its own");
    }
    arena_release(arena, streams);
    return true;
}

/* Without a survey there is one application, whose blocks start on the last level as they come. */
static void adopt_lone_app(Tiers *tiers) {
    reserve_apps(tiers, 1);
    add_app(tiers, 0, 0);
    tiers->device.sectors =
        tier_drive_blocks(&tiers->setup, LAST_LEVEL) * tiers->setup.block_sectors;
}

static bool start(Device *device) {
    Tiers *const tiers = (Tiers *)device;
    Config *const config = tiers->setup.config;
    if (!tiers->app_of_stream) {
        adopt_lone_app(tiers);
    }
    if (tiers->index.count > MAX_TIER_BLOCKS) {
        return config_refuse(config, "tier_block", "the trace touches too many of these; raise it");
    }
    if ((tiers->app_of_stream && !gather_apps(tiers)) || !homes_gather(tiers) ||
        !tier_setup_sizes(&tiers->setup, tiers->block_count, &tiers->sizing)) {
        return false;
    }
    sizing_start(&tiers->sizing);
    homes_start(tiers);
    monitor_start(tiers);
    for (uint32_t level = 1; level < LEVELS; level++) {
        if (!device_start(tiers->setup.drives[level])) {
            return false;
        }
    }
    return true;
}

static void submit(Device *device, Request *request) {
    monitor_touch((Tiers *)device);
    tier_cache_submit((Tiers *)device, request);
}

static void flush(Device *device, Request *request) {
    tier_cache_flush((Tiers *)device, request);
}

static void watch(Device *device, Probe *probe) {
    ((Tiers *)device)->parts = cache_parts_add(probe);
}

static const DeviceOps ops = {.survey = survey,
                              .start = start,
                              .submit = submit,
                              .flush = flush,
                              .report = tiers_report,
                              .audit = tiers_audit,
                              .watch = watch};

Device *tiers_create(Sim *sim, Config *config) {
    Tiers *const tiers = ARENA_NEW(sim->arena, Tiers);
    tiers->sizing.arena = sim->arena;
    if (!tier_setup_read(&tiers->setup, sim, config, &tiers->sizing)) {
        return NULL;
    }
    device_init(&tiers->device, sim, &ops, DEVICE_UNBOUNDED);
    tiers->device.separates_streams = true;
    index_map_init(&tiers->index, sim->arena);
    tier_cache_init(tiers, monitor_record);
    mover_init(tiers);
    sim_add_counters(sim, &tiers->counters, sizeof tiers->counters);
    return &tiers->device;
}
