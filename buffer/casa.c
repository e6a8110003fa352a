/* CASA (Ou and Härder, 2010): a clean and a dirty LRU list. Hits move the clean list's target size
 * toward whichever list saves more cost per page. Ours: the target starts at 0, and the costs are
 * the device's nominal ones, not measured as it runs. */
#include "buffer/queues.h"

enum { CLEAN, DIRTY };

typedef struct {
    Queues queues;
    double target;
} Casa;

static void *create(const PolicySetup *setup) {
    return queues_create(setup, sizeof(Casa));
}

static void insert(void *state, uint32_t frame, Op op) {
    queue_push(state, op == OP_WRITE ? DIRTY : CLEAN, frame);
}

static double cost_share(const FrameTable *table, double cost) {
    const double total = table->read_cost + table->write_cost;
    return total > 0 ? cost / total : 0.5;
}

static void hit(void *state, uint32_t frame, Op op, bool was_dirty) {
    Casa *const casa = state;
    const FrameTable *const table = casa->queues.table;
    const double clean = queue_count(&casa->queues, CLEAN);
    const double dirty = queue_count(&casa->queues, DIRTY);
    if (op == OP_READ && !was_dirty) {
        const double target = casa->target + cost_share(table, table->read_cost) * dirty / clean;
        casa->target = target < table->capacity ? target : table->capacity;
    } else if (op == OP_WRITE && was_dirty) {
        const double target = casa->target - cost_share(table, table->write_cost) * clean / dirty;
        casa->target = target > 0 ? target : 0;
    }
    queue_move(&casa->queues, op == OP_WRITE || was_dirty ? DIRTY : CLEAN, frame);
}

static uint32_t evict(void *state) {
    Casa *const casa = state;
    const bool too_many_clean = queue_count(&casa->queues, CLEAN) > casa->target;
    return queue_pop(&casa->queues, too_many_clean ? CLEAN : DIRTY);
}

static void cleaned(void *state, uint32_t frame) {
    queue_move(state, CLEAN, frame);
}

const Policy casa_policy = {.name = "casa",
                            .favours = FAVOURS_DIRTY,
                            .create = create,
                            .insert = insert,
                            .hit = hit,
                            .evict = evict,
                            .remove = queues_forget,
                            .cleaned = cleaned};
