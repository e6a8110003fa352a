/* For a policy of two queues that decides on a page before it makes room for it, as ARC and S3-FIFO
 * do. The write buffer inserts first, so the page waits in a third queue until the next access.
 * Both orders then have the same victims. Such a policy's state starts with an Admission. */
#ifndef BUFFER_ADMISSION_H
#define BUFFER_ADMISSION_H

#include "buffer/queues.h"

enum { ADMITTING = MAX_QUEUES - 1 };

typedef struct {
    Queues queues;
    uint32_t destination; /* of the page that missed last: Policy.miss sets it */
    bool announced;       /* Policy.miss has been called for a page that is not yet in */
} Admission;

/* Call first in Policy.hit. */
static inline void admission_settle(Admission *admission) {
    Queues *const queues = &admission->queues;
    if (queue_count(queues, ADMITTING)) {
        queue_move(queues, admission->destination, queue_tail(queues, ADMITTING));
    }
}

/* Call first in Policy.miss. */
static inline void admission_announce(Admission *admission) {
    admission_settle(admission);
    admission->announced = true;
}

/* Does the work of Policy.insert, with the policy's `miss` if the buffer's user left that out. */
static inline void admission_insert(Admission *admission, uint32_t frame,
                                    void (*miss)(void *state, uint64_t page)) {
    if (!admission->announced) {
        miss(admission, admission->queues.table->frames[frame].page);
    }
    admission->announced = false;
    queue_push(&admission->queues, ADMITTING, frame);
}

/* In pages, of which there are more than the capacity if some are partial. */
static inline uint32_t admission_room(const Admission *admission) {
    const Queues *const queues = &admission->queues;
    return max_u32(queues->table->capacity, queue_count(queues, 0) + queue_count(queues, 1));
}

/* Whether the page being admitted is the only one left to evict. */
static inline bool admission_is_alone(const Admission *admission) {
    return !queue_count(&admission->queues, 0) && !queue_count(&admission->queues, 1);
}

#endif
