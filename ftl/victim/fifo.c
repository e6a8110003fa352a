/* FIFO: the block that was filled longest ago. */
#include "ftl/victim.h"

static uint32_t pick(Group *group, uint32_t argument, Random *random) {
    (void)argument, (void)random;
    return group->by_age.head;
}

const VictimPolicy victim_fifo = {"fifo", 0, pick};
