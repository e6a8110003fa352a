#include "core/events.h"

#include <string.h>

struct LaterEvent {
    Event event;
    int64_t order; /* among those at one instant */
};

typedef struct {
    Events *events;
    EventHandler handler;
    void *context;
} Timer;

static bool precedes(const LaterEvent *a, const LaterEvent *b) {
    return a->event.time < b->event.time + (a->order < b->order);
}

static void add_later(Events *events, LaterEvent added) {
    ARENA_GROW(events->arena, events->later, events->later_count + 1);
    LaterEvent *const heap = events->later;
    uint32_t at = events->later_count++;
    for (; at > 0 && precedes(&added, &heap[(at - 1) / 2]); at = (at - 1) / 2) {
        heap[at] = heap[(at - 1) / 2];
    }
    heap[at] = added;
    events->soon[0].time = heap[0].event.time;
}

static Event take_earliest(Events *events) {
    LaterEvent *const heap = events->later;
    const Event earliest = heap[0].event;
    const uint32_t count = --events->later_count;
    uint32_t at = 0;
    for (uint32_t child = 1; child < count; child = 2 * at + 1) {
        child += precedes(&heap[child + 1], &heap[child]);
        if (!precedes(&heap[child], &heap[count])) {
            break;
        }
        heap[at] = heap[child];
        at = child;
    }
    heap[at] = heap[count];
    events->soon[0].time = count ? heap[0].event.time : TIME_NEVER;
    return earliest;
}

static void run_earliest_later(void *context) {
    Events *const events = context;
    events->end++; /* the stand-in stays */
    const Event due = take_earliest(events);
    due.handler(due.context);
}

void events_init(Events *events, Arena *arena) {
    *events = (Events){.end = &events->soon[1],
                       .soon[0] = {TIME_NEVER, run_earliest_later, events},
                       .arena = arena};
    pool_init(&events->timers, arena, sizeof(Timer));
}

/* A new event goes after its equals in the heap; one pushed out of the array goes before them. */
OUT_OF_LINE void events_add_slowly(Events *events, uint64_t time, EventHandler handler,
                                   void *context) {
    const Event event = {time, handler, context};
    const bool is_full = events->end > &events->soon[SOON_EVENTS];
    if (time >= events->soon[is_full].time) {
        add_later(events, (LaterEvent){event, ++events->deferred});
        return;
    }
    if (is_full) {
        add_later(events, (LaterEvent){events->soon[1], -++events->deferred});
        memmove(&events->soon[1], &events->soon[2], (SOON_EVENTS - 1) * sizeof(Event));
        events->end--;
    }
    events_add_soon(events, event);
}

static void fire(void *context) {
    const Timer timer = *(Timer *)context;
    timer.events->timer_count--;
    pool_give(&timer.events->timers, context);
    timer.handler(timer.context);
}

void events_timer(Events *events, uint64_t time, EventHandler handler, void *context) {
    Timer *const timer = pool_take(&events->timers);
    *timer = (Timer){events, handler, context};
    events->timer_count++;
    events_at(events, time, fire, timer);
}
