#include "ftl/steady.h"

enum { MODEL_SLOTS = 1 << 17, MODEL_MIN_BLOCKS = 256, SETTLING_LAPS = 5, OVERWRITE_STEPS = 32 };

typedef struct {
    Group *group;
    uint32_t *by_age; /* its closed blocks */
    uint32_t closed;
    uint32_t gain; /* slots that a victim frees, on average */
} Model;

/* In steps, so that new data is overwritten too. */
static void model_overwrite(Group *group, uint32_t units, Random *random) {
    while (units) {
        const uint32_t step = min_u32(units, group->prefilled / OVERWRITE_STEPS + 1);
        group_drop_prefilled(group, step, random);
        group_prefill(group, step, step);
        units -= step;
    }
}

static uint32_t model_collect(Group *group, Gc *gc, Picker *picker) {
    const uint32_t victim = gc_pick(gc, group, picker, 0);
    const uint32_t valid = group->blocks[victim].valid;
    group_take_victim(group, victim);
    group_prefill(group, valid, valid);
    group_unmark_prefilled(group, victim, valid);
    group_invalidate(group, victim, valid);
    group_erase(group, victim);
    return group->shape.block_slots - valid;
}

static void model_settle(Model *model, Gc *gc, uint32_t valid, uint32_t target) {
    Group *const group = model->group;
    const uint32_t victims = SETTLING_LAPS * group->shape.blocks;
    const uint32_t reserve = group->shape.block_slots;
    group_prefill(group, valid, valid);
    Picker picker = {0};
    uint64_t gained = 0;
    for (uint32_t collected = 0; collected < victims;) {
        if (group->free_slots >= target) {
            model_overwrite(group, group->free_slots - target + 1, &gc->random);
        } else if (!group->reclaimable) {
            model_overwrite(group, divide(group->free_slots - reserve + 1, 2), &gc->random);
        } else {
            gained += model_collect(group, gc, &picker);
            collected++;
        }
    }
    model->gain = (uint32_t)divide_up(gained, max_u32(victims, 1));
}

/* A group like `real` holding `valid`, with fewer blocks if that has many. */
static Model model_create(Arena *arena, const Group *real, uint32_t valid, Gc *gc) {
    const uint32_t block_slots = real->shape.block_slots;
    const uint32_t real_blocks = group_slots(real) / block_slots;
    const GroupShape shape = {
        .blocks = min_u32(real_blocks, max_u32(MODEL_SLOTS / block_slots, MODEL_MIN_BLOCKS)),
        .block_slots = block_slots,
        .program_slots = 1,
        .points = 1,
        .cold_point = NO_INDEX,
        .least_worn_first = real->shape.least_worn_first};
    Model model = {.group = groups_create(arena, &shape, 1),
                   .by_age = ARENA_ARRAY(arena, uint32_t, shape.blocks)};
    /* What counts is the valid share of the slots that are not kept free. */
    const uint32_t target = gc_target(gc, valid, gc->busy_free);
    const double fill = (double)valid / (group_slots(real) - target + 1);
    const uint32_t kept_free =
        max_u32((uint32_t)((uint64_t)target * shape.blocks / real_blocks), block_slots + 1);
    const uint32_t held = (uint32_t)(fill * (group_slots(model.group) - kept_free + 1));
    /* With less, every victim is empty all the same, and the model only takes longer. */
    const uint32_t least = group_slots(model.group) / OVERWRITE_STEPS + 1;
    model_settle(&model, gc, min_u32(max_u32(held, least), group_usable_slots(&shape)), kept_free);
    for (uint32_t block = model.group->by_age.head; block != NO_INDEX;
         block = model.group->age_links[block].next) {
        model.by_age[model.closed++] = block;
    }
    return model;
}

/* The model's block of the same relative age. With none closed, block 0 is as good as any. */
static uint32_t counterpart(const Model *model, uint32_t block, uint32_t blocks) {
    return model->by_age[(2 * (uint64_t)block + 1) * model->closed / (2 * (uint64_t)blocks)];
}

/* Each block's valid units: the model's, nudged evenly so that they add up to `total`. */
static void plan_counts(const Model *model, uint32_t *counts, uint32_t blocks, uint32_t total) {
    const int64_t most = model->group->shape.block_slots;
    int64_t missing = total;
    for (uint32_t i = 0; i < blocks; i++) {
        counts[i] = model->group->blocks[counterpart(model, i, blocks)].valid;
        missing -= counts[i];
    }
    /* The first round spreads the difference; later ones place what full or empty blocks refused.
     */
    for (int64_t spread = missing; missing; spread = 0) {
        for (int64_t i = 0; i < blocks && missing; i++) {
            const int64_t step = spread        ? spread * (i + 1) / blocks - spread * i / blocks
                                 : missing > 0 ? 1
                                               : -1;
            const int64_t wanted = counts[i] + step;
            const int64_t count = wanted < 0 ? 0 : wanted > most ? most : wanted;
            missing -= count - counts[i];
            counts[i] = (uint32_t)count;
        }
    }
}

static void fill_group(Group *group, const Model *model, uint32_t valid, uint32_t free_slots,
                       uint32_t *counts) {
    const uint32_t block_slots = group->shape.block_slots;
    const uint32_t blocks = (group_slots(group) - free_slots) / block_slots;
    const uint32_t open_slots = (group_slots(group) - free_slots) % block_slots;
    const uint32_t open_valid = min_u32(open_slots, valid);
    plan_counts(model, counts, blocks, valid - open_valid);
    for (uint32_t i = 0; i < blocks; i++) {
        group_prefill(group, block_slots, counts[i]);
    }
    group_prefill(group, open_slots, open_valid);
}

void steady_fill(Arena *arena, Group *groups, uint32_t count, const uint32_t *valid, Gc *gc) {
    Arena *const scratch = arena_child(arena);
    const uint32_t program = groups->shape.program_slots;
    uint64_t total = 0;
    for (uint32_t i = 0; i < count; i++) {
        total += valid[i];
    }
    const Model model = model_create(scratch, groups, (uint32_t)(total / max_u32(count, 1)), gc);
    uint32_t *const counts = ARENA_ARRAY(scratch, uint32_t, groups->shape.blocks);
    for (uint32_t i = 0; i < count; i++) {
        /* Groups stand at different points between two collections, as in the long run. */
        const uint64_t stagger = (uint64_t)i * model.gain / count;
        const uint64_t wanted = gc_target(gc, valid[i], gc->busy_free) + stagger;
        const uint64_t programs =
            min_u64(divide_up(wanted, program), (group_slots(groups) - valid[i]) / program);
        fill_group(&groups[i], &model, valid[i], (uint32_t)programs * program, counts);
    }
    arena_close(scratch);
}
