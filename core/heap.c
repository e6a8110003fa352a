#include "core/heap.h"

static bool precedes(HeapEntry a, HeapEntry b) {
    return a.key < b.key || (a.key == b.key && a.item < b.item);
}

static void sift_up(Heap *heap, uint32_t at, HeapEntry entry) {
    for (; at > 0 && precedes(entry, heap->entries[(at - 1) / 2]); at = (at - 1) / 2) {
        heap->entries[at] = heap->entries[(at - 1) / 2];
    }
    heap->entries[at] = entry;
}

void heap_push(Heap *heap, uint64_t key, uint32_t item) {
    ARENA_GROW(heap->arena, heap->entries, (uint64_t)heap->count + 1);
    sift_up(heap, heap->count++, (HeapEntry){key, item});
}

HeapEntry heap_pop(Heap *heap) {
    HeapEntry *const entries = heap->entries;
    const HeapEntry least = entries[0];
    const HeapEntry last = entries[--heap->count];
    uint64_t at = 0;
    for (uint64_t child = 1; child < heap->count; child = 2 * at + 1) {
        child += child + 1 < heap->count && precedes(entries[child + 1], entries[child]);
        if (!precedes(entries[child], last)) {
            break;
        }
        entries[at] = entries[child];
        at = child;
    }
    entries[at] = last;
    return least;
}

/* The greatest is a leaf, so the entry that takes its place can only rise. */
HeapEntry heap_pop_greatest(Heap *heap) {
    uint32_t at = heap->count / 2;
    for (uint32_t i = at + 1; i < heap->count; i++) {
        at = precedes(heap->entries[at], heap->entries[i]) ? i : at;
    }
    const HeapEntry greatest = heap->entries[at];
    if (at < --heap->count) {
        sift_up(heap, at, heap->entries[heap->count]);
    }
    return greatest;
}
