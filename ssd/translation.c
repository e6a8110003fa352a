#include "ssd/translation.h"

void translation_init(Translation *translation, ReadPath *reads, Events *events) {
    Ftl *const ftl = reads->ftl;
    *translation = (Translation){.ftl = ftl, .reads = reads, .events = events};
    index_map_init(&translation->loading, ftl->arena);
    if (reads->contents) {
        translation->scratch = ARENA_ARRAY(ftl->arena, Stamp, ftl->layout.unit_sectors);
    }
}

static MapLoad *take_load(Translation *translation, uint32_t page) {
    MapLoad *load = translation->unused;
    if (load) {
        translation->unused = load->next_unused;
    } else {
        load = ARENA_NEW(translation->ftl->arena, MapLoad);
        load->index = translation->load_count++;
        ARENA_GROW(translation->ftl->arena, translation->loads, translation->load_count);
        translation->loads[load->index] = load;
    }
    *load = (MapLoad){.translation = translation,
                      .number = ++translation->started,
                      .page = page,
                      .index = load->index};
    return load;
}

static void end_load(MapLoad *load) {
    for (MapWaiter *waiter = load->head; waiter;) {
        waiter = waiter->resume(waiter);
    }
    load->next_unused = load->translation->unused;
    load->translation->unused = load;
}

static void page_is_read(FlashOp *op) {
    MapLoad *const load = page_read_owner(op);
    page_read_end(op);
    if (--load->reading == 0) {
        index_map_remove(&load->translation->loading, load->page);
        end_load(load);
    }
}

bool translation_is_loading(const FlashOp *op) {
    return op->done == page_is_read;
}

/* A newer copy that is still on its way to flash is not looked for: the old one takes as long. */
static MapLoad *read_page(Translation *translation, uint32_t page) {
    Ftl *const ftl = translation->ftl;
    MapLoad *const load = take_load(translation, page);
    const uint32_t unit = ftl->map_cache.first_unit + page;
    const Mapping *const mapping = map_peek(&ftl->map, unit);
    Reader reader = {.done = page_is_read, .owner = load, .is_in_order = true};
    read_path_add(translation->reads, &reader,
                  &(UnitRead){.slot = ftl_locate(ftl, mapping, unit),
                              .is_scattered = ftl_is_scattered(ftl, mapping),
                              .count = ftl->layout.unit_sectors,
                              .moved = ftl->map.whole_unit,
                              .wanted = ftl->map.whole_unit,
                              .to = translation->scratch});
    load->reading = read_path_close(translation->reads, &reader);
    translation->flash_reads += load->reading;
    ftl->map_cache.counters.reads++;
    index_map_put(&translation->loading, page, load->index);
    return load;
}

static void fetched(void *context) {
    MapLoad *const load = context;
    Translation *const translation = load->translation;
    translation->fetch = translation->fetch == load ? NULL : translation->fetch;
    end_load(load);
    flash_dispatch(translation->reads->flash);
}

static MapLoad *fetch_from_host(Translation *translation) {
    Events *const events = translation->events;
    if (!translation->fetch || translation->fetch_ns != events->now) {
        translation->fetch = take_load(translation, NO_INDEX);
        translation->fetch_ns = events->now;
        events_after(events, translation->ftl->map_cache.t_host_memory, fetched,
                     translation->fetch);
    }
    return translation->fetch;
}

/* A write that hits in host memory changes the entry there without waiting. */
MapLoad *translation_look_up(Translation *translation, uint32_t unit, bool is_write,
                             MapWriteback *evicted) {
    MapCache *const cache = &translation->ftl->map_cache;
    const MapLookup found = map_cache_look_up(cache, unit, is_write);
    const uint32_t page = divide(unit, cache->page_entries);
    const uint32_t index =
        translation->loading.count ? index_map_get(&translation->loading, page) : NO_INDEX;
    MapLoad *load = index == NO_INDEX ? NULL : translation->loads[index];
    *evicted = found.evicted;
    if (!found.is_hit) {
        load = load ? load : read_page(translation, page);
        found.line->load = load->number;
    }
    if (load && load->number == found.line->load) {
        return load;
    }
    return cache->map_cache_memory == MAP_IN_HOST && !is_write ? fetch_from_host(translation)
                                                               : NULL;
}
