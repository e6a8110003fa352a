#include "core/events.h"

#include <string.h>

enum { BUCKETS = 64, MOVED_AT_ONCE = SOON_EVENTS * 3 / 4 };

/* Events at one instant are in the order made. */
struct EventBucket {
    Event *items;
    uint32_t first; /* those before it have been taken */
    uint32_t end;
    uint32_t capacity;
    uint64_t earliest;
};

typedef struct {
    Events *events;
    EventHandler handler;
    void *context;
} Timer;

static uint32_t lowest_bucket(uint64_t occupied) {
    return (uint32_t)__builtin_ctzll(occupied);
}

static uint32_t size_of(const EventBucket *bucket) {
    return bucket->end - bucket->first;
}

static void clear(Events *events, uint32_t index) {
    EventBucket *const bucket = &events->buckets[index];
    bucket->first = bucket->end = 0;
    bucket->earliest = TIME_NEVER;
    events->occupied &= ~(UINT64_C(1) << index);
}

RARELY_CALLED static void make_room(Arena *arena, EventBucket *bucket) {
    if (bucket->first > bucket->end / 2) {
        memmove(bucket->items, bucket->items + bucket->first, size_of(bucket) * sizeof(Event));
        bucket->end -= bucket->first;
        bucket->first = 0;
    } else {
        bucket->capacity = max_u32(2 * bucket->capacity, SOON_EVENTS);
        ARENA_GROW(arena, bucket->items, bucket->capacity);
    }
}

static INLINE void file(Events *events, Event event) {
    const uint64_t difference = min_u64(event.time ^ events->base, UINT64_MAX / 2);
    const uint32_t index = BUCKETS - 1 - (uint32_t)__builtin_clzll(2 * difference + 1);
    EventBucket *const bucket = &events->buckets[index];
    if (bucket->end == bucket->capacity) {
        make_room(events->arena, bucket);
    }
    bucket->items[bucket->end++] = event;
    bucket->earliest = min_u64(bucket->earliest, event.time);
    events->occupied |= UINT64_C(1) << index;
}

static INLINE void add_later(Events *events, Event event) {
    file(events, event);
    events->later_count++;
    events->soon[0].time = min_u64(events->soon[0].time, event.time);
}

/* The lowest bucket holds the present time. From that base, its events fall into lower ones. */
static void spread_lowest(Events *events) {
    const uint32_t index = lowest_bucket(events->occupied);
    const EventBucket spread = events->buckets[index];
    events->base = events->now;
    clear(events, index);
    for (uint32_t i = spread.first; i < spread.end; i++) {
        file(events, spread.items[i]);
    }
}

/* None of them may be later than an event in the array. */
static void move_to_soon(Events *events, uint32_t index, uint32_t count) {
    EventBucket *const bucket = &events->buckets[index];
    const Event *const first = bucket->items + bucket->first;
    Event *end = events->end;
    for (const Event *event = first + count; event-- > first;) {
        Event *at = end++;
        for (; at[-1].time < event->time; at--) {
            *at = at[-1];
        }
        *at = *event;
    }
    events->end = end;
    events->later_count -= count;
    bucket->first += count;
    if (bucket->first == bucket->end) {
        clear(events, index);
    }
}

/* Takes as many of the lowest buckets as fit. Bucket 0 is all at one instant, so it can be cut. */
static void refill_soon(Events *events) {
    const uint32_t lowest = lowest_bucket(events->occupied);
    if (lowest > 0 && size_of(&events->buckets[lowest]) > MOVED_AT_ONCE) {
        spread_lowest(events);
    }
    uint64_t left = events->occupied;
    uint32_t count = 0;
    while (left && (count += size_of(&events->buckets[lowest_bucket(left)])) <= MOVED_AT_ONCE) {
        left &= left - 1;
    }
    events->soon[0].time = left ? events->buckets[lowest_bucket(left)].earliest : TIME_NEVER;
    if (left == events->occupied) {
        move_to_soon(events, 0, MOVED_AT_ONCE);
    }
    while (events->occupied != left) {
        const uint32_t index = BUCKETS - 1 - (uint32_t)__builtin_clzll(events->occupied ^ left);
        move_to_soon(events, index, size_of(&events->buckets[index]));
    }
}

static void run_earliest_later(void *context) {
    Events *const events = context;
    events->end++; /* the stand-in stays */
    refill_soon(events);
    events_step(events);
}

void events_init(Events *events, Arena *arena) {
    *events = (Events){.end = &events->soon[1],
                       .soon[0] = {TIME_NEVER, run_earliest_later, events},
                       .buckets = ARENA_ARRAY(arena, EventBucket, BUCKETS),
                       .arena = arena};
    for (uint32_t index = 0; index < BUCKETS; index++) {
        clear(events, index);
    }
    pool_init(&events->timers, arena, sizeof(Timer));
}

/* Moves the later half of the full array to the heap, and keeps each instant's events together. */
OUT_OF_LINE static void spill_soon(Events *events) {
    Event *const latest = &events->soon[1];
    Event *kept = latest + SOON_EVENTS / 2;
    while (kept < events->end && kept->time == kept[-1].time) {
        kept++;
    }
    for (const Event *event = kept; event-- > latest;) {
        add_later(events, *event);
    }
    memmove(latest, kept, (size_t)(events->end - kept) * sizeof(Event));
    events->end -= kept - latest;
}

OUT_OF_LINE void events_add_slowly(Events *events, uint64_t time, EventHandler handler,
                                   void *context) {
    if (RARELY(time < events->soon[0].time)) {
        spill_soon(events);
    }
    if (RARELY(time < events->soon[0].time)) {
        events_add_soon(events, (Event){time, handler, context});
    } else {
        add_later(events, (Event){time, handler, context});
    }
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
