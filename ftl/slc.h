/* The SLC cache: blocks that hold one bit a cell, and so 1/b of their data, and are fast. The
 * host's writes go there first. Folding rewrites their valid data densely, as GC does a victim's.
 *
 * The static part is set aside from the spare. The dynamic part is borrowed from free blocks, and
 * is at most the unused logical space / b. Left out: a fixed place for the static part, whose
 * blocks here come from the common pool, and any choice of which writes to cache. */
#ifndef FTL_SLC_H
#define FTL_SLC_H

#include "ftl/group.h"
#include "ftl/layout.h"

typedef enum { SLC_FULL_DIRECT, SLC_FULL_FOLD } SlcFull;

/* One group's cache. */
typedef struct {
    uint32_t block; /* that is being filled, or NO_INDEX */
    uint32_t offset;
    uint32_t used;    /* slots of blocks that are not erased yet */
    uint32_t folding; /* victims */
} SlcGroup;

typedef struct {
    uint64_t slc_cache;
    uint64_t slc_cache_dynamic;
    SlcFull slc_full;
    uint64_t slc_idle_delay;

    bool exists;
    bool is_idle; /* the host has been for slc_idle_delay */
    uint32_t cell_bits;

    /* Of one group. */
    uint32_t block_slots;
    uint32_t static_blocks;
    uint32_t static_slots;
    uint32_t dynamic_slots;
    uint32_t logical_slots;
    SlcGroup *groups;
} Slc;

extern const OptionTable slc_options;

bool slc_read(Slc *slc, Config *config, uint32_t cell_bits);

/* False if a block is too small to hold anything as SLC. */
bool slc_plan(Slc *slc, const Layout *layout, uint32_t logical_units);

/* The slots that the group's cache may hold now. */
uint32_t slc_limit(const Slc *slc, const Group *blocks, uint32_t group);

/* Whether the next write has a block. `may_borrow`: the dense blocks can spare one. */
static inline bool slc_has_block(const SlcGroup *cache, const Group *blocks, bool may_borrow) {
    return cache->block != NO_INDEX || blocks->held_back ||
           (may_borrow && group_has_free_block(blocks));
}

/* As group_take(), for one program unit. It counts as written by `point`. */
BlockPlace slc_take(const Slc *slc, SlcGroup *cache, Group *blocks, uint32_t point, uint32_t now);

/* Gives up the rest of the block being filled, so that it can be folded. */
void slc_close(const Slc *slc, SlcGroup *cache, Group *blocks);

#endif
