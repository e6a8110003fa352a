/* The state of the flash array, shared by the files that make it up:
 *     flash.c      builds it and queues operations
 *     lines.h      the lines in which dies and channels wait
 *     scheduler.c  chooses what a free channel and die do next
 *     commands.c   times each command, step by step
 *     usage.c      sums the time that dies and channels were busy, and shows each step */
#ifndef SSD_FLASH_DIE_H
#define SSD_FLASH_DIE_H

#include "core/fifo.h"
#include "core/spread.h"
#include "ssd/flash/flash.h"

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

/* Time spent on background work, summed over the dies that it covers. */
typedef struct {
    uint64_t total;
    uint64_t since;
    uint64_t dies; /* at it now */
} BackgroundClock;

static inline uint64_t background_read(const BackgroundClock *clock, uint64_t now) {
    return clock->total + (RARELY(clock->dies) ? clock->dies * (now - clock->since) : 0);
}

/* The lines in which a die waits for its channel. */
typedef enum {
    LINE_READ,  /* to send a read command, or to give out its data */
    LINE_WORK,  /* with other work of its own */
    LINE_SPARE, /* with nothing of its own to do: it takes programs that any die could */
    LINES
} DieLine;

typedef enum {
    DIE_IDLE,
    DIE_BUSY,
    DIE_HAS_DATA, /* read from the array, and waiting for the channel */
    DIE_WRITING,  /* a program or erase, which may be suspended */
    DIE_SUSPENDED /* free for reads only */
} DieState;

/* A die is busy at these, and not while it waits for its channel. */
typedef struct {
    uint64_t bus_ns;
    uint64_t array_ns;
    uint64_t suspending_ns;
} DieTimes;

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
    BackgroundClock background;

    OpQueue reads;         /* that the host waits for */
    OpQueue programs;      /* and copybacks */
    OpQueue housekeeping;  /* background reads, and erases */
    uint32_t reads_passed; /* since other waiting work last had its turn */
    bool program_went_last;

    OpQueue sensed;        /* of the read command in progress */
    OpQueue writing;       /* of the program or erase command in progress */
    uint64_t work_ns;      /* still to do, when starting or suspended */
    uint64_t work_ends_ns; /* while writing */
    uint64_t work_began_ns;
    bool has_suspended;
    FreeDie self;
    DieTimes times;
    Activity *activity; /* NULL unless it is recorded */
    uint32_t track;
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
    uint32_t announced; /* programs that any of its dies can take */
    uint64_t programs;  /* for the host, so far */
    uint32_t chips;
    uint32_t reads_passed;
    bool own_work_went_last;
    bool in_line[CHANNEL_LINES];
    Channel *next_in_line[CHANNEL_LINES];
};

typedef struct {
    Channel *head;
    Channel *tail;
} ChannelQueue;

struct Flash {
    Events *events;
    const Geometry *geometry;
    const Timing *timing;
    FlashListener listener;
    Contents *contents;
    Channel *channels;
    bool is_uneven; /* channels differ in their number of chips */
    Die *dies;
    uint32_t die_count;
    Die **die_of_plane;
    uint32_t announced; /* programs that any die can take */
    ChannelQueue lines[CHANNEL_LINES];
    BackgroundClock background;
    uint64_t queued;   /* reads and erases so far */
    Random read_times; /* apart, so that more of one kind of work leaves the others' draws alone */
    Random program_times;
    Random suspension_times;
    FlashCounters counters;
    uint32_t first_channel_track;
    uint32_t calling_track; /* see flash_watch(), as for the next */
    const char *(*cause_of)(const FlashOp *op);
    /* The scheduler's, for a command's step to call when it ends. */
    EventHandler on_channel_free;
    void (*on_change)(Flash *flash);
};

/* scheduler.c. An awaited Channel has come free: serves it, and then the others. */
void channel_is_free(void *context);

/* usage.c. Records a step of the die's command, on its channel too if `is_on_bus`. */
RARELY_CALLED void die_show(const Die *die, const char *step, uint64_t begin_ns, uint64_t duration,
                            bool is_on_bus);

/* The same for the stretch of its program, copyback or erase that stops at this time. */
RARELY_CALLED void die_show_work(const Die *die, uint64_t stops_ns);

/* commands.c. Each starts on a free die and channel, with its operations in `die->sensed` or
 * `die->writing`. */
void command_read(Die *die);
void command_data_out(Die *die);
void command_write(Die *die);

/* Suspends the die's program or erase, if it may and a read waits. */
void command_suspend(Die *die);

#endif
