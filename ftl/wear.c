#include "ftl/wear.h"

#include <math.h>

static const Option options[] = {
    {OPTION(Wear, wear_leveling, OPTION_CHOICE, "1"), .choices = "0=none|1=dynamic|2=static",
     .alias = "wear_levelling",
     .help = "Dynamic opens the least-worn free block; static also moves cold data"},
    {OPTION(Wear, wear_gap, OPTION_COUNT, "16"), .min = 1, .max = 1e9,
     .help = "Static levelling empties a block once it is more erases than this behind its plane's "
             "most worn"},
    {OPTION(Wear, erase_limit, OPTION_COUNT, "100000"), .min = 1, .max = 1e12,
     .help = "Erases that a block endures, for the projected lifetime"},
    {OPTION(Wear, slc_erase_limit, OPTION_COUNT, "100000"), .min = 1, .max = 1e12,
     .help = "Erases that a block endures when it is used as SLC cache"},
    {OPTION(Wear, initial_erases, OPTION_COUNT, "0"), .max = 1e12,
     .help = "Erases that every block has behind it at the start"},
};

const OptionTable wear_options = {"SSD wear", options, COUNT_OF(options), NULL};

bool wear_read(Wear *wear, Config *config) {
    if (!config_read(config, &wear_options, wear)) {
        return false;
    }
    if (wear->wear_leveling != LEVELING_STATIC) {
        config_no_effect(config, "wear_gap", "wear_leveling is not static");
    }
    return true;
}

static uint32_t least_worn_closed(GroupWear *state, const Group *group) {
    uint32_t coldest = NO_INDEX;
    state->least_erases = state->most_erases;
    for (uint32_t i = 0; i < group->shape.blocks; i++) {
        const Block *const block = &group->blocks[i];
        state->least_erases = min_u32(state->least_erases, block->erases);
        if (block->state == BLOCK_CLOSED &&
            (coldest == NO_INDEX || block->erases < group->blocks[coldest].erases)) {
            coldest = i;
        }
    }
    return coldest;
}

static bool is_behind(const Wear *wear, const GroupWear *state, const Block *block) {
    return state->most_erases - block->erases > wear->wear_gap;
}

uint32_t wear_cold_block(const Wear *wear, GroupWear *state, const Group *group) {
    if (wear->wear_leveling != LEVELING_STATIC ||
        state->most_erases - state->least_erases <= wear->wear_gap) {
        return NO_INDEX;
    }
    const uint32_t coldest = least_worn_closed(state, group);
    return coldest != NO_INDEX && is_behind(wear, state, &group->blocks[coldest]) ? coldest
                                                                                  : NO_INDEX;
}

/* A write point that is seldom used holds its block back. Filled, that can be levelled too. */
uint32_t wear_cold_point(const Wear *wear, const GroupWear *state, const Group *group,
                         uint32_t otherwise) {
    for (uint32_t point = 0; point < group->shape.points; point++) {
        const uint32_t block = group->points[point].block;
        if (block != NO_INDEX && is_behind(wear, state, &group->blocks[block])) {
            return point;
        }
    }
    return group->shape.cold_point != NO_INDEX ? group->shape.cold_point : otherwise;
}

WearSpread wear_spread(const Group *groups, uint32_t count) {
    WearSpread spread = {.least = UINT32_MAX};
    double squares = 0;
    for (const Group *group = groups; group < groups + count; group++) {
        spread.least = group->never_used < group->shape.blocks ? 0 : spread.least;
        for (uint32_t i = 0; i < group->never_used; i++) {
            const uint32_t erases = group->blocks[i].erases;
            spread.erases += erases;
            spread.least = min_u32(spread.least, erases);
            spread.most = max_u32(spread.most, erases);
            squares += (double)erases * erases;
        }
    }
    const double blocks = (double)count * groups->shape.blocks;
    const double mean = (double)spread.erases / blocks;
    spread.deviation = sqrt(fmax(squares / blocks - mean * mean, 0));
    return spread;
}
