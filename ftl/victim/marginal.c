/* Ours: the block that would gain least from waiting. That shares the spare among hot and cold data
 * as Desnoyers ("Analytic Modeling of SSD Write Performance") shows to be best, without being told
 * the skew. It needs the two on different write points, GC's too; with one it is greedy.
 *
 * Data that dies at the rate r has the valid share u = exp(-r t) at the age t. Collected then, a
 * write costs u / (1 - u) copies and holds t / (1 - u) of space. One more unit of space saves
 * r u / (1 - u + u ln u) copies, so the sum is least when that is the same for all kinds of data.
 * Each write point's r is estimated from its blocks, and its emptiest block is its candidate. */
#include "ftl/victim.h"

#include <math.h>

enum { KINDS = UINT8_MAX + 1, PICKS_PER_ESTIMATE = 32 };

/* By Block.point. */
typedef struct {
    uint32_t picks;
    uint32_t kinds; /* that had blocks at the last estimate */
    float rates[KINDS];
} State;

/* Deaths over the time lived. A block's mean valid count since it was opened is the logarithmic
 * mean of its first and last, which this blend of the geometric and arithmetic means is close to.
 */
static void estimate_rates(State *state, const Group *group, uint32_t now) {
    double deaths[KINDS] = {0};
    double lived[KINDS] = {0};
    const double slots = group->shape.block_slots;
    for (uint32_t i = group->by_age.head; i != NO_INDEX; i = group->age_links[i].next) {
        const Block *const block = &group->blocks[i];
        const double mean = (4 * sqrt(slots * block->valid) + slots + block->valid) / 6;
        deaths[block->point] += slots - block->valid;
        lived[block->point] += mean * (1.0 + (now - block->opened_at));
    }
    state->kinds = 0;
    for (uint32_t kind = 0; kind < KINDS; kind++) {
        state->kinds += lived[kind] > 0;
        state->rates[kind] = lived[kind] > 0 ? (float)(deaths[kind] / lived[kind]) : INFINITY;
    }
    /* Data from before the trace has no age, so it is taken to die as the average unit does. */
    state->rates[NO_POINT] = 1.0F / (float)(group->valid_slots + 1.0);
}

static double gain_from_waiting(const State *state, const Group *group, const Block *block) {
    const double u = (double)block->valid / group->shape.block_slots;
    return u == 0   ? 0
           : u == 1 ? (double)INFINITY
                    : state->rates[block->point] * u / (1 - u + u * log(u));
}

static uint32_t pick(const VictimChoice *choice) {
    Group *const group = choice->group;
    State *const state = choice->state;
    if (state->picks++ % PICKS_PER_ESTIMATE == 0) {
        estimate_rates(state, group, choice->now);
    }
    uint32_t best = group_emptiest(group);
    double least = gain_from_waiting(state, group, &group->blocks[best]);
    bool is_seen[KINDS] = {false};
    is_seen[group->blocks[best].point] = true;
    const uint32_t last_bucket = group->shape.block_slots >> group->bucket_shift;
    for (uint32_t bucket = group->least_bucket, seen = 1;
         bucket <= last_bucket && seen < state->kinds; bucket++) {
        for (uint32_t i = group->by_valid[bucket].head; i != NO_INDEX;
             i = group->valid_links[i].next) {
            const Block *const block = &group->blocks[i];
            const double gain =
                is_seen[block->point] ? least : gain_from_waiting(state, group, block);
            seen += !is_seen[block->point];
            is_seen[block->point] = true;
            best = gain < least ? i : best;
            least = fmin(gain, least);
        }
    }
    return best;
}

const VictimPolicy victim_marginal = {
    .name = "marginal", .state_size = sizeof(State), .wants_isolation = true, .pick = pick};
