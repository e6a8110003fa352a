#include "ftl/survey.h"

#include <stdlib.h>

static void append(RangeList *list, Arena *arena, UnitRange range) {
    if (range.first < range.end) {
        ARENA_GROW(arena, list->items, (uint64_t)list->count + 1);
        list->items[list->count++] = range;
    }
}

/* Returns whether the unit is new. */
static bool note_sectors(const UnitMap *map, Mapping *mapping, SectorMask exists) {
    const bool is_new = mapping->place == PLACE_NOWHERE;
    mapping->place = PLACE_PREFILLED;
    map_set_stored(map, mapping, mask_or(map_stored(map, mapping), exists));
    return is_new;
}

OUT_OF_LINE void survey_add_request(Ftl *ftl, uint64_t sector, uint32_t sectors) {
    UnitMap *const map = &ftl->map;
    const uint32_t unit_sectors = ftl->layout.unit_sectors;
    PageSpan span = span_first(sector, sectors, unit_sectors);
    uint32_t first_new = (uint32_t)span.page;
    for (Mapping *mapping = NULL;; span_next(&span, unit_sectors)) {
        const uint32_t unit = (uint32_t)span.page;
        mapping = mapping && unit % MAP_CHUNK                     ? map_following(map, mapping)
                  : map_chunk_is_prefilled(map, unit / MAP_CHUNK) ? NULL
                                                                  : map_at(map, unit);
        const SectorMask exists =
            ftl->initial_data == INITIAL_READ ? span_mask(&span) : map->whole_unit;
        if (!mapping || !note_sectors(map, mapping, exists)) {
            append(&ftl->survey.seen, ftl->arena, (UnitRange){first_new, unit});
            first_new = unit + 1;
        }
        if (!span.after) {
            append(&ftl->survey.seen, ftl->arena, (UnitRange){first_new, unit + 1});
            return;
        }
    }
}

void survey_add_range(Ftl *ftl, UnitRange range) {
    if (range.first < range.end) {
        append(&ftl->survey.filled, ftl->arena, range);
        map_prefill(&ftl->map, range);
    }
}

static int compare_ranges(const void *a, const void *b) {
    const uint32_t left = ((const UnitRange *)a)->first;
    const uint32_t right = ((const UnitRange *)b)->first;
    return (left > right) - (left < right);
}

static void sort(const RangeList *list) {
    if (list->count) {
        qsort(list->items, list->count, sizeof *list->items, compare_ranges);
    }
}

/* The list must be sorted, and not empty. */
static void join(RangeList *list) {
    UnitRange *const ranges = list->items;
    uint32_t last = 0;
    for (uint32_t i = 1; i < list->count; i++) {
        if (ranges[i].first <= ranges[last].end) {
            ranges[last].end = max_u32(ranges[last].end, ranges[i].end);
        } else {
            ranges[++last] = ranges[i];
        }
    }
    list->count = last + 1;
}

/* The place of the first range that ends after `unit`, in a joined list. */
static uint32_t first_past(const RangeList *list, uint32_t unit) {
    uint32_t low = 0;
    for (uint32_t high = list->count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (list->items[middle].end <= unit) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

void survey_merge(Survey *survey, Arena *arena) {
    const RangeList *const filled = &survey->filled;
    if (!filled->count) {
        return;
    }
    sort(filled);
    join(&survey->filled);
    RangeList kept = {0};
    for (uint32_t i = 0; i < survey->seen.count; i++) {
        UnitRange rest = survey->seen.items[i];
        for (uint32_t at = first_past(filled, rest.first);
             at < filled->count && filled->items[at].first < rest.end; at++) {
            append(&kept, arena, (UnitRange){rest.first, filled->items[at].first});
            rest.first = filled->items[at].end;
        }
        append(&kept, arena, rest);
    }
    arena_release(arena, survey->seen.items);
    survey->seen = kept;
}

static uint32_t units_from(const RangeList *list, uint32_t first) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < list->count; i++) {
        count += max_u32(list->items[i].end, first) - max_u32(list->items[i].first, first);
    }
    return count;
}

uint32_t survey_units_from(const Survey *survey, uint32_t first) {
    return units_from(&survey->filled, first) + units_from(&survey->seen, first);
}

/* The formula takes whole turns round the groups. What is left at either end is placed like the
 * units that were seen. */
static void place_filled(Ftl *ftl, UnitRange range) {
    const uint32_t stripe = prefill_stripe(&ftl->prefill);
    const uint32_t first = (uint32_t)min_u64(divide_up(range.first, stripe) * stripe, range.end);
    const uint32_t end = max_u32(range.end - range.end % stripe, first);
    append(&ftl->survey.seen, ftl->arena, (UnitRange){range.first, first});
    append(&ftl->survey.seen, ftl->arena, (UnitRange){end, range.end});
    if (first < end) {
        prefill_add_extent(&ftl->prefill, ftl->arena, (UnitRange){first, end});
        const uint32_t each = (end - first) / ftl->layout.groups;
        for (uint32_t group = 0; group < ftl->layout.groups; group++) {
            group_prefill(&ftl->groups[group], each, each);
        }
    }
}

/* An empty group's slots are used in order, so `next_slots` is all that each unit needs. */
static void map_seen(Ftl *ftl, UnitRange range, uint32_t *next_slots) {
    Mapping *mapping = NULL;
    for (uint32_t unit = range.first; unit < range.end; unit++) {
        const uint32_t slot = next_slots[layout_home(&ftl->layout, unit)]++;
        mapping = mapping && unit % MAP_CHUNK ? map_following(&ftl->map, mapping)
                                              : map_at(&ftl->map, unit);
        mapping->place = PLACE_FIRST_SLOT + slot;
    }
}

static uint32_t next_slot(const Ftl *ftl, uint32_t group) {
    return group * ftl->layout.group_slots + ftl->groups[group].valid_slots;
}

static void place_seen(Ftl *ftl) {
    enum { LEAD = 8 };
    const RangeList *const seen = &ftl->survey.seen;
    uint32_t *const next_slots = ARENA_ARRAY(ftl->arena, uint32_t, ftl->layout.groups);
    for (uint32_t group = 0; group < ftl->layout.groups; group++) {
        next_slots[group] = next_slot(ftl, group);
    }
    for (uint32_t i = 0; i < seen->count; i++) {
        map_prefetch(&ftl->map, seen->items[min_u32(i + LEAD, seen->count - 1)].first);
        map_seen(ftl, seen->items[i], next_slots);
    }
    for (uint32_t group = 0; group < ftl->layout.groups; group++) {
        group_preload(&ftl->groups[group], next_slots[group] - next_slot(ftl, group));
    }
    arena_release(ftl->arena, next_slots);
}

OUT_OF_LINE void survey_place(Ftl *ftl) {
    const Survey *const survey = &ftl->survey;
    const Layout *const layout = &ftl->layout;
    for (uint32_t i = 0; i < survey->filled.count; i++) {
        place_filled(ftl, survey->filled.items[i]);
    }
    /* Packed in the order of the trace, random reads would come page by page and die by die. */
    if (layout->program_slots * layout->lanes > 1) {
        sort(&survey->seen);
    }
    place_seen(ftl);
    for (Group *group = ftl->groups; group < ftl->groups + layout->groups; group++) {
        group_prefill(group, group->free_slots % layout->program_slots, 0);
    }
}
