/* The frames written since the last flush, so that a flush takes time by the dirty pages and not
 * by the size of the cache. */
#ifndef HYBRID_HOST_CACHE_DIRTY_H
#define HYBRID_HOST_CACHE_DIRTY_H

#include "buffer/buffer.h"

typedef struct {
    uint64_t page; /* set by dirty_list_sort() */
    uint32_t frame;
} DirtyEntry;

/* Zeroed, it is empty and takes nothing. */
typedef struct {
    const Buffer *buffer;
    DirtyEntry *entries;
    bool *listed; /* by frame */
    uint32_t count;
} DirtyList;

void dirty_list_init(DirtyList *list, Arena *arena, const Buffer *buffer);

static inline void dirty_list_add(DirtyList *list, uint32_t frame) {
    if (!list->listed[frame]) {
        list->listed[frame] = true;
        list->entries[list->count++].frame = frame;
    }
}

/* Has the frames taken in order of address, so that neighbours merge. */
void dirty_list_sort(DirtyList *list);

/* Takes out the next frame that still holds a dirty page; NO_INDEX when there is none. */
uint32_t dirty_list_take(DirtyList *list);

#endif
