/* The host cache: a database's buffer pool, as the flash-aware replacement papers model it. A miss
 * evicts if it must, writes a dirty victim back, and then fetches, unless a write covers the page.
 * This file is the untimed half, so its counts do not depend on what is in flight.
 * Left out: read-ahead, background cleaning, and a flush at the end that the trace lacks. */
#include "hybrid/host_cache/host_cache.h"

#include "buffer/report.h"
#include "hybrid/host_cache/backing.h"
#include "hybrid/host_cache/dirty.h"
#include "hybrid/host_cache/footprint.h"

/* Without a cache, every page passes through this frame. */
enum { PASSING_FRAME = 0 };

typedef struct {
    uint64_t sector;
    uint32_t sectors;
    Op op;
} Foreseen;

/* In pages. */
typedef struct {
    uint64_t hits;
    uint64_t misses;
    uint64_t reads;
    uint64_t writebacks;
    uint64_t forced; /* of those, by a flush or FUA */
} Counts;

typedef struct {
    Device device;
    DeviceOps ops;
    Config *config;
    Backing *backing;
    HostCacheSize size;
    HostCacheService service;

    PageFootprint footprint;
    bool looks_ahead;
    Foreseen *foreseen; /* kept for the policy, which is made once the size is known */
    uint64_t foreseen_count;

    Buffer *buffer;   /* NULL until the start, and when nothing is kept */
    uint32_t *owners; /* by frame, the stream that brought its page in; NULL if there is one */
    uint8_t *handles; /* by frame, the placement handle of its last write; NULL if none is named */
    CacheIo *io;
    DirtyList dirty;
    RequestQueue waiting;
    uint64_t warming; /* requests of the warm-up that are waiting or current */
    Request *current; /* being cut into pages */
    PageSpan span;    /* its next page */
    Counts counts;
    CacheParts parts;
} HostCache;

static Buffer *create_buffer(const HostCache *cache, uint64_t pages) {
    const BufferSetup setup = {.capacity_sectors = pages * cache->size.page_sectors,
                               .page_sectors = cache->size.page_sectors,
                               .read_cost = cache->backing->costs.read,
                               .write_cost = cache->backing->costs.write,
                               .policy_key = "host_policy",
                               .policy = cache->service.host_policy};
    return buffer_create(cache->config, &setup);
}

/* The sectors of `page` that the device has. */
static uint32_t page_extent(const HostCache *cache, uint64_t page) {
    const uint32_t page_sectors = cache->size.page_sectors;
    return (uint32_t)min_u64(page_sectors, cache->device.sectors - page * page_sectors);
}

static bool covers(const HostCache *cache, const PageSpan *span) {
    return span->count == page_extent(cache, span->page);
}

static void survey_pages(HostCache *cache, const Request *request, Op op, uint64_t first,
                         uint64_t last) {
    const uint32_t page_sectors = cache->size.page_sectors;
    const Request whole = {.sector = first * page_sectors,
                           .sectors =
                               (uint32_t)(last - first) * page_sectors + page_extent(cache, last),
                           .op = op,
                           .stream = request->stream};
    cache->backing->ops->survey(cache->backing, &whole);
}

static void survey(Device *device, const Request *request) {
    HostCache *const cache = (HostCache *)device;
    if (request->op == OP_TRIM) {
        cache->backing->ops->survey(cache->backing, request);
        return;
    }
    const uint32_t page_sectors = cache->size.page_sectors;
    const PageSpan first = span_first(request->sector, request->sectors, page_sectors);
    const PageSpan end = span_first(request->sector + request->sectors - 1, 1, page_sectors);
    if (request->op == OP_WRITE && !covers(cache, &first)) {
        survey_pages(cache, request, OP_READ, first.page, first.page);
    }
    if (request->op == OP_WRITE && first.after && end.first + 1 < page_extent(cache, end.page)) {
        survey_pages(cache, request, OP_READ, end.page, end.page);
    }
    survey_pages(cache, request, request->op, first.page, end.page);

    if (cache->size.space.share > 0 || cache->backing->needs_footprint) {
        page_footprint_add(&cache->footprint, first.page, (uint32_t)(end.page - first.page + 1));
    }
    if (cache->looks_ahead) {
        ARENA_GROW(device->sim->arena, cache->foreseen, cache->foreseen_count + 1);
        cache->foreseen[cache->foreseen_count++] =
            (Foreseen){request->sector, request->sectors, request->op};
    }
}

static void fill(Device *device, uint64_t sector, uint64_t sectors) {
    const HostCache *const cache = (const HostCache *)device;
    const uint32_t page_sectors = cache->size.page_sectors;
    const uint64_t first = sector - sector % page_sectors;
    const uint64_t end =
        min_u64(divide_up(sector + sectors, page_sectors) * page_sectors, device->sectors);
    Device *const drive = cache->backing->drives[0];
    drive->ops->fill(drive, first, end - first);
}

static void evict(HostCache *cache, uint32_t frame, uint64_t page, bool dirty) {
    cache->counts.writebacks += dirty;
    cache->backing->ops->evict(cache->backing, frame, page, dirty);
}

/* A device that tells streams apart must see a write-back as its owner's, whoever caused it. */
static void act_for_owner(HostCache *cache, uint32_t frame) {
    cache_io_set_owner(cache->io, cache->owners ? cache->owners[frame] : 0,
                       cache->handles ? cache->handles[frame] : 0);
}

/* Whether the frame was free of other work, so that only this write-back stands in the way. */
static bool evict_victim(HostCache *cache) {
    const uint32_t victim = buffer_evict(cache->buffer);
    const Frame *const frame = &cache->buffer->table.frames[victim];
    const bool was_idle = !cache_io_busy(cache->io, victim);
    act_for_owner(cache, victim);
    evict(cache, victim, frame->page, frame->dirty);
    cache_io_set_owner(cache->io, cache->current->stream, cache->current->handle);
    return was_idle;
}

static uint32_t without_waiting(HostCache *cache, uint32_t frame) {
    if (cache_io_busy(cache->io, frame)) {
        cache_io_renew(cache->io, frame);
    }
    return frame;
}

/* The page takes over its victim's frame, and waits for its write-back. A real pool would pass over
 * a frame that other requests keep busy. That would make the counts depend on time, so here the
 * victim leaves all the same, and the page takes spare memory. */
static uint32_t take_frame(HostCache *cache, uint64_t page, Op op) {
    Buffer *const buffer = cache->buffer;
    if (!buffer) {
        return without_waiting(cache, PASSING_FRAME);
    }
    buffer_miss(buffer, page);
    const bool follows_victim = !buffer_has_room(buffer) && evict_victim(cache);
    const uint32_t frame = buffer_insert(buffer, page, mask_first(cache->size.page_sectors), op);
    if (!follows_victim) {
        without_waiting(cache, frame);
    }
    if (cache->owners) {
        cache->owners[frame] = cache->current->stream;
    }
    return frame;
}

static uint32_t miss(HostCache *cache, const PageSpan *span, Op op) {
    const uint32_t frame = take_frame(cache, span->page, op);
    const bool fetched = op == OP_READ || !covers(cache, span);
    const Place place = cache->backing->ops->miss(cache->backing, frame, span->page, op, fetched);
    if (fetched) {
        cache_io_transfer(cache->io, frame, OP_READ, place, TRANSFER_PLAIN);
    }
    cache->counts.misses++;
    cache->counts.reads += fetched;
    return frame;
}

static void hit(HostCache *cache, uint32_t frame, Op op) {
    cache->counts.hits++;
    buffer_hit(cache->buffer, frame, MASK_NONE, op);
    if (cache->backing->ops->hit) {
        cache->backing->ops->hit(cache->backing, frame, op);
    }
}

static uint32_t find(const HostCache *cache, uint64_t page) {
    return cache->buffer ? buffer_find(cache->buffer, page) : NO_INDEX;
}

static void clean(HostCache *cache, uint32_t frame) {
    cache->counts.writebacks++;
    cache->counts.forced++;
    cache->backing->ops->clean(cache->backing, frame, cache->buffer->table.frames[frame].page);
    buffer_clean(cache->buffer, frame);
}

static void access_page(HostCache *cache, const PageSpan *span, Op op) {
    uint32_t frame = find(cache, span->page);
    if (frame == NO_INDEX) {
        frame = miss(cache, span, op);
    } else {
        hit(cache, frame, op);
    }
    cache_io_access(cache->io, frame, span);
    if (cache->handles && op == OP_WRITE) {
        cache->handles[frame] = cache->current->handle;
    }
    const bool forced = op == OP_WRITE && cache->current->fua;
    cache_io_set_fua(cache->io, forced);
    if (!cache->buffer) {
        cache->counts.forced += forced;
        evict(cache, frame, span->page, op == OP_WRITE);
    } else if (forced) {
        clean(cache, frame);
    } else if (op == OP_WRITE) {
        dirty_list_add(&cache->dirty, frame);
    }
    cache_io_set_fua(cache->io, false);
}

static void trim_page(HostCache *cache, const PageSpan *span) {
    const uint32_t frame = find(cache, span->page);
    if (frame != NO_INDEX && covers(cache, span)) {
        buffer_set_present(cache->buffer, frame, MASK_NONE);
    } else if (frame != NO_INDEX) {
        cache_io_access(cache->io, frame, span);
    }
    cache->backing->ops->trim(cache->backing, span);
}

/* The warm-up may have ended while its last requests waited their turn. They must not count. */
static void close_request(HostCache *cache) {
    cache->current = NULL;
    cache_io_close(cache->io);
    if (cache->warming && --cache->warming == 0 && !cache->device.sim->warming) {
        cache->counts = (Counts){0};
        if (cache->buffer) {
            cache->buffer->counts = (BufferCounts){0};
        }
        if (cache->backing->ops->clear_counts) {
            cache->backing->ops->clear_counts(cache->backing);
        }
    }
}

static void open_request(HostCache *cache) {
    Request *const next = cache->current = request_queue_pop(&cache->waiting);
    if (next->op == OP_FLUSH) {
        dirty_list_sort(&cache->dirty);
    } else {
        cache->span = span_first(next->sector, next->sectors, cache->size.page_sectors);
    }
    cache_io_open(cache->io, next);
}

/* These two deal with the current request's next page. False if there are no more. */
static bool flush_next(HostCache *cache) {
    const uint32_t frame = dirty_list_take(&cache->dirty);
    if (frame != NO_INDEX) {
        act_for_owner(cache, frame);
        clean(cache, frame);
    }
    return cache->dirty.count > 0;
}

static bool serve_next(HostCache *cache) {
    if (cache->current->op == OP_TRIM) {
        trim_page(cache, &cache->span);
    } else {
        access_page(cache, &cache->span, cache->current->op);
    }
    span_next(&cache->span, cache->size.page_sectors);
    return cache->span.count > 0;
}

/* Takes the waiting requests in order, page by page, for as long as there is room for steps. */
static void resume(void *context) {
    HostCache *const cache = context;
    while ((cache->current || cache->waiting.head) && !cache_io_crowded(cache->io)) {
        if (!cache->current) {
            open_request(cache);
        }
        if (!(cache->current->op == OP_FLUSH ? flush_next(cache) : serve_next(cache))) {
            close_request(cache);
        }
    }
}

static void submit(Device *device, Request *request) {
    HostCache *const cache = (HostCache *)device;
    cache->warming += device->sim->warming;
    request_queue_push(&cache->waiting, request);
    resume(cache);
    cache_io_flush(cache->io);
}

static void prefetch(Device *device, uint64_t sector) {
    const HostCache *const cache = (const HostCache *)device;
    if (cache->buffer) {
        buffer_prefetch(cache->buffer, span_first(sector, 1, cache->size.page_sectors).page);
    }
}

static uint64_t kept_pages(const HostCache *cache) {
    return cache->buffer ? cache->buffer->table.capacity : 0;
}

static bool start_buffer(HostCache *cache) {
    Sim *const sim = cache->device.sim;
    if (!sim->trace && cache->size.space.share > 0) {
        return config_refuse(cache->config, "host_cache",
                             "without a trace there is no footprint to share; give a size");
    }
    if (!sim->trace && cache->looks_ahead) {
        return config_refuse(cache->config, "host_policy",
                             "without a trace there is no future to look at; choose another");
    }
    cache->buffer = create_buffer(cache, host_cache_pages(&cache->size, cache->footprint.pages));
    if (!cache->buffer) {
        return false;
    }
    if (!sim->trace || sim->trace->stream_count > 1) {
        cache->owners = ARENA_ARRAY(sim->arena, uint32_t, cache->buffer->table.frame_limit);
    }
    if (!sim->trace || sim->trace->handles > 0) {
        cache->handles = ARENA_ARRAY(sim->arena, uint8_t, cache->buffer->table.frame_limit);
    }
    sim_add_counters(sim, &cache->buffer->counts, sizeof cache->buffer->counts);
    dirty_list_init(&cache->dirty, sim->arena, cache->buffer);
    cache->buffer->table.repeats = sim->repeats;
    for (uint64_t i = 0; i < cache->foreseen_count; i++) {
        const Foreseen *const next = &cache->foreseen[i];
        buffer_foresee(cache->buffer, next->sector, next->sectors, next->op);
    }
    arena_release(sim->arena, cache->foreseen);
    return true;
}

static bool start(Device *device) {
    HostCache *const cache = (HostCache *)device;
    Backing *const backing = cache->backing;
    if (host_cache_wanted(&cache->size) && !start_buffer(cache)) {
        return false;
    }
    CacheIoSetup setup = {.page_sectors = cache->size.page_sectors,
                          .hit_ns = cache->service.host_hit_time,
                          .page_by_page = drives_are_flat(cache->config),
                          .keeps_nothing = !cache->buffer,
                          .parts = cache->parts,
                          .resume = resume,
                          .cache = cache,
                          .served = backing->ops->served,
                          .context = backing};
    for (uint32_t i = 0; i < CACHE_DRIVES && backing->drives[i]; i++) {
        setup.drives[i] = backing->drives[i];
        if (!device_start(backing->drives[i])) {
            return false;
        }
    }
    const CacheShape shape = {.frames = cache->buffer ? cache->buffer->table.frame_limit : 1,
                              .pages = kept_pages(cache),
                              .footprint_pages = cache->footprint.pages};
    backing->io = cache->io = cache_io_create(device->sim, &setup, shape.frames);
    return !backing->ops->start || backing->ops->start(backing, &shape);
}

/* Over two drives one cost ratio says little, and the backing gives the I/O in its place. */
static void summarise(const HostCache *cache, Results *results) {
    if (!cache->buffer) {
        results_line(results, "Host cache", "none: all {misses} page accesses are misses");
    } else if (cache->backing->drives[1]) {
        results_line(results, "Host cache",
                     "{pages} pages: {hit_ratio} hits, {misses} misses, {writebacks} write-backs");
    } else {
        results_line(results, "Host cache", "{pages} pages: {hit_ratio} hits, {misses} misses");
        results_line(results, "",
                     "{reads} reads, {writebacks} write-backs, I/O cost {io_cost}; {dirty_pages} "
                     "still dirty");
    }
    if (cache->counts.forced) {
        results_line(results, "", "flushes and FUA forced {forced_writebacks} write-backs");
    }
}

static const BufferAdvice advice = {
    .to_evict = "policies differ in a host_cache that is smaller than the trace's footprint",
    .for_partial_pages =
        "the host cache holds only whole pages; try it as the SSD's buffer_policy"};

static void report_counts(const HostCache *cache, Results *results) {
    const Counts *const counts = &cache->counts;
    const DriveCosts *const costs = &cache->backing->costs;
    const Buffer *const buffer = cache->buffer;
    const char *const outer = results_enter(results, "host_cache");
    results_count(results, "pages", UNIT_NONE, kept_pages(cache));
    results_count(results, "hits", UNIT_NONE, counts->hits);
    results_count(results, "misses", UNIT_NONE, counts->misses);
    results_ratio(results, "hit_ratio", UNIT_SHARE, (double)counts->hits,
                  (double)(counts->hits + counts->misses));
    results_count(results, "reads", UNIT_NONE, counts->reads);
    results_count(results, "writebacks", UNIT_NONE, counts->writebacks);
    results_count(results, "forced_writebacks", UNIT_NONE, counts->forced);
    results_count(results, "dirty_pages", UNIT_NONE, buffer ? buffer_dirty_pages(buffer) : 0);
    results_ratio(results, "cost_ratio", UNIT_NONE, costs->write, costs->read);
    results_real(results, "io_cost", UNIT_NONE,
                 (double)counts->reads + (double)counts->writebacks * (costs->write / costs->read));
    summarise(cache, results);
    if (buffer) {
        buffer_report(buffer, &advice, results);
    }
    results_leave(results, outer);
}

static void report(const Device *device, Results *results) {
    const HostCache *const cache = (const HostCache *)device;
    const Backing *const backing = cache->backing;
    report_counts(cache, results);
    if (backing->ops->report) {
        backing->ops->report(backing, results);
    }
    for (uint32_t i = 0; i < CACHE_DRIVES && backing->drives[i]; i++) {
        device_report(backing->drives[i], results);
    }
}

static bool audit(const Device *device) {
    const HostCache *const cache = (const HostCache *)device;
    Diag *const diag = device->sim->diag;
    if (cache->waiting.head || !cache_io_idle(cache->io)) {
        return diag_failed(diag, "verify: the host cache has work left that nothing will finish");
    }
    return (!cache->buffer || buffer_audit(cache->buffer, diag)) &&
           (!cache->backing->ops->audit || cache->backing->ops->audit(cache->backing));
}

static void watch(Device *device, Probe *probe) {
    ((HostCache *)device)->parts = cache_parts_add(probe);
}

static const DeviceOps ops = {.survey = survey,
                              .start = start,
                              .submit = submit,
                              .flush = submit,
                              .prefetch = prefetch,
                              .report = report,
                              .audit = audit,
                              .watch = watch};

/* A share needs the footprint, and a hybrid its pages, so those take a fill as reads in the survey.
 */
static bool passes_fill(const HostCache *cache) {
    Device *const *const drives = cache->backing->drives;
    return !drives[1] && drives[0]->ops->fill && !(cache->size.space.share > 0);
}

/* The size may have to wait for the trace, but a bad policy should be refused at once. */
static bool read_service(HostCache *cache) {
    if (!host_cache_service_read(cache->config, &cache->service)) {
        return false;
    }
    const Buffer *const trial = create_buffer(cache, 1);
    cache->looks_ahead = trial && buffer_looks_ahead(trial);
    return trial != NULL;
}

Device *host_cache_create(Sim *sim, Config *config, const HostCacheSize *size, Backing *backing) {
    HostCache *const cache = ARENA_NEW(sim->arena, HostCache);
    *cache = (HostCache){.config = config, .backing = backing, .size = *size};
    if (host_cache_wanted(size) && !read_service(cache)) {
        return NULL;
    }
    sim->looks_ahead |= cache->looks_ahead;
    cache->ops = ops;
    cache->ops.fill = passes_fill(cache) ? fill : NULL;
    device_init(&cache->device, sim, &cache->ops, backing->drives[0]->sectors);
    cache->device.separates_streams = backing->drives[0]->separates_streams;
    index_map_init(&cache->footprint.groups, sim->arena);
    sim_add_counters(sim, &cache->counts, sizeof cache->counts);
    return &cache->device;
}
