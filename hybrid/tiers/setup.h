/* The options of `storage = tiers`, and the drives and sizes that follow from them. */
#ifndef HYBRID_TIERS_SETUP_H
#define HYBRID_TIERS_SETUP_H

#include "hybrid/drives.h"
#include "hybrid/tiers/sizing.h"

#define MAX_TIER_BLOCKS (UINT32_C(1) << 30)

typedef enum { RANK_MISSES, RANK_ACCESSES } RankBy;
typedef enum { MEASURE_ALL, MEASURE_READS } Measure;

typedef struct {
    uint32_t tier_sizing;
    uint64_t tier_target;
    uint64_t tier_epoch;
    uint64_t tier_interval;
    uint64_t tier_block;
    uint64_t tier_slot;
    Amount sizes[SIZED_LEVELS];
    uint64_t level0_cost;
    const char *files[LEVELS];
    uint64_t retier_rate;
    uint64_t retier_depth;
    RankBy tier_ranking;
    Measure tier_measure;
    PopularityEstimate tier_popularity;
    bool tier_feedback;
    uint64_t tier_history;
} TierOptions;

typedef struct {
    TierOptions options;
    Config *config;
    const SizingPolicy *policy;
    Device *drives[LEVELS]; /* the cache has none */
    DriveKind kinds[LEVELS];
    DriveCosts costs[LEVELS];
    uint32_t block_sectors;
    uint64_t epoch_ns;    /* a whole number of intervals */
    uint32_t slot_blocks; /* from tier_setup_sizes() on */
} TierSetup;

/* Reads the options, those of the policy into `sizing`, and builds the drives. */
bool tier_setup_read(TierSetup *setup, Sim *sim, Config *config, Sizing *sizing);

/* Settles the slot, and each level's size in slots, for `blocks` of data among sizing->count
 * applications. */
bool tier_setup_sizes(TierSetup *setup, uint32_t blocks, Sizing *sizing);

/* The target of the application that the trace calls `device`. */
uint64_t tier_setup_target(const TierSetup *setup, uint64_t device, bool *own);

const char *tier_setup_policy_name(const TierSetup *setup);

static inline uint64_t tier_drive_blocks(const TierSetup *setup, uint32_t level) {
    return setup->drives[level]->sectors / setup->block_sectors;
}

#endif
