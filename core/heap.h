/* A binary min-heap of (key, item) pairs. Equal keys come out lowest item first. */
#ifndef CORE_HEAP_H
#define CORE_HEAP_H

#include "core/arena.h"

typedef struct {
    uint64_t key;
    uint32_t item;
} HeapEntry;

/* Set `arena` and zero the rest. entries[0] is the least. */
typedef struct {
    Arena *arena;
    HeapEntry *entries;
    uint32_t count;
} Heap;

void heap_push(Heap *heap, uint64_t key, uint32_t item);

/* The heap must not be empty. */
HeapEntry heap_pop(Heap *heap);

/* The same from the other end, in linear time. */
HeapEntry heap_pop_greatest(Heap *heap);

#endif
