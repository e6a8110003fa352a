#include "ftl/plane.h"

#include "core/sector_mask.h"

static uint32_t words_for(const PlaneShape *shape) {
    return (uint32_t)divide_up(shape->block_pages, 64);
}

/* Planes fill in step, so tables a power of two apart would fight for one set of the cache. */
static uint64_t stride_for(const PlaneShape *shape) {
    return (uint64_t)shape->blocks + 8;
}

uint64_t planes_bytes(const PlaneShape *shape, uint32_t count) {
    const uint64_t block = sizeof(Block) + 2 * sizeof(Link) + words_for(shape) * sizeof(uint64_t);
    return count * (sizeof(Plane) + stride_for(shape) * block);
}

Plane *planes_create(Arena *arena, const PlaneShape *shape, uint32_t count) {
    const uint64_t total = count * stride_for(shape);
    const uint32_t words = words_for(shape);
    Plane *const planes = ARENA_ARRAY(arena, Plane, count);
    Block *const blocks = arena_alloc_scattered(arena, total, sizeof(Block));
    Link *const links = arena_alloc_scattered(arena, 2 * total, sizeof(Link));
    uint64_t *const bits = arena_alloc_scattered(arena, total * words, sizeof(uint64_t));
    for (size_t i = 0; i < count; i++) {
        const size_t first = i * (size_t)stride_for(shape);
        planes[i] = (Plane){.shape = *shape,
                            .free_pages = shape->blocks * shape->block_pages,
                            .points = {{.block = NO_INDEX}, {.block = NO_INDEX}},
                            .block_words = words,
                            .blocks = blocks + first,
                            .valid_bits = bits + first * words,
                            .valid_links = links + first,
                            .least_valid = shape->block_pages,
                            .by_age = LIST_EMPTY,
                            .age_links = links + total + first,
                            .erased.arena = arena};
    }
    return planes;
}

OUT_OF_LINE static void open_block(Plane *plane, WritePoint *point) {
    const bool reuse = plane->erased.count &&
                       (!plane->shape.least_worn_first || plane->never_used == plane->shape.blocks);
    point->block = reuse ? heap_pop(&plane->erased).item : plane->never_used++;
    plane->blocks[point->block].state = BLOCK_OPEN;
}

static void file_by_valid(Plane *plane, uint32_t block) {
    const uint32_t valid = plane->blocks[block].valid;
    list_push_tail(&plane->by_valid[valid], plane->valid_links, block);
    plane->least_valid = min_u32(plane->least_valid, valid);
}

OUT_OF_LINE static void close_block(Plane *plane, WritePoint *point) {
    if (!plane->by_valid) {
        plane->by_valid = ARENA_ARRAY(plane->erased.arena, List, plane->shape.block_pages + 1);
        for (uint32_t valid = 0; valid <= plane->shape.block_pages; valid++) {
            plane->by_valid[valid] = LIST_EMPTY;
        }
    }
    plane->blocks[point->block].state = BLOCK_CLOSED;
    plane->blocks[point->block].closed_at = plane->closings++;
    file_by_valid(plane, point->block);
    list_push_tail(&plane->by_age, plane->age_links, point->block);
    *point = (WritePoint){NO_INDEX, 0, point->written};
}

static void advance(Plane *plane, WritePoint *point, uint32_t pages, uint32_t valid) {
    plane->blocks[point->block].valid += (uint16_t)valid;
    plane->valid_pages += valid;
    plane->free_pages -= pages;
    point->offset += pages;
    point->written += pages;
    if (point->offset == plane->shape.block_pages) {
        close_block(plane, point);
    }
}

uint32_t plane_write(Plane *plane, Writer writer) {
    WritePoint *const point = &plane->points[plane_point_of(plane, writer)];
    if (point->block == NO_INDEX) {
        open_block(plane, point);
    }
    const uint32_t page = point->block * plane->shape.block_pages + point->offset;
    plane_block_bits(plane, point->block)[point->offset / 64] |= UINT64_C(1) << point->offset % 64;
    advance(plane, point, 1, 1);
    return page;
}

void plane_prefill(Plane *plane, uint32_t pages, const uint64_t *bits) {
    WritePoint *const point = &plane->points[WRITER_HOST];
    if (point->block == NO_INDEX) {
        open_block(plane, point);
    }
    uint32_t valid = 0;
    for (uint32_t word = 0; bits && word < plane->block_words; word++) {
        plane_block_bits(plane, point->block)[word] |= bits[word];
        valid += count_bits(bits[word]);
    }
    advance(plane, point, pages, valid);
}

bool plane_invalidate(Plane *plane, uint32_t page) {
    const uint32_t index = divide(page, plane->shape.block_pages);
    const uint32_t offset = page - index * plane->shape.block_pages;
    Block *const block = &plane->blocks[index];
    const uint64_t left = plane_block_bits(plane, index)[offset / 64] &=
        ~(UINT64_C(1) << offset % 64);
    plane->valid_pages--;
    block->valid--;
    if (block->state == BLOCK_CLOSED) {
        list_remove(&plane->by_valid[block->valid + 1], plane->valid_links, index);
        file_by_valid(plane, index);
    }
    return left == 0;
}

uint32_t plane_least_valid(Plane *plane) {
    while (!plane->by_valid[plane->least_valid].count) {
        plane->least_valid++;
    }
    return plane->least_valid;
}

bool plane_can_reclaim(const Plane *plane) {
    return plane->by_age.count &&
           plane->by_age.count > plane->by_valid[plane->shape.block_pages].count;
}

void plane_take_victim(Plane *plane, uint32_t block) {
    list_remove(&plane->by_valid[plane->blocks[block].valid], plane->valid_links, block);
    list_remove(&plane->by_age, plane->age_links, block);
    plane->blocks[block].state = BLOCK_VICTIM;
}

uint32_t plane_first_valid(const Plane *plane, uint32_t block) {
    const uint64_t *const bits = plane_block_bits(plane, block);
    for (uint32_t word = 0; word < plane->block_words; word++) {
        if (bits[word]) {
            return block * plane->shape.block_pages + 64 * word +
                   (uint32_t)__builtin_ctzll(bits[word]);
        }
    }
    return NO_INDEX;
}

void plane_erase(Plane *plane, uint32_t block) {
    const uint32_t erases = ++plane->blocks[block].erases;
    plane->blocks[block].state = BLOCK_FREE;
    plane->free_pages += plane->shape.block_pages;
    heap_push(&plane->erased, plane->shape.least_worn_first ? erases : 0, block);
}

static uint32_t free_pages_in(const Plane *plane, uint32_t block) {
    for (size_t writer = 0; writer < WRITERS; writer++) {
        if (plane->points[writer].block == block) {
            return plane->shape.block_pages - plane->points[writer].offset;
        }
    }
    return plane->blocks[block].state == BLOCK_FREE ? plane->shape.block_pages : 0;
}

static bool lists_are_consistent(const Plane *plane, uint32_t closed) {
    uint32_t listed = 0;
    for (uint32_t valid = 0; plane->by_valid && valid <= plane->shape.block_pages; valid++) {
        for (uint32_t block = plane->by_valid[valid].head; block != NO_INDEX;
             block = plane->valid_links[block].next) {
            if (plane->blocks[block].valid != valid || valid < plane->least_valid ||
                ++listed > closed) {
                return false;
            }
        }
    }
    return listed == closed && plane->by_age.count == closed;
}

bool plane_is_consistent(const Plane *plane) {
    uint32_t valid = 0;
    uint32_t closed = 0;
    uint32_t free_pages = (plane->shape.blocks - plane->never_used) * plane->shape.block_pages;
    for (uint32_t block = 0; block < plane->never_used; block++) {
        uint32_t bits = 0;
        for (uint32_t word = 0; word < plane->block_words; word++) {
            bits += count_bits(plane_block_bits(plane, block)[word]);
        }
        const uint32_t unwritten = free_pages_in(plane, block);
        if (bits != plane->blocks[block].valid || bits + unwritten > plane->shape.block_pages) {
            return false;
        }
        valid += bits;
        free_pages += unwritten;
        closed += plane->blocks[block].state == BLOCK_CLOSED;
    }
    return valid == plane->valid_pages && free_pages == plane->free_pages &&
           lists_are_consistent(plane, closed);
}
