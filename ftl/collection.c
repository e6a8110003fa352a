#include "ftl/collection.h"

#include "ftl/points.h"

static void count_victim(Ftl *ftl, uint32_t index, const Block *block, VictimReason reason) {
    GcCounters *const counters = &ftl->counters;
    if (reason == VICTIM_CACHED) {
        return;
    }
    counters->victims++;
    counters->empty_victims += block->valid == 0;
    counters->cold_victims += reason == VICTIM_COLD;
    counters->disturbed_victims += reason == VICTIM_DISTURBED;
    counters->out_of_reach_victims +=
        gc_target(&ftl->gc, ftl->groups[index].valid_slots, ftl->gc.busy_free) < ftl->gc.threshold;
    points_note_victim(ftl, block);
}

/* Short of room, copies must join those in hand, or each victim's gain could go on padding. The
 * same ends a collection that has room, but does lose its gain in that way. */
static void choose_point(Ftl *ftl, uint32_t index, VictimReason reason) {
    Collection *const collection = &ftl->collections[index];
    const uint32_t program = ftl->layout.program_slots;
    collection->shares_point =
        (program > 1 && collection->unplaced && !pace_can_spare(ftl, index, program)) ||
        pace_chases_padding(ftl, index);
    collection->point =
        reason == VICTIM_COLD && !collection->shares_point
            ? wear_cold_point(&ftl->wear, &collection->wear, &ftl->groups[index], ftl->gc_point)
            : ftl->gc_point;
}

/* False if there is no such block, or no room for its copies yet. */
static bool begin(Ftl *ftl, uint32_t index, uint32_t victim, VictimReason reason) {
    Group *const group = &ftl->groups[index];
    Collection *const collection = &ftl->collections[index];
    if (victim == NO_INDEX || !pace_fits(ftl, index, &group->blocks[victim])) {
        return false;
    }
    Block *const block = &group->blocks[victim];
    ftl_prepare_gc(ftl);
    choose_point(ftl, index, reason);
    pace_set(ftl, index, block);
    count_victim(ftl, index, block, reason);
    group_take_victim(group, victim);
    block->pending = 1;
    ftl->slc.groups[index].folding += reason == VICTIM_CACHED;
    collection->barren += block->mode == MODE_STATIC_SLC;
    collection->reason = reason;
    collection->latest[1] = collection->latest[0];
    collection->scanning = collection->latest[0] = victim;
    collection->disturbed = collection->disturbed == victim ? NO_INDEX : collection->disturbed;
    collection->cursor = 0;
    collection->valid = block->valid;
    collection->owned_left = block->valid - block->prefilled;
    scan_note_progress(collection, group);
    return true;
}

/* The oldest cached block, a borrowed one first. With none, the one being filled is given up. */
static uint32_t next_cached(Ftl *ftl, uint32_t index, bool must_be_borrowed) {
    Group *const group = &ftl->groups[index];
    SlcGroup *const cache = &ftl->slc.groups[index];
    const List *const borrowed = &group->cached[MODE_DYNAMIC_SLC];
    const List *const own = &group->cached[MODE_STATIC_SLC];
    if (cache->block != NO_INDEX && !borrowed->count &&
        (must_be_borrowed ? group->blocks[cache->block].mode == MODE_DYNAMIC_SLC : !own->count)) {
        slc_close(&ftl->slc, cache, group);
    }
    return borrowed->count || must_be_borrowed ? borrowed->head : own->head;
}

static bool begin_for_space(Ftl *ftl, uint32_t index) {
    Group *const group = &ftl->groups[index];
    Collection *const collection = &ftl->collections[index];
    if (ftl->slc.exists && begin(ftl, index, next_cached(ftl, index, true), VICTIM_CACHED)) {
        return true;
    }
    /* With less to gain than a program unit, GC would only chase its own padding. */
    const uint32_t unpacked = collection->unplaced % ftl->layout.program_slots;
    if (group->reclaimable < (unpacked ? unpacked : ftl->layout.program_slots)) {
        return false;
    }
    /* At most every other victim is one that may free nothing. */
    if (collection->reason == VICTIM_FOR_SPACE &&
        (begin(ftl, index, collection->disturbed, VICTIM_DISTURBED) ||
         begin(ftl, index, wear_cold_block(&ftl->wear, &collection->wear, group), VICTIM_COLD))) {
        return true;
    }
    return begin(ftl, index, gc_pick(&ftl->gc, group, &collection->picker, (uint32_t)ftl->now),
                 VICTIM_FOR_SPACE);
}

GcStep collection_step(Ftl *ftl, uint32_t group) {
    const Collection *const collection = &ftl->collections[group];
    if (collection->emptied.count) {
        return GC_ERASE;
    }
    const bool is_rewriting = collection->reason == VICTIM_DISTURBED;
    if (collection->scanning != NO_INDEX) {
        const bool goes_on = !ftl->layout.has_superblocks || is_rewriting ||
                             collection->disturbed != NO_INDEX || pace_needs_space(ftl, group) ||
                             pace_wants_fold(ftl, group);
        return goes_on ? GC_COPY : GC_WAIT;
    }
    /* A victim is chosen before the last is gone only if copies wait to be packed with its own. */
    if (collection->erasing || (ftl->groups[group].victims && !collection->unplaced)) {
        return GC_WAIT;
    }
    const bool folds = pace_wants_fold(ftl, group);
    if ((pace_needs_space(ftl, group) && begin_for_space(ftl, group)) ||
        begin(ftl, group, collection->disturbed, VICTIM_DISTURBED) ||
        (folds && begin(ftl, group, next_cached(ftl, group, false), VICTIM_CACHED))) {
        return GC_BEGAN;
    }
    const bool must_end = folds || is_rewriting || !pace_allows_dense(ftl, group);
    return collection->unplaced && must_end ? GC_PAD : GC_WAIT;
}

uint32_t collection_take_emptied(Ftl *ftl, uint32_t group) {
    Collection *const collection = &ftl->collections[group];
    const uint32_t block = list_pop_tail(&collection->emptied, ftl->groups[group].age_links);
    ftl->groups[group].blocks[block].pending = ftl->layout.lanes;
    collection->erasing++;
    return block;
}

void collection_erased(Ftl *ftl, uint32_t group, uint32_t block) {
    Block *const erased = &ftl->groups[group].blocks[block];
    Collection *const collection = &ftl->collections[group];
    if (--erased->pending > 0) {
        return;
    }
    if (erased->mode != MODE_DENSE) {
        ftl->slc.groups[group].folding--;
        ftl->slc.groups[group].used -= ftl->slc.block_slots;
        ftl->counters.slc_erases++;
    }
    group_erase(&ftl->groups[group], block);
    collection->wear.most_erases = max_u32(collection->wear.most_erases, erased->erases);
    collection->barren -= erased->mode == MODE_STATIC_SLC;
    collection->erasing--;
}

bool collection_note_disturbed(Ftl *ftl, uint32_t group, uint32_t block) {
    Collection *const collection = &ftl->collections[group];
    if (collection->disturbed != NO_INDEX ||
        ftl->groups[group].blocks[block].state != BLOCK_CLOSED) {
        return false;
    }
    collection->disturbed = block;
    return true;
}
