#include "core/index_map.h"

enum { FIRST_BITS = 6 };

/* Short probes matter more than memory while the table fits the processor's cache. */
enum { SMALL_SLOTS = 1 << 15 };

static void allocate(IndexMap *map, uint32_t bits) {
    map->slots = ARENA_ARRAY(map->arena, IndexSlot, UINT64_C(1) << bits);
    map->mask = (UINT64_C(1) << bits) - 1;
    map->shift = 64 - bits;
    map->limit = map->mask >> (map->mask < SMALL_SLOTS ? 2 : 1);
}

void index_map_init(IndexMap *map, Arena *arena) {
    *map = (IndexMap){.arena = arena};
    allocate(map, FIRST_BITS);
}

RARELY_CALLED static void grow(IndexMap *map) {
    IndexSlot *const old = map->slots;
    const uint64_t old_mask = map->mask;
    allocate(map, 64 - map->shift + 1);
    for (uint64_t at = 0; at <= old_mask; at++) {
        if (old[at].value_plus_one) {
            *index_map_probe(map, old[at].key) = old[at];
        }
    }
    arena_release(map->arena, old);
}

uint32_t index_map_put(IndexMap *map, uint64_t key, uint32_t value) {
    IndexSlot *const slot = index_map_probe(map, key);
    const uint32_t before = slot->value_plus_one - 1;
    *slot = (IndexSlot){key, value + 1};
    if (before == NO_INDEX && ++map->count > map->limit) {
        grow(map);
    }
    return before;
}

/* Later entries of the run shift back into the gap, so there are no tombstones. */
void index_map_remove(IndexMap *map, uint64_t key) {
    IndexSlot *const slots = map->slots;
    uint64_t gap = (uint64_t)(index_map_probe(map, key) - slots);
    if (!slots[gap].value_plus_one) {
        return;
    }
    for (uint64_t at = (gap + 1) & map->mask; slots[at].value_plus_one; at = (at + 1) & map->mask) {
        const uint64_t home = index_map_home(map, slots[at].key);
        if (((at - home) & map->mask) >= ((at - gap) & map->mask)) {
            slots[gap] = slots[at];
            gap = at;
        }
    }
    slots[gap].value_plus_one = 0;
    map->count--;
}
