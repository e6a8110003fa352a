#include "buffer/patience.h"

/* Only a dirty page counts as partial: a clean one is never merged. KEPT has the oldest partial
 * pages, those that have outlasted a younger whole one; the mark remembers it through hits. */
enum { WHOLE, PARTIAL, KEPT };

/* Read-modify-writes are put off while the drive is behind. */
enum { CONGESTED_FACTOR = 4 };

/* A request's evictions overlap, so one that waits already takes a partial page at little more
 * delay. The page then counts as this many times its age. */
static const uint32_t haste[] = {
    [WAITED_FOR_NOTHING] = 1, [WAITED_FOR_PROGRAM] = 2, [WAITED_FOR_READ] = 8};

void *patience_create(const PolicySetup *setup, size_t size, uint32_t patience) {
    Patience *const rule = queues_create(setup, size);
    rule->accessed = ARENA_ARRAY(setup->arena, uint64_t, setup->table->frame_limit);
    rule->patience = patience;
    return rule;
}

bool patience_holds_partial(const Patience *rule) {
    return queue_count(&rule->queues, PARTIAL) || queue_count(&rule->queues, KEPT);
}

static void insert(void *state, uint32_t frame, Op op) {
    (void)op;
    Patience *const rule = state;
    const Frame *const held = &rule->queues.table->frames[frame];
    rule->accessed[frame] = rule->now++;
    queue_push(&rule->queues, held->dirty && !held->full ? PARTIAL : WHOLE, frame);
}

static void hit(void *state, uint32_t frame, Op op, bool was_dirty) {
    (void)was_dirty;
    Queues *const queues = state;
    const bool was_kept = queue_is_marked(queues, frame);
    queue_remove(queues, frame);
    insert(state, frame, op);
    if (was_kept && queues->table->frames[frame].full) {
        queues->table->counts[COUNT_COMPLETED]++;
    } else if (was_kept) {
        queues->tags[frame] |= QUEUE_MARK;
    }
}

static bool partial_is_due(const Patience *rule, uint32_t partial, uint32_t whole) {
    const uint64_t partial_age = rule->now - rule->accessed[partial];
    const uint64_t whole_age = rule->now - rule->accessed[whole];
    if (rule->patience == LRU_PATIENCE) {
        return partial_age > whole_age;
    }
    return partial_age * haste[patience_waited(rule)] >
           whole_age * rule->patience * (rule->queues.table->congested ? CONGESTED_FACTOR : 1);
}

static void keep_older_than(Patience *rule, uint32_t victim) {
    Queues *const queues = &rule->queues;
    for (uint32_t frame = queue_tail(queues, PARTIAL);
         frame != NO_INDEX && rule->accessed[frame] < rule->accessed[victim];
         frame = queue_tail(queues, PARTIAL)) {
        queues->table->counts[COUNT_KEPT] += !queue_is_marked(queues, frame);
        queue_move(queues, KEPT, frame);
        queues->tags[frame] |= QUEUE_MARK;
    }
}

static uint32_t evict(void *state) {
    Patience *const rule = state;
    Queues *const queues = &rule->queues;
    const uint32_t whole = queue_tail(queues, WHOLE);
    const uint32_t partial = queue_tail(queues, queue_count(queues, KEPT) ? KEPT : PARTIAL);
    const bool takes_partial =
        whole == NO_INDEX || (partial != NO_INDEX && partial_is_due(rule, partial, whole));
    if (!takes_partial) {
        keep_older_than(rule, whole);
    } else if (whole != NO_INDEX) {
        queues->table->counts[COUNT_HASTENED] += rule->accessed[whole] < rule->accessed[partial];
    }
    const uint32_t victim = takes_partial ? partial : whole;
    const Waited waits = takes_partial                         ? WAITED_FOR_READ
                         : queues->table->frames[victim].dirty ? WAITED_FOR_PROGRAM
                                                               : WAITED_FOR_NOTHING;
    rule->waited = (Waited)max_u32(patience_waited(rule), waits);
    rule->request = queues->table->request;
    queue_remove(queues, victim);
    time_prefetch(rule->accessed, queue_tail(queues, WHOLE));
    return victim;
}

const Policy patience_policy = {
    .insert = insert, .hit = hit, .evict = evict, .remove = queues_forget};
