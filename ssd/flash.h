/* The timed flash array: channels carry chips, chips dies, dies planes. A channel moves one thing
 * at a time and a die does one array operation at a time. Operations queue, and are chosen when a
 * die and its channel are both free. Garbage collection runs in here, on the same dies and buses.
 *
 * The timing follows SSDSim (Hu et al.). Left out: cache-mode commands, multi-plane erase, status
 * polling, ECC and read retries. */
#ifndef SSD_FLASH_H
#define SSD_FLASH_H

#include "core/events.h"
#include "ftl/ftl.h"
#include "ssd/contents.h"
#include "ssd/timing.h"

/* A page read or program. Its owner sets the first group of fields. */
typedef struct FlashOp {
    uint32_t physical; /* a read's source; the array sets a write's */
    uint32_t sectors;  /* that cross the channel */
    uint32_t page;     /* a write's logical page, and its mapping */
    Mapping *mapping;
    Stamp *stamps;    /* a whole page's, under --verify */
    bool reads_blank; /* under --verify: aged data, which no physical page holds by name */

    uint64_t queued_ns;
    uint64_t die_free_ns; /* when its die finished the work before it */
    uint64_t gc_ns;       /* a GC clock's reading while it is queued; then the GC that it saw */
    uint64_t transfer_ns;
    uint64_t array_ns;
    uint64_t order;
    struct FlashOp *next;
} FlashOp;

/* Where an operation's time went. */
typedef struct {
    uint64_t die_wait;
    uint64_t gc;
    uint64_t bus_wait;
    uint64_t transfer;
    uint64_t array;
} Spent;

static inline Spent flash_op_spent(const FlashOp *op, uint64_t now) {
    const uint64_t ready_ns = max_u64(op->die_free_ns, op->queued_ns);
    const uint64_t gc = min_u64(op->gc_ns, ready_ns - op->queued_ns);
    return (Spent){.die_wait = ready_ns - op->queued_ns - gc,
                   .gc = gc,
                   .bus_wait = now - ready_ns - op->transfer_ns - op->array_ns,
                   .transfer = op->transfer_ns,
                   .array = op->array_ns};
}

/* The array's calls back to its owner, which may queue more operations from them. */
typedef struct {
    void *context;
    void (*read)(void *context, FlashOp *op);        /* the data is out */
    void (*transferred)(void *context, FlashOp *op); /* the data is in, and mapped */
    void (*programmed)(void *context, FlashOp *op);
} FlashListener;

typedef struct {
    uint64_t host_programs;
    uint64_t gc_reads;
    uint64_t gc_programs;
    uint64_t erases;
    uint64_t copybacks;
    uint64_t multi_plane_reads; /* commands, each of several pages */
    uint64_t multi_plane_programs;
    uint64_t suspensions;
    uint64_t die_busy_ns; /* in the array or on the bus, summed over dies */
} FlashCounters;

typedef struct Flash Flash;

Flash *flash_create(Events *events, Ftl *ftl, const Timing *timing, bool verify,
                    FlashListener listener);

/* These queue. Nothing starts until flash_dispatch(), so that a request's pages can share a
 * multi-plane command. After a listener's call the array dispatches by itself. */
void flash_read(Flash *flash, FlashOp *op);
void flash_write(Flash *flash, FlashOp *op);

/* Starts collecting on a plane that has changed, if it is due. NO_INDEX is no plane. */
void flash_check_plane(Flash *flash, uint32_t plane);

void flash_dispatch(Flash *flash);

FlashCounters *flash_counters(Flash *flash);

/* Under --verify: fills a read's stamps with what its page holds now. */
void flash_fetch_stamps(const Flash *flash, const FlashOp *op);

/* True when nothing is queued or running. */
bool flash_is_quiet(const Flash *flash);

#endif
