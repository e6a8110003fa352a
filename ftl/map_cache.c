#include "ftl/map_cache.h"

enum { FLASH_ENTRY_BYTES = 4, CACHED_ENTRY_BYTES = 8 };

static const Option options[] = {
    {OPTION(MapCache, map_cache, OPTION_BYTES, "0"),
     .help = "Memory that caches the address map, which then lies in flash. 0 keeps the whole map "
             "in DRAM"},
    {OPTION(MapCache, map_cache_grain, OPTION_CHOICE, "page"), .choices = "page|entry",
     .help = "The map cache holds whole pages of the map, at 4 bytes an entry, or single entries, "
             "at 8 bytes each"},
    {OPTION(MapCache, map_cache_memory, OPTION_CHOICE, "drive"), .choices = "drive|host",
     .help = "Whose memory holds the map cache. A drive without DRAM borrows the host's"},
    {OPTION(MapCache, t_host_memory, OPTION_TIME, "2us"), .max = 1e9,
     .help = "Fetching an entry from host memory"},
    {OPTION(MapCache, map_cache_warm, OPTION_SWITCH, "on"),
     .help =
         "A cache that can hold the whole map starts with it loaded; a smaller one starts empty"},
};

const OptionTable map_cache_options = {"SSD map cache", options, COUNT_OF(options), NULL};

bool map_cache_read(MapCache *cache, Config *config) {
    if (!config_read(config, &map_cache_options, cache)) {
        return false;
    }
    for (size_t i = 1; !cache->map_cache && i < COUNT_OF(options); i++) {
        config_no_effect(config, options[i].name, "there is no map cache");
    }
    if (cache->map_cache && cache->map_cache_memory == MAP_IN_DRIVE) {
        config_no_effect(config, "t_host_memory", "map_cache_memory is drive");
    }
    return true;
}

uint64_t map_cache_plan(MapCache *cache, uint32_t logical_units, uint32_t unit_sectors) {
    const bool is_by_page = cache->map_cache_grain == GRAIN_PAGE;
    const uint32_t page_bytes = unit_sectors * SECTOR_BYTES;
    cache->page_entries = page_bytes / FLASH_ENTRY_BYTES;
    cache->line_entries = is_by_page ? cache->page_entries : 1;
    const uint64_t all_lines = divide_up(logical_units, cache->line_entries);
    cache->capacity = (uint32_t)min_u64(
        cache->map_cache / (is_by_page ? page_bytes : CACHED_ENTRY_BYTES), all_lines);
    cache->is_in_flash =
        cache->map_cache && (cache->capacity < all_lines || !cache->map_cache_warm);
    cache->first_unit = logical_units;
    cache->page_count =
        cache->is_in_flash ? (uint32_t)divide_up(logical_units, cache->page_entries) : 0;
    return cache->map_cache && !cache->capacity ? 0 : (uint64_t)logical_units + cache->page_count;
}

void map_cache_allocate(MapCache *cache, Arena *arena) {
    cache->arena = arena;
    cache->pages = arena_alloc_scattered(arena, cache->page_count, sizeof(TranslationPage));
    cache->recency = LIST_EMPTY;
    index_map_init(&cache->index, arena);
}

static uint32_t page_of(const MapCache *cache, const MapLine *line) {
    return cache->line_entries == 1 ? divide(line->key, cache->page_entries) : line->key;
}

static void mark_dirty(const MapCache *cache, MapLine *line) {
    line->dirty_in = cache->pages[page_of(cache, line)].writebacks + 1;
}

/* Writing a page cleans all of its cached entries. */
static MapWriteback write_back(MapCache *cache, uint32_t page, bool needs_read) {
    cache->pages[page].writebacks++;
    cache->pages[page].is_stale = false;
    cache->counters.writebacks++;
    cache->counters.reads += needs_read;
    return (MapWriteback){page, needs_read};
}

/* A line that is not in the list or the index. */
static uint32_t make_room(MapCache *cache, MapWriteback *evicted) {
    if (cache->recency.count < cache->capacity) {
        ARENA_GROW(cache->arena, cache->lines, (uint64_t)cache->recency.count + 1);
        ARENA_GROW(cache->arena, cache->links, (uint64_t)cache->recency.count + 1);
        return cache->recency.count;
    }
    const uint32_t oldest = list_pop_tail(&cache->recency, cache->links);
    const MapLine *const line = &cache->lines[oldest];
    const uint32_t page = page_of(cache, line);
    index_map_remove(&cache->index, line->key);
    if (line->dirty_in == cache->pages[page].writebacks + 1) {
        *evicted = write_back(cache, page, cache->map_cache_grain == GRAIN_ENTRY);
    }
    return oldest;
}

MapLookup map_cache_look_up(MapCache *cache, uint32_t unit, bool is_write) {
    MapLookup found = {.is_hit = true, .evicted.page = NO_INDEX};
    if (cache->is_in_flash) {
        const uint32_t key = divide(unit, cache->line_entries);
        uint32_t index = index_map_get(&cache->index, key);
        found.is_hit = index != NO_INDEX;
        if (found.is_hit) {
            list_move_to_head(&cache->recency, cache->links, index);
        } else {
            index = make_room(cache, &found.evicted);
            cache->lines[index] = (MapLine){.key = key};
            list_push_head(&cache->recency, cache->links, index);
            index_map_put(&cache->index, key, index);
        }
        found.line = &cache->lines[index];
        if (is_write) {
            mark_dirty(cache, found.line);
        }
    }
    ++*(found.is_hit ? &cache->counters.hits : &cache->counters.misses);
    return found;
}

void map_cache_change(MapCache *cache, UnitRange units) {
    for (uint64_t unit = units.first; unit < units.end;
         unit += cache->page_entries - unit % cache->page_entries) {
        const uint32_t index = index_map_get(&cache->index, unit / cache->line_entries);
        const uint32_t page = (uint32_t)(unit / cache->page_entries);
        const bool is_all_cached = cache->line_entries > 1 || units.end - units.first == 1;
        if (index != NO_INDEX && is_all_cached) {
            mark_dirty(cache, &cache->lines[index]);
        } else if (!cache->pages[page].is_stale) {
            cache->pages[page].is_stale = true;
            ARENA_GROW(cache->arena, cache->stale, (uint64_t)cache->stale_count + 1);
            cache->stale[cache->stale_count++] = page;
        }
    }
}

MapWriteback map_cache_take_stale(MapCache *cache) {
    while (cache->stale_count) {
        const uint32_t page = cache->stale[--cache->stale_count];
        if (cache->pages[page].is_stale) {
            return write_back(cache, page, true);
        }
    }
    return (MapWriteback){NO_INDEX, false};
}
