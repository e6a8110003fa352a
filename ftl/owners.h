/* The map backwards: the unit in each valid slot. Memory follows the live data that was written in
 * this run, however far the write points have moved. Prefilled units have no entry; their blocks
 * only count them.
 *
 * Only GC needs this, and many runs never get that far, so it is made from the map on demand. */
#ifndef FTL_OWNERS_H
#define FTL_OWNERS_H

#include "core/pool.h"
#include "ftl/map.h"

enum { OWNER_CHUNK = 64, SHELF_CHUNKS = 64, SHELF_SLOTS = SHELF_CHUNKS * OWNER_CHUNK };

typedef struct {
    uint64_t valid;
    uint32_t units[OWNER_CHUNK];
} OwnerChunk;

typedef struct {
    uint64_t count;
    OwnerChunk *chunks[SHELF_CHUNKS]; /* NULL where no slot has an owner */
} OwnerShelf;

typedef struct {
    OwnerShelf **shelves; /* NULL until it is made; then NULL where no slot has an owner */
    Pool chunk_pool;
    Pool shelf_pool;
} Owners;

static inline uint64_t owners_fixed_bytes(uint32_t slots) {
    return divide_up(slots, SHELF_SLOTS) * sizeof(OwnerShelf *);
}

static inline bool owners_exist(const Owners *owners) {
    return owners->shelves != NULL;
}

/* From the map's first `units`, unless they exist. They must, for all that follows. */
void owners_make(Owners *owners, const UnitMap *map, uint32_t units, uint32_t slots);

/* For owners_set() and owners_clear(). */
OwnerChunk *owners_add_chunk(Owners *owners, uint32_t slot);
void owners_drop_chunk(Owners *owners, uint32_t slot);

static inline OwnerChunk **owners_place(OwnerShelf *shelf, uint32_t slot) {
    return &shelf->chunks[slot / OWNER_CHUNK % SHELF_CHUNKS];
}

static inline OwnerChunk *owners_chunk(const Owners *owners, uint32_t slot) {
    OwnerShelf *const shelf = owners->shelves[slot / SHELF_SLOTS];
    return shelf ? *owners_place(shelf, slot) : NULL;
}

/* NO_INDEX if the slot has no owner. */
static inline uint32_t owners_get(const Owners *owners, uint32_t slot) {
    const OwnerChunk *const chunk = owners_chunk(owners, slot);
    return chunk && chunk->valid >> slot % OWNER_CHUNK & 1U ? chunk->units[slot % OWNER_CHUNK]
                                                            : NO_INDEX;
}

static inline void owners_set(Owners *owners, uint32_t slot, uint32_t unit) {
    OwnerChunk *chunk = owners_chunk(owners, slot);
    chunk = RARELY(!chunk) ? owners_add_chunk(owners, slot) : chunk;
    chunk->valid |= UINT64_C(1) << slot % OWNER_CHUNK;
    chunk->units[slot % OWNER_CHUNK] = unit;
}

/* The slot must have an owner. */
static inline void owners_clear(Owners *owners, uint32_t slot) {
    OwnerChunk *const chunk = *owners_place(owners->shelves[slot / SHELF_SLOTS], slot);
    chunk->valid &= ~(UINT64_C(1) << slot % OWNER_CHUNK);
    if (RARELY(!chunk->valid)) {
        owners_drop_chunk(owners, slot);
    }
}

#endif
