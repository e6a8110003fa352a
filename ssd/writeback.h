/* The host's units, and the map's pages, on their way to flash. One that lacks sectors which flash
 * holds reads them first: a read-modify-write. Then it is packed into a batch. Writes of one unit
 * go in order, each once the one before is in its die.
 *
 * Ours: a batch that is not yet full is held in the controller's memory, so a unit that joins one
 * is done for its waiter, and a newer write of the unit replaces it there. The unit that fills the
 * batch waits for the flash. */
#ifndef SSD_WRITEBACK_H
#define SSD_WRITEBACK_H

#include "ssd/collector.h"
#include "ssd/unit_write.h"
#include "ssd/waits.h"

typedef enum { ACK_TRANSFER, ACK_PROGRAM } WriteAck;

typedef struct {
    uint64_t rmw_reads;
    uint64_t merged_units;
    uint64_t trimmed_units;
} WritebackCounters;

struct Writeback {
    WriteAck write_ack;
    Ftl *ftl;
    WritePath *path;
    Collector *collector;
    Waits *waits;
    Translation *translation;
    Batch **packing; /* for each queue of the write path and each point: one that is not full, or
                        NULL */
    uint32_t packing_count;
    uint32_t points;
    Stamp *blank;         /* under --verify: a translation page */
    uint32_t write_count; /* that were ever made */
    UnitWrite *unused;
    NewestWrites newest;
    WritebackCounters counters;
};

void writeback_init(Writeback *writeback, Collector *collector, Waits *waits,
                    Translation *translation, WriteAck write_ack);

/* Sends these sectors of a unit to flash. `stamps` is a whole unit's, or NULL. The job, unless it
 * is NULL, waits for it. */
void writeback_start(Writeback *writeback, Job *job, uint32_t unit, uint32_t handle,
                     SectorMask sectors, const Stamp *stamps);

/* translation_look_up(), with the write-back that it may cause. The job may be NULL. */
MapLoad *writeback_look_up(Writeback *writeback, Job *job, uint32_t unit, bool is_write);

/* Writes the translation pages that GC and trims have changed. That waits for a request of the
 * host, or GC and the map could keep each other going for ever. A request takes on only a few
 * for each unit of its `sectors`: their programs make GC change several times as many more. */
void writeback_stale_map(Writeback *writeback, Job *job, uint32_t sectors);

/* Whether the operation reads a translation page, to merge changed entries into it. */
bool writeback_is_reading_map(const FlashOp *op);

/* Sends the batches that are not full. */
void writeback_pad(Writeback *writeback);

/* The newest write of `unit` that is on its way, or NULL. */
static inline const UnitWrite *writeback_find(const Writeback *writeback, uint32_t unit) {
    return writeback->newest.count ? *newest_link(&writeback->newest, unit) : NULL;
}

/* Frees the unit's slot if no sector of it is left and no write of it is on its way. */
void writeback_unmap_if_empty(Writeback *writeback, Mapping *mapping, uint32_t unit);

/* Adds the units that wait in batches that are not full. */
void writeback_list_packing(const Writeback *writeback, IndexMap *units);

/* Charges the job for the flash operation that it waited for last. The time before that was queued
 * counts as `before`. */
void job_charge_flash(const Job *job, const FlashOp *op, Part before, uint64_t throttled_ns);

#endif
