/* Whatever is in flight, reads bring back the latest data, and the counts are an untimed LRU's. */
#include "hybrid/host_cache/host_cache.h"
#include "test/hybrid/race.h"

#include <stdio.h>
#include <string.h>

enum { MOST_PAGES = 16 };

typedef struct {
    uint32_t cache_pages;
    uint32_t page_sectors;
    uint64_t drive_sectors;
    uint32_t requests;
    uint32_t largest;
    const char *policy;
} Shape;

typedef struct {
    uint64_t page;
    bool dirty;
} Held;

typedef struct {
    Held held[MOST_PAGES]; /* least recently used first */
    uint32_t count;
    uint64_t hits, misses, reads, writebacks, forced;
} Model;

static Held take_out(Model *model, uint32_t at) {
    const Held held = model->held[at];
    memmove(model->held + at, model->held + at + 1, (--model->count - at) * sizeof held);
    return held;
}

static void model_page(Model *model, const Shape *shape, uint64_t page, Op op, bool whole) {
    uint32_t at = 0;
    while (at < model->count && model->held[at].page != page) {
        at++;
    }
    if (op == OP_TRIM) {
        if (at < model->count && whole) {
            take_out(model, at);
        }
        return;
    }
    Held held = {page, false};
    if (at < model->count) {
        held = take_out(model, at);
        model->hits++;
    } else {
        model->writebacks += model->count == shape->cache_pages && take_out(model, 0).dirty;
        model->reads += op == OP_READ || !whole;
        model->misses++;
    }
    held.dirty |= op == OP_WRITE;
    model->held[model->count++] = held;
}

static void model_clean(Model *model, Held *held) {
    model->writebacks += held->dirty;
    model->forced += held->dirty;
    held->dirty = false;
}

static void check_counts(const Race *race, const Shape *shape, const Results *results) {
    Model model = {0};
    const uint64_t size = shape->page_sectors;
    for (uint32_t i = 0; i < race->count; i++) {
        const Request *const request = &race->requests[i];
        const uint64_t end = request->sector + request->sectors;
        for (uint64_t page = request->sector / size; page * size < end; page++) {
            const bool whole = request->sector <= page * size &&
                               end >= min_u64((page + 1) * size, shape->drive_sectors);
            model_page(&model, shape, page, request->op, whole);
            if (request->fua) {
                model_clean(&model, &model.held[model.count - 1]);
            }
        }
        for (uint32_t at = 0; request->op == OP_FLUSH && at < model.count; at++) {
            model_clean(&model, &model.held[at]);
        }
    }
    CHECK_EQUAL(race_count(results, "host_cache.hits"), model.hits);
    CHECK_EQUAL(race_count(results, "host_cache.misses"), model.misses);
    CHECK_EQUAL(race_count(results, "host_cache.reads"), model.reads);
    CHECK_EQUAL(race_count(results, "host_cache.writebacks"), model.writebacks);
    CHECK_EQUAL(race_count(results, "host_cache.forced_writebacks"), model.forced);
}

static void run_shape(uint64_t seed, const Shape *shape) {
    char text[256];
    snprintf(text, sizeof text,
             "host_cache = %u; host_page = %u; host_policy = %s;"
             "ssd_read_cost = 1; ssd_write_cost = 3;",
             shape->cache_pages * shape->page_sectors * SECTOR_BYTES,
             shape->page_sectors * SECTOR_BYTES, shape->policy);
    check_context("seed %u: %s", (unsigned)seed, text);
    Race *const race = race_open(seed, text);
    Device *const below = &race_drive(race, shape->drive_sectors)->device;
    const Results *const results =
        race_run(race, host_cache_over(&race->sim, race->config, below, DRIVE_SSD), shape->requests,
                 shape->largest);
    if (strcmp(shape->policy, "lru") == 0) {
        check_counts(race, shape, results);
    }
}

static void note_streams(Device *device, Request *request) {
    CHECK_EQUAL(request->stream, request->sector / 8);
    ((RaceDrive *)device)->requests[request->op]++;
    request_finish_after(device->sim, request, 1);
}

static void ignore(Request *request) {
    (void)request;
}

/* Stream N writes part of page N, which the next stream evicts. */
static void test_write_backs_keep_their_stream(void) {
    static const DeviceOps ops = {.submit = note_streams};
    Race *const race = race_open(0, "host_cache = 4KiB; ssd_read_cost = 1; ssd_write_cost = 3;");
    race->sim.verify = false;
    RaceDrive *const below = race_drive(race, 24);
    below->device.ops = &ops;
    Device *const cache = host_cache_over(&race->sim, race->config, &below->device, DRIVE_SSD);
    CHECK(cache && device_start(cache));
    Request *const requests = ARENA_ARRAY(race->sim.arena, Request, 3);
    for (uint32_t i = 0; i < 3; i++) {
        requests[i] = (Request){
            .sector = UINT64_C(8) * i, .sectors = 1, .op = OP_WRITE, .stream = i, .done = ignore};
        device_submit(cache, &requests[i]);
    }
    CHECK(sim_drain(&race->sim));
    CHECK_EQUAL(below->requests[OP_WRITE], 2);
}

static void note_time(Request *request) {
    request->start_ns = ((const Sim *)request->owner)->events.now;
}

static void take_fixed_time(Device *device, Request *request) {
    static const uint64_t times[OP_KINDS] = {[OP_READ] = 100, [OP_WRITE] = 300, [OP_FLUSH] = 50};
    ((RaceDrive *)device)->requests[request->op]++;
    request_finish_after(device->sim, request, times[request->op] + (request->fua ? 20 : 0));
}

/* Worked out for two frames, over a drive on which FUA adds 20 ns to a write. */
static void test_flush_and_fua_timing(void) {
    static const DeviceOps ops = {.submit = take_fixed_time, .flush = take_fixed_time};
    static const struct {
        uint64_t sector;
        uint32_t sectors;
        Op op;
        bool fua;
        uint64_t latency;
    } script[] = {
        {8, 8, OP_WRITE, false, 1},         {0, 8, OP_WRITE, false, 1},
        {0, 0, OP_FLUSH, false, 300 + 50},  /* both pages in one write, then the drive's flush */
        {0, 0, OP_FLUSH, false, 50},        /* nothing is dirty */
        {0, 16, OP_READ, false, 1},         /* the pages stayed */
        {16, 1, OP_WRITE, true, 100 + 320}, /* the victim is clean; a fetch, then the write */
        {8, 8, OP_WRITE, false, 1},         {16, 8, OP_READ, false, 1},
        {40, 8, OP_WRITE, true, 300 + 320}, /* the victim's write-back is not forced */
        {0, 0, OP_FLUSH, false, 50}};
    Race *const race = race_open(
        0, "host_cache = 8KiB; host_hit_time = 1; ssd_read_cost = 1; ssd_write_cost = 3;");
    race->sim.verify = false;
    RaceDrive *const below = race_drive(race, 48);
    below->device.ops = &ops;
    Device *const cache = host_cache_over(&race->sim, race->config, &below->device, DRIVE_SSD);
    CHECK(cache && device_start(cache));
    for (size_t i = 0; i < COUNT_OF(script); i++) {
        check_context("request %zu", i);
        Request request = {.sector = script[i].sector,
                           .sectors = script[i].sectors,
                           .op = script[i].op,
                           .fua = script[i].fua,
                           .done = note_time,
                           .owner = &race->sim};
        const uint64_t start = race->sim.events.now;
        device_submit(cache, &request);
        CHECK(sim_drain(&race->sim));
        CHECK_EQUAL(request.start_ns - start, script[i].latency);
    }
    CHECK_EQUAL(below->requests[OP_WRITE], 4);
    CHECK_EQUAL(below->requests[OP_FLUSH], 3);
}

static void note_fill(Device *device, uint64_t sector, uint64_t sectors) {
    memset(((RaceDrive *)device)->holds + sector, true, sectors);
}

/* Sectors 9 to 17 lie in pages 1 and 2, and the drive ends within page 2. */
static void test_fill_covers_whole_pages(void) {
    static const DeviceOps ops = {.fill = note_fill};
    Race *const race = race_open(
        0, "host_cache = 8KiB; host_policy = opt; ssd_read_cost = 1; ssd_write_cost = 3;");
    RaceDrive *const below = race_drive(race, 20);
    below->device.ops = &ops;
    Device *const cache = host_cache_over(&race->sim, race->config, &below->device, DRIVE_SSD);
    CHECK(cache && cache->ops->fill && race->sim.looks_ahead);
    cache->ops->fill(cache, 9, 9);
    for (uint32_t sector = 0; sector < 20; sector++) {
        CHECK_EQUAL(below->holds[sector], sector >= 8);
    }
}

/* A program that submits its own requests gives the cache no trace to look at. */
static void test_refusals_without_a_trace(void) {
    static const char *const cases[] = {"host_cache = 10%;",
                                        "host_cache = 1MiB; host_policy = opt;"};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Race *const race = race_open(0, cases[i]);
        Device *const below = &race_drive(race, 8)->device;
        Device *const cache = host_cache_over(&race->sim, race->config, below, DRIVE_SSD);
        CHECK(cache && !device_start(cache));
        CHECK_CONTAINS(race->sim.diag->error, "without a trace");
    }
}

int main(void) {
    test_write_backs_keep_their_stream();
    test_flush_and_fua_timing();
    test_fill_covers_whole_pages();
    test_refusals_without_a_trace();
    static const uint32_t page_sectors[] = {1, 3, 8, 16, 128};
    static const char *const policies[] = {"lru", "lru", "lru", "tl", "lirs", "opt", "cfdc", "arc"};
    for (uint64_t seed = 0; seed < 150; seed++) {
        Random random = random_seeded(seed, "shape");
        const uint32_t page = page_sectors[seed % COUNT_OF(page_sectors)];
        run_shape(seed, &(Shape){.cache_pages = 1U << random_below(&random, 5),
                                 .page_sectors = page,
                                 .drive_sectors = 1 + random_below(&random, UINT64_C(40) * page),
                                 .requests = 500,
                                 .largest = page * (1 + (uint32_t)random_below(&random, 10)),
                                 .policy = policies[random_below(&random, COUNT_OF(policies))]});
    }
    /* Requests of more pages than the cache takes on at once. */
    run_shape(1, &(Shape){16, 2, 200001, 12, 100000, "lru"});
    return 0;
}
