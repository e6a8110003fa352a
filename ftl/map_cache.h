/* A map that lies in flash, in translation pages, with its recently used part in memory (Gupta et
 * al., "DFTL: A Flash Translation Layer Employing Demand-based Selective Caching of Page-level
 * Address Mappings"). This decides what is cached and what must be written back. The SSD times
 * that.
 *
 * A translation page is one mapping unit, and is numbered after the host's units. Left out: the
 * directory of translation pages, which is taken to be in memory, and prefetching. */
#ifndef FTL_MAP_CACHE_H
#define FTL_MAP_CACHE_H

#include "core/config.h"
#include "core/index_map.h"
#include "core/list.h"
#include "ftl/map.h"

typedef enum { GRAIN_PAGE, GRAIN_ENTRY } MapGrain;
typedef enum { MAP_IN_DRIVE, MAP_IN_HOST } MapMemory;

/* A cached entry, or a whole translation page. */
typedef struct {
    uint32_t key;
    uint32_t dirty_in; /* it is dirty while this is one more than its page's `writebacks` */
    uint64_t load;     /* the SSD's number for the read that brings it in */
} MapLine;

typedef struct {
    uint32_t writebacks;
    bool is_stale; /* it has changes to entries that are not cached */
} TranslationPage;

typedef struct {
    uint64_t hits;
    uint64_t misses;
    uint64_t reads;
    uint64_t writebacks;
} MapCounters;

typedef struct {
    uint64_t map_cache;
    MapGrain map_cache_grain;
    MapMemory map_cache_memory;
    uint64_t t_host_memory;
    bool map_cache_warm;

    bool is_in_flash; /* there is a cache, and it can miss */
    uint32_t page_entries;
    uint32_t line_entries;
    uint32_t first_unit; /* of the translation pages */
    uint32_t page_count;
    uint32_t capacity; /* in lines */

    Arena *arena;
    TranslationPage *pages;
    MapLine *lines;
    Link *links;
    List recency; /* the most recent first */
    IndexMap index;
    uint32_t *stale; /* pages */
    uint32_t stale_count;
    MapCounters counters;
} MapCache;

extern const OptionTable map_cache_options;

bool map_cache_read(MapCache *cache, Config *config);

/* Returns how many units the map must index, the translation pages included; 0 if the cache could
 * not hold one line. */
uint64_t map_cache_plan(MapCache *cache, uint32_t logical_units, uint32_t unit_sectors);
void map_cache_allocate(MapCache *cache, Arena *arena);

/* A translation page to write, or NO_INDEX. */
typedef struct {
    uint32_t page;
    bool needs_read; /* the cache does not hold all of it */
} MapWriteback;

typedef struct {
    MapLine *line; /* until the next look-up; NULL if the whole map is resident */
    bool is_hit;
    MapWriteback evicted;
} MapLookup;

MapLookup map_cache_look_up(MapCache *cache, uint32_t unit, bool is_write);

/* The entries of these units change without a look-up, as GC moves them or a trim frees them. Those
 * that are cached become dirty, and the others' pages stale. */
void map_cache_change(MapCache *cache, UnitRange units);

MapWriteback map_cache_take_stale(MapCache *cache);

#endif
