/* The page map, both ways, and which sectors of each page hold data. Memory follows the pages
 * touched.
 *
 * Aged data is anonymous: its physical pages are valid but have no owner. Overwriting a logical
 * page invalidates one of them at random, which is as good as having placed it there at the start.
 */
#ifndef FTL_MAP_H
#define FTL_MAP_H

#include "core/sector_mask.h"
#include "core/sparse.h"

typedef enum { PLACE_UNSEEN, PLACE_NOWHERE, PLACE_ANONYMOUS, PLACE_FIRST_PAGE } Place;

typedef struct {
    uint32_t place;    /* a Place, or PLACE_FIRST_PAGE plus a physical page */
    uint32_t stored[]; /* a sector mask in one word, or four if the page has over 32 sectors */
} Mapping;

typedef struct {
    Sparse mappings;
    Sparse owners; /* logical page plus one, by physical page; stale where that is invalid */
    bool wide;
    SectorMask whole_page;
    uint32_t aged_below; /* unseen logical pages below this hold anonymous data */
} PageMap;

void map_init(PageMap *map, Arena *arena, uint32_t logical_pages, uint32_t physical_pages,
              uint32_t page_sectors);

static inline SectorMask map_stored(const PageMap *map, const Mapping *mapping) {
    const uint32_t *const words = mapping->stored;
    if (RARELY(map->wide)) {
        return (SectorMask){words[0] | (uint64_t)words[1] << 32,
                            words[2] | (uint64_t)words[3] << 32};
    }
    return (SectorMask){words[0], 0};
}

static inline void map_set_stored(const PageMap *map, Mapping *mapping, SectorMask stored) {
    mapping->stored[0] = (uint32_t)stored.low;
    if (RARELY(map->wide)) {
        mapping->stored[1] = (uint32_t)(stored.low >> 32);
        mapping->stored[2] = (uint32_t)stored.high;
        mapping->stored[3] = (uint32_t)(stored.high >> 32);
    }
}

/* The mapping keeps its address for good. */
static inline Mapping *map_at(PageMap *map, uint32_t page) {
    Mapping *const mapping = sparse_at(&map->mappings, page);
    if (mapping->place == PLACE_UNSEEN) {
        mapping->place = page < map->aged_below ? PLACE_ANONYMOUS : PLACE_NOWHERE;
        map_set_stored(map, mapping, page < map->aged_below ? map->whole_page : MASK_NONE);
    }
    return mapping;
}

/* NULL, or with no sector stored, for a page that is unseen, even if it holds aged data. */
static inline Mapping *map_peek(const PageMap *map, uint32_t page) {
    return sparse_peek(&map->mappings, page);
}

/* map_at(), but NULL rather than spend memory on a page that holds nothing. */
static inline Mapping *map_find(PageMap *map, uint32_t page) {
    Mapping *const mapping = map_peek(map, page);
    if (mapping && mapping->place != PLACE_UNSEEN) {
        return mapping;
    }
    return page < map->aged_below ? map_at(map, page) : NULL;
}

static inline void map_prefetch(const PageMap *map, uint32_t page) {
    memory_prefetch(map_peek(map, page));
}

/* The logical page in a valid physical page; NO_INDEX if it is anonymous. */
static inline uint32_t map_owner(const PageMap *map, uint32_t physical) {
    const uint32_t *const owner = sparse_peek(&map->owners, physical);
    return owner ? *owner - 1 : NO_INDEX;
}

static inline void map_link(PageMap *map, Mapping *mapping, uint32_t page, uint32_t physical) {
    mapping->place = PLACE_FIRST_PAGE + physical;
    *(uint32_t *)sparse_at(&map->owners, physical) = page + 1;
}

/* Gives the data in `from` a new physical page. */
void map_move(PageMap *map, uint32_t from, uint32_t to);

/* The first logical page from `page` on that has been seen, or `end`. */
uint32_t map_next_seen(const PageMap *map, uint32_t page, uint32_t end);

#endif
