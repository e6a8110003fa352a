/* The one way to program flash, for the host, for GC and for the map. Its users fill batches, each
 * a program unit's worth of units for one write point. It gives each batch an address, and adds the
 * parity.
 *
 * Without superblocks, a batch gets its address when a die that may take it is free. A superblock
 * is filled in a fixed order, so there it gets one as soon as the FTL accepts it. */
#ifndef SSD_WRITE_PATH_H
#define SSD_WRITE_PATH_H

#include "ftl/collection.h"
#include "ssd/flash/flash.h"

typedef enum { WRITER_HOST, WRITER_GC, WRITER_PARITY, WRITER_MAP, WRITERS } Writer;

typedef struct WritePath WritePath;
typedef struct Batch Batch;

/* Its user sets `flash.transferred`, `flash.done` and, to send less than whole pages,
 * `flash.sectors`. `flash.done` must call batch_settle(). */
struct Batch {
    FlashOp flash;
    WritePath *path;
    void *owner;
    Batch *next;
    Writer writer;
    uint32_t point;
    uint32_t queue;   /* the host's: from write_path_queue_of(). GC's: the group */
    uint32_t count;   /* of units; the rest is padding */
    uint32_t reading; /* page reads that GC waits for before it has their data */
    bool is_unread;   /* a lone copy that is still in its page, for a copyback */
    SlotPlace at;
    uint64_t throttled_ns; /* it waited for GC's progress before it was queued on a die */
    Stamp *data;           /* under --verify, unit after unit */
};

/* Either GC's copies or the host's writes follow a batch. */
static inline Copy *batch_copies(Batch *batch) {
    return (Copy *)(batch + 1);
}

static inline void **batch_writes(Batch *batch) {
    return (void **)(batch + 1);
}

typedef struct {
    Batch *head;
    Batch *tail;
    const Takers *takers;
    bool is_throttled;        /* the FTL refuses its first batch, for GC's sake */
    uint64_t throttled_since; /* if so */
    uint64_t throttled_ns;    /* before that */
} BatchQueue;

static inline uint64_t batch_queue_clock(const BatchQueue *queue, uint64_t now) {
    return queue->throttled_ns + (queue->is_throttled ? now - queue->throttled_since : 0);
}

static inline void batch_queue_throttle(BatchQueue *queue, uint64_t now) {
    if (!queue->is_throttled) {
        queue->is_throttled = true;
        queue->throttled_since = now;
    }
}

/* The time for which the batch was throttled is taken out of its wait for a die. */
static inline Batch *batch_queue_pop(BatchQueue *queue, uint64_t now) {
    Batch *const batch = queue->head;
    queue->head = batch->next;
    queue->throttled_ns = batch_queue_clock(queue, now);
    queue->is_throttled = false;
    batch->throttled_ns = queue->throttled_ns - batch->throttled_ns;
    batch->flash.queued_ns += batch->throttled_ns;
    return batch;
}

/* In pages. */
typedef struct {
    uint64_t programs[WRITERS];
    uint64_t slc_programs; /* of the host's */
    uint64_t padded_units;
} WriteCounters;

/* Calls back to whoever drives GC. */
typedef struct {
    void *context;
    void (*read_first)(void *context, Batch *batch); /* a copyback is not possible */
    void (*settled)(void *context, uint32_t group);  /* a program has ended there */
} WriteListener;

/* How a die takes turns; kept at its first plane. */
typedef struct {
    uint32_t planes[WRITERS]; /* counted from the first, the one that is tried first */
    bool gc_went_last;
} DieTurns;

struct WritePath {
    Ftl *ftl;
    const Timing *timing;
    Events *events;
    Flash *flash;
    WriteListener listener;
    bool verify;
    Pool batches;
    ScopeKind host_scope;
    uint32_t host_queue_count;
    BatchQueue *host_queues; /* one for the drive, or for each channel or plane */
    BatchQueue *gc_queues;   /* by plane */
    DieTurns *turns;
    uint32_t next_group; /* of superblocks, that the host tries first */
    WriteCounters counters;
    uint64_t totals[WRITERS]; /* the programs, warm-up included */
};

/* The listener of `flash` must be write_path_die_is_free(). */
void write_path_init(WritePath *path, Ftl *ftl, Flash *flash, const Timing *timing, Events *events,
                     bool verify, WriteListener listener);

/* Units that are not GC's can share a batch only if they have the same queue. */
uint32_t write_path_queue_of(const WritePath *path, uint32_t unit);

void write_path_submit(WritePath *path, Batch *batch);

/* The group may accept host writes that it would not before. */
void write_path_reconsider(WritePath *path, uint32_t group);

/* A clock that runs as far as GC holds up the host's writes. */
uint64_t write_path_gc_clock(const WritePath *path);

/* free_die.c */
void write_path_die_is_free(void *context, const FreeDie *die);

/* batch.c */

size_t batch_bytes(const Layout *layout, bool verify);
Batch *batch_create(WritePath *path, Writer writer, uint32_t point, uint32_t queue, void *owner);

static inline void batch_discard(Batch *batch) {
    pool_give(&batch->path->batches, batch);
}

static inline Route batch_route(const Ftl *ftl, const Batch *batch, uint32_t group) {
    return !pace_is_watched(ftl, group) || batch->writer == WRITER_GC
               ? ROUTE_DENSE
               : pace_watched_route(ftl, group, batch->writer == WRITER_HOST);
}

/* Gives the batch the group's next address, and queues its program. */
void batch_place(WritePath *path, Batch *batch, uint32_t group);

/* Queues the parity that follows a placed batch, if any does. */
void batch_add_parity(WritePath *path, const Batch *data);

/* Tells the FTL that the batch's program has ended, and discards it. */
void batch_settle(Batch *batch);

#endif
