/* A unit on its way to flash, and the table that finds each unit's newest such write. */
#ifndef SSD_UNIT_WRITE_H
#define SSD_UNIT_WRITE_H

#include "ssd/front/job.h"
#include "ssd/translation.h"
#include "ssd/write_path.h"

typedef enum { WRITE_UNPACKED, WRITE_PACKED, WRITE_TRANSFERRED } WriteState;

typedef struct Writeback Writeback;
typedef struct UnitWrite UnitWrite;

struct UnitWrite {
    MapWaiter waiter;
    Writeback *writeback;
    Job *job; /* that waits for it, or NULL */
    Mapping *mapping;
    uint32_t unit;
    uint32_t handle;
    UnitWrite *in_bucket; /* the next in its bucket of NewestWrites */
    const Batch *batch;   /* once it is packed */
    uint64_t number;
    SectorMask sectors;  /* in hand */
    SectorMask from_old; /* that only the copy in flash has */
    uint32_t reading;    /* pages of that */
    WriteState state;
    Part delay; /* what it waited for before it was packed */
    bool awaits_map;
    bool is_superseded; /* by a newer write that has reached its die */
    UnitWrite *older;   /* writes of the same unit that are still on their way */
    UnitWrite *newer;
    Stamp *data; /* under --verify */
};

/* A hash table that is chained through the writes. Every write enters and leaves it, which takes
 * half the work that an IndexMap would. */
typedef struct {
    UnitWrite **buckets;
    uint32_t shift;
    uint32_t count;
} NewestWrites;

/* Makes a table, which may be zeroed, fit for this many writes. */
void newest_reserve(NewestWrites *table, Arena *arena, uint32_t writes);

/* The link that points to the unit's write, or the NULL where it would go. */
static inline UnitWrite **newest_link(const NewestWrites *table, uint32_t unit) {
    UnitWrite **link = &table->buckets[unit * UINT32_C(0x9e3779b1) >> table->shift];
    while (*link && RARELY((*link)->unit != unit)) {
        link = &(*link)->in_bucket;
    }
    return link;
}

/* Returns the write that it replaces, or NULL. */
static inline UnitWrite *newest_put(NewestWrites *table, UnitWrite *write) {
    UnitWrite **const link = newest_link(table, write->unit);
    UnitWrite *const before = *link;
    write->in_bucket = before ? before->in_bucket : NULL;
    table->count += !before;
    *link = write;
    return before;
}

/* It must be in the table. */
static inline void newest_remove(NewestWrites *table, const UnitWrite *write) {
    *newest_link(table, write->unit) = write->in_bucket;
    table->count--;
}

#endif
