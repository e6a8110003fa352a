/* A trim drops sectors from the buffer and from flash. It costs by what it frees, however long it
 * is, and makes no map entries but at its ends. */
#include "ssd/drive.h"

typedef struct {
    uint64_t first;
    uint64_t end;
} Sectors;

static SectorMask trimmed_in(const Ssd *ssd, Sectors trim, uint64_t unit) {
    const uint64_t start = unit * ssd->unit_sectors;
    const uint64_t first = max_u64(trim.first, start);
    const uint64_t end = min_u64(trim.end, start + ssd->unit_sectors);
    return first < end ? mask_range((uint32_t)(first - start), (uint32_t)(end - first)) : MASK_NONE;
}

static void trim_frame(const Ssd *ssd, Sectors trim, uint64_t unit) {
    const SectorMask trimmed = trimmed_in(ssd, trim, unit);
    const uint32_t frame = mask_any(trimmed) ? buffer_find(ssd->buffer, unit) : NO_INDEX;
    if (frame != NO_INDEX) {
        buffer_set_present(ssd->buffer, frame,
                           mask_without(ssd->buffer->table.frames[frame].present, trimmed));
    }
}

/* By unit or by frame, whichever there are fewer of. */
static void trim_buffer(const Ssd *ssd, Sectors trim, UnitRange units) {
    const Buffer *const buffer = ssd->buffer;
    const bool is_by_unit = units.end - units.first <= max_u32(buffer->never_used, MAP_CHUNK);
    for (uint32_t i = 0; i < (is_by_unit ? units.end - units.first : buffer->never_used); i++) {
        trim_frame(ssd, trim, is_by_unit ? units.first + i : buffer->table.frames[i].page);
    }
}

static void change_cached_map(Ssd *ssd, UnitRange units) {
    if (ssd->ftl.map_cache.is_in_flash) {
        map_cache_change(&ssd->ftl.map_cache, units);
    }
}

static void trim_entries(Ssd *ssd, Sectors trim, UnitRange units) {
    UnitMap *const map = &ssd->ftl.map;
    for (uint32_t unit = map_next_made(map, units.first, units.end); unit < units.end;
         unit = map_next_made(map, unit + 1, units.end)) {
        Mapping *const mapping = map_at(map, unit);
        if (mask_any(map_stored(map, mapping))) {
            change_cached_map(ssd, (UnitRange){unit, unit + 1});
        }
        map_set_stored(map, mapping,
                       mask_without(map_stored(map, mapping), trimmed_in(ssd, trim, unit)));
        writeback_unmap_if_empty(&ssd->writeback, mapping, unit);
    }
}

static void trim_prefilled(Ssd *ssd, UnitRange units) {
    for (UnitRange run = map_next_prefilled(&ssd->ftl.map, units); run.first < run.end;
         run = map_next_prefilled(&ssd->ftl.map, (UnitRange){run.end, units.end})) {
        ftl_discard(&ssd->ftl, run);
        change_cached_map(ssd, run);
        ssd->writeback.counters.trimmed_units += run.end - run.first;
        collector_check_all(&ssd->collector);
    }
}

OUT_OF_LINE void ssd_trim(Ssd *ssd, uint64_t sector, uint32_t sectors) {
    const Sectors trim = {sector, sector + sectors};
    const UnitRange touched = {(uint32_t)(trim.first / ssd->unit_sectors),
                               (uint32_t)divide_up(trim.end, ssd->unit_sectors)};
    const UnitRange covered = {(uint32_t)divide_up(trim.first, ssd->unit_sectors),
                               (uint32_t)(trim.end / ssd->unit_sectors)};
    if (ssd->buffer) {
        trim_buffer(ssd, trim, touched);
    }
    /* Then each chunk that is still prefilled is either covered or untouched. */
    map_make_edges(&ssd->ftl.map, touched);
    map_make_edges(&ssd->ftl.map, covered);
    trim_prefilled(ssd, touched);
    trim_entries(ssd, trim, touched);
}
