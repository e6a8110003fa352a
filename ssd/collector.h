/* Drives garbage collection, folding and rewriting: takes the FTL's steps, and sends the copies
 * down the read path and the write path like any other data. */
#ifndef SSD_COLLECTOR_H
#define SSD_COLLECTOR_H

#include "ssd/read_path.h"
#include "ssd/write_path.h"

/* One group's copies. */
typedef struct {
    uint32_t moving;  /* being read, or in a batch on its way */
    uint32_t reading; /* of those */
    Batch **packing;  /* for each write point: a batch that is not yet full, or NULL */
} Copying;

typedef struct {
    uint64_t reads; /* of pages */
} CollectorCounters;

typedef struct {
    Ftl *ftl;
    ReadPath *reads;
    WritePath *writes;
    Copying *groups;
    uint32_t depth; /* the most copies that a group keeps moving */
    bool copies_back;
    Pool erases;
    uint64_t total_erases; /* warm-up included */
    CollectorCounters counters;
} Collector;

void collector_init(Collector *collector, ReadPath *reads, WritePath *writes);

/* For the write path's listener. Call the second after any change to a group. */
void collector_read_first(void *context, Batch *batch);
void collector_run(void *context, uint32_t group);

/* NO_INDEX is no group. */
static inline void collector_check(Collector *collector, uint32_t group) {
    if (group != NO_INDEX && pace_is_watched(collector->ftl, group)) {
        collector_run(collector, group);
    }
}

void collector_check_all(Collector *collector);

/* `op` is an erase that has not finished. */
bool collector_is_erasing_slc(const FlashOp *op);

/* For the read path's listener. */
void collector_note_disturbed(void *context, uint32_t group, uint32_t block);

#endif
