#include "ssd/waits.h"

struct Wait {
    Job *job;
    uint64_t started;      /* units, when it began */
    uint64_t left[STAGES]; /* a barrier's: of those, how many have yet to pass each stage */
    uint64_t gc_ns;        /* the GC clock then */
    uint64_t mark;
    Wait *next;
};

void waits_init(Waits *waits, Arena *arena, Room room, WaitListener listener) {
    *waits = (Waits){.listener = listener, .room = room};
    pool_init(&waits->pool, arena, sizeof(Wait));
}

static Wait *begin(Waits *waits, WaitQueue *queue, Job *job) {
    Wait *const wait = pool_take(&waits->pool);
    *wait = (Wait){.job = job,
                   .started = waits->counts[STAGE_STARTED],
                   .gc_ns = waits->listener.gc_clock(waits->listener.context)};
    FIFO_PUSH(queue, wait, next);
    job->pending++;
    return wait;
}

static void end_first(Waits *waits, WaitQueue *queue) {
    Wait *const wait = queue->head;
    Job *const job = wait->job;
    queue->head = wait->next;
    if (job_wake(job)) {
        const uint64_t waited = job->front->sim->events.now - job->began_ns;
        const uint64_t gc_ns =
            min_u64(waits->listener.gc_clock(waits->listener.context) - wait->gc_ns, waited);
        job_charge(job, PART_GC, gc_ns);
        job_charge(job, PART_BUFFER_WAIT, waited - gc_ns);
        job_finish(job);
    }
    pool_give(&waits->pool, wait);
}

/* Of the `released` units, those in whole segments. */
OUT_OF_LINE static uint64_t in_segments(Room *room, uint64_t released) {
    while (room->segment_end <= released) {
        const uint64_t size = spread_time(&room->sizes, room->segment, room->spread);
        room->emptied = room->segment_end;
        room->segment_end += min_u64(max_u64(size, 1), room->largest_segment);
    }
    return room->emptied;
}

static bool fits(Waits *waits, uint64_t started) {
    Room *const room = &waits->room;
    const uint64_t released = waits->counts[STAGE_RELEASED];
    return started <=
           (RARELY(room->segment) ? in_segments(room, released) : released) + room->units;
}

OUT_OF_LINE void waits_for_room(Waits *waits, Job *job) {
    if (!fits(waits, waits->counts[STAGE_STARTED])) {
        begin(waits, &waits->for_room, job);
    }
}

/* A later barrier waits for all that an earlier one does, so they end in order. */
static void end_barriers(Waits *waits) {
    for (const Wait *wait; (wait = waits->barriers.head) && !wait->left[STAGE_DURABLE];) {
        waits->listener.passed(waits->listener.context, wait->job, wait->mark);
        end_first(waits, &waits->barriers);
    }
}

void waits_add_barrier(Waits *waits, Job *job, uint64_t mark) {
    Wait *const wait = begin(waits, &waits->barriers, job);
    wait->mark = mark;
    for (Stage stage = STAGE_PACKED; stage < STAGES; stage++) {
        wait->left[stage] = wait->started - waits->counts[stage];
    }
    if (!wait->left[STAGE_PACKED]) {
        waits->listener.pad(waits->listener.context);
    }
    end_barriers(waits);
}

OUT_OF_LINE void waits_wake(Waits *waits, Stage stage, uint64_t number) {
    if (stage == STAGE_RELEASED) {
        while (waits->for_room.head && fits(waits, waits->for_room.head->started)) {
            end_first(waits, &waits->for_room);
        }
        return;
    }
    bool is_last = false;
    for (Wait *wait = waits->barriers.head; wait; wait = wait->next) {
        is_last |= number < wait->started && --wait->left[stage] == 0;
    }
    if (is_last && stage == STAGE_PACKED) {
        waits->listener.pad(waits->listener.context);
    }
    end_barriers(waits);
}
