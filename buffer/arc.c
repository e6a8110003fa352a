/* ARC (Megiddo and Modha, 2003): an LRU list of pages seen once and one of pages seen again. Each
 * remembers its victims, and one that comes back moves the target size in its list's favour. It is
 * blind to dirtiness. */
#include "buffer/admission.h"
#include "buffer/history.h"

#include <math.h>

enum { ONCE, AGAIN }; /* the paper's T1 and T2; their histories are B1 and B2 */

typedef struct {
    Admission admission;
    History victims[2];
    double target;          /* for ONCE: the paper's p */
    bool returned_to_again; /* the page that missed last was among AGAIN's victims */
    bool forgets;           /* ONCE fills the cache, so its victim has no place in the history */
} Arc;

static void *create(const PolicySetup *setup) {
    Arc *const arc = queues_create(setup, sizeof *arc);
    history_init(&arc->victims[ONCE], setup->arena);
    history_init(&arc->victims[AGAIN], setup->arena);
    return arc;
}

/* With the new page, ONCE and its history may have `room` pages, and everything twice that. */
static void make_room_in_history(Arc *arc, uint32_t room) {
    const uint32_t once = queue_count(&arc->admission.queues, ONCE);
    arc->forgets = once == room;
    history_keep(&arc->victims[ONCE], room - 1 - (once - arc->forgets));
    const uint32_t others = once - arc->forgets + history_count(&arc->victims[ONCE]) +
                            queue_count(&arc->admission.queues, AGAIN);
    history_keep(&arc->victims[AGAIN], 2 * room - 1 - others);
}

static void miss(void *state, uint64_t page) {
    Arc *const arc = state;
    admission_announce(&arc->admission);
    const uint32_t room = admission_room(&arc->admission);
    const double once = history_count(&arc->victims[ONCE]);
    const double again = history_count(&arc->victims[AGAIN]);
    arc->admission.destination = AGAIN;
    arc->forgets = false;
    arc->returned_to_again = history_take(&arc->victims[AGAIN], page);
    if (arc->returned_to_again) {
        arc->target = fmax(arc->target - fmax(once / again, 1), 0);
    } else if (history_take(&arc->victims[ONCE], page)) {
        arc->target = fmin(arc->target + fmax(again / once, 1), room);
    } else {
        arc->admission.destination = ONCE;
        make_room_in_history(arc, room);
    }
}

static void insert(void *state, uint32_t frame, Op op) {
    (void)op;
    admission_insert(state, frame, miss);
}

static void hit(void *state, uint32_t frame, Op op, bool was_dirty) {
    (void)op, (void)was_dirty;
    admission_settle(state);
    queue_move(state, AGAIN, frame);
}

static uint32_t evict(void *state) {
    Arc *const arc = state;
    Queues *const queues = &arc->admission.queues;
    if (admission_is_alone(&arc->admission)) {
        return queue_pop(queues, ADMITTING);
    }
    const uint32_t once = queue_count(queues, ONCE);
    const bool too_long = once > arc->target || (once == arc->target && arc->returned_to_again);
    const uint32_t list = (once && too_long) || !queue_count(queues, AGAIN) ? ONCE : AGAIN;
    const uint32_t victim = queue_pop(queues, list);
    if (!arc->forgets) {
        history_add(&arc->victims[list], queues->table->frames[victim].page);
    }
    return victim;
}

const Policy arc_policy = {.name = "arc",
                           .create = create,
                           .miss = miss,
                           .insert = insert,
                           .hit = hit,
                           .evict = evict,
                           .remove = queues_forget};
