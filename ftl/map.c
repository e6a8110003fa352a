#include "ftl/map.h"

void map_init(PageMap *map, Arena *arena, uint32_t logical_pages, uint32_t physical_pages,
              uint32_t page_sectors) {
    *map = (PageMap){.wide = page_sectors > 32, .whole_page = mask_first(page_sectors)};
    const size_t words = map->wide ? 4 : 1;
    sparse_init(&map->mappings, arena, logical_pages, sizeof(Mapping) + words * sizeof(uint32_t));
    sparse_init(&map->owners, arena, physical_pages, sizeof(uint32_t));
}

void map_move(PageMap *map, uint32_t from, uint32_t to) {
    const uint32_t page = map_owner(map, from);
    if (page != NO_INDEX) {
        map_link(map, sparse_at(&map->mappings, page), page, to);
        return;
    }
    uint32_t *const stale = sparse_peek(&map->owners, to);
    if (stale) {
        *stale = 0;
    }
}

uint32_t map_next_seen(const PageMap *map, uint32_t page, uint32_t end) {
    for (uint64_t at = page; at < end;) {
        const Mapping *const mapping = map_peek(map, (uint32_t)at);
        if (mapping && mapping->place != PLACE_UNSEEN) {
            return (uint32_t)at;
        }
        at += mapping ? 1 : SPARSE_CHUNK - at % SPARSE_CHUNK;
    }
    return end;
}
