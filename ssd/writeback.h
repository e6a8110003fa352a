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
#include "ssd/translation.h"
#include "ssd/waits.h"

typedef enum { ACK_TRANSFER, ACK_PROGRAM } WriteAck;
typedef enum { WRITE_UNPACKED, WRITE_PACKING, WRITE_SENT, WRITE_TRANSFERRED } WriteState;

typedef struct Writeback Writeback;
typedef struct UnitWrite UnitWrite;

struct UnitWrite {
    MapWaiter waiter;
    Writeback *writeback;
    Job *job; /* that waits for it, or NULL */
    Mapping *mapping;
    uint32_t unit;
    uint32_t handle;
    uint32_t index; /* in Writeback.writes */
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

typedef struct {
    uint64_t rmw_reads;
    uint64_t merged_units;
    uint64_t trimmed_units;
} WritebackCounters;

struct Writeback {
    WriteAck write_ack;
    Ftl *ftl;
    Collector *collector;
    Waits *waits;
    Translation *translation;
    Batch **packing; /* for each queue of the write path and each point: one that is not full, or
                        NULL */
    uint32_t packing_count;
    uint32_t points;
    Stamp *blank;       /* under --verify: a translation page */
    UnitWrite **writes; /* all that were ever made */
    uint32_t write_count;
    UnitWrite *unused;
    IndexMap newest; /* from a unit to its newest write in `writes` */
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

/* Sends the batches that are not full. */
void writeback_pad(Writeback *writeback);

/* The newest write of `unit` that is on its way, or NULL. */
static inline const UnitWrite *writeback_find(const Writeback *writeback, uint32_t unit) {
    const uint32_t index =
        writeback->newest.count ? index_map_get(&writeback->newest, unit) : NO_INDEX;
    return index == NO_INDEX ? NULL : writeback->writes[index];
}

/* Frees the unit's slot if no sector of it is left and no write of it is on its way. */
void writeback_unmap_if_empty(Writeback *writeback, Mapping *mapping, uint32_t unit);

/* How many units wait in batches that are not full. */
uint32_t writeback_packing_units(const Writeback *writeback);

/* Charges the job for the flash operation that it waited for last. The time before that was queued
 * counts as `before`. */
void job_charge_flash(const Job *job, const FlashOp *op, Part before, uint64_t throttled_ns);

#endif
