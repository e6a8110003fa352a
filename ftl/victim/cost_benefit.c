/* Cost-benefit (Rosenblum and Ousterhout, "The Design and Implementation of a Log-Structured File
 * System"): the highest age × (1 − u) / (1 + u), where u is the share of valid units. Age counts
 * the blocks that the group has filled since. */
#include "ftl/victim.h"

static double benefit(const Group *group, uint32_t valid) {
    return (double)(group->shape.block_slots - valid) / (group->shape.block_slots + valid);
}

/* Oldest first, until even the emptiest block could not win at that age. */
static uint32_t pick(const VictimChoice *choice) {
    Group *const group = choice->group;
    const double ceiling = benefit(group, group->blocks[group_emptiest(group)].valid);
    uint32_t best = group->by_age.head;
    double best_score = 0;
    for (uint32_t block = best; block != NO_INDEX; block = group->age_links[block].next) {
        const double age = group->closings - group->blocks[block].closed_at;
        if (age * ceiling <= best_score) {
            break;
        }
        const double score = age * benefit(group, group->blocks[block].valid);
        if (score > best_score) {
            best = block;
            best_score = score;
        }
    }
    return best;
}

const VictimPolicy victim_cost_benefit = {.name = "cost-benefit", .pick = pick};
