/* An SSD and a disk behind a host cache, with each page on the one that a scheme chooses. */
#ifndef HYBRID_TREND_PAIR_H
#define HYBRID_TREND_PAIR_H

#include "hybrid/host_cache/backing.h"
#include "hybrid/trend/scheme.h"

typedef struct {
    const PageScheme *scheme;
    HybridSetup hybrid;
    Device *drives[SIDES];
    DriveCosts costs[SIDES];
    uint32_t page_sectors;
    double beta;
    bool live_costs;
} PairSetup;

/* NULL after an error. */
Backing *pair_create(Sim *sim, Config *config, const PairSetup *setup);

#endif
