#include "hybrid/tiers/setup.h"

#include "core/quantity.h"
#include "hybrid/tiers/levels.h"
#include "hybrid/tiers/tiers.h"

#include <inttypes.h>
#include <math.h>

#define YEAR (SECOND * 3600 * 24 * 365)

enum { INTERVALS_IN_EPOCH = 6, SLOTS_IN_SMALLEST_LEVEL = 256, SLOTS_FOR_AN_APP = 8 };

#define POLICY_CHOICE(name) "|" #name
#define POLICY_ROW(name) {#name, &name##_sizing},

static const struct {
    const char *name;
    const SizingPolicy *policy;
} policies[] = {SIZING_POLICIES(POLICY_ROW)};

static const char *const size_keys[SIZED_LEVELS] = {"level0_size", "level1_size", "level2_size"};

#define LEVEL_OPTION(key, field, option_type, default_text)                                        \
    .name = (key), .type = (option_type), .offset = offsetof(TierOptions, field),                  \
    .fallback = (default_text)

static const Option options[] = {
    {OPTION(TierOptions, tier_sizing, OPTION_CHOICE, "static"),
     .choices = &SIZING_POLICIES(POLICY_CHOICE)[1],
     .help = "How the cache and levels 1 and 2 are divided among the applications"},
    {OPTION(TierOptions, tier_target, OPTION_TIME, "5ms"), .min = 1, .max = YEAR,
     .help = "The mean latency asked for by each application without a target of its own"},
    {.name = "tier_target[i]",
     .type = OPTION_TIME,
     .min = 1,
     .max = YEAR,
     .help = "The mean latency asked for by the trace's device or ASU number i"},
    {OPTION(TierOptions, tier_epoch, OPTION_TIME, "1h"), .min = MILLISECOND, .max = YEAR,
     .help = "How often the levels are resized and the blocks re-tiered"},
    {OPTION(TierOptions, tier_interval, OPTION_TIME, NULL), .min = 100 * MICROSECOND, .max = YEAR,
     .help = "How often the targets are checked and the cache resized. By default a sixth of the "
             "epoch: 10 min"},
    {OPTION(TierOptions, tier_block, OPTION_BYTES, "16KiB"), .min = SECTOR_BYTES, .max = 16 * MIB,
     .help = "The unit that is cached, ranked and moved"},
    {OPTION(TierOptions, tier_slot, OPTION_BYTES, NULL), .min = SECTOR_BYTES, .max = TIB,
     .help = "The step in which a level's space is handed out to the applications, in whole "
             "blocks. By default 1/256 of the smallest level, or less with over 32 applications"},
    {LEVEL_OPTION("level0_size", sizes[0], OPTION_AMOUNT, "2%"),
     .help = "The cache: a size, or a share of the blocks that the trace touches"},
    {LEVEL_OPTION("level1_size", sizes[1], OPTION_AMOUNT, "10%"),
     .help = "What may be used of the fastest drive: a size or a share, as for the cache"},
    {LEVEL_OPTION("level2_size", sizes[2], OPTION_AMOUNT, "30%"),
     .help =
         "What may be used of the second drive: a size or a share. The third drive takes the rest"},
    {OPTION(TierOptions, level0_cost, OPTION_TIME, "10us"), .max = SECOND,
     .help = "The time that a cache hit takes"},
    {LEVEL_OPTION("level1_file", files[1], OPTION_PATH, NULL),
     .help = "The parameter file of the fastest drive, by default an SSD. level1.KEY overrides its "
             "KEY"},
    {LEVEL_OPTION("level2_file", files[2], OPTION_PATH, NULL),
     .help = "The parameter file of the second drive. By default a disk"},
    {LEVEL_OPTION("level3_file", files[3], OPTION_PATH, NULL),
     .help = "The parameter file of the slowest drive, which must be able to hold all the data. By "
             "default a disk"},
    {OPTION(TierOptions, retier_rate, OPTION_BYTES, "256KiB"), .min = KIB, .max = TIB,
     .help = "The most that is moved between the levels in a second"},
    {OPTION(TierOptions, retier_depth, OPTION_COUNT, "8"), .min = 1, .max = 1 << 20,
     .help = "The most moves that are begun before the first has ended"},
    {OPTION(TierOptions, tier_ranking, OPTION_CHOICE, "misses"), .choices = "misses|accesses",
     .help = "Blocks are ranked by their cache misses, or by all their accesses as in the paper"},
    {OPTION(TierOptions, tier_measure, OPTION_CHOICE, "all"), .choices = "all|reads",
     .help =
         "The requests whose mean latency must meet a target: reads and writes, or reads alone as "
         "in the paper"},
    {OPTION(TierOptions, tier_popularity, OPTION_CHOICE, "good-turing"),
     .choices = "good-turing|observed",
     .help = "How the misses of the next epoch are predicted. good-turing allows for blocks that "
             "led by luck. observed takes the last epoch's counts as they are, as the paper does"},
    {OPTION(TierOptions, tier_feedback, OPTION_SWITCH, "on"),
     .help =
         "Predict from the access times, and the split of misses over the levels, met so far in "
         "this epoch. Off takes the idle drives and the last ranking, as the paper does"},
    {OPTION(TierOptions, tier_history, OPTION_COUNT, "10000"), .max = 1000000,
     .help = "The most intervals, over all applications, that the results list one by one"},
};

static const OptionTable *const parts[] = {&dynamic_sizing_options, &optimal_sizing_options, NULL};

const OptionTable tiers_options = {"Tier sizing", options, COUNT_OF(options), parts};

static QuantityText bytes_text(uint64_t bytes) {
    return quantity_text(UNIT_BYTES, (double)bytes);
}

static bool settle_times(TierSetup *setup) {
    TierOptions *const given = &setup->options;
    if (!given->tier_interval) {
        given->tier_interval = given->tier_epoch / INTERVALS_IN_EPOCH;
        config_derived(setup->config, "tier_interval", "%" PRIu64, given->tier_interval);
    }
    const uint64_t interval = given->tier_interval;
    setup->epoch_ns = (given->tier_epoch + interval / 2) / interval * interval;
    return fabs((double)setup->epoch_ns / (double)given->tier_epoch - 1) < 1e-3 ||
           config_refuse(
               setup->config, "tier_interval",
               "an epoch of %s is not a whole number of these; make tier_epoch a multiple",
               quantity_text(UNIT_NS, (double)given->tier_epoch).text);
}

static bool check_units(TierSetup *setup) {
    const TierOptions *const given = &setup->options;
    if (given->tier_block % SECTOR_BYTES) {
        return config_refuse(setup->config, "tier_block",
                             "not whole sectors; give a multiple of 512");
    }
    setup->block_sectors = (uint32_t)(given->tier_block / SECTOR_BYTES);
    return given->tier_slot % given->tier_block == 0 ||
           config_refuse(setup->config, "tier_slot",
                         "not whole blocks; give a multiple of tier_block, %s",
                         bytes_text(given->tier_block).text);
}

static bool open_level(TierSetup *setup, Sim *sim, uint32_t level) {
    Config *const part =
        tier_level_open(setup->config, level, setup->options.files[level], &setup->kinds[level]);
    setup->drives[level] = part ? drive_create(sim, part, setup->kinds[level]) : NULL;
    if (!setup->drives[level]) {
        return false;
    }
    if (!tier_drive_blocks(setup, level)) {
        return config_refuse(setup->config, tier_level_file_key(level),
                             "the drive is smaller than one block; lower tier_block");
    }
    return drive_costs(part, setup->kinds[level], setup->block_sectors, &setup->costs[level]);
}

static void warn_if_out_of_order(const TierSetup *setup, Diag *diag) {
    for (uint32_t level = 1; level < LEVELS; level++) {
        if (setup->costs[level].read < setup->costs[level - 1].read) {
            diag_warn(diag, "%s: level %u reads in %s, faster than level %u, which is filled first",
                      config_where(setup->config, tier_level_file_key(level)), level,
                      quantity_text(UNIT_NS, setup->costs[level].read).text, level - 1);
        }
    }
}

bool tier_setup_read(TierSetup *setup, Sim *sim, Config *config, Sizing *sizing) {
    setup->config = config;
    if (!config_read(config, &tiers_options, &setup->options) || !settle_times(setup) ||
        !check_units(setup)) {
        return false;
    }
    setup->policy = policies[setup->options.tier_sizing].policy;
    if (setup->policy->options && !config_read(config, setup->policy->options, sizing)) {
        return false;
    }
    const double hit = (double)setup->options.level0_cost;
    setup->costs[CACHE_LEVEL] = (DriveCosts){hit, hit};
    for (uint32_t level = 1; level < LEVELS; level++) {
        if (!open_level(setup, sim, level)) {
            return false;
        }
    }
    warn_if_out_of_order(setup, sim->diag);
    return true;
}

/* A size that the drive cannot hold is an error. A share, which follows the trace, is cut to fit.
 */
static bool level_blocks(const TierSetup *setup, uint32_t level, uint32_t footprint,
                         uint64_t *blocks) {
    const Amount size = setup->options.sizes[level];
    const uint64_t block = setup->options.tier_block;
    const uint64_t most =
        level ? min_u64(tier_drive_blocks(setup, level), MAX_TIER_BLOCKS) : MAX_TIER_BLOCKS;
    if (size.share > 0 && !setup->drives[LAST_LEVEL]->sim->trace) {
        return config_refuse(setup->config, size_keys[level],
                             "without a trace there is no footprint to share; give a size");
    }
    *blocks = size.bytes ? size.bytes / block : (uint64_t)(size.share * footprint + 0.5);
    if (size.bytes && (*blocks == 0 || *blocks > most)) {
        return config_refuse(setup->config, size_keys[level],
                             "the level holds from one block, %s, to %s; give a size between, or 0",
                             bytes_text(block).text, bytes_text(most * block).text);
    }
    if (*blocks > most) {
        diag_warn(config_diag(setup->config), "%s: that is %s, so it is cut to the drive's %s",
                  config_where(setup->config, size_keys[level]), bytes_text(*blocks * block).text,
                  bytes_text(most * block).text);
        *blocks = most;
    }
    return true;
}

static void derive_slot(TierSetup *setup, uint64_t smallest_level, uint32_t apps) {
    TierOptions *const given = &setup->options;
    const uint32_t slots = max_u32(SLOTS_IN_SMALLEST_LEVEL, SLOTS_FOR_AN_APP * apps);
    const uint64_t blocks = min_u64(smallest_level / slots, TIB / given->tier_block);
    given->tier_slot = max_u64(blocks, 1) * given->tier_block;
    config_derived(setup->config, "tier_slot", "%" PRIu64, given->tier_slot);
}

bool tier_setup_sizes(TierSetup *setup, uint32_t blocks, Sizing *sizing) {
    TierOptions *const given = &setup->options;
    uint64_t held[SIZED_LEVELS] = {0};
    uint64_t smallest = 0;
    for (uint32_t level = 0; level < SIZED_LEVELS; level++) {
        if (!level_blocks(setup, level, blocks, &held[level])) {
            return false;
        }
        smallest = held[level] && (!smallest || held[level] < smallest) ? held[level] : smallest;
    }
    if (!given->tier_slot) {
        derive_slot(setup, smallest, sizing->count);
    }
    setup->slot_blocks = (uint32_t)(given->tier_slot / given->tier_block);
    if (smallest && smallest < setup->slot_blocks) {
        return config_refuse(setup->config, "tier_slot",
                             "larger than the smallest level; give at most %s",
                             bytes_text(smallest * given->tier_block).text);
    }
    for (uint32_t level = 0; level < SIZED_LEVELS; level++) {
        sizing->sizes.slots[level] = (uint32_t)(held[level] / setup->slot_blocks);
    }
    return true;
}

uint64_t tier_setup_target(const TierSetup *setup, uint64_t device, bool *own) {
    uint64_t target = setup->options.tier_target;
    *own = config_read_indexed(setup->config, "tier_target", device, &target);
    return target;
}

const char *tier_setup_policy_name(const TierSetup *setup) {
    return policies[setup->options.tier_sizing].name;
}
