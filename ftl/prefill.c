#include "ftl/prefill.h"

#include "core/random.h"

void prefill_init(Prefill *prefill, Arena *arena, const Layout *layout, bool is_scattered) {
    const bool is_anywhere = is_scattered && layout->freedom == ANY_PLANE;
    *prefill = (Prefill){.layout = layout,
                         .is_scattered = is_scattered,
                         .grain = is_anywhere ? 1 : layout->program_slots,
                         .turns = ARENA_ARRAY(arena, uint32_t, layout->groups)};
    for (uint32_t turn = 0; turn < layout->groups; turn++) {
        prefill->turns[layout->homes[turn]] = turn;
    }
}

static uint32_t units_through(const Extent *extent) {
    return extent->before + (extent->units.end - extent->units.first);
}

void prefill_add_extent(Prefill *prefill, Arena *arena, UnitRange units) {
    const uint32_t count = prefill->extent_count++;
    ARENA_GROW(arena, prefill->extents, prefill->extent_count);
    prefill->extents[count] =
        (Extent){units, count ? units_through(&prefill->extents[count - 1]) : 0};
}

static uint32_t share_below(const Prefill *prefill, uint32_t end, uint32_t turn) {
    const uint32_t rest = end % prefill_stripe(prefill);
    return end / prefill_stripe(prefill) * prefill->grain +
           min_u32(rest - min_u32(rest, turn * prefill->grain), prefill->grain);
}

uint32_t prefill_share(const Prefill *prefill, UnitRange range, uint32_t turn) {
    return share_below(prefill, range.end, turn) - share_below(prefill, range.first, turn);
}

/* The last extent that starts at or before `key`: a unit, or a count of the extents' units. */
static const Extent *find_extent(const Prefill *prefill, uint32_t key, bool is_unit) {
    const Extent *low = prefill->extents;
    for (uint32_t count = prefill->extent_count; count > 1; count -= count / 2) {
        const Extent *const middle = low + count / 2;
        low = (is_unit ? middle->units.first : middle->before) <= key ? middle : low;
    }
    return low;
}

uint32_t prefill_slot(const Prefill *prefill, uint32_t unit) {
    const uint32_t group_slots = prefill->layout->group_slots;
    const uint32_t start = prefill_group(prefill, unit) * group_slots;
    if (prefill->is_scattered) {
        return start + (uint32_t)((random_mix(unit) & UINT32_MAX) * group_slots >> 32);
    }
    const Extent *const extent = find_extent(prefill, unit, true);
    const uint32_t rank = extent->before + (unit - extent->units.first);
    return start + rank / prefill_stripe(prefill) * prefill->grain + rank % prefill->grain;
}

uint32_t prefill_unit(const Prefill *prefill, uint32_t slot) {
    const uint32_t group = layout_group_of(prefill->layout, slot);
    const uint32_t in_group = slot - group * prefill->layout->group_slots;
    const uint32_t rank = in_group / prefill->grain * prefill_stripe(prefill) +
                          prefill->turns[group] * prefill->grain + in_group % prefill->grain;
    const Extent *const extent = find_extent(prefill, rank, false);
    return extent && rank < units_through(extent) ? extent->units.first + (rank - extent->before)
                                                  : NO_INDEX;
}
