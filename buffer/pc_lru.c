/* PC-LRU (Abir and Zhang, "Taming Unaligned Writes in Solid State Disk"): LRU, but a partial page
 * at the tail goes back to position P_insert once, in the hope that it fills up and saves a
 * read-modify-write. Ours: a write earns it another turn, and no page gets one unless a full page
 * is resident. */
#include "buffer/prefetch.h"

#include "core/quantity.h"

#include <math.h>
#include <string.h>

/* KEPT outlives the mark, until the page is full. It only serves the counts. */
enum { MARKED = 1, AHEAD = 2, KEPT = 4 };
enum { COUNT_KEPT, COUNT_COMPLETED, COUNT_LEFT_AT_TAIL };

/* The pages from the head to `cursor` are AHEAD. The cursor is only brought to P_insert when a page
 * goes there; each step that this takes is paid for by an earlier access. */
typedef struct {
    const FrameTable *table;
    List list;
    Link *links;
    uint8_t *flags;
    uint32_t cursor; /* NO_INDEX when no page is ahead */
    uint32_t ahead;
    uint64_t position; /* P_insert, or 0 to use `share` */
    double share;
} PcLru;

static bool parse_position(PcLru *pc, const char *text) {
    if (!*text) {
        pc->position = 1;
        return true;
    }
    if (strchr(text, '%')) {
        return parse_share(text, &pc->share) && pc->share <= 1;
    }
    return parse_count(text, &pc->position) && pc->position >= 1;
}

static void *create(const PolicySetup *setup) {
    PcLru *const pc = ARENA_NEW(setup->arena, PcLru);
    *pc = (PcLru){.table = setup->table,
                  .list = LIST_EMPTY,
                  .links = setup->table->links,
                  .flags = setup->table->tags,
                  .cursor = NO_INDEX};
    if (!parse_position(pc, setup->arguments)) {
        config_refuse(setup->config, setup->key,
                      "'%s' is not a place in the list; give a position from 1 (pc-lru:60), a "
                      "share up to 100%% (pc-lru:25%%) or pc-lru:adaptive",
                      setup->arguments);
        return NULL;
    }
    return pc;
}

static inline void unlink_page(PcLru *pc, uint32_t frame) {
    if (pc->flags[frame] & AHEAD) {
        pc->ahead--;
        if (pc->cursor == frame) {
            pc->cursor = pc->links[frame].previous;
        }
    }
    list_remove(&pc->list, pc->links, frame);
}

static inline void push_head(PcLru *pc, uint32_t frame, uint8_t mark) {
    const bool ahead = pc->cursor != NO_INDEX;
    pc->flags[frame] = (uint8_t)(mark | (ahead ? AHEAD : 0));
    pc->ahead += ahead;
    list_push_head(&pc->list, pc->links, frame);
}

static void move_cursor(PcLru *pc, uint32_t ahead) {
    for (; pc->ahead > ahead; pc->ahead--) {
        pc->flags[pc->cursor] &= MARKED | KEPT;
        pc->cursor = pc->links[pc->cursor].previous;
    }
    for (; pc->ahead < ahead; pc->ahead++) {
        pc->cursor = pc->cursor == NO_INDEX ? pc->list.head : pc->links[pc->cursor].next;
        pc->flags[pc->cursor] |= AHEAD;
    }
}

/* From 1 to the length of the list. The slack keeps 7% of 100 from rounding up to 8. */
static uint32_t insert_position(const PcLru *pc) {
    const uint64_t wanted =
        pc->position ? pc->position : (uint64_t)fmax(ceil(pc->share * pc->list.count - 1e-7), 1);
    return (uint32_t)min_u64(wanted, pc->list.count);
}

static void reprieve(PcLru *pc, uint32_t frame) {
    const uint32_t position = insert_position(pc);
    const bool moves = position < pc->list.count;
    pc->table->counts[moves ? COUNT_KEPT : COUNT_LEFT_AT_TAIL] += !(pc->flags[frame] & KEPT);
    unlink_page(pc, frame);
    move_cursor(pc, position - 1);
    pc->flags[frame] = MARKED | KEPT;
    list_insert_after(&pc->list, pc->links, pc->cursor, frame);
}

static void insert(void *state, uint32_t frame, Op op) {
    (void)op;
    push_head(state, frame, 0);
}

static void hit(void *state, uint32_t frame, Op op, bool was_dirty) {
    (void)was_dirty;
    PcLru *const pc = state;
    const bool full = pc->table->frames[frame].full;
    pc->table->counts[COUNT_COMPLETED] += full && (pc->flags[frame] & KEPT);
    unlink_page(pc, frame);
    push_head(pc, frame, pc->flags[frame] & ((op == OP_WRITE ? 0 : MARKED) | (full ? 0 : KEPT)));
}

static bool earns_reprieve(const PcLru *pc, uint32_t frame) {
    return !pc->table->frames[frame].full && !(pc->flags[frame] & MARKED) && pc->table->full_frames;
}

static uint32_t evict(void *state) {
    PcLru *const pc = state;
    while (earns_reprieve(pc, pc->list.tail)) {
        reprieve(pc, pc->list.tail);
    }
    const uint32_t victim = pc->list.tail;
    unlink_page(pc, victim);
    frame_prefetch(pc->table, pc->list.tail);
    return victim;
}

static void forget(void *state, uint32_t frame) {
    unlink_page(state, frame);
}

static bool report(const void *state, Results *results) {
    const uint64_t *const counts = ((const PcLru *)state)->table->counts;
    policy_report_kept(results, counts[COUNT_KEPT], counts[COUNT_COMPLETED]);
    if (!counts[COUNT_KEPT] && counts[COUNT_LEFT_AT_TAIL]) {
        results_line(results, "", "P_insert is at or beyond the tail; pc-lru alone means the head");
    }
    return counts[COUNT_KEPT] > 0;
}

const Policy pc_lru_policy = {.name = "pc-lru",
                              .usage = "[:N|:N%]",
                              .favours = FAVOURS_PARTIAL,
                              .create = create,
                              .insert = insert,
                              .hit = hit,
                              .evict = evict,
                              .remove = forget,
                              .report = report};
