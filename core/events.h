/* The simulated clock and what is due on it. Events at one instant run in the order made.
 *
 * A run mostly has a handful of events pending, which a short sorted array serves fastest. The rest
 * wait unsorted in a radix heap (Ahuja, Mehlhorn, Orlin and Tarjan, "Faster algorithms for the
 * shortest path problem"), and come to the array a few at a time. */
#ifndef CORE_EVENTS_H
#define CORE_EVENTS_H

#include "core/pool.h"

#define TIME_NEVER UINT64_MAX
#define TIME_LIMIT (UINT64_C(1) << 62) /* 146 years: sums of times cannot overflow */

enum { SOON_EVENTS = 16 };

typedef void (*EventHandler)(void *context);

typedef struct {
    uint64_t time;
    EventHandler handler;
    void *context;
} Event;

typedef struct EventBucket EventBucket;

/* Set it up with events_init(), and do not move it. */
typedef struct {
    uint64_t now;
    Event *end; /* past the last one in `soon` */
    /* Latest first. soon[0] stands for the heap: it has its earliest time, and runs that event. */
    Event soon[SOON_EVENTS + 1];
    EventBucket *buckets; /* by the highest bit in which a time differs from `base` */
    uint64_t occupied;    /* a bit for each */
    uint64_t base;        /* a time that has come */
    uint32_t later_count;
    Pool timers;
    uint32_t timer_count;
    Arena *arena;
} Events;

void events_init(Events *events, Arena *arena);

/* For events_at(). */
void events_add_slowly(Events *events, uint64_t time, EventHandler handler, void *context);

static INLINE void events_add_soon(Events *events, Event event) {
    Event *at = events->end++;
    /* The newest event loses every tie, so the time alone decides. */
    for (; at[-1].time <= event.time; at--) {
        /* By field: a wider load would stall on the stores that have just made the event. */
        *at = (Event){at[-1].time, at[-1].handler, at[-1].context};
    }
    *at = event;
}

/* `time` must not be before now. */
static INLINE void events_at(Events *events, uint64_t time, EventHandler handler, void *context) {
    if (RARELY(time >= events->soon[0].time || events->end > &events->soon[SOON_EVENTS])) {
        events_add_slowly(events, time, handler, context);
    } else {
        events_add_soon(events, (Event){time, handler, context});
    }
}

static INLINE void events_after(Events *events, uint64_t delay, EventHandler handler,
                                void *context) {
    events_at(events, events->now + delay, handler, context);
}

/* For idle and periodic timers: fires like any event, but does not keep a run alive. */
void events_timer(Events *events, uint64_t time, EventHandler handler, void *context);

/* True while anything but timers is due. */
static inline bool events_busy(const Events *events) {
    return (uint32_t)(events->end - &events->soon[1]) + events->later_count > events->timer_count;
}

static inline uint64_t events_next_time(const Events *events) {
    return events->end[-1].time;
}

/* Advances the clock to the earliest event, which must exist, and runs it. */
static inline void events_step(Events *events) {
    const Event *const due = --events->end;
    events->now = due->time;
    due->handler(due->context);
}

#endif
