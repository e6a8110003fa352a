/* The map backwards: the unit in each valid slot. Memory follows the live data that was written in
 * this run. Prefilled units have no entry; their blocks only count them. */
#ifndef FTL_OWNERS_H
#define FTL_OWNERS_H

#include "core/pool.h"

enum { OWNER_CHUNK = 64 };

typedef struct {
    uint64_t valid;
    uint32_t units[OWNER_CHUNK];
} OwnerChunk;

typedef struct {
    OwnerChunk **chunks; /* NULL where no slot has an owner */
    Pool pool;
} Owners;

static inline uint64_t owners_fixed_bytes(uint32_t slots) {
    return divide_up(slots, OWNER_CHUNK) * sizeof(OwnerChunk *);
}

static inline void owners_init(Owners *owners, Arena *arena, uint32_t slots) {
    owners->chunks = arena_alloc_untouched(arena, owners_fixed_bytes(slots), 1);
    pool_init(&owners->pool, arena, sizeof(OwnerChunk));
}

/* NO_INDEX if the slot has no owner. */
static inline uint32_t owners_get(const Owners *owners, uint32_t slot) {
    const OwnerChunk *const chunk = owners->chunks[slot / OWNER_CHUNK];
    return chunk && chunk->valid >> slot % OWNER_CHUNK & 1U ? chunk->units[slot % OWNER_CHUNK]
                                                            : NO_INDEX;
}

static inline void owners_set(Owners *owners, uint32_t slot, uint32_t unit) {
    OwnerChunk **const chunk = &owners->chunks[slot / OWNER_CHUNK];
    if (!*chunk) {
        *chunk = pool_take(&owners->pool);
        (*chunk)->valid = 0;
    }
    (*chunk)->valid |= UINT64_C(1) << slot % OWNER_CHUNK;
    (*chunk)->units[slot % OWNER_CHUNK] = unit;
}

/* The slot must have an owner. */
static inline void owners_clear(Owners *owners, uint32_t slot) {
    OwnerChunk **const chunk = &owners->chunks[slot / OWNER_CHUNK];
    (*chunk)->valid &= ~(UINT64_C(1) << slot % OWNER_CHUNK);
    if (!(*chunk)->valid) {
        pool_give(&owners->pool, *chunk);
        *chunk = NULL;
    }
}

#endif
