/* Requests that wait for other requests' data to reach flash: writes that need room in the buffer
 * under background flush, and flushes and FUA writes, which are barriers. */
#ifndef SSD_WAITS_H
#define SSD_WAITS_H

#include "ssd/front/front.h"

typedef struct Wait Wait;

typedef struct {
    Wait *head;
    Wait *tail;
} WaitQueue;

/* A unit on its way to flash passes these in order, and is counted at each. */
typedef enum { STAGE_STARTED, STAGE_PACKED, STAGE_RELEASED, STAGE_DURABLE, STAGES } Stage;

typedef struct {
    void *context;
    uint64_t (*gc_clock)(void *context);
    void (*pad)(void *context); /* all that a barrier waits for is packed */
    void (*passed)(void *context, const Job *job, uint64_t mark); /* a barrier is over */
} WaitListener;

typedef struct {
    uint64_t units;   /* on their way, that DRAM holds */
    uint64_t segment; /* units whose room comes back together, on average; 0 for each alone */
    uint64_t largest_segment; /* a larger one could never be emptied */
    double spread;
    Random sizes;
    uint64_t emptied;     /* units in the segments that have come back */
    uint64_t segment_end; /* the same with the next */
} Room;

typedef struct {
    WaitListener listener;
    Room room;
    uint64_t counts[STAGES];
    WaitQueue for_room;
    WaitQueue barriers;
    Pool pool;
} Waits;

void waits_init(Waits *waits, Arena *arena, Room room, WaitListener listener);

/* Has the job wait until the units started so far fit in the room. */
void waits_for_room(Waits *waits, Job *job);

/* Has it wait until they are all durable. `mark` is for the listener. */
void waits_add_barrier(Waits *waits, Job *job, uint64_t mark);

void waits_wake(Waits *waits, Stage stage, uint64_t number);

/* Returns the unit's number. */
static inline uint64_t waits_start_unit(Waits *waits) {
    return waits->counts[STAGE_STARTED]++;
}

static inline void waits_count(Waits *waits, Stage stage, uint64_t number) {
    waits->counts[stage]++;
    if (RARELY(stage == STAGE_RELEASED ? waits->for_room.head : waits->barriers.head)) {
        waits_wake(waits, stage, number);
    }
}

#endif
