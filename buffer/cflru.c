/* Clean-first LRU (Park, Jung, Kang, Kim and Lee, 2006): evicts the oldest clean page within a
 * window at the LRU end, or else the oldest page. Leaves out the paper's self-sizing window. */
#include "buffer/queues.h"

/* The window is kept as two queues, so that nothing scans it. */
enum { WINDOW_CLEAN, WINDOW_DIRTY, WORKING };

#define WINDOW_SHARE 0.1

typedef struct {
    Queues queues;
    uint32_t window;
} Cflru;

static void *create(const PolicySetup *setup) {
    Cflru *const cflru = queues_create(setup, sizeof *cflru);
    return policy_share_argument(setup, WINDOW_SHARE, &cflru->window) ? cflru : NULL;
}

static void insert(void *state, uint32_t frame, Op op) {
    (void)op;
    queue_push(state, WORKING, frame);
}

static void hit(void *state, uint32_t frame, Op op, bool was_dirty) {
    (void)op, (void)was_dirty;
    queue_move(state, WORKING, frame);
}

static void fill_window(Queues *queues, uint32_t window) {
    while (queue_count(queues, WINDOW_CLEAN) + queue_count(queues, WINDOW_DIRTY) < window &&
           queue_count(queues, WORKING)) {
        const uint32_t frame = queue_tail(queues, WORKING);
        queue_move(queues, queues->table->frames[frame].dirty ? WINDOW_DIRTY : WINDOW_CLEAN, frame);
    }
}

static uint32_t evict(void *state) {
    Cflru *const cflru = state;
    fill_window(&cflru->queues, cflru->window);
    return queue_pop(&cflru->queues, WINDOW_CLEAN);
}

static void cleaned(void *state, uint32_t frame) {
    if (queue_of(state, frame) == WINDOW_DIRTY) {
        queue_move(state, WINDOW_CLEAN, frame);
    }
}

const Policy cflru_policy = {.name = "cflru",
                             .usage = "[:N%]",
                             .favours = FAVOURS_DIRTY,
                             .create = create,
                             .insert = insert,
                             .hit = hit,
                             .evict = evict,
                             .remove = queues_forget,
                             .cleaned = cleaned};
