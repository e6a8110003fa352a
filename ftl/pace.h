/* A group's free space: when the host may write there, and when GC or folding must run.
 *
 * Ours: the host earns the right to write in step with the victim's progress, so no one waits for
 * a whole victim and free space holds at its target under any load. */
#ifndef FTL_PACE_H
#define FTL_PACE_H

#include "ftl/ftl.h"

typedef enum { ROUTE_WAIT, ROUTE_DENSE, ROUTE_CACHE } Route;

/* A quick test: a group that fails it has nothing to collect, and takes any write densely. */
static inline bool pace_is_watched(const Ftl *ftl, uint32_t group) {
    return RARELY(ftl->groups[group].free_slots < ftl->watched_free || ftl->groups[group].victims);
}

/* Where a program unit that is not GC's may go in a watched group now. */
Route pace_watched_route(const Ftl *ftl, uint32_t group, bool may_cache);

/* One such is about to get its dense slots. */
static inline void pace_charge(Ftl *ftl, uint32_t group) {
    ftl->collections[group].written += ftl->layout.program_slots;
}

/* A program unit of copies is. */
static inline void pace_place_copies(Ftl *ftl, uint32_t group) {
    ftl->collections[group].unplaced -= ftl->layout.program_slots;
}

/* One will be written with only this many. */
static inline void pace_pad(Ftl *ftl, uint32_t group, uint32_t copies) {
    Collection *const collection = &ftl->collections[group];
    const uint32_t padding = ftl->layout.program_slots - copies;
    collection->unplaced += padding;
    collection->padded = (collection->padded_at == ftl->now ? collection->padded : 0) + padding;
    collection->padded_at = ftl->now;
}

/* GC has padded as much as the group has spare, with no write from the host meanwhile. */
static inline bool pace_chases_padding(const Ftl *ftl, uint32_t group) {
    const Group *const blocks = &ftl->groups[group];
    return ftl->collections[group].padded_at == ftl->now &&
           ftl->collections[group].padded > group_slots(blocks) - blocks->valid_slots;
}

static inline uint32_t pace_left_to_take(const Collection *collection, const Group *group) {
    return collection->scanning == NO_INDEX
               ? 0
               : collection->owned_left + group->blocks[collection->scanning].prefilled;
}

/* Whether this many slots can be used and never won back, with GC still sure to go on. */
bool pace_can_spare(const Ftl *ftl, uint32_t group, uint32_t slots);

/* Whether the copies of one more victim have room. */
bool pace_fits(const Ftl *ftl, uint32_t group, const Block *victim);

bool pace_allows_dense(const Ftl *ftl, uint32_t group);
bool pace_needs_space(const Ftl *ftl, uint32_t group);
bool pace_wants_fold(const Ftl *ftl, uint32_t group);

/* Sets the host's share of a victim that is about to be begun. */
void pace_set(Ftl *ftl, uint32_t group, const Block *victim);

/* While the host is idle, groups collect up to gc_threshold. */
static inline void pace_set_idle(Ftl *ftl, bool is_idle) {
    ftl->wanted_free = is_idle ? ftl->gc.idle_free : ftl->gc.busy_free;
    ftl->watched_free = ftl->slc.exists ? UINT32_MAX : ftl->wanted_free;
}

#endif
