#include "ftl/scan.h"

#include "ftl/pace.h"
#include "ftl/points.h"

/* One hold on the victim is gone: a copy, or the scan. */
static void release_victim(Collection *collection, Group *group, uint32_t block) {
    if (--group->blocks[block].pending == 0) {
        list_push_tail(&collection->emptied, group->age_links, block);
    }
}

void scan_note_progress(Collection *collection, Group *group) {
    const uint32_t left = pace_left_to_take(collection, group);
    collection->done = left ? 1 - (double)left / collection->valid : 1;
    collection->allowed = collection->head_start + (uint32_t)(collection->done * collection->share);
    if (!left) {
        release_victim(collection, group, collection->scanning);
        collection->scanning = NO_INDEX;
    }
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
    copy->unit = collection->owned_left ? owners_get(&ftl->owners, copy->from) : NO_INDEX;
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

static void place_copies(Ftl *ftl, const Collection *collection, const Block *victim, Copy *copies,
                         uint32_t count) {
    const bool separates = ftl->separation.policy != NULL;
    for (Copy *copy = copies; copy < copies + count; copy++) {
        const uint32_t own = separates ? points_separate_copy(ftl, copy->unit, victim) : NO_INDEX;
        copy->point = separates && collection->reason != VICTIM_COLD ? own : collection->point;
    }
    ftl->counters.folded_units += victim->mode == MODE_DENSE ? 0 : count;
}

uint32_t scan_take(Ftl *ftl, uint32_t group, Copy *copies) {
    Group *const blocks = &ftl->groups[group];
    Collection *const collection = &ftl->collections[group];
    const uint32_t start = layout_slot(&ftl->layout, (SlotPlace){group, collection->scanning, 0});
    uint32_t count = 0;
    while (!count && pace_left_to_take(collection, blocks) &&
           collection->cursor < ftl->layout.block_slots) {
        for (uint32_t i = 0; i < ftl->layout.program_slots; i++, collection->cursor++) {
            copies[count].from = start + collection->cursor;
            count += take_slot(ftl, collection, blocks, &copies[count]);
        }
    }
    place_copies(ftl, collection, &blocks->blocks[collection->scanning], copies, count);
    blocks->blocks[collection->scanning].pending += count;
    collection->unplaced += count;
    scan_note_progress(collection, blocks);
    return count;
}

bool scan_is_stale(const Ftl *ftl, Copy copy) {
    const SlotPlace from = layout_split(&ftl->layout, copy.from);
    const uint32_t *const latest = ftl->collections[from.group].latest;
    return from.block != latest[0] && from.block != latest[1];
}

/* A scattered unit has no name, so any stands in for it. */
OUT_OF_LINE static void change_cached_map(Ftl *ftl, uint32_t unit) {
    unit = unit == NO_INDEX ? (uint32_t)random_below(&ftl->random, ftl->logical_units) : unit;
    if (unit < ftl->logical_units) {
        map_cache_change(&ftl->map_cache, (UnitRange){unit, unit + 1});
    }
}

void scan_commit(Ftl *ftl, Copy copy, SlotPlace to, uint32_t index) {
    Group *const group = &ftl->groups[to.group];
    Collection *const collection = &ftl->collections[to.group];
    const uint32_t victim = layout_split(&ftl->layout, copy.from).block;
    if (ftl->map_cache.is_in_flash) {
        change_cached_map(ftl, copy.unit);
    }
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
