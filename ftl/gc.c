#include "ftl/gc.h"

#include <inttypes.h>
#include <math.h>

/* With less than this share of a group invalid, each write would copy most of a block. */
enum { LEAST_INVALID_ONE_IN = 200 };

/* Program units for each lane that the host may write ahead of GC's progress. */
enum { ALLOWANCE_PROGRAMS = 4 };

static const Option options[] = {
    {OPTION(Gc, gc_hard_threshold, OPTION_SHARE, "0.30"), .max = 0.99,
     .help = "A plane collects when its free pages fall under this share. If a full drive could "
             "not keep "
             "0.5% more than that free, a plane keeps at most half its unused pages free"},
    {OPTION(Gc, gc_policy, OPTION_TEXT, "greedy"),
     .help = "How GC chooses the block to empty, such as greedy, fifo or d-choices:N; a wrong name "
             "lists them all"},
    {OPTION(Gc, gc_write_point, OPTION_SWITCH, "off"),
     .help = "Pages that GC moves fill blocks of their own, apart from host writes"},
    {OPTION(Gc, idle_gc, OPTION_SWITCH, "off"),
     .help = "Collect up to gc_threshold while the host is idle"},
    {OPTION(Gc, gc_threshold, OPTION_SHARE, "0.30"), .max = 0.99, .alias = "gc_soft_threshold",
     .help = "The share of free pages that idle_gc works toward"},
    {OPTION(Gc, idle_gc_delay, OPTION_TIME, "1ms"), .max = 3600e9,
     .help = "How long the host must be idle before idle_gc starts"},
};

const OptionTable gc_options = {"SSD garbage collection", options, COUNT_OF(options), NULL};

bool gc_read(Gc *gc, Config *config, uint64_t seed) {
    if (!config_read(config, &gc_options, gc)) {
        return false;
    }
    if (gc->idle_gc && gc->gc_threshold <= gc->gc_hard_threshold) {
        config_no_effect(config, "idle_gc", "gc_threshold is not above gc_hard_threshold");
    }
    if (!gc->idle_gc) {
        config_no_effect(config, "gc_threshold", "idle_gc is off");
        config_no_effect(config, "idle_gc_delay", "idle_gc is off");
    }
    gc->diag = config_diag(config);
    gc->random = random_seeded(seed, "gc");
    gc->policy = victim_policy_find(config, "gc_policy", gc->gc_policy, &gc->argument);
    return gc->policy != NULL;
}

/* So many turns through all the blocks leave a random policy no chance of missing one. */
enum { FRUITLESS_TURNS = 64 };

uint32_t gc_pick(Gc *gc, Group *group, Picker *picker, uint32_t now) {
    if (!picker->state) {
        picker->state = arena_alloc(gc->diag->arena, 1, gc->policy->state_size);
        group_list_by_valid(group);
    }
    const uint32_t block =
        gc->policy->pick(&(VictimChoice){group, picker->state, gc->argument, now, &gc->random});
    const bool is_closed = block < group->never_used && group->blocks[block].state == BLOCK_CLOSED;
    const bool has_gain = is_closed && group->blocks[block].valid < group->shape.block_slots;
    /* A victim that has no room yet is asked for again, which is no new choice. */
    picker->fruitless = has_gain ? 0 : picker->fruitless + (picker->closings != group->closings);
    picker->closings = group->closings;
    if (is_closed && picker->fruitless <= (uint64_t)FRUITLESS_TURNS * group->shape.blocks) {
        return block;
    }
    diag_failed(gc->diag,
                "gc_policy = %s chose block %" PRIu32 ", %s; this is a fault in the policy",
                gc->policy->name, block,
                is_closed ? "and keeps choosing blocks that free nothing" : "which is not closed");
    return group_emptiest(group);
}

uint64_t share_rounded_up(uint64_t count, double share) {
    return (uint64_t)ceil((double)count * share * (1 - 1e-12));
}

void gc_plan(Gc *gc, const Layout *layout, const GroupShape *shape, uint32_t logical_units,
             uint32_t fold_slots) {
    const uint32_t slots = (shape->blocks - shape->static_blocks) * shape->block_slots;
    const uint32_t program = shape->program_slots;
    gc->group_slots = slots;
    gc->full_slack = slots - (uint32_t)divide_up(logical_units, layout->groups);
    gc->allowance = max_u32(
        program, min_u32(ALLOWANCE_PROGRAMS * layout->lanes * program, shape->block_slots / 4));
    gc->reserve = group_reserved_blocks(shape) * shape->block_slots;
    gc->least_free = gc->reserve + program;
    gc->threshold = (uint32_t)share_rounded_up(slots, gc->gc_hard_threshold);
    const uint64_t comfortable =
        (uint64_t)gc->least_free + fold_slots + (layout->has_superblocks ? gc->allowance : 0);
    gc->busy_free = (uint32_t)min_u64(max_u64(gc->threshold, comfortable), slots);
    gc->idle_free = max_u32(gc->busy_free, (uint32_t)share_rounded_up(slots, gc->gc_threshold));
}

/* Which rule holds does not depend on the fill, so that amplification never falls as it rises. */
uint32_t gc_target(const Gc *gc, uint32_t valid, uint32_t wanted) {
    const uint32_t slack = gc->group_slots - valid;
    const uint32_t margin = gc->group_slots / LEAST_INVALID_ONE_IN;
    const bool is_in_reach = gc->full_slack >= (uint64_t)wanted + margin;
    const uint32_t most = is_in_reach ? slack - min_u32(slack, margin) : slack / 2;
    return max_u32(gc->least_free, min_u32(wanted, most));
}
