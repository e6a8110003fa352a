/* The state of one SSD, shared by the files that make it up:
 *     ssd.c         builds it, and is the Device
 *     jobs.c        the host queue, and each request from admission to completion
 *     controller.c  serves a request's pages from the write buffer and flash
 *     writeback.c   pages on their way to flash, with read-modify-write
 *     report.c      its results */
#ifndef SSD_DRIVE_H
#define SSD_DRIVE_H

#include "buffer/buffer.h"
#include "core/device.h"
#include "core/pool.h"
#include "ssd/energy.h"
#include "ssd/flash.h"

typedef enum { ACCOUNT_SECTORS, ACCOUNT_PAGES } Accounting;
typedef enum { ACK_TRANSFER, ACK_PROGRAM } WriteAck;

/* The parts of a request's latency: after its wait for a slot, those of its slowest page. */
typedef enum {
    PART_DIE_WAIT,
    PART_BUS_WAIT,
    PART_RMW,
    PART_GC,
    PART_TRANSFER,
    PART_ARRAY,
    PART_DRAM,
    PART_LINK,
    PARTS
} Part;

typedef struct {
    bool has_begun;
    uint64_t since_ns; /* the first request that these count */
    uint64_t requests;
    double host_queue_ns; /* an overloaded run can pass 2^64 */
    uint64_t parts_ns[PARTS];
    uint64_t host_reads;
    uint64_t rmw_reads;
    uint64_t unwritten_reads;
    uint64_t read_hits;
    uint64_t write_hits;
    uint64_t write_misses;
    uint64_t full_evictions;
    uint64_t partial_evictions;
    uint64_t written_sectors;
    uint64_t trimmed_pages;
} SsdCounters;

typedef struct Ssd Ssd;

/* A host request inside the drive. */
typedef struct Job {
    Ssd *ssd;
    Request *request;
    uint32_t pending;      /* flash operations that it waits for */
    bool counted;          /* submitted after the warm-up */
    uint64_t dram_done_ns; /* it ends no sooner */
    struct Job *next;
} Job;

/* A page read for the host, or a page write with the read that may come before it. */
typedef struct PageOp {
    FlashOp flash;
    Job *job;            /* NULL once a write has been acknowledged */
    SectorMask sectors;  /* a write's that are in hand; under --verify, a read's to deliver */
    SectorMask from_old; /* a write's that only the old physical page has */
    PageSpan span;       /* of a read, under --verify */
    bool is_write;
    bool needs_rmw;
    bool is_transferred;
    bool is_superseded;   /* by a newer write that has reached its die */
    uint32_t slot;        /* its index among the drive's PageOps */
    struct PageOp *older; /* writes of the same page that are still on their way */
    struct PageOp *newer;
    Stamp *data; /* a write's, under --verify; flash.stamps is the same but during its read */
} PageOp;

struct Ssd {
    Device device;
    uint64_t dram_capacity;
    const char *buffer_policy;
    Accounting buffer_accounting;
    bool buffer_reads;
    WriteAck write_ack;
    uint64_t host_link_rate;

    Config *config;
    Events *events;
    uint32_t page_sectors;
    bool buffer_sees_misses; /* it keeps what is read, or its policy follows every access */
    Buffer *buffer;          /* NULL when there is none */
    Flash *flash;

    uint32_t free_slots;
    struct {
        Job *head;
        Job *tail;
    } waiting; /* for a slot */
    Pool jobs;
    uint64_t link_free_at[OP_KINDS]; /* the link is full duplex */
    uint64_t last_done_ns;
    bool idle_timer_set;

    PageOp **ops; /* by slot */
    uint32_t op_count;
    PageOp *free_ops;
    IndexMap in_flight; /* the newest write of each page, by slot */

    SsdCounters counters;
    PageCensus at_start;
    Power power;
    Ftl ftl;
    Timing timing;
};

/* jobs.c */
void jobs_submit(Ssd *ssd, Request *request);
void jobs_watch_for_idle(Ssd *ssd);

/* One of the job's flash operations is done. The time before it was queued counts as `delayed`. */
void job_op_done(Job *job, const FlashOp *op, Part delayed);

/* controller.c. Queues the job's flash operations, and counts them in `pending`. */
void controller_execute(Job *job);
void controller_read_done(void *ssd, FlashOp *op);

/* writeback.c */
PageOp *page_op_take(Ssd *ssd, Job *job, bool is_write);
void page_op_release(Ssd *ssd, PageOp *op);

/* Queues a read of a page that exists. */
static inline void page_op_read(Ssd *ssd, PageOp *op, const Mapping *mapping, uint32_t page,
                                uint32_t sectors) {
    op->flash.physical = ftl_locate(&ssd->ftl, mapping, page);
    op->flash.reads_blank = mapping->place == PLACE_ANONYMOUS;
    op->flash.sectors = sectors;
    flash_read(ssd->flash, &op->flash);
}

/* Sends these sectors of a page to flash. `stamps` is a whole page's, or NULL. */
void writeback_start(Job *job, uint32_t page, SectorMask sectors, const Stamp *stamps);
void writeback_read_done(Ssd *ssd, PageOp *op);
void writeback_transferred(void *context, FlashOp *flash_op);
void writeback_programmed(void *context, FlashOp *flash_op);

/* NULL for NO_INDEX. */
static inline PageOp *page_op_at(const Ssd *ssd, uint32_t slot) {
    return slot == NO_INDEX ? NULL : ssd->ops[slot];
}

/* The newest write of `page` that is on its way, or NULL. */
static inline PageOp *writeback_find(const Ssd *ssd, uint32_t page) {
    return ssd->in_flight.count ? page_op_at(ssd, index_map_get(&ssd->in_flight, page)) : NULL;
}

/* Frees the physical page if no sector of `page` is left and no write of it is on its way. */
void writeback_unmap_if_empty(Ssd *ssd, Mapping *mapping, uint32_t page);

/* report.c */
void ssd_report(const Device *device, Results *results);

#endif
