/* Reads the FTL's options, checks that such a drive can work, and builds its tables. */
#include "core/quantity.h"
#include "ftl/aging.h"
#include "ftl/pace.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const Option options[] = {
    {OPTION(Ftl, overprovide, OPTION_SHARE, "0.10"), .max = 0.99,
     .help = "The share of the raw flash that the host cannot address"},
    {OPTION(Ftl, initial_data, OPTION_CHOICE, "read"), .choices = "read|touched|none",
     .help = "What exists before the trace: the sectors that it reads, every mapping unit that it "
             "reads or writes, or nothing"},
};

static const OptionTable *const parts[] = {&geometry_options,
                                           &layout_options,
                                           &allocation_options,
                                           &gc_options,
                                           &separation_options,
                                           &slc_options,
                                           &map_cache_options,
                                           &retry_options,
                                           &wear_options,
                                           &aging_options,
                                           NULL};

const OptionTable ftl_options = {"SSD space", options, COUNT_OF(options), parts};

/* Why a drive cannot work. `key` is NULL if it can. */
typedef struct {
    const char *key;
    const char *cause;
} Objection;

static uint64_t raw_units(const Ftl *ftl) {
    return ftl->geometry.pages * ftl->geometry.page_sectors / ftl->layout.unit_sectors;
}

static bool has_spare_for(const Ftl *ftl, const GroupShape *shape) {
    return ftl->mapped_units <= (uint64_t)group_usable_slots(shape) * ftl->layout.groups;
}

/* Cold data gets a write point of its own where the spare allows. */
static GroupShape shape_of(const Ftl *ftl) {
    const GroupShape shape = {.blocks = ftl->geometry.plane_blocks,
                              .block_slots = ftl->layout.block_slots,
                              .program_slots = ftl->layout.program_slots,
                              .static_blocks = ftl->slc.static_blocks,
                              .points = ftl->separation.host_points + ftl->separation.gc_points +
                                        ftl->map_cache.is_in_flash,
                              .cold_point = NO_INDEX,
                              .least_worn_first = ftl->wear.wear_leveling != LEVELING_NONE};
    GroupShape levelled = shape;
    levelled.cold_point = levelled.points++;
    const bool levels = ftl->wear.wear_leveling == LEVELING_STATIC;
    return levels && has_spare_for(ftl, &levelled) ? levelled : shape;
}

static const char *other_uses_of_spare(const Ftl *ftl) {
    const struct {
        bool holds;
        const char *text;
    } uses[] = {{ftl->layout.parity > 0, "the parity"},
                {ftl->slc.static_blocks > 0, "the static SLC cache"},
                {ftl->map_cache.is_in_flash, "the map"}};
    const char *text = "";
    for (size_t i = 0; i < COUNT_OF(uses); i++) {
        text = uses[i].holds ? arena_format(ftl->arena, "%s%s%s", text,
                                            *text ? " and " : ", besides ", uses[i].text)
                             : text;
    }
    return text;
}

static Objection object_to_spare(const Ftl *ftl) {
    const GroupShape shape = shape_of(ftl);
    const uint64_t room = (uint64_t)group_usable_slots(&shape) * ftl->layout.groups;
    const uint64_t usable = room - min_u64(room, ftl->map_cache.page_count);
    const char *const handles =
        ftl->separation.policy && ftl->separation.state
            ? arena_format(ftl->arena, " with %" PRIu32 " handles", ftl->separation.host_points)
            : "";
    if (!usable || !ftl->logical_units) {
        return (Objection){
            usable ? "overprovide" : "block_number",
            arena_format(ftl->arena,
                         "this leaves no page for data%s%s; give each plane more blocks", handles,
                         other_uses_of_spare(ftl))};
    }
    if (has_spare_for(ftl, &shape)) {
        return (Objection){0};
    }
    const double needed =
        ceil(1e6 * (double)(raw_units(ftl) - usable) / (double)raw_units(ftl)) / 1e6;
    const uint32_t reserved = group_reserved_blocks(&shape);
    return (Objection){
        "overprovide",
        arena_format(
            ftl->arena,
            "too little spare to collect garbage%s, which needs %" PRIu32
            " block%s and a page on each plane%s; --set overprovide=%.6f or more, or give a "
            "plane more than its %" PRIu32 " blocks",
            handles, reserved, reserved > 1 ? "s" : "", other_uses_of_spare(ftl), needed,
            shape.blocks)};
}

static Objection try_plan(Ftl *ftl, const Config *config, const LayoutPlan *plan) {
    Objection objection = {0};
    objection.key = layout_size(&ftl->layout, plan, config, &ftl->geometry, &objection.cause);
    if (objection.key) {
        return objection;
    }
    ftl->logical_units = (uint32_t)min_u64(
        raw_units(ftl) - share_rounded_up(raw_units(ftl), ftl->overprovide), MAX_SLOTS);
    const uint64_t mapped =
        map_cache_plan(&ftl->map_cache, ftl->logical_units, ftl->layout.unit_sectors);
    if (!mapped && ftl->logical_units) {
        return (Objection){"map_cache", "a bare number is bytes, and this holds no translation "
                                        "page or entry; give a size such as 64MiB"};
    }
    ftl->mapped_units = (uint32_t)min_u64(mapped, UINT32_MAX);
    if (!slc_plan(&ftl->slc, &ftl->layout, ftl->logical_units)) {
        return (Objection){"page_number", "a block would hold no data as SLC; give it more pages"};
    }
    return object_to_spare(ftl);
}

static bool is_reshaped_by_override(const Config *config) {
    bool is_reshaped = config_source(config, "overprovide") == SOURCE_OVERRIDE;
    for (size_t i = 0; i < geometry_options.count; i++) {
        is_reshaped |= config_source(config, geometry_options.options[i].name) == SOURCE_OVERRIDE;
    }
    return is_reshaped;
}

/* --set beats the file: where it leaves no room for the file's parity, superblocks or packing, they
 * go, in that order. False, with the config as it was, if that does not help. */
static bool simplify_plan(Ftl *ftl, Config *config, LayoutPlan plan) {
    const struct {
        const char *key;
        const char *text;
        uint32_t *field;
        uint32_t value;
    } steps[] = {{"parity", "0", &plan.parity, 0},
                 {"program_pages", "1", &plan.program_pages, 1},
                 {"superblock", "off", &plan.superblock_dies, 0},
                 {"mapping_unit", "page", &plan.unit_sectors, ftl->geometry.page_sectors}};
    bool is_changed[COUNT_OF(steps)] = {false};
    bool works = false;
    for (size_t i = 0; i < COUNT_OF(steps) && !works; i++) {
        is_changed[i] =
            config_source(config, steps[i].key) == SOURCE_FILE && *steps[i].field != steps[i].value;
        if (is_changed[i]) {
            *steps[i].field = steps[i].value;
            works = !try_plan(ftl, config, &plan).key;
        }
    }
    for (size_t i = 0; i < COUNT_OF(steps) && works; i++) {
        if (is_changed[i]) {
            diag_warn(config_diag(config),
                      "%s does not fit the size or spare given with --set; assuming %s = %s",
                      config_where(config, steps[i].key), steps[i].key, steps[i].text);
            config_derived(config, steps[i].key, "%s", steps[i].text);
        }
    }
    return works;
}

static bool settle_layout(Ftl *ftl, Config *config, bool is_multi_plane) {
    LayoutPlan plan = {.is_multi_plane = is_multi_plane};
    if (!layout_read_plan(&plan, config, &ftl->geometry)) {
        return false;
    }
    const Objection objection = try_plan(ftl, config, &plan);
    if (objection.key && !(is_reshaped_by_override(config) && simplify_plan(ftl, config, plan))) {
        /* How much spare separation needs is known, and said, once the load is. */
        const bool can_wait = ftl->separation.policy && ftl->logical_units &&
                              strcmp(objection.key, "overprovide") == 0;
        if (!can_wait) {
            return config_refuse(config, objection.key, "%s", objection.cause);
        }
        try_plan(ftl, config, &plan);
    }
    return layout_assign(&ftl->layout, config, &ftl->geometry);
}

static bool check_memory(const Ftl *ftl, const Config *config, const GroupShape *shape) {
    const uint64_t needed = groups_bytes(shape, ftl->layout.groups) +
                            map_fixed_bytes(ftl->mapped_units) +
                            owners_fixed_bytes(ftl->layout.slots) + ftl->arena->bytes;
    return needed <= memory_limit() ||
           config_refuse(config, geometry_size_key(config),
                         "this drive needs %s of memory, and more for each page touched, but the "
                         "limit here is %s; use a smaller drive, or larger pages or blocks",
                         quantity_text(UNIT_BYTES, (double)needed).text,
                         quantity_text(UNIT_BYTES, (double)memory_limit()).text);
}

static void allocate(Ftl *ftl, const GroupShape *shape) {
    const Layout *const layout = &ftl->layout;
    map_init(&ftl->map, ftl->arena, ftl->mapped_units, layout->unit_sectors);
    map_cache_allocate(&ftl->map_cache, ftl->arena);
    index_map_init(&ftl->history.chunks, ftl->arena);
    prefill_init(&ftl->prefill, ftl->arena, layout, aging_is(&ftl->aging, AGING_STEADY));
    ftl->groups = groups_create(ftl->arena, shape, layout->groups);
    ftl->collections = ARENA_ARRAY(ftl->arena, Collection, layout->groups);
    ftl->slc.groups = ARENA_ARRAY(ftl->arena, SlcGroup, layout->groups);
    for (uint32_t group = 0; group < layout->groups; group++) {
        ftl->collections[group] =
            (Collection){.scanning = NO_INDEX, .emptied = LIST_EMPTY, .disturbed = NO_INDEX};
        ftl->slc.groups[group].block = NO_INDEX;
    }
}

bool ftl_init(Ftl *ftl, Config *config, const Geometry *geometry, Chips chips, uint64_t seed) {
    *ftl = (Ftl){.arena = config_diag(config)->arena,
                 .geometry = *geometry,
                 .random = random_seeded(seed, "aging")};
    if (!config_read(config, &ftl_options, ftl) || !gc_read(&ftl->gc, config, seed) ||
        !wear_read(&ftl->wear, config) || !aging_read(&ftl->aging, config) ||
        !separation_read(&ftl->separation, config) ||
        !slc_read(&ftl->slc, config, chips.cell_bits) || !map_cache_read(&ftl->map_cache, config) ||
        !retries_read(&ftl->retries, config, seed)) {
        return false;
    }
    if (ftl->gc.policy->wants_isolation && config_source(config, "isolation") == SOURCE_DEFAULT) {
        ftl->separation.isolation = ISOLATION_PERSISTENT;
        config_derived(config, "isolation", "persistent");
    }
    ftl->separation.gc_points = ftl->gc.gc_write_point; /* until the load is known */
    if (!settle_layout(ftl, config, chips.is_multi_plane)) {
        return false;
    }
    const GroupShape shape = shape_of(ftl);
    if (!check_memory(ftl, config, &shape)) {
        return false;
    }
    allocate(ftl, &shape);
    return true;
}

bool ftl_start(Ftl *ftl, Config *config, uint32_t named_handles, uint32_t streams) {
    const Separation *const separation = &ftl->separation;
    if (!separation_start(&ftl->separation, config, named_handles, streams,
                          ftl->gc.gc_write_point)) {
        return false;
    }
    const Objection objection = object_to_spare(ftl);
    if (objection.key) {
        return config_refuse(config, objection.key, "%s", objection.cause);
    }
    const GroupShape shape = shape_of(ftl);
    groups_set_points(ftl->arena, ftl->groups, ftl->layout.groups, &shape);
    /* Ranges are filled for jobs, which run long. A trace mostly uses a few blocks of each group.
     */
    if (ftl->aging.aged || ftl->survey.filled.count) {
        groups_expect_use(ftl->arena, ftl->groups);
    }
    ftl->gc_point = separation->gc_points ? separation->host_points : HOST_POINT;
    ftl->map_point = separation->host_points + separation->gc_points;
    gc_plan(&ftl->gc, &ftl->layout, &shape, ftl->mapped_units,
            shape.static_blocks ? ftl->slc.block_slots + shape.program_slots : 0);
    pace_set_idle(ftl, false);
    return true;
}
