#include "buffer/frame_index.h"

#include <string.h>

enum { FIRST_BITS = 6, MOST_BITS = 30, BUCKETS_PER_FRAME = 4 };

static void allocate(FrameIndex *index, uint32_t bits) {
    const uint32_t buckets = 1U << bits;
    *index = (FrameIndex){.arena = index->arena,
                          .buckets = ARENA_ARRAY(index->arena, uint32_t, buckets),
                          .mask = buckets - 1,
                          .shift = 64 - bits,
                          .limit = bits < MOST_BITS ? buckets / BUCKETS_PER_FRAME : UINT32_MAX};
    memset(index->buckets, 0xff, buckets * sizeof *index->buckets);
}

void frame_index_init(FrameIndex *index, Arena *arena) {
    index->arena = arena;
    allocate(index, FIRST_BITS);
}

RARELY_CALLED void frame_index_grow(FrameIndex *index, Frame *frames) {
    const FrameIndex old = *index;
    allocate(index, 64 - old.shift + 1);
    for (uint32_t bucket = 0; bucket <= old.mask; bucket++) {
        for (uint32_t frame = old.buckets[bucket], next; frame != NO_INDEX; frame = next) {
            next = frames[frame].in_bucket;
            frame_index_link(index, frames, frame);
        }
    }
    index->count = old.count;
    arena_release(index->arena, old.buckets);
}
