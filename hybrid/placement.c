/* The registry of placements. */
#include "hybrid/placement.h"

#include "hybrid/mining/choice.h"
#include "hybrid/trend/scheme.h"

/* One row each, in any order: the name that users give, and the Placement that its file defines. */
#define PLACEMENTS(ROW)                                                                            \
    ROW("trend", trend_placement)                                                                  \
    ROW("cost-only", cost_only_placement)                                                          \
    ROW("cost-reset", cost_reset_placement)                                                        \
    ROW("lru-cache", lru_cache_placement)                                                          \
    ROW("informed", informed_placement)                                                            \
    ROW("miner", miner_placement)                                                                  \
    ROW("min-dist", min_dist_placement)                                                            \
    ROW("fre", fre_placement)                                                                      \
    ROW("size", size_placement)                                                                    \
    ROW("fr-sz", fr_sz_placement)                                                                  \
    ROW("density", density_placement)                                                              \
    ROW("gain", gain_placement)                                                                    \
    ROW("disk-only", disk_only_placement)                                                          \
    ROW("ssd-only", ssd_only_placement)

#define DECLARE(name, placement) extern const Placement placement;
#define ENTRY(name, placement) {name, &(placement)},
#define CHOICE(name, placement) "|" name

PLACEMENTS(DECLARE)

static const struct {
    const char *name;
    const Placement *placement;
} placements[] = {PLACEMENTS(ENTRY)};

typedef struct {
    uint32_t placement;
    Relocation relocation;
    Amount ssd_space;
} PlacementOptions;

static const Option options[] = {
    {OPTION(PlacementOptions, placement, OPTION_CHOICE, "trend"), .choices = &PLACEMENTS(CHOICE)[1],
     .help = "What decides which data goes on the SSD"},
    {OPTION(PlacementOptions, relocation, OPTION_CHOICE, "online"), .choices = "online|launch",
     .help = "Whether disk-only and ssd-only run like the placements that move pages during the "
             "trace (online), or like those that copy files before a launch. Every other placement "
             "implies its own kind"},
    {OPTION(PlacementOptions, ssd_space, OPTION_AMOUNT, "10%"),
     .help = "What a hybrid may put on the SSD: a size, or a share of the trace's footprint"},
};

const OptionTable placement_options = {"Hybrid placement", options, COUNT_OF(options), NULL};

const Placement *placement_at(uint32_t index, const char **name) {
    if (index >= COUNT_OF(placements)) {
        return NULL;
    }
    *name = placements[index].name;
    return placements[index].placement;
}

const char *placement_lacks(const Placement *placement) {
    if (placement->pages && !placement->pages->place && !placement->pages->stays) {
        return "PageScheme.place";
    }
    if (placement->files && !placement->files->choose) {
        return "FileScheme.choose";
    }
    return placement->pages || placement->files ? NULL : "Placement.pages or Placement.files";
}

static void imply_relocation(Config *config, HybridSetup *setup) {
    const Relocation implied = setup->placement->pages ? RELOCATION_ONLINE : RELOCATION_LAUNCH;
    if (implied != setup->relocation) {
        config_no_effect(config, "relocation", "the placement implies the other rig");
    }
    setup->relocation = implied;
    config_derived(config, "relocation", implied == RELOCATION_ONLINE ? "online" : "launch");
}

bool hybrid_setup_read(Config *config, HybridSetup *setup) {
    PlacementOptions values = {0};
    if (!config_read(config, &placement_options, &values)) {
        return false;
    }
    const Placement *const placement = placements[values.placement].placement;
    *setup = (HybridSetup){placement, values.relocation, values.ssd_space};
    const char *const missing = placement_lacks(placement);
    if (missing) {
        return config_refuse(config, "placement",
                             "this placement has no %s; set it in the placement's source file",
                             missing);
    }
    if (!placement->pages || !placement->files) {
        imply_relocation(config, setup);
    }
    return true;
}

uint64_t hybrid_ssd_bytes(const HybridSetup *setup, uint64_t footprint_bytes) {
    const Amount *const space = &setup->ssd_space;
    return space->bytes ? space->bytes : (uint64_t)(space->share * (double)footprint_bytes);
}
