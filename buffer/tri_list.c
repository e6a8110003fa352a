/* Tri-List (Jiang, Zhang, Wang, Li and Xing, 2014): pages read once are evicted first, and pages
 * written twice or more are protected. Ours: the default cap on the protected list. */
#include "buffer/queues.h"

enum { L1, L2, L3 }; /* read once; read again or written once; written again */

#define L1_SHARE 0.05
#define L3_SHARE 0.3 /* from plot/experiments/tri_list_cap.sh */

typedef struct {
    Queues queues;
    uint32_t l1_floor;
    uint32_t l3_cap;
} TriList;

static void *create(const PolicySetup *setup) {
    TriList *const tl = queues_create(setup, sizeof *tl);
    tl->l1_floor = policy_pages(setup, L1_SHARE);
    return policy_share_argument(setup, L3_SHARE, &tl->l3_cap) ? tl : NULL;
}

static void insert(void *state, uint32_t frame, Op op) {
    queue_push(state, op == OP_WRITE ? L2 : L1, frame);
}

static void hit(void *state, uint32_t frame, Op op, bool was_dirty) {
    TriList *const tl = state;
    Queues *const queues = &tl->queues;
    const bool rewritten = op == OP_WRITE && was_dirty;
    queue_move(queues, rewritten || queue_of(queues, frame) == L3 ? L3 : L2, frame);
    if (queue_count(queues, L3) > tl->l3_cap) {
        queue_move(queues, L2, queue_tail(queues, L3));
    }
}

static uint32_t evict(void *state) {
    TriList *const tl = state;
    return queue_pop(&tl->queues, queue_count(&tl->queues, L1) > tl->l1_floor ? L1 : L2);
}

static void cleaned(void *state, uint32_t frame) {
    if (queue_of(state, frame) == L3) {
        queue_move(state, L2, frame);
    }
}

const Policy tri_list_policy = {.name = "tl",
                                .usage = "[:N%]",
                                .create = create,
                                .insert = insert,
                                .hit = hit,
                                .evict = evict,
                                .remove = queues_forget,
                                .cleaned = cleaned};
