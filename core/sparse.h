/* A large array of zeroed entries that costs memory only around the entries written, besides a
 * scattered table of its chunks. */
#ifndef CORE_SPARSE_H
#define CORE_SPARSE_H

#include "core/arena.h"

enum { SPARSE_CHUNK = 64 }; /* entries allocated together */

typedef struct {
    Arena *arena;
    char **chunks;
    size_t entry_size;
    char *spare; /* chunks are cut from slabs */
    uint32_t spare_chunks;
    uint32_t slab_chunks;
} Sparse;

void sparse_init(Sparse *sparse, Arena *arena, uint64_t entries, size_t entry_size);
char *sparse_new_chunk(Sparse *sparse);

/* NULL stands for an entry that is still zero. */
static inline void *sparse_peek(const Sparse *sparse, uint64_t index) {
    char *const chunk = sparse->chunks[index / SPARSE_CHUNK];
    return chunk ? chunk + index % SPARSE_CHUNK * sparse->entry_size : NULL;
}

/* The entry keeps its address. */
static inline void *sparse_at(Sparse *sparse, uint64_t index) {
    char **const chunk = &sparse->chunks[index / SPARSE_CHUNK];
    if (RARELY(!*chunk)) {
        *chunk = sparse_new_chunk(sparse);
    }
    return *chunk + index % SPARSE_CHUNK * sparse->entry_size;
}

#endif
