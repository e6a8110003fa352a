#include "ftl/owners.h"

OUT_OF_LINE void owners_make(Owners *owners, const UnitMap *map, uint32_t units, uint32_t slots) {
    if (owners_exist(owners)) {
        return;
    }
    owners->shelves = arena_alloc_scattered(map->arena, owners_fixed_bytes(slots), 1);
    pool_init(&owners->chunk_pool, map->arena, sizeof(OwnerChunk));
    pool_init(&owners->shelf_pool, map->arena, sizeof(OwnerShelf));
    for (uint32_t first = map_next_made(map, 0, units); first < units;
         first = map_next_made(map, first + MAP_CHUNK, units)) {
        const char *const chunk = (const char *)map_peek(map, first);
        for (uint32_t i = 0; i < MAP_CHUNK; i++) {
            const uint32_t place = ((const Mapping *)(chunk + i * map->entry_size))->place;
            if (place >= PLACE_FIRST_SLOT) {
                owners_set(owners, place - PLACE_FIRST_SLOT, first + i);
            }
        }
    }
}

/* A pool uses only the first word of what it holds, so a shelf comes back with no chunks. */
OUT_OF_LINE OwnerChunk *owners_add_chunk(Owners *owners, uint32_t slot) {
    OwnerShelf **const shelf = &owners->shelves[slot / SHELF_SLOTS];
    if (!*shelf) {
        *shelf = pool_take(&owners->shelf_pool);
        (*shelf)->count = 0;
    }
    OwnerChunk *const chunk = *owners_place(*shelf, slot) = pool_take(&owners->chunk_pool);
    (*shelf)->count++;
    chunk->valid = 0;
    return chunk;
}

OUT_OF_LINE void owners_drop_chunk(Owners *owners, uint32_t slot) {
    OwnerShelf **const shelf = &owners->shelves[slot / SHELF_SLOTS];
    pool_give(&owners->chunk_pool, *owners_place(*shelf, slot));
    *owners_place(*shelf, slot) = NULL;
    if (--(*shelf)->count == 0) {
        pool_give(&owners->shelf_pool, *shelf);
        *shelf = NULL;
    }
}
