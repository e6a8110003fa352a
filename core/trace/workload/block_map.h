/* Which blocks have been used: a bitmap, under levels that mark its full words, so that the next
 * free block is found in a few steps however full it is. */
#ifndef CORE_TRACE_WORKLOAD_BLOCK_MAP_H
#define CORE_TRACE_WORKLOAD_BLOCK_MAP_H

#include "core/arena.h"

enum { BLOCK_MAP_LEVELS = 11 };

typedef struct {
    Arena *arena;
    uint64_t blocks;
    uint32_t levels;
    uint64_t *words[BLOCK_MAP_LEVELS];
    uint64_t word_counts[BLOCK_MAP_LEVELS];
} BlockMap;

void block_map_init(BlockMap *map, Arena *arena, uint64_t blocks);
void block_map_release(BlockMap *map);
void block_map_clear(BlockMap *map);

/* The first free block from `block` on, going round at the end; `blocks` if there is none. */
uint64_t block_map_next_free(const BlockMap *map, uint64_t block);

/* Marks up to `count` blocks, stopping at one that is used or at the end. Returns how many. */
uint64_t block_map_take(BlockMap *map, uint64_t block, uint64_t count);

#endif
