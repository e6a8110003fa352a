#include "ftl/owners.h"

void owners_init(Owners *owners, Arena *arena, uint32_t slots) {
    owners->shelves = arena_alloc_scattered(arena, owners_fixed_bytes(slots), 1);
    pool_init(&owners->chunk_pool, arena, sizeof(OwnerChunk));
    pool_init(&owners->shelf_pool, arena, sizeof(OwnerShelf));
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
