/* FIFO: the block that was filled longest ago. */
#include "ftl/victim.h"

static uint32_t pick(const VictimChoice *choice) {
    return choice->group->by_age.head;
}

const VictimPolicy victim_fifo = {.name = "fifo", .pick = pick};
