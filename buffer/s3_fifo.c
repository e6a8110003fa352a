/* S3-FIFO (Yang, Zhang, Qiu, Yue and Rashmi, 2023), as its authors' libCacheSim has it: new pages
 * pass through a small queue, and only those that are hit there, or soon come back, enter the main
 * one. It is blind to dirtiness. */
#include "buffer/admission.h"
#include "buffer/history.h"

enum { SMALL, MAIN };
enum { HITS_TO_STAY = 2, MOST_HITS = 3, SMALL_PERCENT = 10 };

typedef struct {
    Admission admission;
    History victims; /* of the small queue */
    uint8_t *hits;
} S3Fifo;

static void *create(const PolicySetup *setup) {
    S3Fifo *const s3 = queues_create(setup, sizeof *s3);
    history_init(&s3->victims, setup->arena);
    s3->hits = ARENA_ARRAY(setup->arena, uint8_t, setup->table->frame_limit);
    return s3;
}

static void miss(void *state, uint64_t page) {
    S3Fifo *const s3 = state;
    admission_announce(&s3->admission);
    s3->admission.destination = history_take(&s3->victims, page) ? MAIN : SMALL;
}

static void insert(void *state, uint32_t frame, Op op) {
    (void)op;
    admission_insert(state, frame, miss);
    ((S3Fifo *)state)->hits[frame] = 0;
}

static void hit(void *state, uint32_t frame, Op op, bool was_dirty) {
    (void)op, (void)was_dirty;
    S3Fifo *const s3 = state;
    admission_settle(&s3->admission);
    s3->hits[frame] = (uint8_t)min_u32(s3->hits[frame] + 1U, MOST_HITS);
}

/* NO_INDEX if every page there has earned its place in the main queue. */
static uint32_t evict_small(S3Fifo *s3, uint32_t history_limit) {
    Queues *const queues = &s3->admission.queues;
    while (queue_count(queues, SMALL)) {
        const uint32_t frame = queue_pop(queues, SMALL);
        if (s3->hits[frame] < HITS_TO_STAY) {
            history_add(&s3->victims, queues->table->frames[frame].page);
            history_keep(&s3->victims, history_limit);
            return frame;
        }
        s3->hits[frame] = 0;
        queue_push(queues, MAIN, frame);
    }
    return NO_INDEX;
}

static uint32_t evict_main(S3Fifo *s3) {
    Queues *const queues = &s3->admission.queues;
    uint32_t frame = queue_pop(queues, MAIN);
    while (s3->hits[frame]) {
        s3->hits[frame]--;
        queue_push(queues, MAIN, frame);
        frame = queue_pop(queues, MAIN);
    }
    return frame;
}

static uint32_t evict(void *state) {
    S3Fifo *const s3 = state;
    Queues *const queues = &s3->admission.queues;
    if (admission_is_alone(&s3->admission)) {
        return queue_pop(queues, ADMITTING);
    }
    const uint64_t room = admission_room(&s3->admission);
    const bool main_overflows = queue_count(queues, MAIN) > room - room * SMALL_PERCENT / 100;
    const uint32_t victim =
        main_overflows ? NO_INDEX : evict_small(s3, (uint32_t)(room * (100 - SMALL_PERCENT) / 100));
    return victim == NO_INDEX ? evict_main(s3) : victim;
}

const Policy s3_fifo_policy = {.name = "s3-fifo",
                               .create = create,
                               .miss = miss,
                               .insert = insert,
                               .hit = hit,
                               .evict = evict,
                               .remove = queues_forget};
