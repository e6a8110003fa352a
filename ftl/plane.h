/* The blocks of one plane: which pages are valid, where writes go, and what can be erased.
 * Pages and blocks are numbered within the plane. It does not know whose data a page holds. */
#ifndef FTL_PLANE_H
#define FTL_PLANE_H

#include "core/heap.h"
#include "core/list.h"

/* A block goes round these in order. */
typedef enum { BLOCK_FREE, BLOCK_OPEN, BLOCK_CLOSED, BLOCK_VICTIM } BlockState;

typedef struct {
    uint32_t erases;
    uint32_t closed_at; /* Plane.closings at the time */
    uint16_t valid;
    uint8_t state;
} Block;

typedef enum { WRITER_HOST, WRITER_GC, WRITERS } Writer;

typedef struct {
    uint32_t block; /* NO_INDEX until the next write opens one */
    uint32_t offset;
    uint64_t written; /* pages, in all its blocks so far */
} WritePoint;

typedef struct {
    uint32_t blocks;
    uint32_t block_pages;
    bool separate_gc_point;
    bool least_worn_first; /* else the lowest-numbered free block is opened */
} PlaneShape;

typedef struct {
    PlaneShape shape;
    uint32_t free_pages;
    uint32_t valid_pages;
    WritePoint points[WRITERS];
    uint32_t block_words;
    Block *blocks;
    uint64_t *valid_bits; /* block_words for each block */

    /* Closed blocks, which victim policies choose from, are listed twice. */
    List *by_valid; /* a list for each count of valid pages, longest unchanged first */
    Link *valid_links;
    uint32_t least_valid; /* no closed block has fewer */
    List by_age;          /* oldest first */
    Link *age_links;
    uint32_t closings;

    uint32_t never_used; /* blocks from here on */
    Heap erased;
} Plane;

/* What planes_create() reserves. It is touched only as blocks are used. */
uint64_t planes_bytes(const PlaneShape *shape, uint32_t count);
Plane *planes_create(Arena *arena, const PlaneShape *shape, uint32_t count);

static inline uint32_t plane_pages(const Plane *plane) {
    return plane->shape.blocks * plane->shape.block_pages;
}

static inline uint32_t plane_free_blocks(const Plane *plane) {
    return plane->shape.blocks - plane->never_used + plane->erased.count;
}

/* The most valid pages that a plane can hold and still be sure to take another write. */
static inline uint64_t plane_usable_pages(const PlaneShape *shape) {
    const uint32_t reserved = shape->separate_gc_point ? 2 : 1;
    return max_u64((uint64_t)(shape->blocks - reserved) * shape->block_pages, 1) - 1;
}

/* The reserve: the host never takes the block's worth of pages that a collection may need. */
static inline bool plane_has_room(const Plane *plane) {
    if (!plane->shape.separate_gc_point) {
        return plane->free_pages > plane->shape.block_pages;
    }
    return plane->points[WRITER_HOST].block != NO_INDEX || plane_free_blocks(plane) > 1;
}

static inline Writer plane_point_of(const Plane *plane, Writer writer) {
    return plane->shape.separate_gc_point ? writer : WRITER_HOST;
}

/* Where in its block the writer's next page lies. */
static inline uint32_t plane_next_offset(const Plane *plane, Writer writer) {
    return plane->points[plane_point_of(plane, writer)].offset;
}

static inline uint64_t *plane_block_bits(const Plane *plane, uint32_t block) {
    return plane->valid_bits + (size_t)block * plane->block_words;
}

static inline bool plane_is_valid(const Plane *plane, uint32_t block, uint32_t offset) {
    return (plane_block_bits(plane, block)[offset / 64] >> (offset % 64)) & 1U;
}

/* Takes the writer's next page, as valid. */
uint32_t plane_write(Plane *plane, Writer writer);

/* Uses up `pages` at the host's write point, no further than its block's end. Those set in `bits`
 * (by offset; NULL for none) are valid. */
void plane_prefill(Plane *plane, uint32_t pages, const uint64_t *bits);

/* True if no valid page is left in its word of the valid bits. */
bool plane_invalidate(Plane *plane, uint32_t page);

/* Whether any closed block holds an invalid page. */
bool plane_can_reclaim(const Plane *plane);

/* The fewest valid pages in a closed block; there must be one. */
uint32_t plane_least_valid(Plane *plane);

void plane_take_victim(Plane *plane, uint32_t block);

/* The block's first valid page, or NO_INDEX. */
uint32_t plane_first_valid(const Plane *plane, uint32_t block);

void plane_erase(Plane *plane, uint32_t block);

/* Checks every count against the valid bits and the block states. */
bool plane_is_consistent(const Plane *plane);

#endif
