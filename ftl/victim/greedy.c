/* Greedy: the block with the fewest valid units. */
#include "ftl/victim.h"

static uint32_t pick(const VictimChoice *choice) {
    return group_emptiest(choice->group);
}

const VictimPolicy victim_greedy = {.name = "greedy", .pick = pick};
