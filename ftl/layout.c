#include "ftl/layout.h"

#include "core/quantity.h"
#include "core/sector_mask.h"

#include <inttypes.h>
#include <strings.h>

enum { AUTO_UNIT_SECTORS = 8 };

typedef struct {
    const char *mapping_unit;
    const char *superblock;
    uint64_t parity;
    uint64_t program_pages;
} LayoutOptions;

static const Option options[] = {
    {OPTION(LayoutOptions, mapping_unit, OPTION_TEXT, "page"),
     .help = "The data that one entry of the map stands for, and the unit of the buffer and of GC: "
             "page, a size up to 64KiB, or auto. auto is 4KiB, doubled until the map can index the "
             "drive"},
    {OPTION(LayoutOptions, superblock, OPTION_TEXT, "off"),
     .help = "Fill and collect a block from each plane as one: off, on for all dies, or a number "
             "of dies"},
    {OPTION(LayoutOptions, parity, OPTION_COUNT, "0"), .max = 1023,
     .help = "One page of parity is written for this many pages of data, and comes out of the "
             "spare. 0 is no parity"},
    {OPTION(LayoutOptions, program_pages, OPTION_COUNT, "1"), .min = 1, .max = 8,
     .help = "Pages that a plane programs together, in one shot that takes one t_prog. TLC flash "
             "often programs 3"},
};

const OptionTable layout_options = {"SSD units and superblocks", options, COUNT_OF(options), NULL};

static bool parse_unit(LayoutPlan *plan, const Config *config, const Geometry *geometry,
                       const char *text) {
    uint64_t bytes = geometry_bytes(geometry, 1);
    if (strcasecmp(text, "auto") == 0) {
        bytes = 0;
    } else if (strcasecmp(text, "page") != 0 &&
               (!parse_bytes(text, &bytes) || !bytes || bytes % SECTOR_BYTES ||
                bytes / SECTOR_BYTES > MAX_PAGE_SECTORS)) {
        return config_refuse(config, "mapping_unit",
                             "give page, auto, or a multiple of 512 bytes up to 64KiB");
    }
    plan->unit_sectors = (uint32_t)(bytes / SECTOR_BYTES);
    return true;
}

static bool parse_superblock(LayoutPlan *plan, const Config *config, const Geometry *geometry,
                             const char *text) {
    const uint32_t all = geometry_dies(geometry);
    uint64_t dies = strcasecmp(text, "on") == 0 ? all : 0;
    if (!dies && strcasecmp(text, "off") != 0 && (!parse_count(text, &dies) || dies > MAX_PLANES)) {
        return config_refuse(config, "superblock", "give off, on, or a number of dies");
    }
    plan->superblock_dies = (uint32_t)dies;
    return true;
}

/* Superblocks leave no choice of plane, so a choice made with --set turns off a file's. */
static bool is_allocation_chosen(const Config *config) {
    static const char *const keys[] = {"allocation", "dynamic_allocation"};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const char *const text = config_text(config, keys[i]);
        if (config_source(config, keys[i]) > config_source(config, "superblock") &&
            (strcasecmp(text, "1") == 0 || strcasecmp(text, "static") == 0)) {
            diag_warn(config_diag(config),
                      "%s cannot hold with superblocks; assuming superblock = off",
                      config_where(config, keys[i]));
            return true;
        }
    }
    return false;
}

bool layout_read_plan(LayoutPlan *plan, Config *config, const Geometry *geometry) {
    LayoutOptions values = {0};
    if (!config_read(config, &layout_options, &values) ||
        !parse_unit(plan, config, geometry, values.mapping_unit) ||
        !parse_superblock(plan, config, geometry, values.superblock)) {
        return false;
    }
    plan->parity = (uint32_t)values.parity;
    plan->program_pages = (uint32_t)values.program_pages;
    if (plan->superblock_dies && is_allocation_chosen(config)) {
        plan->superblock_dies = 0;
        config_derived(config, "superblock", "off");
    }
    return true;
}

/* Parity needs no slots. */
static uint64_t units_in(const LayoutPlan *plan, const Geometry *geometry, uint32_t unit_sectors) {
    const uint64_t raw = geometry->pages * geometry->page_sectors / unit_sectors;
    return plan->parity ? raw - raw / (plan->parity + 1) : raw;
}

static uint32_t choose_unit(const LayoutPlan *plan, const Geometry *geometry) {
    uint32_t sectors = plan->unit_sectors ? plan->unit_sectors : AUTO_UNIT_SECTORS;
    while (!plan->unit_sectors && sectors < MAX_PAGE_SECTORS &&
           units_in(plan, geometry, sectors) > MAX_SLOTS) {
        sectors *= 2;
    }
    return sectors;
}

static void size_program_unit(Layout *layout) {
    const uint32_t across = layout->lane_planes * layout->page_sectors;
    layout->row_pages = layout->program_pages;
    while (layout->row_pages * across % layout->unit_sectors) {
        layout->row_pages += layout->program_pages;
    }
    layout->program_slots = layout->row_pages * across / layout->unit_sectors;
    layout->is_page_mapped =
        layout->program_slots == 1 && layout->unit_sectors == layout->page_sectors;
    layout->slots_are_pages = layout->is_page_mapped && !layout->has_superblocks && !layout->parity;
}

/* A last, short stripe has its own parity. One that would be parity alone is left unused. */
static void size_block(Layout *layout, uint32_t plane_blocks) {
    const uint32_t stripe = layout->parity + 1;
    uint32_t programs = layout->block_pages / layout->row_pages * layout->lanes;
    programs -= layout->parity && programs % stripe == 1;
    const uint32_t parities = layout->parity ? (uint32_t)divide_up(programs, stripe) : 0;
    layout->block_programs = programs;
    layout->block_slots = (programs - parities) * layout->program_slots;
    layout->group_slots = layout->block_slots * plane_blocks;
    layout->slots = layout->group_slots * layout->groups;
}

const char *layout_size(Layout *layout, const LayoutPlan *plan, const Config *config,
                        const Geometry *geometry, const char **cause) {
    Arena *const arena = config_diag(config)->arena;
    const uint32_t dies = plan->superblock_dies;
    *layout = (Layout){.unit_sectors = choose_unit(plan, geometry),
                       .page_sectors = geometry->page_sectors,
                       .block_pages = geometry->block_pages,
                       .parity = plan->parity,
                       .has_superblocks = dies > 0,
                       .lane_planes = dies && plan->is_multi_plane ? geometry->die_planes : 1,
                       .program_pages = plan->program_pages,
                       .groups = dies ? geometry_dies(geometry) / dies : geometry->planes};
    layout->lanes = dies ? dies * geometry->die_planes / layout->lane_planes : 1;
    if (dies && geometry_dies(geometry) % dies) {
        *cause = arena_format(arena, "give a number that divides the drive's %" PRIu32 " dies",
                              geometry_dies(geometry));
        return "superblock";
    }
    const uint64_t units = units_in(plan, geometry, layout->unit_sectors);
    if (units > MAX_SLOTS) {
        *cause = arena_format(
            arena,
            "the drive would have %s mapping units, and the limit is just under 2^32; use fewer "
            "blocks, larger pages or a larger mapping_unit",
            quantity_text(UNIT_NONE, (double)units).text);
        return geometry_size_key(config);
    }
    size_program_unit(layout);
    size_block(layout, geometry->plane_blocks);
    *cause = "a block would hold no data; give it more pages";
    return layout->block_slots ? NULL : "page_number";
}

/* A group takes dies that are neighbours in the order of the homes, so it spans the channels. */
static void assign_superblocks(Layout *layout, const Geometry *geometry, const uint32_t *planes) {
    const uint32_t dies = geometry_dies(geometry) / layout->groups;
    for (uint32_t group = 0; group < layout->groups; group++) {
        layout->homes[group] = group;
        for (uint32_t lane = 0; lane < layout->lanes; lane++) {
            layout->lane_starts[group * layout->lanes + lane] =
                planes[group * dies + lane % dies] + lane / dies * layout->lane_planes;
        }
    }
}

static void prepare_divisors(Layout *layout) {
    layout->by.page_sectors = divisor_of(layout->page_sectors);
    layout->by.lane_planes = divisor_of(layout->lane_planes);
    layout->by.program_slots = divisor_of(layout->program_slots);
    layout->by.parity = divisor_of(max_u32(layout->parity, 1));
    layout->by.lanes = divisor_of(layout->lanes);
    layout->by.block_slots = divisor_of(layout->block_slots);
    layout->by.group_slots = divisor_of(layout->group_slots);
    layout->by.groups = divisor_of(layout->groups);
}

bool layout_assign(Layout *layout, Config *config, const Geometry *geometry) {
    Arena *const arena = config_diag(config)->arena;
    Allocation allocation;
    if (!allocation_read(&allocation, config, geometry, layout->has_superblocks)) {
        return false;
    }
    prepare_divisors(layout);
    layout->freedom = allocation.freedom;
    layout->plane_order = allocation.homes;
    layout->lane_starts = ARENA_ARRAY(arena, uint32_t, (uint64_t)layout->groups * layout->lanes);
    if (layout->has_superblocks) {
        layout->homes = ARENA_ARRAY(arena, uint32_t, layout->groups);
        assign_superblocks(layout, geometry, allocation.homes);
        return true;
    }
    layout->homes = allocation.homes;
    for (uint32_t plane = 0; plane < layout->groups; plane++) {
        layout->lane_starts[plane] = plane;
    }
    return true;
}

uint64_t layout_pages_of_free_slots(const Layout *layout, uint64_t slots) {
    const uint64_t pages =
        (uint64_t)layout->block_programs * layout->lane_planes * layout->row_pages;
    return slots / layout->block_slots * pages +
           slots % layout->block_slots * pages / layout->block_slots;
}
