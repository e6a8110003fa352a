#include "hybrid/barrier.h"

#include "core/fifo.h"

/* A later waiter awaits all that an earlier one still does, so they pass in order. */
void barrier_leave(Barrier *barrier, uint64_t ticket) {
    barrier->under_way--;
    for (BarrierWait *wait = barrier->head; wait; wait = wait->next) {
        wait->awaited -= ticket < wait->first_later;
    }
    while (barrier->head && barrier->head->awaited == 0) {
        const BarrierWait *const wait = barrier->head;
        barrier->head = wait->next;
        wait->passed(wait->context);
    }
}

void barrier_wait(Barrier *barrier, BarrierWait *wait, EventHandler passed, void *context) {
    if (barrier->under_way == 0) {
        passed(context);
        return;
    }
    *wait = (BarrierWait){NULL, barrier->tickets, barrier->under_way, passed, context};
    FIFO_PUSH(barrier, wait, next);
}
