#include "ftl/survey.h"

#include <stdlib.h>

static void list_unit(Ftl *ftl, uint32_t unit) {
    Survey *const survey = &ftl->survey;
    ARENA_GROW(ftl->arena, survey->units, (uint64_t)survey->unit_count + 1);
    survey->units[survey->unit_count++] = unit;
}

OUT_OF_LINE static const Mapping *note_unit(Ftl *ftl, uint32_t unit, SectorMask exists) {
    Mapping *const mapping = map_at(&ftl->map, unit);
    map_set_stored(&ftl->map, mapping, mask_or(map_stored(&ftl->map, mapping), exists));
    if (mapping->place == PLACE_NOWHERE) {
        mapping->place = PLACE_PREFILLED;
        list_unit(ftl, unit);
    }
    return mapping;
}

OUT_OF_LINE void survey_add_request(Ftl *ftl, uint64_t sector, uint32_t sectors) {
    const UnitMap *const map = &ftl->map;
    const uint32_t unit_sectors = ftl->layout.unit_sectors;
    PageSpan span = span_first(sector, sectors, unit_sectors);
    for (const Mapping *seen = map_peek(map, (uint32_t)span.page);;) {
        const SectorMask exists =
            ftl->initial_data == INITIAL_READ ? span_mask(&span) : map->whole_unit;
        if (RARELY(mask_any(mask_without(exists, map_stored(map, seen))))) {
            seen = note_unit(ftl, (uint32_t)span.page, exists);
        }
        if (!span.after) {
            return;
        }
        span_next(&span, unit_sectors);
        seen = map_peek_next(map, seen, (uint32_t)span.page);
    }
}

void survey_add_range(Ftl *ftl, UnitRange range) {
    Survey *const survey = &ftl->survey;
    if (range.first == range.end) {
        return;
    }
    ARENA_GROW(ftl->arena, survey->ranges, (uint64_t)survey->range_count + 1);
    survey->ranges[survey->range_count++] = range;
    map_prefill(&ftl->map, range);
}

/* Of units, or of ranges by their first unit. */
static int compare_units(const void *a, const void *b) {
    const uint32_t left = *(const uint32_t *)a;
    const uint32_t right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

static int compare_to_range(const void *unit, const void *range) {
    const uint32_t key = *(const uint32_t *)unit;
    return (key >= ((const UnitRange *)range)->end) - (key < ((const UnitRange *)range)->first);
}

void survey_merge(Survey *survey) {
    if (!survey->range_count) {
        return;
    }
    UnitRange *const ranges = survey->ranges;
    qsort(ranges, survey->range_count, sizeof *ranges, compare_units);
    uint32_t last = 0;
    for (uint32_t i = 1; i < survey->range_count; i++) {
        if (ranges[i].first <= ranges[last].end) {
            ranges[last].end = max_u32(ranges[last].end, ranges[i].end);
        } else {
            ranges[++last] = ranges[i];
        }
    }
    survey->range_count = last + 1;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < survey->unit_count; i++) {
        const uint32_t unit = survey->units[kept] = survey->units[i];
        kept += !bsearch(&unit, ranges, survey->range_count, sizeof *ranges, compare_to_range);
    }
    survey->unit_count = kept;
}

uint32_t survey_units_from(const Survey *survey, uint32_t first) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < survey->range_count; i++) {
        count += max_u32(survey->ranges[i].end, first) - max_u32(survey->ranges[i].first, first);
    }
    for (uint32_t i = 0; i < survey->unit_count; i++) {
        count += survey->units[i] >= first;
    }
    return count;
}

/* The formula takes whole turns round the groups. What is left at either end joins the units. */
static void place_range(Ftl *ftl, UnitRange range) {
    const uint32_t stripe = prefill_stripe(&ftl->prefill);
    const uint32_t first = (uint32_t)min_u64(divide_up(range.first, stripe) * stripe, range.end);
    const uint32_t end = max_u32(range.end - range.end % stripe, first);
    for (uint32_t unit = range.first; unit < first; unit++) {
        list_unit(ftl, unit);
    }
    for (uint32_t unit = end; unit < range.end; unit++) {
        list_unit(ftl, unit);
    }
    if (first < end) {
        prefill_add_extent(&ftl->prefill, ftl->arena, (UnitRange){first, end});
        const uint32_t each = (end - first) / ftl->layout.groups;
        for (uint32_t group = 0; group < ftl->layout.groups; group++) {
            group_prefill(&ftl->groups[group], each, each);
        }
    }
}

static void place_unit(Ftl *ftl, uint32_t unit) {
    const uint32_t group = layout_home(&ftl->layout, unit);
    const BlockPlace taken = group_take(&ftl->groups[group], HOST_POINT, 1, 0);
    const SlotPlace at = {group, taken.block, taken.offset};
    ftl->groups[group].blocks[at.block].point = NO_POINT;
    ftl_commit(ftl, map_at(&ftl->map, unit), unit, at, 0);
    ftl_settle(ftl, at);
}

void survey_place(Ftl *ftl) {
    const Survey *const survey = &ftl->survey;
    const Layout *const layout = &ftl->layout;
    for (uint32_t i = 0; i < survey->range_count; i++) {
        place_range(ftl, survey->ranges[i]);
    }
    /* Packed in the order of the trace, random reads would come page by page and die by die. */
    if (survey->unit_count && layout->program_slots * layout->lanes > 1) {
        qsort(survey->units, survey->unit_count, sizeof *survey->units, compare_units);
    }
    for (uint32_t i = 0; i < survey->unit_count; i++) {
        place_unit(ftl, survey->units[i]);
    }
    for (Group *group = ftl->groups; group < ftl->groups + layout->groups; group++) {
        group_prefill(group, group->free_slots % layout->program_slots, 0);
    }
}
