#include "ftl/owners.h"

typedef struct {
    Owners *owners;
    const UnitMap *map;
} Making;

static void note_owners(void *context, Mapping *mapping, UnitRange units) {
    const Making *const making = context;
    for (uint32_t unit = units.first; unit < units.end; unit++) {
        if (mapping->place >= PLACE_FIRST_SLOT) {
            owners_set(making->owners, mapping->place - PLACE_FIRST_SLOT, unit);
        }
        mapping = map_following(making->map, mapping);
    }
}

OUT_OF_LINE void owners_make(Owners *owners, const UnitMap *map, uint32_t units, uint32_t slots) {
    if (owners_exist(owners)) {
        return;
    }
    owners->shelves = arena_alloc_scattered(map->arena, owners_fixed_bytes(slots), 1);
    pool_init(&owners->chunk_pool, map->arena, sizeof(OwnerChunk));
    pool_init(&owners->shelf_pool, map->arena, sizeof(OwnerShelf));
    map_each_made(map, (UnitRange){0, units}, note_owners, &(Making){owners, map});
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
