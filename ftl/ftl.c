#include "ftl/ftl.h"

Reservation ftl_reserve(Ftl *ftl, uint32_t group, uint32_t point) {
    const uint32_t slot = group_take(&ftl->groups[group], point, ftl->layout.program_slots);
    const uint32_t block = divide(slot, ftl->layout.block_slots);
    return (Reservation){group, block, slot - block * ftl->layout.block_slots};
}

static void invalidate_owned(Ftl *ftl, uint32_t group, uint32_t slot) {
    const uint32_t in_group = slot - group * ftl->layout.group_slots;
    const uint32_t block = divide(in_group, ftl->layout.block_slots);
    Collection *const collection = &ftl->collections[group];
    if (block == collection->scanning &&
        in_group - block * ftl->layout.block_slots >= collection->cursor) {
        collection->owned_left--;
    }
    owners_clear(&ftl->owners, slot);
    group_invalidate(&ftl->groups[group], block, 1);
}

/* Invalidates `count` prefilled units of one group, from the one in `slot` on. */
static void invalidate_prefilled(Ftl *ftl, uint32_t slot, uint32_t count) {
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
    const uint32_t group = layout_group_of(&ftl->layout, slot);
    if (mapping->place == PLACE_PREFILLED) {
        invalidate_prefilled(ftl, slot, 1);
    } else {
        invalidate_owned(ftl, group, slot);
    }
    mapping->place = PLACE_NOWHERE;
    return group;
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
        free_slots += ftl->groups[group].free_slots;
    }
    PageCensus census = {.valid = layout_pages_of_units(&ftl->layout, valid),
                         .free = layout_pages_of_free_slots(&ftl->layout, free_slots)};
    census.invalid = ftl->geometry.pages - census.valid - census.free;
    return census;
}
