#include "ftl/pace.h"

static uint32_t whole_programs(const Ftl *ftl, uint32_t slots) {
    const uint32_t program = ftl->layout.program_slots;
    return divide_by(slots + program - 1, &ftl->layout.by.program_slots).quotient * program;
}

/* GC needs room for the copies still to be made, and for further victims'. */
bool pace_can_spare(const Ftl *ftl, uint32_t group, uint32_t slots) {
    const Group *const blocks = &ftl->groups[group];
    const Collection *const collection = &ftl->collections[group];
    const uint32_t held = group_held_victims(&blocks->shape);
    const uint32_t further = held - min_u32(held, ftl->groups[group].victims - collection->barren);
    return blocks->free_slots >=
           (uint64_t)whole_programs(ftl, collection->unplaced +
                                             pace_left_to_take(collection, blocks) + slots) +
               (uint64_t)further * ftl->layout.block_slots;
}

bool pace_fits(const Ftl *ftl, uint32_t group, const Block *victim) {
    return victim->mode == MODE_STATIC_SLC
               ? pace_can_spare(ftl, group, victim->valid)
               : whole_programs(ftl, ftl->collections[group].unplaced + victim->valid) <=
                     ftl->groups[group].free_slots;
}

bool pace_allows_dense(const Ftl *ftl, uint32_t group) {
    const Collection *const collection = &ftl->collections[group];
    return (!ftl->groups[group].victims ||
            collection->written + ftl->layout.program_slots <= collection->allowed) &&
           pace_can_spare(ftl, group, ftl->layout.program_slots);
}

/* The free slots, with each victim counted as far as it has got. */
static uint32_t projected_free(const Ftl *ftl, uint32_t group) {
    const Group *const blocks = &ftl->groups[group];
    const Collection *const collection = &ftl->collections[group];
    const bool is_freeing = collection->scanning != NO_INDEX &&
                            blocks->blocks[collection->scanning].mode != MODE_STATIC_SLC;
    const uint32_t block_slots = ftl->layout.block_slots;
    return blocks->free_slots - collection->unplaced +
           (is_freeing ? (uint32_t)(collection->done * block_slots) : 0) +
           (ftl->groups[group].victims - collection->barren - is_freeing) * block_slots;
}

static uint32_t busy_target(const Ftl *ftl, uint32_t group) {
    return gc_target(&ftl->gc, ftl->groups[group].valid_slots, ftl->gc.busy_free);
}

bool pace_needs_space(const Ftl *ftl, uint32_t group) {
    const uint32_t projected = projected_free(ftl, group);
    return projected < busy_target(ftl, group) ||
           (ftl->wanted_free != ftl->gc.busy_free &&
            projected < gc_target(&ftl->gc, ftl->groups[group].valid_slots, ftl->wanted_free)) ||
           !pace_allows_dense(ftl, group);
}

/* The host's share of a victim is what that frees. So that it never stands still, it may borrow up
 * to half an average block's gain, and it pays a debt back with at most half of a victim's. */
void pace_set(Ftl *ftl, uint32_t group, const Block *victim) {
    const Gc *const gc = &ftl->gc;
    const Group *const blocks = &ftl->groups[group];
    Collection *const collection = &ftl->collections[group];
    const bool is_barren = victim->mode == MODE_STATIC_SLC;
    const uint32_t target = busy_target(ftl, group);
    const uint32_t floor = max_u32(target - min_u32(target, gc->allowance), gc->reserve);
    const uint32_t projected = projected_free(ftl, group) - (is_barren ? victim->valid : 0);
    const uint32_t debt = floor - min_u32(floor, projected);
    const uint32_t gain = is_barren ? 0 : ftl->layout.block_slots - victim->valid;
    const uint32_t unused = group_slots(blocks) - blocks->valid_slots;
    const uint32_t average = (unused - min_u32(unused, projected)) / blocks->shape.blocks;
    collection->head_start = projected - min_u32(projected, floor);
    collection->share = max_u32(gain - min_u32(debt, gain / 2), average / 2);
    collection->written = 0;
}

/* Whether this many slots can go without GC having to run. */
static bool is_roomy(const Ftl *ftl, uint32_t group, uint32_t slots) {
    return ftl->groups[group].victims == ftl->slc.groups[group].folding &&
           projected_free(ftl, group) >= (uint64_t)busy_target(ftl, group) + slots &&
           pace_can_spare(ftl, group, slots + ftl->layout.program_slots);
}

/* With each block that is being folded counted as far as that has got. */
static bool cache_has_room(const Ftl *ftl, uint32_t group, uint32_t beyond_limit) {
    const Slc *const slc = &ftl->slc;
    const SlcGroup *const cache = &slc->groups[group];
    const Collection *const collection = &ftl->collections[group];
    const bool is_scanning =
        collection->scanning != NO_INDEX && collection->reason == VICTIM_CACHED;
    const double folded = cache->folding - (is_scanning ? 1 - collection->done : 0);
    const uint32_t limit = slc_limit(slc, &ftl->groups[group], group);
    return limit &&
           cache->used + ftl->layout.program_slots <=
               folded * slc->block_slots + limit + beyond_limit &&
           slc_has_block(cache, &ftl->groups[group],
                         slc->dynamic_slots &&
                             is_roomy(ftl, group, ftl->layout.block_slots + slc->block_slots));
}

/* A drive that folds as it goes stops that once GC has to run too. */
static bool folds_for_host(const Ftl *ftl, uint32_t group) {
    return ftl->slc.slc_full == SLC_FULL_FOLD && ftl->slc.groups[group].used &&
           is_roomy(ftl, group, ftl->slc.block_slots);
}

bool pace_wants_fold(const Ftl *ftl, uint32_t group) {
    return ftl->slc.groups[group].used &&
           (ftl->slc.is_idle || (folds_for_host(ftl, group) && !cache_has_room(ftl, group, 0)));
}

OUT_OF_LINE Route pace_watched_route(const Ftl *ftl, uint32_t group, bool may_cache) {
    if (may_cache && ftl->slc.exists) {
        const bool folds = folds_for_host(ftl, group);
        if (cache_has_room(ftl, group,
                           folds && ftl->slc.groups[group].folding ? ftl->gc.allowance : 0)) {
            return ROUTE_CACHE;
        }
        if (folds) {
            return ROUTE_WAIT;
        }
    }
    return pace_allows_dense(ftl, group) ? ROUTE_DENSE : ROUTE_WAIT;
}
