/* A hash map from 64-bit keys to 32-bit indices. Linear probing; grows as needed. */
#ifndef CORE_INDEX_MAP_H
#define CORE_INDEX_MAP_H

#include "core/arena.h"

typedef struct {
    uint64_t key;
    uint32_t value_plus_one; /* 0 marks an empty slot */
} IndexSlot;

typedef struct {
    Arena *arena;
    IndexSlot *slots;
    uint64_t mask;
    uint32_t shift;
    uint32_t count;
    uint64_t limit; /* it grows when the count passes this */
} IndexMap;

void index_map_init(IndexMap *map, Arena *arena);

static inline uint64_t index_map_home(const IndexMap *map, uint64_t key) {
    return (key * UINT64_C(0x9e3779b97f4a7c15)) >> map->shift;
}

/* The slot that holds `key`, or the empty one where it would go. */
static inline IndexSlot *index_map_probe(const IndexMap *map, uint64_t key) {
    uint64_t at = index_map_home(map, key);
    while (map->slots[at].value_plus_one && map->slots[at].key != key) {
        at = (at + 1) & map->mask;
    }
    return &map->slots[at];
}

/* NO_INDEX if absent. */
static inline uint32_t index_map_get(const IndexMap *map, uint64_t key) {
    return index_map_probe(map, key)->value_plus_one - 1;
}

/* Inserts or replaces, and returns the value before, or NO_INDEX. `value` must not be NO_INDEX. */
uint32_t index_map_put(IndexMap *map, uint64_t key, uint32_t value);

/* Does nothing if absent. */
void index_map_remove(IndexMap *map, uint64_t key);

/* Numbers keys 0, 1, 2, ... in order of first sight, for a map that is never removed from. */
static inline uint32_t index_map_intern(IndexMap *map, uint64_t key) {
    uint32_t index = index_map_get(map, key);
    if (index == NO_INDEX) {
        index = map->count;
        index_map_put(map, key, index);
    }
    return index;
}

#endif
