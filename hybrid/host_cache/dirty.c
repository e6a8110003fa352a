#include "hybrid/host_cache/dirty.h"

#include <stdlib.h>

void dirty_list_init(DirtyList *list, Arena *arena, const Buffer *buffer) {
    const uint32_t frames = buffer->table.frame_limit;
    *list = (DirtyList){.buffer = buffer,
                        .entries = ARENA_ARRAY(arena, DirtyEntry, frames),
                        .listed = ARENA_ARRAY(arena, bool, frames)};
}

static int highest_first(const void *a, const void *b) {
    const uint64_t left = ((const DirtyEntry *)a)->page;
    const uint64_t right = ((const DirtyEntry *)b)->page;
    return (left < right) - (left > right);
}

void dirty_list_sort(DirtyList *list) {
    for (uint32_t i = 0; i < list->count; i++) {
        list->entries[i].page = list->buffer->table.frames[list->entries[i].frame].page;
    }
    if (list->count > 1) {
        qsort(list->entries, list->count, sizeof *list->entries, highest_first);
    }
}

uint32_t dirty_list_take(DirtyList *list) {
    while (list->count) {
        const DirtyEntry entry = list->entries[--list->count];
        list->listed[entry.frame] = false;
        if (list->buffer->table.frames[entry.frame].dirty &&
            buffer_find(list->buffer, entry.page) == entry.frame) {
            return entry.frame;
        }
    }
    return NO_INDEX;
}
