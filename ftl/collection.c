#include "ftl/collection.h"

static uint32_t whole_programs(const Ftl *ftl, uint32_t slots) {
    const uint32_t program = ftl->layout.program_slots;
    return divide_by(slots + program - 1, &ftl->layout.by.program_slots).quotient * program;
}

static uint32_t left_to_take(const Collection *collection, const Group *group) {
    return collection->scanning == NO_INDEX
               ? 0
               : collection->owned_left + group->blocks[collection->scanning].prefilled;
}

/* What the host must leave: room for the copies still to be made, and for further victims'. */
static uint32_t reserved_slots(const Ftl *ftl, const Collection *collection, const Group *group) {
    const uint32_t held = group_held_victims(&group->shape);
    return whole_programs(ftl, collection->unplaced + left_to_take(collection, group)) +
           (held - min_u32(held, collection->victims)) * ftl->layout.block_slots;
}

bool collection_can_spare_padding(const Ftl *ftl, uint32_t group) {
    const Group *const blocks = &ftl->groups[group];
    return blocks->free_slots >=
           reserved_slots(ftl, &ftl->collections[group], blocks) + ftl->layout.program_slots;
}

bool collection_leaves_room(const Ftl *ftl, uint32_t group) {
    const Collection *const collection = &ftl->collections[group];
    return (!collection->victims ||
            collection->written + ftl->layout.program_slots <= collection->allowed) &&
           collection_can_spare_padding(ftl, group);
}

/* The free slots, with each victim counted as far as it has got. */
static uint32_t projected_free(const Ftl *ftl, const Collection *collection, const Group *group) {
    const bool is_scanning = collection->scanning != NO_INDEX;
    return group->free_slots - collection->unplaced + (is_scanning ? collection->progress : 0) +
           (collection->victims - is_scanning) * ftl->layout.block_slots;
}

static bool is_due(const Ftl *ftl, uint32_t index) {
    const Group *const group = &ftl->groups[index];
    const uint32_t projected = projected_free(ftl, &ftl->collections[index], group);
    return projected < gc_target(&ftl->gc, group->valid_slots, ftl->gc.busy_free) ||
           projected < gc_target(&ftl->gc, group->valid_slots, ftl->wanted_free) ||
           !collection_leaves_room(ftl, index);
}

/* One hold on the victim is gone: a copy, or the scan. */
static void release_victim(Collection *collection, Group *group, uint32_t block) {
    if (--group->blocks[block].pending == 0) {
        list_push_tail(&collection->emptied, group->age_links, block);
    }
}

static void note_progress(Collection *collection, Group *group) {
    const uint32_t left = left_to_take(collection, group);
    const double done = left ? 1 - (double)left / collection->valid : 1;
    collection->progress = (uint32_t)(done * group->shape.block_slots);
    collection->allowed = collection->head_start + (uint32_t)(done * collection->share);
    if (!left) {
        release_victim(collection, group, collection->scanning);
        collection->scanning = NO_INDEX;
    }
}

/* The host's share of a victim is what that frees. So that it never stands still, it may borrow up
 * to half an average block's gain, and it pays a debt back with at most half of a victim's. */
static void set_pace(const Ftl *ftl, Collection *collection, const Group *group, uint32_t valid) {
    const Gc *const gc = &ftl->gc;
    const uint32_t target = gc_target(gc, group->valid_slots, gc->busy_free);
    const uint32_t floor = max_u32(target - min_u32(target, gc->allowance), gc->reserve);
    const uint32_t projected = projected_free(ftl, collection, group);
    const uint32_t debt = floor - min_u32(floor, projected);
    const uint32_t gain = group->shape.block_slots - valid;
    const uint32_t unused = group_slots(group) - group->valid_slots;
    const uint32_t average = (unused - min_u32(unused, projected)) / group->shape.blocks;
    collection->head_start = projected - min_u32(projected, floor);
    collection->share = max_u32(gain - min_u32(debt, gain / 2), average / 2);
    collection->written = 0;
}

static void begin(Ftl *ftl, uint32_t index, uint32_t victim, bool is_cold) {
    Group *const group = &ftl->groups[index];
    Collection *const collection = &ftl->collections[index];
    Block *const block = &group->blocks[victim];
    /* Short of room, copies must join those in hand, or each victim's gain could go on padding. */
    if (collection->unplaced % ftl->layout.program_slots == 0 ||
        collection_can_spare_padding(ftl, index)) {
        collection->point =
            is_cold ? wear_cold_point(&ftl->wear, &collection->wear, group, ftl->gc_point)
                    : ftl->gc_point;
    }
    set_pace(ftl, collection, group, block->valid);
    group_take_victim(group, victim);
    block->pending = 1;
    collection->victims++;
    collection->latest[1] = collection->latest[0];
    collection->scanning = collection->latest[0] = victim;
    collection->cursor = 0;
    collection->valid = block->valid;
    collection->owned_left = block->valid - block->prefilled;
    collection->wear.owes_turn = is_cold;
    ftl->counters.victims++;
    ftl->counters.empty_victims += block->valid == 0;
    ftl->counters.cold_victims += is_cold;
    ftl->counters.out_of_reach_victims +=
        gc_target(&ftl->gc, group->valid_slots, ftl->gc.busy_free) < ftl->gc.threshold;
    note_progress(collection, group);
}

static bool try_to_begin(Ftl *ftl, uint32_t index) {
    Group *const group = &ftl->groups[index];
    Collection *const collection = &ftl->collections[index];
    /* With less to gain than a program unit, GC would only chase its own padding. */
    const uint32_t unpacked = collection->unplaced % ftl->layout.program_slots;
    if (group->reclaimable < (unpacked ? unpacked : ftl->layout.program_slots)) {
        return false;
    }
    const uint32_t cold = wear_cold_block(&ftl->wear, &collection->wear, group);
    const uint32_t victim = cold != NO_INDEX ? cold : gc_pick(&ftl->gc, group);
    if (whole_programs(ftl, collection->unplaced + group->blocks[victim].valid) >
        group->free_slots) {
        return false;
    }
    begin(ftl, index, victim, cold != NO_INDEX);
    return true;
}

GcStep collection_step(Ftl *ftl, uint32_t group) {
    const Collection *const collection = &ftl->collections[group];
    if (collection->emptied.count) {
        return GC_ERASE;
    }
    if (collection->scanning != NO_INDEX) {
        return !ftl->layout.has_superblocks || is_due(ftl, group) ? GC_COPY : GC_WAIT;
    }
    /* Only copies that wait to be packed are a reason to choose a victim before the last is gone.
     */
    const bool is_finishing = collection->erasing || (collection->victims && !collection->unplaced);
    if (is_finishing || !is_due(ftl, group)) {
        return GC_WAIT;
    }
    if (try_to_begin(ftl, group)) {
        return GC_BEGAN;
    }
    return collection->unplaced && !collection_leaves_room(ftl, group) ? GC_PAD : GC_WAIT;
}

/* Each slot without an owner is as likely as the next to hold one of the scattered units left. */
static bool holds_scattered(Ftl *ftl, const Collection *collection, uint32_t scattered) {
    const uint32_t unowned = ftl->layout.block_slots - collection->cursor - collection->owned_left;
    return (random_next(&ftl->random) >> 32) * unowned >> 32 < scattered;
}

/* Gives the unit that the formula put in `slot` a map entry, if it is still there. */
static uint32_t adopt_prefilled(Ftl *ftl, uint32_t slot) {
    const uint32_t unit = prefill_unit(&ftl->prefill, slot);
    if (unit == NO_INDEX || map_peek(&ftl->map, unit)->place != PLACE_PREFILLED) {
        return NO_INDEX;
    }
    map_at(&ftl->map, unit)->place = PLACE_FIRST_SLOT + slot;
    owners_set(&ftl->owners, slot, unit);
    return unit;
}

static bool take_slot(Ftl *ftl, Collection *collection, Group *group, Copy *copy) {
    copy->unit = owners_get(&ftl->owners, copy->from);
    if (copy->unit != NO_INDEX) {
        collection->owned_left--;
        return true;
    }
    const uint32_t prefilled = group->blocks[collection->scanning].prefilled;
    const bool is_found =
        prefilled &&
        (ftl->prefill.is_scattered ? holds_scattered(ftl, collection, prefilled)
                                   : (copy->unit = adopt_prefilled(ftl, copy->from)) != NO_INDEX);
    group_unmark_prefilled(group, collection->scanning, is_found);
    return is_found;
}

uint32_t collection_take(Ftl *ftl, uint32_t group, Copy *copies) {
    Group *const blocks = &ftl->groups[group];
    Collection *const collection = &ftl->collections[group];
    const uint32_t start = layout_slot(&ftl->layout, (SlotPlace){group, collection->scanning, 0});
    uint32_t count = 0;
    while (!count && left_to_take(collection, blocks) &&
           collection->cursor < ftl->layout.block_slots) {
        for (uint32_t i = 0; i < ftl->layout.program_slots; i++, collection->cursor++) {
            copies[count].from = start + collection->cursor;
            count += take_slot(ftl, collection, blocks, &copies[count]);
        }
    }
    blocks->blocks[collection->scanning].pending += count;
    collection->unplaced += count;
    note_progress(collection, blocks);
    return count;
}

bool collection_is_stale(const Ftl *ftl, Copy copy) {
    const SlotPlace from = layout_split(&ftl->layout, copy.from);
    const uint32_t *const latest = ftl->collections[from.group].latest;
    return from.block != latest[0] && from.block != latest[1];
}

void collection_commit(Ftl *ftl, Copy copy, SlotPlace to, uint32_t index) {
    Group *const group = &ftl->groups[to.group];
    Collection *const collection = &ftl->collections[to.group];
    const uint32_t victim = layout_split(&ftl->layout, copy.from).block;
    if (copy.unit == NO_INDEX) {
        const bool is_live = !collection->overwritten;
        collection->overwritten -= !is_live;
        group_invalidate(group, victim, 1);
        group_add_prefilled(group, to.block, is_live);
    } else if (owners_get(&ftl->owners, copy.from) != NO_INDEX) {
        owners_clear(&ftl->owners, copy.from);
        group_invalidate(group, victim, 1);
        ftl_commit(ftl, map_at(&ftl->map, copy.unit), copy.unit, to, index);
    }
    release_victim(collection, group, victim);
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
    if (--erased->pending == 0) {
        group_erase(&ftl->groups[group], block);
        collection->wear.most_erases = max_u32(collection->wear.most_erases, erased->erases);
        collection->erasing--;
        collection->victims--;
    }
}
