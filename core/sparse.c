#include "core/sparse.h"

enum { FIRST_SLAB_CHUNKS = 512, LARGEST_SLAB_CHUNKS = 1 << 16 };

void sparse_init(Sparse *sparse, Arena *arena, uint64_t entries, size_t entry_size) {
    *sparse = (Sparse){.arena = arena, .entry_size = entry_size};
    sparse->chunks = arena_alloc_scattered(arena, divide_up(entries, SPARSE_CHUNK), sizeof(char *));
}

OUT_OF_LINE char *sparse_new_chunk(Sparse *sparse) {
    const size_t chunk_bytes = SPARSE_CHUNK * sparse->entry_size;
    if (!sparse->spare_chunks) {
        sparse->slab_chunks =
            min_u32(max_u32(4 * sparse->slab_chunks, FIRST_SLAB_CHUNKS), LARGEST_SLAB_CHUNKS);
        sparse->spare = arena_alloc(sparse->arena, sparse->slab_chunks, chunk_bytes);
        sparse->spare_chunks = sparse->slab_chunks;
    }
    char *const chunk = sparse->spare;
    sparse->spare += chunk_bytes;
    sparse->spare_chunks--;
    return chunk;
}
