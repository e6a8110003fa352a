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

static uint32_t pick(const VictimChoice *choice) {
    Group *const group = choice->group;
    uint32_t best = draw_closed(group, choice->random);
    for (uint32_t i = 1; i < choice->argument; i++) {
        const uint32_t block = draw_closed(group, choice->random);
        best = group->blocks[block].valid < group->blocks[best].valid ? block : best;
    }
    return best;
}

const VictimPolicy victim_d_choices = {.name = "d-choices", .max_argument = 4096, .pick = pick};
