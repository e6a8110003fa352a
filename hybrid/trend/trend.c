#include "hybrid/trend/trend.h"

#include "hybrid/trend/heat.h"
#include "hybrid/trend/lru_cache.h"
#include "hybrid/trend/pair.h"

typedef enum { COSTS_FIXED, COSTS_LIVE } CostSource;

typedef struct {
    double trend_beta;
    CostSource trend_costs;
} TrendOptions;

static const Option options[] = {
    {OPTION(TrendOptions, trend_beta, OPTION_REAL, "0.5"), .max = 1,
     .help = "The part of a page's trend that it keeps when it turns hot or cold"},
    {OPTION(TrendOptions, trend_costs, OPTION_CHOICE, "fixed"), .choices = "fixed|live",
     .help = "The drives' costs that trend, cost-only and cost-reset weigh. fixed: as given, or as "
             "measured at the start. live: they follow the drives' service times during the run"},
};

static const OptionTable *const parts[] = {&heat_options, &lru_cache_options, NULL};

const OptionTable trend_options = {"Trend placement", options, COUNT_OF(options), parts};

static bool read_options(Config *config, PairSetup *setup) {
    TrendOptions values = {0};
    if (setup->scheme->weighs_cost && !config_read(config, &trend_options, &values)) {
        return false;
    }
    if (!setup->scheme->decays) {
        config_no_effect(config, "trend_beta", "this placement does not use it");
    }
    if (setup->scheme->stays) {
        config_no_effect(config, "ssd_space", "this placement does not use it");
    }
    if (values.trend_costs == COSTS_LIVE && drives_are_flat(config)) {
        config_no_effect(config, "trend_costs", "a flat drive's costs never change");
        values.trend_costs = COSTS_FIXED;
    }
    setup->beta = values.trend_beta;
    setup->live_costs = values.trend_costs == COSTS_LIVE;
    return true;
}

static bool add_drive(Sim *sim, Config *config, PairSetup *setup, Side side) {
    const DriveKind kind = side == ON_SSD ? DRIVE_SSD : DRIVE_HDD;
    setup->drives[side] = drive_create(sim, config, kind);
    return setup->drives[side] &&
           drive_costs(config, kind, setup->page_sectors, &setup->costs[side]);
}

Device *trend_create(Sim *sim, Config *config, const HybridSetup *setup) {
    HostCacheSize size;
    if (!host_cache_size_read(config, &size)) {
        return NULL;
    }
    PairSetup pair = {
        .scheme = setup->placement->pages, .hybrid = *setup, .page_sectors = size.page_sectors};
    if (!read_options(config, &pair) || !add_drive(sim, config, &pair, ON_DISK) ||
        !add_drive(sim, config, &pair, ON_SSD)) {
        return NULL;
    }
    Backing *const backing = pair_create(sim, config, &pair);
    return backing ? host_cache_create(sim, config, &size, backing) : NULL;
}
