/* Greedy: the block with the fewest valid units. */
#include "ftl/victim.h"

static uint32_t pick(Group *group, uint32_t argument, Random *random) {
    (void)argument, (void)random;
    return group_emptiest(group);
}

const VictimPolicy victim_greedy = {"greedy", 0, pick};
