/* Adaptive PC-LRU: our answer to the question that Abir and Zhang leave open, how P_insert should
 * be adjusted.
 *
 * P_insert in effect sets how long a partial page stays, next to a full one: as long at the tail,
 * twice as long at the head. Here that ratio, the patience, is the knob, and may go beyond the
 * head. Small shadow buffers replay a sample of the pages, one for each patience on a ladder, and
 * the real buffer follows whichever has lately cost the least, unless LRU's made writes wait less.
 */
#include "buffer/buffer.h"
#include "buffer/patience.h"
#include "core/random.h"

enum {
    SHADOW_PAGES = 512,
    HALF_LIFE = 16 * SHADOW_PAGES, /* of the shadows' costs, in sampled accesses */
    SAMPLED_TOGETHER = 16          /* neighbouring pages, so that most requests stay whole */
};

/* The ladder. Of equally cheap rungs the earliest is followed. */
static const uint32_t patiences[] = {LRU_PATIENCE, 1, 2, 4, 16, 64};
enum { RUNGS = COUNT_OF(patiences) };

/* Flash time is what counts when the drive is busy, and waiting when it is not. */
typedef struct {
    Buffer *buffer;
    double flash_time;
    double waiting;
    double read_waits; /* requests; on a drive that acknowledges early, the waits that matter */
} Shadow;

typedef struct {
    Patience rule;
    Shadow shadows[RUNGS];
    uint64_t sample_limit; /* pages that hash to no more than this are in the sample */
    uint64_t sampled;
    bool seen_partial; /* until then every patience acts as LRU, and the shadows rest */
} Adaptive;

static Buffer *shadow_create(const PolicySetup *real, uint32_t pages, uint32_t patience) {
    const FrameTable *const table = real->table;
    const BufferSetup size = {.capacity_sectors = (uint64_t)pages * table->page_sectors,
                              .page_sectors = table->page_sectors,
                              .charges_sectors = table->charges_sectors};
    Buffer *const buffer = buffer_without_policy(real->arena, &size);
    const PolicySetup setup = {.arena = real->arena, .table = &buffer->table};
    buffer->policy = &patience_policy;
    buffer->state = patience_create(&setup, sizeof(Patience), patience);
    return buffer;
}

static void *create(const PolicySetup *setup) {
    Adaptive *const adaptive = patience_create(setup, sizeof *adaptive, patiences[0]);
    const uint32_t pages = min_u32(setup->table->capacity, SHADOW_PAGES);
    adaptive->sample_limit = UINT64_MAX / setup->table->capacity * pages;
    for (uint32_t rung = 0; rung < RUNGS; rung++) {
        adaptive->shadows[rung].buffer = shadow_create(setup, pages, patiences[rung]);
    }
    return adaptive;
}

/* The flash time that evicting the page would take. */
static double debt(const FrameTable *real, const Frame *frame) {
    return frame->dirty ? real->write_cost + (frame->full ? 0 : real->read_cost) : 0;
}

/* A request's evictions are taken to overlap in full. */
static double wait_so_far(const FrameTable *real, const Buffer *shadow) {
    const Waited waited = patience_waited(shadow->state);
    return (waited >= WAITED_FOR_PROGRAM ? real->write_cost : 0) +
           (waited == WAITED_FOR_READ ? real->read_cost : 0);
}

static void shadow_evict(Shadow *shadow, const FrameTable *real) {
    Buffer *const buffer = shadow->buffer;
    buffer->table.congested = real->congested;
    buffer->table.request = real->request;
    const double before = wait_so_far(real, buffer);
    const bool had_read = patience_waited(buffer->state) == WAITED_FOR_READ;
    while (buffer_overflows(buffer)) {
        buffer_evict(buffer);
    }
    shadow->waiting += wait_so_far(real, buffer) - before;
    shadow->read_waits += !had_read && patience_waited(buffer->state) == WAITED_FOR_READ;
}

/* Flash time is charged when it is incurred, not when it is paid: else a patient shadow would look
 * cheap merely for having put its evictions off. */
static void shadow_access(Shadow *shadow, const FrameTable *real, uint64_t page, Op op) {
    Buffer *const buffer = shadow->buffer;
    uint32_t frame = buffer_find(buffer, page);
    double before = 0;
    if (frame != NO_INDEX) {
        before = debt(real, &buffer->table.frames[frame]);
        buffer_hit(buffer, frame, real->added, op);
    } else if (mask_any(real->added)) {
        frame = buffer_insert(buffer, page, real->added, op);
        shadow->flash_time += op == OP_READ ? real->read_cost : 0;
    } else {
        return;
    }
    shadow->flash_time += debt(real, &buffer->table.frames[frame]) - before;
    shadow_evict(shadow, real);
}

static double cost(const Shadow *shadow) {
    return shadow->flash_time + shadow->waiting;
}

static bool waits_no_more(const Shadow *shadow, const Shadow *lru) {
    return shadow->waiting <= lru->waiting && shadow->read_waits <= lru->read_waits;
}

static void follow_cheapest(Adaptive *adaptive) {
    Shadow *const shadows = adaptive->shadows;
    const double fade = ++adaptive->sampled % HALF_LIFE == 0 ? 0.5 : 1;
    uint32_t best = 0;
    for (uint32_t rung = 0; rung < RUNGS; rung++) {
        Shadow *const shadow = &shadows[rung];
        shadow->flash_time *= fade;
        shadow->waiting *= fade;
        shadow->read_waits *= fade;
        if (waits_no_more(shadow, &shadows[0]) && cost(shadow) < cost(&shadows[best])) {
            best = rung;
        }
    }
    adaptive->rule.patience = patiences[best];
}

static void learn(Adaptive *adaptive, uint32_t frame, Op op) {
    const FrameTable *const table = adaptive->rule.queues.table;
    const uint64_t page = table->frames[frame].page;
    adaptive->seen_partial |= patience_holds_partial(&adaptive->rule);
    if (adaptive->seen_partial && random_mix(page / SAMPLED_TOGETHER) <= adaptive->sample_limit) {
        for (uint32_t rung = 0; rung < RUNGS; rung++) {
            shadow_access(&adaptive->shadows[rung], table, page, op);
        }
        follow_cheapest(adaptive);
    }
}

static void insert(void *state, uint32_t frame, Op op) {
    patience_policy.insert(state, frame, op);
    learn(state, frame, op);
}

static void hit(void *state, uint32_t frame, Op op, bool was_dirty) {
    patience_policy.hit(state, frame, op, was_dirty);
    learn(state, frame, op);
}

static uint32_t evict(void *state) {
    return patience_policy.evict(state);
}

static void prefetch(const void *state, uint64_t page, uint32_t frame) {
    (void)page;
    time_prefetch(((const Patience *)state)->accessed, frame);
}

static bool report(const void *state, Results *results) {
    const uint64_t *const counts = ((const Patience *)state)->queues.table->counts;
    policy_report_kept(results, counts[COUNT_KEPT], counts[COUNT_COMPLETED]);
    results_count(results, "hastened_partials", UNIT_NONE, counts[COUNT_HASTENED]);
    if (counts[COUNT_HASTENED]) {
        results_line(results, "", "sent {hastened_partials} partial pages out ahead of their turn");
    }
    return counts[COUNT_KEPT] || counts[COUNT_HASTENED];
}

const Policy pc_lru_adaptive_policy = {.name = "pc-lru:adaptive",
                                       .favours = FAVOURS_PARTIAL,
                                       .create = create,
                                       .insert = insert,
                                       .hit = hit,
                                       .evict = evict,
                                       .remove = queues_forget,
                                       .prefetch = prefetch,
                                       .report = report};
