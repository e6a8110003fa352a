#include "ssd/unit_write.h"

enum { FIRST_BITS = 8, BUCKETS_PER_WRITE = 4 };

void newest_reserve(NewestWrites *table, Arena *arena, uint32_t writes) {
    const NewestWrites old = *table;
    const uint64_t old_buckets = old.buckets ? UINT64_C(1) << (32 - old.shift) : 0;
    uint32_t bits = old.buckets ? 32 - old.shift : FIRST_BITS;
    while (bits < 32 && UINT64_C(1) << bits < (uint64_t)writes * BUCKETS_PER_WRITE) {
        bits++;
    }
    if (UINT64_C(1) << bits == old_buckets) {
        return;
    }
    *table = (NewestWrites){ARENA_ARRAY(arena, UnitWrite *, UINT64_C(1) << bits), 32 - bits, 0};
    for (uint64_t bucket = 0; bucket < old_buckets; bucket++) {
        for (UnitWrite *write = old.buckets[bucket], *next; write; write = next) {
            next = write->in_bucket;
            newest_put(table, write);
        }
    }
    arena_release(arena, old.buckets);
}
