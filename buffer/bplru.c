/* BPLRU (Kim and Ahn, 2008): LRU over blocks of neighbouring pages. A write to one page renews them
 * all, and a block that was written from end to end goes first. Leaves out page padding, which pays
 * only under a block-mapped FTL. Ours: the default block, and that a block's pages leave one by one
 * as room is needed, in their order of arrival. */
#include "buffer/policy.h"

#include "core/index_map.h"
#include "core/quantity.h"

enum { BLOCK_PAGES = 64 };

typedef struct {
    List pages;    /* the latest arrival at the head */
    bool in_order; /* its pages came one after another, each filled before the next, and stayed */
} Block;

typedef struct {
    const FrameTable *table;
    uint64_t block_pages;
    Block *blocks;
    Link *block_links;
    List recency;
    List unused;
    IndexMap index; /* by page / block_pages */
} Bplru;

static void *create(const PolicySetup *setup) {
    Bplru *const bp = ARENA_NEW(setup->arena, Bplru);
    const uint32_t limit = setup->table->frame_limit;
    *bp = (Bplru){.table = setup->table,
                  .block_pages = BLOCK_PAGES,
                  .blocks = ARENA_ARRAY(setup->arena, Block, limit),
                  .block_links = ARENA_ARRAY(setup->arena, Link, limit),
                  .recency = LIST_EMPTY,
                  .unused = LIST_EMPTY};
    index_map_init(&bp->index, setup->arena);
    const char *const text = setup->arguments;
    if (*text && !(parse_count(text, &bp->block_pages) && bp->block_pages >= 1)) {
        config_refuse(setup->config, setup->key,
                      "'%s' is not the size of a block; give a number of pages, as in bplru:128",
                      text);
        return NULL;
    }
    return bp;
}

static uint64_t key_of(const Bplru *bp, uint32_t frame) {
    return bp->table->frames[frame].page / bp->block_pages;
}

static uint32_t find_or_add_block(Bplru *bp, uint64_t key) {
    uint32_t index = index_map_get(&bp->index, key);
    if (index == NO_INDEX) {
        index = bp->unused.count ? list_pop_tail(&bp->unused, bp->block_links) : bp->recency.count;
        bp->blocks[index] = (Block){LIST_EMPTY, true};
        list_push_head(&bp->recency, bp->block_links, index);
        index_map_put(&bp->index, key, index);
    }
    return index;
}

/* The paper's LRU compensation: what was written in sequence is unlikely to be written again. */
static void renew(Bplru *bp, uint32_t index) {
    const Block *const block = &bp->blocks[index];
    list_remove(&bp->recency, bp->block_links, index);
    if (block->in_order && block->pages.count == bp->block_pages &&
        bp->table->frames[block->pages.head].full) {
        list_push_tail(&bp->recency, bp->block_links, index);
    } else {
        list_push_head(&bp->recency, bp->block_links, index);
    }
}

static void insert(void *state, uint32_t frame, Op op) {
    Bplru *const bp = state;
    const Frame *const frames = bp->table->frames;
    const uint32_t index = find_or_add_block(bp, key_of(bp, frame));
    Block *const block = &bp->blocks[index];
    block->in_order &= op == OP_WRITE &&
                       frames[frame].page % bp->block_pages == block->pages.count &&
                       (!block->pages.count || frames[block->pages.head].full);
    list_push_head(&block->pages, bp->table->links, frame);
    renew(bp, index);
}

static void hit(void *state, uint32_t frame, Op op, bool was_dirty) {
    (void)was_dirty;
    Bplru *const bp = state;
    if (op == OP_WRITE) {
        const uint32_t index = index_map_get(&bp->index, key_of(bp, frame));
        bp->blocks[index].in_order &= frame == bp->blocks[index].pages.head;
        renew(bp, index);
    }
}

static void forget(void *state, uint32_t frame) {
    Bplru *const bp = state;
    const uint32_t index = index_map_get(&bp->index, key_of(bp, frame));
    Block *const block = &bp->blocks[index];
    block->in_order = false;
    list_remove(&block->pages, bp->table->links, frame);
    if (!block->pages.count) {
        index_map_remove(&bp->index, key_of(bp, frame));
        list_remove(&bp->recency, bp->block_links, index);
        list_push_tail(&bp->unused, bp->block_links, index);
    }
}

static uint32_t evict(void *state) {
    const Bplru *const bp = state;
    const uint32_t victim = bp->blocks[bp->recency.tail].pages.tail;
    forget(state, victim);
    return victim;
}

const Policy bplru_policy = {.name = "bplru",
                             .usage = "[:N]",
                             .create = create,
                             .insert = insert,
                             .hit = hit,
                             .evict = evict,
                             .remove = forget};
