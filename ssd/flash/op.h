/* An addressed flash operation. Its owner sets the first group of fields, and keeps it until
 * `done` is called. */
#ifndef SSD_FLASH_OP_H
#define SSD_FLASH_OP_H

#include "core/stamps.h"
#include "ftl/geometry.h"

typedef enum { FLASH_READ, FLASH_PROGRAM, FLASH_COPYBACK, FLASH_ERASE } FlashKind;

/* Under --verify: a sector of the page that a read wants, and where it goes. */
typedef struct {
    Stamp *to;
    uint32_t sector;
} Delivery;

typedef struct FlashOp FlashOp;

struct FlashOp {
    FlashKind kind;
    bool is_background;               /* no host request asked for it */
    bool is_slc;                      /* its block holds one bit a cell */
    uint16_t retries;                 /* that a read needs */
    FlashAddress at;                  /* its first page */
    uint32_t planes;                  /* from that one on, in one die; 1 for a read or a copyback */
    uint32_t pages;                   /* that a program writes on each of them */
    uint32_t sectors;                 /* of each page, that cross the channel */
    FlashAddress from;                /* a copyback's source */
    void (*transferred)(FlashOp *op); /* optional: a program's data is in the die */
    void (*done)(FlashOp *op);        /* either may queue more operations */

    const Stamp *data;    /* under --verify: a program's, plane by plane and then down */
    Delivery *deliveries; /* and a read's; none if the page only stands in for another */
    uint32_t delivery_count;

    uint64_t queued_ns;
    uint64_t die_free_ns; /* when its die finished the work before it */
    uint64_t
        behind_ns; /* while it waits, a background clock's reading; then the work that it saw */
    uint64_t transfer_ns;
    uint64_t array_ns;
    uint64_t order;
    FlashOp *next;
};

/* Where an operation's time went. */
typedef struct {
    uint64_t die_wait;
    uint64_t background;
    uint64_t bus_wait;
    uint64_t transfer;
    uint64_t array;
} Spent;

static inline Spent flash_op_spent(const FlashOp *op, uint64_t now) {
    const uint64_t ready_ns = max_u64(op->die_free_ns, op->queued_ns);
    const uint64_t background = min_u64(op->behind_ns, ready_ns - op->queued_ns);
    return (Spent){.die_wait = ready_ns - op->queued_ns - background,
                   .background = background,
                   .bus_wait = now - ready_ns - op->transfer_ns - op->array_ns,
                   .transfer = op->transfer_ns,
                   .array = op->array_ns};
}

/* Whether a program writes the page at `at`. */
static inline bool flash_op_covers(const FlashOp *op, FlashAddress at) {
    return at.block == op->at.block && at.plane - op->at.plane < op->planes &&
           at.page - op->at.page < op->pages;
}

#endif
