/* The state of the flash array, shared by the files that make it up:
 *     flash.c      builds it and queues operations
 *     lines.h      the lines in which dies and channels wait
 *     scheduler.c  chooses what a free channel and die do next
 *     commands.c   times each command, step by step */
#ifndef SSD_DIE_H
#define SSD_DIE_H

#include "core/fifo.h"
#include "ssd/flash.h"

typedef struct {
    FlashOp *head;
    FlashOp *tail;
} OpQueue;

static inline void op_queue_push(OpQueue *queue, FlashOp *op) {
    FIFO_PUSH(queue, op, next);
}

/* The queue must not be empty. */
static inline FlashOp *op_queue_pop(OpQueue *queue) {
    FlashOp *const op = queue->head;
    queue->head = op->next;
    return op;
}

/* Time spent in garbage collection, summed over the dies that it covers. */
typedef struct {
    uint64_t total;
    uint64_t since;
    uint64_t dies; /* collecting now */
} GcClock;

static inline uint64_t gc_clock_read(const GcClock *clock, uint64_t now) {
    return clock->total + (RARELY(clock->dies) ? clock->dies * (now - clock->since) : 0);
}

/* The lines in which a die waits for its channel. */
typedef enum {
    LINE_READ,  /* to send a read command, or to give out its data */
    LINE_CHORE, /* with a GC step, or a write that is bound to it */
    LINE_SPARE, /* with nothing of its own to do: it takes dynamically allocated writes */
    LINES
} DieLine;

typedef enum {
    DIE_IDLE,
    DIE_BUSY,
    DIE_HAS_DATA, /* read from the array, and waiting for the channel */
    DIE_WRITING,  /* a program or erase, which may be suspended */
    DIE_SUSPENDED /* free for reads only */
} DieState;

typedef enum { WORK_HOST_PROGRAM, WORK_GC_PROGRAM, WORK_COPYBACK, WORK_ERASE } ArrayWork;

typedef struct Die Die;
typedef struct Channel Channel;

/* What works on one thing at a time: a die, or without die interleave a whole chip. */
struct Die {
    Flash *flash;
    Events *events;
    Channel *channel;
    DieState state;
    bool in_line[LINES]; /* it may have lost the reason since; lines are checked at the front */
    Die *next_in_line[LINES];
    uint64_t free_since;
    GcClock gc_clock;

    OpQueue reads;
    OpQueue sensed;        /* of the read command in progress */
    uint32_t reads_passed; /* since a waiting write or GC step last had its turn */

    uint32_t bound_writes;
    uint32_t collecting; /* planes that have a victim */

    uint32_t first_plane;
    uint32_t planes;
    uint32_t write_turn; /* the plane, counted from the first, that is tried first */
    OpQueue programming; /* of the program command in progress */
    ArrayWork work;
    uint64_t work_ns;      /* still to do, when starting or suspended */
    uint64_t work_ends_ns; /* while writing */
    uint64_t work_began_ns;
    bool has_suspended;

    uint32_t gc_plane;
    FlashOp gc_op;
    bool gc_holds_page; /* read out, and not yet programmed */
    bool gc_went_last;
    uint64_t erase_after; /* reads queued before this order may still need the victim; 0 if unset */
};

typedef struct {
    Die *head;
    Die *tail;
} DieQueue;

/* The drive's lines of channels. */
typedef enum {
    CHANNELS_CHANGED, /* may have something new to start */
    CHANNELS_OPEN,    /* may have a spare die */
    CHANNEL_LINES
} ChannelLine;

struct Channel {
    Flash *flash;
    Events *events;
    uint64_t free_at;
    bool awaited; /* an event will look at the channel when it is free */
    DieQueue lines[LINES];
    OpQueue *loose_writes; /* dynamically allocated ones: its own, or the drive's */
    OpQueue own_writes;
    uint64_t writes;
    uint32_t chips;
    uint32_t reads_passed;
    bool chore_went_last;
    bool in_line[CHANNEL_LINES];
    Channel *next_in_line[CHANNEL_LINES];
};

typedef struct {
    Channel *head;
    Channel *tail;
} ChannelQueue;

struct Flash {
    Events *events;
    Ftl *ftl;
    const Timing *timing;
    FlashListener listener;
    Contents *contents;
    Channel *channels;
    bool is_uneven; /* channels differ in their number of chips */
    Die *dies;
    uint32_t die_count;
    Die **die_of_plane;
    OpQueue *bound_writes; /* by plane */
    OpQueue loose_writes;
    ChannelQueue lines[CHANNEL_LINES];
    GcClock gc_clock;
    uint64_t reads_queued;
    FlashCounters counters;
};

/* scheduler.c */

/* An awaited Channel has come free: serves it, and then the others. The last act of an event. */
void channel_is_free(void *context);

/* The die has read its array: gives it the channel, now or in its turn. */
void die_has_data(Die *die);

/* commands.c. Each starts on a free die and channel. */

/* The reads are in `die->sensed`, and the host's placed writes in `die->programming`. */
void command_read(Die *die);
void command_data_out(Die *die);
void command_program(Die *die);

/* The next step of the die's collection. False if it is an erase that must wait for reads. */
bool command_collect(Die *die);

/* Suspends the die's program or erase, if it may and a read waits. */
void command_suspend(Die *die);

#endif
