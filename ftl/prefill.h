/* Where prefilled units are: data from before the trace that has no map entry of its own.
 *
 * On a drive aged to its steady state they are scattered. Blocks only count them, overwriting one
 * invalidates another of its group at random, and a read goes to a fixed place in that group. That
 * is as good as having placed each one. Otherwise they lie in order of address from the first block
 * on, so a formula gives each its slot. */
#ifndef FTL_PREFILL_H
#define FTL_PREFILL_H

#include "ftl/layout.h"
#include "ftl/map.h"

typedef struct {
    UnitRange units;
    uint32_t before; /* units in the extents before it */
} Extent;

typedef struct {
    const Layout *layout;
    bool is_scattered;
    uint32_t grain;  /* neighbouring units that share a group */
    Extent *extents; /* in order, each a whole number of turns round the groups */
    uint32_t extent_count;
    uint32_t *turns; /* each group's place in Layout.homes */
} Prefill;

void prefill_init(Prefill *prefill, Arena *arena, const Layout *layout, bool is_scattered);

/* Units in one turn round the groups. */
static inline uint32_t prefill_stripe(const Prefill *prefill) {
    return prefill->grain * prefill->layout->groups;
}

/* Adds the next extent of units that lie in order. */
void prefill_add_extent(Prefill *prefill, Arena *arena, UnitRange units);

static inline uint32_t prefill_group(const Prefill *prefill, uint32_t unit) {
    return prefill->layout->homes[divide(unit, prefill->grain) % prefill->layout->groups];
}

/* How many of the range's units belong to the group at `turn` in Layout.homes. */
uint32_t prefill_share(const Prefill *prefill, UnitRange range, uint32_t turn);

/* The slot of a prefilled unit, or the one that stands in for it if they are scattered. */
uint32_t prefill_slot(const Prefill *prefill, uint32_t unit);

/* The unit that the formula put in `slot`, or NO_INDEX. It may have been overwritten since. */
uint32_t prefill_unit(const Prefill *prefill, uint32_t slot);

#endif
