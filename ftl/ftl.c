#include "ftl/ftl.h"

#include "core/quantity.h"
#include "ftl/aging.h"

#include <inttypes.h>
#include <math.h>

static const Option options[] = {
    {OPTION(Ftl, overprovide, OPTION_SHARE, "0.10"), .max = 0.99,
     .help = "The share of the raw flash that the host cannot address"},
    {OPTION(Ftl, initial_data, OPTION_CHOICE, "read"), .choices = "read|touched|none",
     .help = "What exists before the trace: the sectors that it reads, every page that it touches, "
             "or nothing"},
};

static const OptionTable *const parts[] = {&geometry_options, &allocation_options, &gc_options,
                                           &wear_options,     &aging_options,      NULL};

const OptionTable ftl_options = {"SSD space", options, COUNT_OF(options), parts};

/* Rounded up, but not by the error in a share such as 0.1. */
static uint32_t share_of(uint32_t pages, double share) {
    return (uint32_t)ceil(pages * share * (1 - 1e-12));
}

static bool check_spare(const Ftl *ftl, const Config *config, const PlaneShape *shape) {
    const Geometry *const geometry = &ftl->geometry;
    const uint64_t usable = plane_usable_pages(shape) * geometry->planes;
    if (!usable || !ftl->logical_pages) {
        return config_refuse(config, usable ? "overprovide" : "block_number",
                             "this leaves no page for data; give each plane more blocks");
    }
    const double needed = ceil(1e6 * (double)(geometry->pages - usable) / geometry->pages) / 1e6;
    return ftl->logical_pages <= usable ||
           config_refuse(config, "overprovide",
                         "too little spare to collect garbage, which needs %d block%s and a page "
                         "on each plane; --set overprovide=%.6f or more, or give a plane more than "
                         "its %" PRIu32 " blocks",
                         1 + shape->separate_gc_point, shape->separate_gc_point ? "s" : "", needed,
                         shape->blocks);
}

static bool check_memory(const Ftl *ftl, const Config *config, const PlaneShape *shape) {
    const uint64_t needed = planes_bytes(shape, ftl->geometry.planes) +
                            sparse_fixed_bytes(ftl->logical_pages) +
                            sparse_fixed_bytes(ftl->geometry.pages) + ftl->arena->bytes;
    return needed <= memory_limit() ||
           config_refuse(config, geometry_size_key(config),
                         "this drive needs %s of memory, and more for each page touched, but the "
                         "limit here is %s; use a smaller drive, or larger pages or blocks",
                         quantity_text(UNIT_BYTES, (double)needed).text,
                         quantity_text(UNIT_BYTES, (double)memory_limit()).text);
}

static void allocate(Ftl *ftl, const PlaneShape *shape) {
    const Geometry *const geometry = &ftl->geometry;
    map_init(&ftl->map, ftl->arena, ftl->logical_pages, geometry->pages, geometry->page_sectors);
    ftl->planes = planes_create(ftl->arena, shape, geometry->planes);
    ftl->collections = ARENA_ARRAY(ftl->arena, Collection, geometry->planes);
    for (uint32_t plane = 0; plane < geometry->planes; plane++) {
        ftl->collections[plane].victim = NO_INDEX;
    }
}

bool ftl_init(Ftl *ftl, Config *config, uint64_t seed) {
    *ftl = (Ftl){.arena = config_diag(config)->arena, .random = random_seeded(seed, "aging")};
    const Geometry *const geometry = &ftl->geometry;
    if (!config_read(config, &ftl_options, ftl) || !geometry_read(&ftl->geometry, config) ||
        !allocation_read(&ftl->allocation, config, geometry) || !gc_read(&ftl->gc, config, seed) ||
        !wear_read(&ftl->wear, config) || !aging_read(&ftl->aging, config)) {
        return false;
    }
    ftl->logical_pages = geometry->pages - share_of(geometry->pages, ftl->overprovide);
    ftl->threshold = ftl->hard_threshold =
        share_of(geometry->plane_pages, ftl->gc.gc_hard_threshold);
    const PlaneShape shape = {geometry->plane_blocks, geometry->block_pages, ftl->gc.gc_write_point,
                              ftl->wear.wear_leveling != LEVELING_NONE};
    if (!check_spare(ftl, config, &shape) || !check_memory(ftl, config, &shape)) {
        return false;
    }
    allocate(ftl, &shape);
    return true;
}

static uint32_t first_page_of(const Ftl *ftl, uint32_t plane) {
    return plane * ftl->geometry.plane_pages;
}

static uint32_t take_page(Ftl *ftl, uint32_t plane, Writer writer) {
    ftl->free_pages--;
    ++*(writer == WRITER_HOST ? &ftl->totals.host_writes : &ftl->totals.moves);
    return first_page_of(ftl, plane) + plane_write(&ftl->planes[plane], writer);
}

uint32_t ftl_write(Ftl *ftl, Mapping *mapping, uint32_t page, uint32_t plane) {
    const uint32_t physical = take_page(ftl, plane, WRITER_HOST);
    map_link(&ftl->map, mapping, page, physical);
    if (ftl_is_collecting(ftl, plane)) {
        ftl->collections[plane].credit--;
    }
    return physical;
}

RARELY_CALLED static void place_initial_page(Ftl *ftl, Mapping *mapping, uint32_t page) {
    ftl->initial_pages++;
    if (aging_is_steady(&ftl->aging)) {
        mapping->place = PLACE_ANONYMOUS;
    } else {
        ftl_write(ftl, mapping, page, allocation_home(&ftl->allocation, page));
    }
}

OUT_OF_LINE void ftl_survey(Ftl *ftl, uint64_t sector, uint32_t sectors) {
    PageMap *const map = &ftl->map;
    const uint32_t page_sectors = ftl->geometry.page_sectors;
    for (PageSpan span = span_first(sector, sectors, page_sectors); span.count;
         span_next(&span, page_sectors)) {
        const uint32_t page = (uint32_t)span.page;
        Mapping *const mapping = map_at(map, page);
        const SectorMask exists =
            ftl->initial_data == INITIAL_READ ? span_mask(&span) : map->whole_page;
        map_set_stored(map, mapping, mask_or(map_stored(map, mapping), exists));
        if (mapping->place == PLACE_NOWHERE) {
            place_initial_page(ftl, mapping, page);
        }
    }
}

/* Draws pages of the plane until one is valid and has no owner. */
static uint32_t draw_anonymous(Ftl *ftl, uint32_t home) {
    const Plane *const plane = &ftl->planes[home];
    for (;;) {
        const uint32_t block = (uint32_t)random_below(&ftl->random, plane->never_used);
        const uint32_t offset = (uint32_t)random_below(&ftl->random, plane->shape.block_pages);
        const uint32_t physical =
            first_page_of(ftl, home) + block * plane->shape.block_pages + offset;
        if (plane_is_valid(plane, block, offset) && map_owner(&ftl->map, physical) == NO_INDEX) {
            return physical;
        }
    }
}

/* Invalid pages need no owners, so memory follows the live data, not the writes so far. */
OUT_OF_LINE static void forget_owners(Ftl *ftl, uint32_t plane, uint32_t physical) {
    const uint32_t block_pages = ftl->geometry.block_pages;
    const uint32_t block = (physical - first_page_of(ftl, plane)) / block_pages;
    const uint32_t offset = physical % block_pages;
    const bool is_empty = ftl->planes[plane].blocks[block].valid == 0;
    const uint32_t first = is_empty ? 0 : offset - offset % 64;
    const uint32_t end = is_empty ? block_pages : min_u32(first + 64, block_pages);
    sparse_release(&ftl->map.owners, physical - offset + first, end - first);
}

static INLINE void invalidate(Ftl *ftl, uint32_t plane, uint32_t physical) {
    if (plane_invalidate(&ftl->planes[plane], physical - first_page_of(ftl, plane))) {
        forget_owners(ftl, plane, physical);
    }
}

uint32_t ftl_unmap(Ftl *ftl, Mapping *mapping, uint32_t page) {
    if (mapping->place == PLACE_NOWHERE) {
        return NO_INDEX;
    }
    const uint32_t physical = mapping->place == PLACE_ANONYMOUS
                                  ? draw_anonymous(ftl, allocation_home(&ftl->allocation, page))
                                  : mapping->place - PLACE_FIRST_PAGE;
    const uint32_t plane = ftl_plane_of(ftl, physical);
    invalidate(ftl, plane, physical);
    mapping->place = PLACE_NOWHERE;
    return plane;
}

static void begin_collection(Ftl *ftl, uint32_t index, uint32_t victim) {
    Plane *const plane = &ftl->planes[index];
    const uint32_t valid = plane->blocks[victim].valid;
    plane_take_victim(plane, victim);
    ftl->collections[index].victim = victim;
    ftl->collections[index].credit = plane->shape.block_pages - valid;
    ftl->counters.victims++;
    ftl->counters.empty_victims += valid == 0;
    ftl->counters.out_of_reach_victims += gc_target(plane_pages(plane), plane->valid_pages,
                                                    ftl->hard_threshold) < ftl->hard_threshold;
}

OUT_OF_LINE static bool begin_if_due(Ftl *ftl, uint32_t plane) {
    if (ftl_is_collecting(ftl, plane) || !gc_is_due(&ftl->planes[plane], ftl->threshold)) {
        return false;
    }
    begin_collection(ftl, plane, gc_pick(&ftl->gc, &ftl->planes[plane]));
    return true;
}

bool ftl_gc_begin(Ftl *ftl, uint32_t plane) {
    return RARELY(gc_may_be_due(&ftl->planes[plane], ftl->threshold)) && begin_if_due(ftl, plane);
}

uint32_t ftl_gc_next(const Ftl *ftl, uint32_t plane) {
    const uint32_t page = plane_first_valid(&ftl->planes[plane], ftl->collections[plane].victim);
    return page == NO_INDEX ? NO_INDEX : first_page_of(ftl, plane) + page;
}

uint32_t ftl_gc_move(Ftl *ftl, uint32_t plane, uint32_t from) {
    const bool still_valid = ftl_gc_next(ftl, plane) == from;
    const uint32_t to = take_page(ftl, plane, WRITER_GC);
    if (still_valid) {
        map_move(&ftl->map, from, to);
    }
    invalidate(ftl, plane, still_valid ? from : to);
    return to;
}

uint32_t ftl_gc_victim_start(const Ftl *ftl, uint32_t plane) {
    return first_page_of(ftl, plane) + ftl->collections[plane].victim * ftl->geometry.block_pages;
}

void ftl_gc_erase(Ftl *ftl, uint32_t plane) {
    Collection *const collection = &ftl->collections[plane];
    const uint32_t erased = collection->victim;
    plane_erase(&ftl->planes[plane], erased);
    ftl->free_pages += ftl->geometry.block_pages;
    ftl->totals.erases++;
    collection->victim = NO_INDEX;
    const uint32_t cold =
        wear_after_erase(&ftl->wear, &collection->wear, &ftl->planes[plane], erased);
    if (cold != NO_INDEX) {
        ftl->counters.cold_victims++;
        begin_collection(ftl, plane, cold);
    } else {
        ftl_gc_begin(ftl, plane);
    }
}

void ftl_set_idle(Ftl *ftl, bool idle) {
    const uint32_t relaxed = idle ? share_of(ftl->geometry.plane_pages, ftl->gc.gc_threshold) : 0;
    ftl->threshold = max_u32(ftl->hard_threshold, relaxed);
}

PageCensus ftl_census(const Ftl *ftl) {
    PageCensus census = {0};
    for (uint32_t plane = 0; plane < ftl->geometry.planes; plane++) {
        census.valid += ftl->planes[plane].valid_pages;
        census.free += ftl->planes[plane].free_pages;
    }
    census.invalid = ftl->geometry.pages - census.valid - census.free;
    return census;
}
