#include "core/trace/workload/block_map.h"

#include <string.h>

#define NONE UINT64_MAX

/* The bits past each level's end count as used. */
static void mark_padding(BlockMap *map) {
    uint64_t bits = map->blocks;
    for (uint32_t level = 0; level < map->levels; bits = map->word_counts[level++]) {
        if (bits % 64) {
            map->words[level][bits / 64] = UINT64_MAX << bits % 64;
        }
    }
}

void block_map_init(BlockMap *map, Arena *arena, uint64_t blocks) {
    *map = (BlockMap){.arena = arena, .blocks = blocks};
    uint64_t words = blocks;
    do {
        words = divide_up(words, 64);
        map->word_counts[map->levels] = words;
        map->words[map->levels++] = arena_alloc_scattered(arena, words, sizeof(uint64_t));
    } while (words > 1);
    mark_padding(map);
}

void block_map_release(BlockMap *map) {
    while (map->levels > 0) {
        arena_release(map->arena, map->words[--map->levels]);
    }
}

void block_map_clear(BlockMap *map) {
    for (uint32_t level = 0; level < map->levels; level++) {
        memset(map->words[level], 0, map->word_counts[level] * sizeof(uint64_t));
    }
    mark_padding(map);
}

static uint64_t free_from(const BlockMap *map, uint64_t bit) {
    uint32_t level = 0;
    uint64_t free_bits = 0;
    for (;; level++, bit = bit / 64 + 1) {
        if (level == map->levels || bit / 64 >= map->word_counts[level]) {
            return NONE;
        }
        free_bits = ~map->words[level][bit / 64] & UINT64_MAX << bit % 64;
        if (free_bits) {
            break;
        }
    }
    bit = bit / 64 * 64 + (uint64_t)__builtin_ctzll(free_bits);
    while (level-- > 0) {
        bit = bit * 64 + (uint64_t)__builtin_ctzll(~map->words[level][bit]);
    }
    return bit;
}

uint64_t block_map_next_free(const BlockMap *map, uint64_t block) {
    const uint64_t ahead = free_from(map, block);
    return min_u64(ahead != NONE ? ahead : free_from(map, 0), map->blocks);
}

static void mark(BlockMap *map, uint64_t bit) {
    for (uint32_t level = 0; level < map->levels; level++, bit /= 64) {
        uint64_t *const word = &map->words[level][bit / 64];
        *word |= UINT64_C(1) << bit % 64;
        if (*word != UINT64_MAX) {
            return;
        }
    }
}

uint64_t block_map_take(BlockMap *map, uint64_t block, uint64_t count) {
    const uint64_t end = min_u64(block + count, map->blocks);
    uint64_t at = block;
    for (; at < end && !(map->words[0][at / 64] >> at % 64 & 1); at++) {
        mark(map, at);
    }
    return at - block;
}
