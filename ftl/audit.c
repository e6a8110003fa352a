/* The FTL's consistency check. */
#include "ftl/ftl.h"

#include <inttypes.h>

/* Of the units that exist. */
typedef struct {
    uint64_t owned;
    uint64_t prefilled;
} Tally;

static bool mapping_holds(const Ftl *ftl, const Owners *owners, const Mapping *mapping,
                          uint32_t unit, bool is_written) {
    if (is_written &&
        mask_any(map_stored(&ftl->map, mapping)) != (mapping->place != PLACE_NOWHERE)) {
        return false;
    }
    if (mapping->place < PLACE_FIRST_SLOT) {
        return true;
    }
    const uint32_t slot = mapping->place - PLACE_FIRST_SLOT;
    return owners_get(owners, slot) == unit &&
           (ftl->layout.freedom != HOME_PLANE ||
            layout_group_of(&ftl->layout, slot) == layout_home(&ftl->layout, unit));
}

static bool audit_map(const Ftl *ftl, const IndexMap *unwritten, Diag *diag, Tally *tally) {
    const UnitMap *const map = &ftl->map;
    const uint32_t end = ftl->mapped_units;
    Owners owners = ftl->owners; /* even if made here, they show two units in one slot */
    owners_make(&owners, map, end, ftl->layout.slots);
    for (uint32_t unit = map_next_made(map, 0, end); unit < end;
         unit = map_next_made(map, unit + 1, end)) {
        const Mapping *const mapping = map_peek(map, unit);
        if (!mapping_holds(ftl, &owners, mapping, unit,
                           index_map_get(unwritten, unit) == NO_INDEX)) {
            return diag_failed(diag, "verify: logical unit %" PRIu32 " is mapped wrong", unit);
        }
        tally->owned += mapping->place >= PLACE_FIRST_SLOT;
        tally->prefilled += mapping->place == PLACE_PREFILLED;
    }
    for (UnitRange run = {0, 0}; run.end < end;) {
        run = map_next_prefilled(map, (UnitRange){run.end, end});
        tally->prefilled += run.end - run.first;
    }
    return true;
}

bool ftl_audit(const Ftl *ftl, const IndexMap *unwritten, Diag *diag) {
    Tally logical = {0};
    uint64_t valid = 0;
    uint64_t prefilled = 0;
    uint64_t copying = 0; /* scattered units that wait to be packed */
    for (uint32_t group = 0; group < ftl->layout.groups; group++) {
        if (!group_is_consistent(&ftl->groups[group])) {
            return diag_failed(
                diag, "verify: the counts of block group %" PRIu32 " disagree with its blocks",
                group);
        }
        valid += ftl->groups[group].valid_slots - ftl->collections[group].overwritten;
        prefilled += ftl->groups[group].prefilled;
        copying += ftl->collections[group].unplaced;
    }
    if (!audit_map(ftl, unwritten, diag, &logical)) {
        return false;
    }
    return (logical.owned + logical.prefilled == valid && prefilled <= logical.prefilled &&
            logical.prefilled <= prefilled + copying) ||
           diag_failed(diag,
                       "verify: %" PRIu64 " logical units exist but %" PRIu64
                       " physical ones are valid; from before the trace, %" PRIu64 " and %" PRIu64,
                       logical.owned + logical.prefilled, valid, logical.prefilled, prefilled);
}
