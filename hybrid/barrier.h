/* Lets a flush wait for the writes that were under way when it came, and for no later one. */
#ifndef HYBRID_BARRIER_H
#define HYBRID_BARRIER_H

#include "core/events.h"

/* The waiter's own, until `passed` is called. */
typedef struct BarrierWait {
    struct BarrierWait *next;
    uint64_t first_later; /* the ticket of the first write that it does not wait for */
    uint32_t awaited;
    EventHandler passed;
    void *context;
} BarrierWait;

/* Zeroed is empty. */
typedef struct {
    BarrierWait *head;
    BarrierWait *tail;
    uint64_t tickets;
    uint32_t under_way;
} Barrier;

/* A write starts. Returns its ticket. */
static inline uint64_t barrier_enter(Barrier *barrier) {
    barrier->under_way++;
    return barrier->tickets++;
}

/* That write has finished. */
void barrier_leave(Barrier *barrier, uint64_t ticket);

/* Calls `passed` once the writes now under way have finished: at once if there are none. */
void barrier_wait(Barrier *barrier, BarrierWait *wait, EventHandler passed, void *context);

#endif
