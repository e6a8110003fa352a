/* Finds the frame that holds a page: a hash table that is chained through the frames. Neighbouring
 * pages have neighbouring buckets, so a request's pages share a line of the processor's cache. */
#ifndef BUFFER_FRAME_INDEX_H
#define BUFFER_FRAME_INDEX_H

#include "buffer/policy.h"

enum { NEIGHBOUR_PAGES = 16 };

typedef struct {
    Arena *arena;
    uint32_t *buckets; /* the first frame of each, or NO_INDEX */
    uint32_t mask;
    uint32_t shift;
    uint32_t count;
    uint32_t limit; /* it grows when the count passes this */
} FrameIndex;

void frame_index_init(FrameIndex *index, Arena *arena);
void frame_index_grow(FrameIndex *index, Frame *frames);

static inline uint32_t *frame_index_bucket(const FrameIndex *index, uint64_t page) {
    const uint64_t start = page / NEIGHBOUR_PAGES * UINT64_C(0x9e3779b97f4a7c15) >> index->shift;
    return &index->buckets[(start + page) & index->mask];
}

/* NO_INDEX if absent. */
static inline uint32_t frame_index_find(const FrameIndex *index, const Frame *frames,
                                        uint64_t page) {
    uint32_t frame = *frame_index_bucket(index, page);
    while (frame != NO_INDEX && frames[frame].page != page) {
        frame = frames[frame].in_bucket;
    }
    return frame;
}

static inline void frame_index_link(const FrameIndex *index, Frame *frames, uint32_t frame) {
    uint32_t *const bucket = frame_index_bucket(index, frames[frame].page);
    frames[frame].in_bucket = *bucket;
    *bucket = frame;
}

/* The frame's page must be absent. */
static inline void frame_index_add(FrameIndex *index, Frame *frames, uint32_t frame) {
    frame_index_link(index, frames, frame);
    if (RARELY(++index->count > index->limit)) {
        frame_index_grow(index, frames);
    }
}

static inline void frame_index_remove(FrameIndex *index, Frame *frames, uint32_t frame) {
    uint32_t *link = frame_index_bucket(index, frames[frame].page);
    while (*link != frame) {
        link = &frames[*link].in_bucket;
    }
    *link = frames[frame].in_bucket;
    index->count--;
}

#endif
