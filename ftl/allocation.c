#include "ftl/allocation.h"

#include <string.h>
#include <strings.h>

typedef enum { LEVEL_CHANNEL, LEVEL_CHIP, LEVEL_DIE, LEVEL_PLANE, LEVELS } Level;
typedef enum { ALLOCATION_DYNAMIC, ALLOCATION_STATIC } Scheme;
typedef enum { DYNAMIC_ANYWHERE, DYNAMIC_IN_CHANNEL, DYNAMIC_FORKS } DynamicScheme;

typedef struct {
    Scheme allocation;
    const char *static_allocation;
    DynamicScheme dynamic_allocation;
} AllocationOptions;

static const Option options[] = {
    {OPTION(AllocationOptions, allocation, OPTION_CHOICE, "0"), .choices = "0=dynamic|1=static",
     .help = "dynamic: a write goes to a die that is free. static: it goes to the plane that "
             "follows from its address"},
    {OPTION(AllocationOptions, static_allocation, OPTION_TEXT, "2"),
     .help = "The order in which successive pages go round the drive: channel-chip-die-plane in "
             "any order, the fastest-changing first, or one of SSDSim's numbers 0 to 5"},
    {OPTION(AllocationOptions, dynamic_allocation, OPTION_CHOICE, "0"), .choices = "0|1|2",
     .help = "0: a write may go to any die. 1: to any die on the channel that follows from its "
             "address. 2, which forks define in several ways, runs as 0 with a warning"},
};

const OptionTable allocation_options = {"SSD allocation", options, COUNT_OF(options), NULL};

static const char *const numbered_orders[] = {"chip-die-plane-channel", "channel-chip-die-plane",
                                              "channel-plane-chip-die", "channel-die-chip-plane",
                                              "channel-plane-die-chip", "channel-die-plane-chip"};

static bool parse_order(const char *text, Level order[LEVELS]) {
    static const char *const names[LEVELS] = {"channel", "chip", "die", "plane"};
    if (text[0] >= '0' && text[0] < '0' + (int)COUNT_OF(numbered_orders) && !text[1]) {
        text = numbered_orders[text[0] - '0'];
    }
    uint32_t seen = 0;
    for (size_t i = 0; i < LEVELS; i++) {
        const size_t length = strcspn(text, "-_ ");
        for (Level level = 0; level < LEVELS; level++) {
            if (length == strlen(names[level]) && strncasecmp(text, names[level], length) == 0) {
                order[i] = level;
                seen |= 1U << level;
            }
        }
        text += length + (i + 1 < LEVELS && text[length]);
    }
    return seen == (1U << LEVELS) - 1 && !*text;
}

/* Counts through the levels like an odometer, passing over chips that a short channel lacks. */
static void list_homes(uint32_t *homes, const Geometry *geometry, const Level order[LEVELS]) {
    uint32_t sizes[LEVELS] = {geometry->channels, 0, geometry->chip_dies, geometry->die_planes};
    for (uint32_t channel = 0; channel < geometry->channels; channel++) {
        sizes[LEVEL_CHIP] = max_u32(sizes[LEVEL_CHIP], geometry_channel_chips(geometry, channel));
    }
    uint32_t at[LEVELS] = {0};
    for (uint32_t count = 0; count < geometry->planes;) {
        if (at[LEVEL_CHIP] < geometry_channel_chips(geometry, at[LEVEL_CHANNEL])) {
            const uint32_t chip = geometry->first_chip[at[LEVEL_CHANNEL]] + at[LEVEL_CHIP];
            const uint32_t die = chip * geometry->chip_dies + at[LEVEL_DIE];
            homes[count++] = die * geometry->die_planes + at[LEVEL_PLANE];
        }
        for (size_t i = 0; i < LEVELS && ++at[order[i]] == sizes[order[i]]; i++) {
            at[order[i]] = 0;
        }
    }
}

bool allocation_read(Allocation *allocation, Config *config, const Geometry *geometry,
                     bool has_superblocks) {
    AllocationOptions values;
    if (!config_read(config, &allocation_options, &values)) {
        return false;
    }
    Level order[LEVELS] = {LEVEL_CHANNEL, LEVEL_CHIP, LEVEL_DIE, LEVEL_PLANE};
    const bool is_static = values.allocation == ALLOCATION_STATIC && !has_superblocks;
    if (!parse_order(values.static_allocation, is_static ? order : (Level[LEVELS]){0})) {
        return config_refuse(config, "static_allocation",
                             "not an order that ssdsim knows (a fork's own?); give 0 to 5 or the "
                             "four levels, as in --set static_allocation=channel-chip-die-plane");
    }
    if (has_superblocks) {
        for (size_t i = 0; i < COUNT_OF(options); i++) {
            config_no_effect(config, options[i].name, "superblocks are filled die by die");
        }
        allocation->freedom = ANY_PLANE;
    } else if (is_static) {
        config_no_effect(config, "dynamic_allocation", "allocation is static");
        allocation->freedom = HOME_PLANE;
    } else {
        config_no_effect(config, "static_allocation", "allocation is dynamic");
        allocation->freedom =
            values.dynamic_allocation == DYNAMIC_IN_CHANNEL ? HOME_CHANNEL : ANY_PLANE;
    }
    if (!is_static && !has_superblocks && values.dynamic_allocation == DYNAMIC_FORKS) {
        diag_warn(config_diag(config),
                  "%s is a fork's own scheme; assuming 0, where a write goes to any free die",
                  config_where(config, "dynamic_allocation"));
    }
    allocation->homes = ARENA_ARRAY(config_diag(config)->arena, uint32_t, geometry->planes);
    list_homes(allocation->homes, geometry, order);
    return true;
}
