/* The FTL's consistency check. */
#include "ftl/ftl.h"

#include <inttypes.h>

static bool mapping_holds(const Ftl *ftl, const Mapping *mapping, uint32_t page) {
    if (mask_any(map_stored(&ftl->map, mapping)) != (mapping->place != PLACE_NOWHERE)) {
        return false;
    }
    if (mapping->place < PLACE_FIRST_PAGE) {
        return true;
    }
    const Geometry *const geometry = &ftl->geometry;
    const uint32_t physical = mapping->place - PLACE_FIRST_PAGE;
    const uint32_t plane = ftl_plane_of(ftl, physical);
    return map_owner(&ftl->map, physical) == page &&
           plane_is_valid(&ftl->planes[plane],
                          physical % geometry->plane_pages / geometry->block_pages,
                          physical % geometry->block_pages) &&
           (ftl->allocation.freedom != HOME_PLANE ||
            plane == allocation_home(&ftl->allocation, page));
}

bool ftl_audit(const Ftl *ftl, Diag *diag) {
    for (uint32_t plane = 0; plane < ftl->geometry.planes; plane++) {
        if (!plane_is_consistent(&ftl->planes[plane])) {
            return diag_failed(
                diag, "verify: the counts of plane %" PRIu32 " disagree with its blocks", plane);
        }
    }
    const PageMap *const map = &ftl->map;
    const uint32_t end = ftl->logical_pages;
    uint64_t existing = map->aged_below;
    for (uint32_t page = map_next_seen(map, 0, end); page < end;
         page = map_next_seen(map, page + 1, end)) {
        const Mapping *const mapping = map_peek(map, page);
        if (!mapping || !mapping_holds(ftl, mapping, page)) {
            return diag_failed(diag, "verify: logical page %" PRIu32 " is mapped wrong", page);
        }
        existing += mapping->place != PLACE_NOWHERE;
        existing -= page < map->aged_below;
    }
    const PageCensus census = ftl_census(ftl);
    return (existing == census.valid && census.free == ftl->free_pages) ||
           diag_failed(diag,
                       "verify: %" PRIu64 " logical pages exist but %" PRIu64
                       " physical ones are valid; %" PRIu64 " are free but %" PRIu64 " counted",
                       existing, census.valid, census.free, ftl->free_pages);
}
