/* The miner's options, input and report. The search itself is in closed.c. */
#include "hybrid/mining/miner.h"

#include <inttypes.h>

static const Option options[] = {
    {OPTION(MiningOptions, min_sup, OPTION_COUNT, "2"), .min = 1, .max = 1e9,
     .help = "The least support: a sequence is frequent if this many windows hold it"},
    {OPTION(MiningOptions, max_gap, OPTION_COUNT, NULL), .max = 1e9,
     .help = "Accesses that may be skipped between neighbours in a sequence. Unset: 2 for a "
             "launch, no limit in `ssdsim mine`"},
    {OPTION(MiningOptions, window, OPTION_COUNT, NULL), .min = 2, .max = 1e9,
     .help = "Accesses in a window. Unset: 100 for a launch, a whole line in `ssdsim mine`"},
    {OPTION(MiningOptions, max_length, OPTION_COUNT, NULL), .min = 2, .max = 1e9,
     .help = "Items beyond which a mined sequence is not extended. Unset: no limit"},
    {OPTION(MiningOptions, max_work, OPTION_COUNT, "4e8"), .min = 1, .max = 3e10,
     .help = "Steps after which the miner stops, and leaves out the less frequent sequences. It "
             "needs under a byte of memory for each step"},
};

const OptionTable mining_options = {"Sequence mining", options, COUNT_OF(options), NULL};

static void echo_if_limited(Config *config, const char *name, uint64_t value) {
    if (value != MINING_UNLIMITED) {
        config_derived(config, name, "%" PRIu64, value);
    }
}

bool mining_options_read(Config *config, MiningOptions *values) {
    values->max_length = MINING_UNLIMITED;
    if (!config_read(config, &mining_options, values)) {
        return false;
    }
    echo_if_limited(config, "max_gap", values->max_gap);
    echo_if_limited(config, "window", values->window);
    return true;
}

void database_add(Database *database, Arena *arena, uint32_t item, uint64_t window) {
    if (database->room == 0) {
        ARENA_GROW(arena, database->window_ends, (uint64_t)database->windows + 1);
        database->windows++;
        database->room = window;
    }
    ARENA_GROW(arena, database->items, (uint64_t)database->length + 1);
    database->items[database->length++] = item;
    database->window_ends[database->windows - 1] = database->length;
    database->room--;
    database->alphabet = max_u32(database->alphabet, item + 1);
}

void mined_warn(const Mined *mined, const Config *config) {
    if (mined->cut_support) {
        diag_warn(config_diag(config),
                  "%s: this bound cut the search, which is complete only for supports above "
                  "%" PRIu32 "; raise min_sup or max_work, or lower max_gap, window or max_length",
                  config_where(config, "max_work"), mined->cut_support);
    }
    if (mined->cut_length) {
        diag_warn(config_diag(config),
                  "%s: this bound cut the search, so pieces that are not closed stand for the "
                  "longer sequences; raise max_length to find them whole",
                  config_where(config, "max_length"));
    }
}

void mined_report(const Mined *mined, Results *results) {
    results_count(results, "mining.windows", UNIT_NONE, mined->windows);
    results_count(results, "mining.sequences", UNIT_NONE, mined->count);
    results_count(results, "mining.work", UNIT_NONE, mined->work);
    results_count(results, "mining.cut_by_length", UNIT_NONE, mined->cut_length);
    results_count(results, "mining.cut_by_work", UNIT_NONE, mined->cut_support != 0);
    results_count(results, "mining.cut_at_support", UNIT_NONE, mined->cut_support);
}
