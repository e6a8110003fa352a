/* SSDSim's files say several things twice: the page's size, and the number of chips. `capacity`
 * adds a third. In each pair --set beats the file, and a file that disagrees with itself gets a
 * warning. */
#include "ftl/geometry.h"

#include "core/quantity.h"
#include "core/sector_mask.h"

#include <inttypes.h>

typedef struct {
    uint64_t channel_number;
    uint64_t chip_number;
    uint64_t die_number;
    uint64_t plane_number;
    uint64_t block_number;
    uint64_t page_number;
    uint64_t page_capacity;
    uint64_t subpage_page;
    uint64_t subpage_capacity;
    uint64_t capacity;
} Shape;

enum { MAX_PAGE_BYTES = MAX_PAGE_SECTORS * SECTOR_BYTES, MIN_BLOCKS = 2 };

static const Option options[] = {
    {OPTION(Shape, channel_number, OPTION_COUNT, "2"), .min = 1, .max = MAX_CHANNELS,
     .help = "Channels"},
    {OPTION(Shape, chip_number, OPTION_COUNT, "4"), .min = 1, .max = MAX_PLANES,
     .help = "Chips in the whole drive"},
    {.name = "chip_number[i]",
     .type = OPTION_COUNT,
     .max = MAX_PLANES,
     .help = "Chips on channel i; without these, the channels share chip_number evenly"},
    {OPTION(Shape, die_number, OPTION_COUNT, "2"), .min = 1, .max = 1024, .help = "Dies in a chip"},
    {OPTION(Shape, plane_number, OPTION_COUNT, "2"), .min = 1, .max = MAX_DIE_PLANES,
     .help = "Planes in a die"},
    {OPTION(Shape, block_number, OPTION_COUNT, "2048"), .min = MIN_BLOCKS, .max = 1 << 30,
     .help = "Blocks in a plane"},
    {OPTION(Shape, page_number, OPTION_COUNT, "64"), .min = 1, .max = 16384,
     .help = "Pages in a block"},
    {OPTION(Shape, page_capacity, OPTION_BYTES, "2048"), .min = SECTOR_BYTES, .max = MAX_PAGE_BYTES,
     .help = "Size of a page; alone, it derives subpage_page"},
    {OPTION(Shape, subpage_page, OPTION_COUNT, "4"), .min = 1, .max = MAX_PAGE_SECTORS,
     .help = "Subpages in a page; alone, it derives page_capacity"},
    {OPTION(Shape, subpage_capacity, OPTION_BYTES, "512"), .min = SECTOR_BYTES,
     .max = MAX_PAGE_BYTES, .help = "Size of a subpage: a channel moves whole ones"},
    {OPTION(Shape, capacity, OPTION_BYTES, NULL), .min = 1024,
     .help = "Raw flash size; derives block_number, so a sweep over pages keeps the drive's size"},
};

const OptionTable geometry_options = {"SSD geometry", options, COUNT_OF(options), NULL};

/* Two keys disagree and `winner` is followed. Only --set against --set cannot be settled. */
static bool settle(const Config *config, const char *winner, const char *loser, uint64_t assumed) {
    const Source source = config_source(config, loser);
    if (source == SOURCE_OVERRIDE) {
        return config_refuse(config, loser, "it disagrees with %s; give only one of the two",
                             config_where(config, winner));
    }
    if (source == SOURCE_FILE && config_source(config, winner) != SOURCE_OVERRIDE) {
        diag_warn(config_diag(config), "%s disagrees with %s; assuming %s = %" PRIu64,
                  config_where(config, loser), winner, loser, assumed);
    }
    return true;
}

static bool settle_page(Shape *shape, const Config *config) {
    if (shape->subpage_capacity % SECTOR_BYTES) {
        return config_refuse(config, "subpage_capacity", "give a multiple of 512 bytes");
    }
    const uint64_t implied = shape->subpage_page * shape->subpage_capacity;
    const bool whole = shape->page_capacity % shape->subpage_capacity == 0;
    if (implied == shape->page_capacity) {
        return true;
    }
    if (whole && !config_overrides(config, "subpage_page", "page_capacity")) {
        shape->subpage_page = shape->page_capacity / shape->subpage_capacity;
        const bool resized = config_source(config, "subpage_capacity") == SOURCE_OVERRIDE;
        return settle(config, resized ? "subpage_capacity" : "page_capacity", "subpage_page",
                      shape->subpage_page);
    }
    if (config_source(config, "subpage_page") < config_source(config, "page_capacity")) {
        return config_refuse(config, "page_capacity",
                             "a page holds whole subpages; give a multiple of %" PRIu64 " bytes",
                             shape->subpage_capacity);
    }
    if (implied > MAX_PAGE_BYTES) {
        return config_refuse(config, "subpage_page",
                             "a page of %" PRIu64 " bytes is over the limit of 64 KiB; use fewer "
                             "or smaller subpages",
                             implied);
    }
    shape->page_capacity = implied;
    return settle(config, "subpage_page", "page_capacity", implied);
}

static const char *channel_key(const Config *config, uint32_t channel) {
    return arena_format(config_diag(config)->arena, "chip_number[%" PRIu32 "]", channel);
}

/* Reads chip_number[i] into `chips`, and tells the strongest source among them. */
static Source read_channel_chips(Config *config, uint32_t channels, uint64_t *chips) {
    Source strongest = SOURCE_DEFAULT;
    for (uint32_t i = 0; i < MAX_CHANNELS; i++) {
        if (!config_read_indexed(config, "chip_number", i, &chips[i])) {
            continue;
        }
        const char *const key = channel_key(config, i);
        if (i < channels && config_source(config, key) > strongest) {
            strongest = config_source(config, key);
        } else if (i >= channels && chips[i]) {
            config_no_effect(config, key, "there is no such channel");
        }
    }
    return strongest;
}

static bool share_chips(Shape *shape, const Config *config, uint64_t *chips) {
    const uint64_t each = divide_up(shape->chip_number, shape->channel_number);
    const Source source = config_source(config, "chip_number");
    if (shape->chip_number % shape->channel_number && source != SOURCE_DEFAULT) {
        if (source >= config_source(config, "channel_number")) {
            return config_refuse(config, "chip_number",
                                 "these are the chips of the whole drive, and %" PRIu64
                                 " channels cannot share them evenly; give a multiple, or "
                                 "chip_number[i] for each channel",
                                 shape->channel_number);
        }
        diag_warn(config_diag(config),
                  "%s does not divide among the channels; assuming %" PRIu64 " on each",
                  config_where(config, "chip_number"), each);
    }
    for (uint32_t i = 0; i < shape->channel_number; i++) {
        chips[i] = each;
    }
    shape->chip_number = each * shape->channel_number;
    return true;
}

static bool sum_chips(Shape *shape, const Config *config, uint64_t *chips) {
    const bool widened = config_source(config, "channel_number") == SOURCE_OVERRIDE;
    uint64_t total = 0;
    for (uint32_t i = 0; i < shape->channel_number; i++) {
        const char *const key = channel_key(config, i);
        const Source source = config_source(config, key);
        if (source == SOURCE_DEFAULT && !widened) {
            chips[i] = divide_up(shape->chip_number, shape->channel_number);
        } else if (!chips[i] && i > 0 && widened && source != SOURCE_OVERRIDE) {
            chips[i] = chips[0];
        }
        if (!chips[i]) {
            return config_refuse(
                config, key,
                "channel %" PRIu32 " has no chips; give it some, or lower channel_number", i);
        }
        total += chips[i];
    }
    const bool agreed = total == shape->chip_number;
    shape->chip_number = total;
    return agreed ||
           settle(config, widened ? "channel_number" : "chip_number[i]", "chip_number", total);
}

static bool settle_chips(Shape *shape, Config *config, Geometry *geometry) {
    Arena *const arena = config_diag(config)->arena;
    const uint32_t channels = (uint32_t)shape->channel_number;
    uint64_t *const chips = ARENA_ARRAY(arena, uint64_t, MAX_CHANNELS);
    const Source listed = read_channel_chips(config, channels, chips);
    const bool by_list = listed != SOURCE_DEFAULT && listed >= config_source(config, "chip_number");
    if (!(by_list ? sum_chips : share_chips)(shape, config, chips)) {
        return false;
    }
    geometry->first_chip = ARENA_ARRAY(arena, uint32_t, channels + 1);
    for (uint32_t i = 0; i < channels; i++) {
        geometry->first_chip[i + 1] = geometry->first_chip[i] + (uint32_t)chips[i];
        if (listed != SOURCE_DEFAULT) {
            config_derived(config, channel_key(config, i), "%" PRIu64, chips[i]);
        }
    }
    return true;
}

static bool settle_blocks(Shape *shape, const Config *config, uint64_t planes) {
    /* One block on every plane. */
    const uint64_t stripe = planes * shape->page_number * shape->page_capacity;
    if (!shape->capacity || !stripe) {
        return true;
    }
    const uint64_t blocks = shape->capacity / stripe;
    if (blocks != shape->block_number && config_overrides(config, "block_number", "capacity")) {
        return settle(config, "block_number", "capacity", shape->block_number * stripe);
    }
    if (blocks < MIN_BLOCKS) {
        return config_refuse(config, "capacity",
                             "too small for %" PRIu64
                             " planes of %d blocks; give at least %s, or fewer chips or pages",
                             planes, MIN_BLOCKS,
                             quantity_text(UNIT_BYTES, (double)(MIN_BLOCKS * stripe)).text);
    }
    if (shape->capacity % stripe) {
        diag_warn(config_diag(config),
                  "%s is not a whole number of blocks on each plane; assuming %" PRIu64,
                  config_where(config, "capacity"), blocks);
    }
    const bool agreed = blocks == shape->block_number;
    shape->block_number = blocks;
    return agreed || settle(config, "capacity", "block_number", blocks);
}

const char *geometry_size_key(const Config *config) {
    return config_overrides(config, "capacity", "block_number") ? "capacity" : "block_number";
}

static bool check_size(const Shape *shape, const Config *config, uint64_t planes) {
    const double pages = (double)shape->block_number * (double)shape->page_number;
    return pages <= UINT32_MAX ||
           config_refuse(
               config, geometry_size_key(config),
               "the drive would have %s pages, and the limit is just under 2^32 on a plane; "
               "use fewer blocks or larger pages",
               quantity_text(UNIT_NONE, pages * (double)planes).text);
}

static void adopt(Geometry *geometry, const Shape *shape, Config *config) {
    geometry->channels = (uint32_t)shape->channel_number;
    geometry->chips = (uint32_t)shape->chip_number;
    geometry->chip_dies = (uint32_t)shape->die_number;
    geometry->die_planes = (uint32_t)shape->plane_number;
    geometry->planes = geometry->chips * geometry_chip_planes(geometry);
    geometry->plane_blocks = (uint32_t)shape->block_number;
    geometry->block_pages = (uint32_t)shape->page_number;
    geometry->pages = shape->block_number * shape->page_number * geometry->planes;
    geometry->page_sectors = (uint32_t)(shape->page_capacity / SECTOR_BYTES);
    geometry->subpage_sectors = (uint32_t)(shape->subpage_capacity / SECTOR_BYTES);
    config_derived(config, "chip_number", "%" PRIu64, shape->chip_number);
    config_derived(config, "block_number", "%" PRIu64, shape->block_number);
    config_derived(config, "page_capacity", "%" PRIu64, shape->page_capacity);
    config_derived(config, "subpage_page", "%" PRIu64, shape->subpage_page);
    config_derived(config, "capacity", "%" PRIu64, geometry_bytes(geometry, geometry->pages));
}

bool geometry_read(Geometry *geometry, Config *config) {
    Shape shape = {0};
    if (!config_read(config, &geometry_options, &shape) || !settle_page(&shape, config) ||
        !settle_chips(&shape, config, geometry)) {
        return false;
    }
    const uint64_t planes = shape.chip_number * shape.die_number * shape.plane_number;
    if (planes > MAX_PLANES) {
        return config_refuse(config, "chip_number",
                             "the drive would have %" PRIu64
                             " planes, and the limit is %d; use fewer chips, dies or planes",
                             planes, MAX_PLANES);
    }
    if (!settle_blocks(&shape, config, planes) || !check_size(&shape, config, planes)) {
        return false;
    }
    adopt(geometry, &shape, config);
    return true;
}
