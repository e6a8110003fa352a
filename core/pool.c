#include "core/pool.h"

enum { FIRST_BATCH = 16, LARGEST_BATCH = 4096 };

void pool_init(Pool *pool, Arena *arena, size_t size) {
    const size_t words = (size_t)divide_up(max_u64(size, 1), sizeof(uint64_t));
    *pool = (Pool){.arena = arena, .size = words * sizeof(uint64_t)};
}

RARELY_CALLED void pool_refill(Pool *pool) {
    const uint64_t batch = min_u64(max_u64(pool->allocated, FIRST_BATCH), LARGEST_BATCH);
    char *const objects = arena_alloc(pool->arena, batch, pool->size);
    for (uint64_t i = batch; i-- > 0;) {
        pool_give(pool, objects + i * pool->size);
    }
    pool->allocated += batch;
}
