/* CCF-LRU (Li, Jin, Su, Cui and Yue, 2009): cold clean pages go first, then cold dirty ones.
 * Ours: a scan of the mixed list stops after one lap. */
#include "buffer/queues.h"

enum { COLD_CLEAN, MIXED };

static void *create(const PolicySetup *setup) {
    return queues_create(setup, sizeof(Queues));
}

static void insert(void *state, uint32_t frame, Op op) {
    queue_push(state, op == OP_WRITE ? MIXED : COLD_CLEAN, frame);
}

static void hit(void *state, uint32_t frame, Op op, bool was_dirty) {
    (void)op, (void)was_dirty;
    queue_move(state, MIXED, frame);
}

/* Cools the pages at the mixed list's tail. True if it comes to a dirty one that is cold already.
 */
static bool scan_mixed(Queues *queues) {
    for (uint32_t left = queue_count(queues, MIXED); left > 0; left--) {
        const uint32_t tail = queue_tail(queues, MIXED);
        if (!queues->table->frames[tail].dirty) {
            queue_move(queues, COLD_CLEAN, tail);
        } else if (queue_is_marked(queues, tail)) {
            return true;
        } else {
            queue_second_chance(queues, tail);
        }
    }
    return false;
}

static uint32_t evict(void *state) {
    Queues *const queues = state;
    const bool cold_dirty = !queue_count(queues, COLD_CLEAN) && scan_mixed(queues);
    return queue_pop(queues, cold_dirty ? MIXED : COLD_CLEAN);
}

const Policy ccf_lru_policy = {.name = "ccf-lru",
                               .create = create,
                               .insert = insert,
                               .hit = hit,
                               .evict = evict,
                               .remove = queues_forget};
