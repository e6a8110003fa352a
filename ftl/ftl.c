#include "ftl/ftl.h"

static void disown(Ftl *ftl, SlotPlace at, uint32_t slot) {
    Collection *const collection = &ftl->collections[at.group];
    if (at.block == collection->scanning && at.offset >= collection->cursor) {
        collection->owned_left--;
    }
    owners_clear(&ftl->owners, slot);
}

static void invalidate_owned(Ftl *ftl, SlotPlace at, uint32_t slot) {
    if (owners_exist(&ftl->owners)) {
        disown(ftl, at, slot);
    }
    group_invalidate(&ftl->groups[at.group], at.block, 1);
}

/* Invalidates `count` prefilled units of one group, from the one in `slot` on. */
OUT_OF_LINE static void invalidate_prefilled(Ftl *ftl, uint32_t slot, uint32_t count) {
    const Layout *const layout = &ftl->layout;
    const uint32_t index = layout_group_of(layout, slot);
    Group *const group = &ftl->groups[index];
    if (ftl->prefill.is_scattered) {
        const uint32_t in_blocks = min_u32(count, group->prefilled);
        group_drop_prefilled(group, in_blocks, &ftl->random);
        ftl->collections[index].overwritten += count - in_blocks;
        return;
    }
    for (uint32_t at = slot - index * layout->group_slots, end = at + count; at < end;) {
        const uint32_t block = at / layout->block_slots;
        const uint32_t units = min_u32(end, (block + 1) * layout->block_slots) - at;
        group_unmark_prefilled(group, block, units);
        group_invalidate(group, block, units);
        at += units;
    }
}

uint32_t ftl_unmap(Ftl *ftl, Mapping *mapping, uint32_t unit) {
    if (mapping->place == PLACE_NOWHERE) {
        return NO_INDEX;
    }
    const uint32_t slot = ftl_locate(ftl, mapping, unit);
    const SlotPlace at = layout_split(&ftl->layout, slot);
    if (mapping->place == PLACE_PREFILLED) {
        invalidate_prefilled(ftl, slot, 1);
    } else {
        invalidate_owned(ftl, at, slot);
    }
    mapping->place = PLACE_NOWHERE;
    return at.group;
}

/* The run's units in one group lie in consecutive slots, so each group is visited once. */
void ftl_discard(Ftl *ftl, UnitRange run) {
    const Prefill *const prefill = &ftl->prefill;
    uint64_t unit = run.first;
    for (uint32_t visited = 0; visited < ftl->layout.groups && unit < run.end; visited++) {
        const uint32_t turn = prefill->turns[prefill_group(prefill, (uint32_t)unit)];
        invalidate_prefilled(ftl, prefill_slot(prefill, (uint32_t)unit),
                             prefill_share(prefill, run, turn));
        unit += prefill->grain - unit % prefill->grain;
    }
    map_discard(&ftl->map, run);
}

PageCensus ftl_census(const Ftl *ftl) {
    uint64_t valid = 0;
    uint64_t free_slots = 0;
    for (uint32_t group = 0; group < ftl->layout.groups; group++) {
        valid += ftl->groups[group].valid_slots;
        free_slots += ftl->groups[group].free_slots +
                      (uint64_t)ftl->groups[group].held_back * ftl->layout.block_slots;
    }
    PageCensus census = {.valid = layout_pages_of_units(&ftl->layout, valid),
                         .free = layout_pages_of_free_slots(&ftl->layout, free_slots)};
    census.invalid = ftl->geometry.pages - census.valid - census.free;
    return census;
}
