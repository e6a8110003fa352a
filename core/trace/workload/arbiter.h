/* Which of the host's queues the drive fetches from next: NVMe's arbitration, or arrival order.
 *
 * Turns follow stride scheduling (Waldspurger and Weihl): a queue's pass grows by the inverse of
 * its weight at each turn, and the least pass goes next. NVMe's three weighted classes are thus
 * generalised to a weight for each queue. */
#ifndef CORE_TRACE_WORKLOAD_ARBITER_H
#define CORE_TRACE_WORKLOAD_ARBITER_H

#include "core/heap.h"

typedef enum { ARBITRATION_FIFO, ARBITRATION_ROUND_ROBIN, ARBITRATION_WEIGHTED } Arbitration;

enum { WEIGHT_URGENT = 0, MAX_WEIGHT = 10000 };

typedef struct {
    uint64_t pass;
    uint32_t in_burst;
} Turn;

/* Set the first three, with the heap's arena, and zero the rest. */
typedef struct {
    Arbitration arbitration;
    uint32_t burst; /* requests fetched in one turn */
    Heap waiting;   /* the queues that are not empty */
    Turn *turns;
    uint32_t queue_count;
    uint64_t passes[2]; /* of the latest turn of a weighted queue, and of an urgent one */
} Arbiter;

void arbiter_add_queue(Arbiter *arbiter);

/* A queue that is not in `waiting` has a request at its head, which arrived at `arrival_ns`. */
void arbiter_offer(Arbiter *arbiter, uint32_t queue, uint32_t weight, uint64_t arrival_ns);

/* Takes the next queue out of `waiting`, which must not be empty. */
static inline uint32_t arbiter_choose(Arbiter *arbiter) {
    return heap_pop(&arbiter->waiting).item;
}

/* A request has been fetched from the queue that was chosen. */
void arbiter_charge(Arbiter *arbiter, uint32_t queue, uint32_t weight);

#endif
