/* d-choices (Van Houdt, "A Mean Field Model for a Class of Garbage Collection Algorithms in
 * Flash-based Solid State Drives"): the emptiest of d blocks drawn at random. */
#include "ftl/victim.h"

static uint32_t draw_closed(const Group *group, Random *random) {
    for (;;) {
        const uint32_t block = (uint32_t)random_below(random, group->never_used);
        if (group->blocks[block].state == BLOCK_CLOSED) {
            return block;
        }
    }
}

static uint32_t pick(Group *group, uint32_t choices, Random *random) {
    uint32_t best = draw_closed(group, random);
    for (uint32_t i = 1; i < choices; i++) {
        const uint32_t block = draw_closed(group, random);
        best = group->blocks[block].valid < group->blocks[best].valid ? block : best;
    }
    return best;
}

const VictimPolicy victim_d_choices = {"d-choices", 4096, pick};
