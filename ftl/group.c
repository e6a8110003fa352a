#include "ftl/group.h"

#include <math.h>

enum { MOST_BUCKETS = 1024 };

/* Groups fill in step, so tables a power of two apart would fight for one set of the cache. */
static uint64_t stride_for(const GroupShape *shape) {
    return (uint64_t)shape->blocks + 8;
}

uint64_t groups_bytes(const GroupShape *shape, uint32_t count) {
    return count * (sizeof(Group) + shape->points * sizeof(WritePoint) +
                    stride_for(shape) * (sizeof(Block) + 2 * sizeof(Link)));
}

void groups_set_points(Arena *arena, Group *groups, uint32_t count, const GroupShape *shape) {
    WritePoint *const points = ARENA_ARRAY(arena, WritePoint, (uint64_t)count * shape->points);
    for (size_t i = 0; i < (size_t)count * shape->points; i++) {
        points[i].block = NO_INDEX;
    }
    for (size_t i = 0; i < count; i++) {
        groups[i].shape = *shape;
        groups[i].points = points + i * shape->points;
    }
}

Group *groups_create(Arena *arena, const GroupShape *shape, uint32_t count) {
    const uint64_t total = count * stride_for(shape);
    Group *const groups = ARENA_ARRAY(arena, Group, count);
    Block *const blocks = arena_alloc_untouched(arena, total, sizeof(Block));
    Link *const links = arena_alloc_untouched(arena, 2 * total, sizeof(Link));
    uint32_t shift = 0;
    while (shape->block_slots >> shift > MOST_BUCKETS) {
        shift++;
    }
    for (size_t i = 0; i < count; i++) {
        const size_t first = i * (size_t)stride_for(shape);
        groups[i] =
            (Group){.shape = *shape,
                    .free_slots = (shape->blocks - shape->static_blocks) * shape->block_slots,
                    .held_back = shape->static_blocks,
                    .cached = {LIST_EMPTY, LIST_EMPTY},
                    .blocks = blocks + first,
                    .valid_links = links + first,
                    .bucket_shift = shift,
                    .least_bucket = shape->block_slots >> shift,
                    .by_age = LIST_EMPTY,
                    .age_links = links + total + first,
                    .erased.arena = arena};
    }
    groups_set_points(arena, groups, count, shape);
    return groups;
}

void groups_expect_use(const Arena *arena, const Group *groups) {
    arena_expect_use(arena, groups->blocks);
    arena_expect_use(arena, groups->valid_links);
}

/* When the host runs out of room, all blocks but the reserved ones are closed. With this much
 * valid, those have a program unit to gain. */
uint32_t group_usable_slots(const GroupShape *shape) {
    const uint32_t closed =
        shape->blocks - min_u32(group_reserved_blocks(shape) + shape->static_blocks, shape->blocks);
    return closed ? closed * shape->block_slots - shape->program_slots : 0;
}

WritePoint *group_point(const Group *group, uint32_t point) {
    WritePoint *chosen = &group->points[point];
    if (chosen->block == NO_INDEX && !group_has_free_block(group)) {
        for (uint32_t other = 0; other < group->shape.points; other++) {
            chosen = group->points[other].block == NO_INDEX ? chosen : &group->points[other];
        }
    }
    return chosen;
}

static uint32_t take_free_block(Group *group, uint32_t point) {
    if (group->erased.count && point == group->shape.cold_point) {
        return heap_pop_greatest(&group->erased).item;
    }
    const bool has_unused = group->never_used < group->shape.blocks;
    const bool reuses = group->erased.count && !(group->shape.least_worn_first && has_unused);
    return reuses ? heap_pop(&group->erased).item : group->never_used++;
}

static uint32_t open_block(Group *group, uint32_t point, BlockMode mode, uint32_t now) {
    const uint32_t index = take_free_block(group, point);
    Block *const block = &group->blocks[index];
    block->state = BLOCK_OPEN;
    block->mode = (uint8_t)mode;
    block->point = (uint8_t)point;
    block->opened_at = now;
    return index;
}

uint32_t group_open_slc(Group *group, uint32_t now) {
    const bool is_static = group->held_back > 0;
    group->held_back -= is_static;
    group->free_slots -= is_static ? 0 : group->shape.block_slots;
    return open_block(group, NO_POINT, is_static ? MODE_STATIC_SLC : MODE_DYNAMIC_SLC, now);
}

BlockPlace group_take(Group *group, uint32_t point, uint32_t slots, uint32_t now) {
    WritePoint *const at = group_point(group, point);
    if (RARELY(at->block == NO_INDEX)) {
        at->block = open_block(group, point, MODE_DENSE, now);
    }
    Block *const block = &group->blocks[at->block];
    const BlockPlace first = {at->block, at->offset};
    block->pending++;
    group->free_slots -= slots;
    at->offset += slots;
    at->written += slots;
    if (at->offset == group->shape.block_slots) {
        block->state = BLOCK_FULL;
        *at = (WritePoint){NO_INDEX, 0, at->written};
    }
    return first;
}

static uint32_t bucket_of(const Group *group, uint32_t valid) {
    return valid >> group->bucket_shift;
}

static uint32_t invalid_in(const Group *group, uint32_t block) {
    return group->shape.block_slots - group->blocks[block].valid;
}

static void file_by_valid(Group *group, uint32_t block) {
    if (!group->by_valid) {
        group->valid_links[block].previous = group->filings++;
        return;
    }
    const uint32_t bucket = bucket_of(group, group->blocks[block].valid);
    list_push_tail(&group->by_valid[bucket], group->valid_links, block);
    group->least_bucket = min_u32(group->least_bucket, bucket);
}

/* `valid` is its count when it was filed. */
static void unfile(Group *group, uint32_t block, uint32_t valid) {
    if (group->by_valid) {
        list_remove(&group->by_valid[bucket_of(group, valid)], group->valid_links, block);
    }
}

OUT_OF_LINE void group_list_by_valid(Group *group) {
    if (group->by_valid) {
        return;
    }
    Heap filed = {.arena = group->erased.arena};
    const uint32_t buckets = bucket_of(group, group->shape.block_slots) + 1;
    group->by_valid = ARENA_ARRAY(filed.arena, List, buckets);
    for (uint32_t bucket = 0; bucket < buckets; bucket++) {
        group->by_valid[bucket] = LIST_EMPTY;
    }
    for (uint32_t block = group->by_age.head; block != NO_INDEX;
         block = group->age_links[block].next) {
        heap_push(&filed, group->valid_links[block].previous, block);
    }
    while (filed.count) {
        file_by_valid(group, heap_pop(&filed).item);
    }
    arena_release(filed.arena, filed.entries);
}

static void close_block(Group *group, uint32_t block) {
    if (group->blocks[block].mode != MODE_DENSE) {
        group->blocks[block].state = BLOCK_CACHED;
        list_push_tail(&group->cached[group->blocks[block].mode], group->age_links, block);
        return;
    }
    group->blocks[block].state = BLOCK_CLOSED;
    group->blocks[block].closed_at = group->closings++;
    group->reclaimable += invalid_in(group, block);
    file_by_valid(group, block);
    list_push_tail(&group->by_age, group->age_links, block);
}

void group_settle(Group *group, uint32_t block) {
    if (--group->blocks[block].pending == 0 && RARELY(group->blocks[block].state == BLOCK_FULL)) {
        close_block(group, block);
    }
}

void group_invalidate(Group *group, uint32_t block, uint32_t units) {
    const uint32_t before = group->blocks[block].valid;
    const uint32_t after = group->blocks[block].valid = before - units;
    group->valid_slots -= units;
    if (group->blocks[block].state != BLOCK_CLOSED) {
        return;
    }
    group->reclaimable += units;
    if (bucket_of(group, after) != bucket_of(group, before)) {
        unfile(group, block, before);
        file_by_valid(group, block);
    }
}

static INLINE void fill(Group *group, uint32_t slots, uint32_t valid, bool has_owners) {
    while (slots) {
        const uint32_t taken = min_u32(slots, group->shape.block_slots - group->points->offset);
        const uint32_t block = group_take(group, 0, taken, 0).block;
        group->blocks[block].point = NO_POINT;
        (has_owners ? group_validate : group_add_prefilled)(group, block, min_u32(valid, taken));
        group_settle(group, block);
        valid -= min_u32(valid, taken);
        slots -= taken;
    }
}

FLATTENED void group_prefill(Group *group, uint32_t slots, uint32_t valid) {
    fill(group, slots, valid, false);
}

void group_preload(Group *group, uint32_t units) {
    fill(group, units, units, true);
}

static void drop_from(Group *group, uint32_t block, uint32_t units) {
    group_unmark_prefilled(group, block, units);
    group_invalidate(group, block, units);
}

/* How many of `draws` from `total` fall among `among` of them: hypergeometric, by its mean and
 * variance. Four uniform bytes add up to a bell with a mean of 510 and a deviation of 147.8. */
static uint32_t draw_share(uint32_t draws, uint32_t among, uint32_t total, Random *random) {
    const uint64_t bits = random_next(random);
    const uint64_t bell =
        (bits & 255) + (bits >> 8 & 255) + (bits >> 16 & 255) + (bits >> 24 & 255);
    const double share = (double)among / total;
    const double mean = draws * share;
    /* Around a small mean the bell would be cut off at zero, and the rounding is spread enough. */
    const double deviation = mean < 2 ? 0 : sqrt(mean * (1 - share) * (total - draws) / total);
    const double drawn =
        mean + deviation * ((double)bell - 510) / 147.8 + (double)(bits >> 32) * 0x1p-32;
    const uint32_t least = draws - min_u32(draws, total - among);
    return max_u32(least, min_u32(min_u32(draws, among), drawn > 0 ? (uint32_t)drawn : 0));
}

/* A few are drawn slot by slot. When that would take many draws, each block gets its share. */
void group_drop_prefilled(Group *group, uint32_t units, Random *random) {
    if ((uint64_t)units * group->shape.block_slots > 4 * (uint64_t)group->prefilled) {
        for (uint32_t block = 0, total = group->prefilled; units; block++) {
            const uint32_t among = group->blocks[block].prefilled;
            const uint32_t dropped = draw_share(units, among, total, random);
            drop_from(group, block, dropped);
            units -= dropped;
            total -= among;
        }
    }
    while (units) {
        const uint64_t bits = random_next(random);
        const uint32_t block = (uint32_t)((bits >> 32) * group->never_used >> 32);
        if ((bits & UINT32_MAX) * group->shape.block_slots >> 32 < group->blocks[block].prefilled) {
            drop_from(group, block, 1);
            units--;
        }
    }
}

uint32_t group_emptiest(Group *group) {
    group_list_by_valid(group);
    while (!group->by_valid[group->least_bucket].count) {
        group->least_bucket++;
    }
    const uint32_t least_possible = group->least_bucket << group->bucket_shift;
    uint32_t best = group->by_valid[group->least_bucket].head;
    for (uint32_t block = best; block != NO_INDEX && group->blocks[best].valid > least_possible;
         block = group->valid_links[block].next) {
        best = group->blocks[block].valid < group->blocks[best].valid ? block : best;
    }
    return best;
}

void group_take_victim(Group *group, uint32_t block) {
    Block *const victim = &group->blocks[block];
    victim->state = BLOCK_VICTIM;
    group->victims++;
    if (victim->mode != MODE_DENSE) {
        list_remove(&group->cached[victim->mode], group->age_links, block);
        return;
    }
    unfile(group, block, victim->valid);
    list_remove(&group->by_age, group->age_links, block);
    group->reclaimable -= invalid_in(group, block);
}

void group_erase(Group *group, uint32_t block) {
    Block *const erased = &group->blocks[block];
    erased->erases += erased->mode == MODE_DENSE;
    group->held_back += erased->mode == MODE_STATIC_SLC;
    group->free_slots += erased->mode == MODE_STATIC_SLC ? 0 : group->shape.block_slots;
    erased->state = BLOCK_FREE;
    group->victims--;
    heap_push(&group->erased, group->shape.least_worn_first ? erased->erases : 0, block);
}

static uint32_t free_slots_in(const Group *group, uint32_t block) {
    for (uint32_t point = 0; point < group->shape.points; point++) {
        if (group->points[point].block == block) {
            return group->shape.block_slots - group->points[point].offset;
        }
    }
    return group->blocks[block].state == BLOCK_FREE ? group->shape.block_slots : 0;
}

static bool lists_are_consistent(const Group *group, uint32_t closed) {
    const uint32_t last = bucket_of(group, group->shape.block_slots);
    uint32_t listed = 0;
    for (uint32_t bucket = 0; group->by_valid && bucket <= last; bucket++) {
        for (uint32_t block = group->by_valid[bucket].head; block != NO_INDEX;
             block = group->valid_links[block].next) {
            if (bucket_of(group, group->blocks[block].valid) != bucket ||
                bucket < group->least_bucket || ++listed > closed) {
                return false;
            }
        }
    }
    return (listed == closed || !group->by_valid) && group->by_age.count == closed;
}

bool group_is_consistent(const Group *group) {
    uint32_t valid = 0;
    uint32_t prefilled = 0;
    uint32_t closed = 0;
    uint32_t reclaimable = 0;
    uint32_t free_slots = (group->shape.blocks - group->never_used) * group->shape.block_slots;
    for (uint32_t i = 0; i < group->never_used; i++) {
        const Block *const block = &group->blocks[i];
        const uint32_t unwritten = free_slots_in(group, i);
        if (block->valid > group->shape.block_slots - unwritten || block->state == BLOCK_FULL) {
            return false;
        }
        valid += block->valid;
        prefilled += block->prefilled;
        free_slots += unwritten;
        closed += block->state == BLOCK_CLOSED;
        reclaimable += block->state == BLOCK_CLOSED ? invalid_in(group, i) : 0;
    }
    return valid == group->valid_slots && prefilled == group->prefilled &&
           free_slots == group->free_slots + group->held_back * group->shape.block_slots &&
           reclaimable == group->reclaimable && lists_are_consistent(group, closed);
}
