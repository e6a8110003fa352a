#include "ftl/points.h"

/* An entry is the time of a unit's last write, above its write point. 0 is none. */
enum { POINT_BITS = 8 };

static uint64_t *history_entry(Ftl *ftl, uint32_t unit) {
    const uint64_t chunk = index_map_intern(&ftl->history.chunks, unit / MAP_CHUNK);
    ARENA_GROW(ftl->arena, ftl->history.entries, (chunk + 1) * MAP_CHUNK);
    return &ftl->history.entries[chunk * MAP_CHUNK + unit % MAP_CHUNK];
}

static UnitHistory history_of(const Ftl *ftl, uint32_t unit, uint64_t entry) {
    return (UnitHistory){.sector = unit == NO_INDEX ? UINT64_MAX
                                                    : (uint64_t)unit * ftl->layout.unit_sectors,
                         .handle = (uint32_t)(entry % (1U << POINT_BITS)),
                         .now = ftl->now,
                         .age = entry ? ftl->now - (entry >> POINT_BITS) : NEVER_WRITTEN};
}

OUT_OF_LINE uint32_t points_separate_write(Ftl *ftl, uint32_t unit, uint32_t handle) {
    uint64_t *const entry = history_entry(ftl, unit);
    UnitHistory history = history_of(ftl, unit, *entry);
    history.handle = handle;
    const uint32_t point = separation_place_write(&ftl->separation, &history);
    *entry = ftl->now << POINT_BITS | point;
    return point;
}

/* The SLC cache takes all handles alike, so they are told apart as it is folded. */
OUT_OF_LINE uint32_t points_separate_copy(Ftl *ftl, uint32_t unit, const Block *victim) {
    if (unit != NO_INDEX && unit >= ftl->logical_units) {
        return ftl->map_point;
    }
    Separation *const separation = &ftl->separation;
    UnitHistory history = history_of(ftl, unit, unit == NO_INDEX ? 0 : *history_entry(ftl, unit));
    history.from = separation_source(separation, victim->point);
    separation->counters[history.handle].copied += history.age != NEVER_WRITTEN;
    return victim->mode == MODE_DENSE ? ftl->gc_point + separation_place_copy(separation, &history)
                                      : history.handle;
}

void points_note_victim(Ftl *ftl, const Block *victim) {
    const Separation *const separation = &ftl->separation;
    if (separation->policy && separation->policy->collected) {
        separation->policy->collected(separation->state,
                                      separation_source(separation, victim->point),
                                      (uint32_t)ftl->now - victim->opened_at);
    }
}
