/* The state of one SSD. A request goes down this list once, and comes back by callbacks:
 *     front/        slots, controller time and the host link
 *     execute.c     serves its units from the buffer, from what is on its way, and from flash
 *     writeback.c   units on their way to flash, with read-modify-write and packing
 *     translation.c waits for the map cache
 *     collector.c   the steps of GC and of folding
 *     write_path.c, read_path.c   addresses for whatever is programmed or read
 *     flash/        when each addressed operation happens
 * setup.c builds it, ssd.c is the Device, and report.c has its results. */
#ifndef SSD_DRIVE_H
#define SSD_DRIVE_H

#include "buffer/buffer.h"
#include "ssd/durability.h"
#include "ssd/energy.h"
#include "ssd/idle.h"
#include "ssd/writeback.h"

#define DRAM_NS MICROSECOND

typedef enum { ACCOUNT_SECTORS, ACCOUNT_PAGES } Accounting;
typedef enum { FLUSH_ON_DEMAND, FLUSH_IN_BACKGROUND } BufferFlush;

/* Of units, but for `host_reads`. */
typedef struct {
    uint64_t host_reads;
    uint64_t unwritten_reads;
    uint64_t read_hits;
    uint64_t write_hits;
    uint64_t write_misses;
    uint64_t full_evictions;
    uint64_t partial_evictions;
    uint64_t written_sectors;
} SsdCounters;

typedef struct {
    Device device;
    uint64_t dram_capacity;
    const char *buffer_policy;
    Accounting buffer_accounting;
    bool buffer_reads;
    BufferFlush buffer_flush;
    double flush_threshold;
    uint64_t buffer_segment;
    double buffer_segment_spread;
    WriteAck write_ack;
    bool power_loss_protection;

    Config *config;
    uint32_t unit_sectors;
    uint32_t announced[4]; /* the last units to be prefetched; their entries are fetched next */
    uint32_t announcements;
    bool has_afterwork; /* a request may have to write the map, or wait for room or for a barrier */
    bool is_surveying;
    bool surveys[OP_KINDS];  /* such a request tells of initial data */
    bool buffer_sees_misses; /* it keeps what is read, or its policy follows every access */
    Buffer *buffer;          /* NULL when there is none */
    uint32_t *frame_handles; /* of each buffered unit's last write; NULL without separation */
    bool handles_are_named;  /* by the requests; else their streams stand in */
    Flash *flash;
    Contents *contents;     /* NULL unless verifying */
    Durability *durability; /* and without power-loss protection */
    SsdCounters counters;
    Front front;
    Waits waits;
    Writeback writeback;
    Translation translation;
    Pool deferred_reads;
    Idle idle;
    Collector collector;
    ReadPath reads;
    WritePath writes;
    Ftl ftl;
    Timing timing;
    Power power;
    PageCensus at_start;
} Ssd;

/* setup.c. The write points wait until the load is known. */
bool ssd_build(Ssd *ssd, Sim *sim, Config *config);
bool ssd_build_write_points(Ssd *ssd);

/* On demand, a request waits for the evictions that it causes. */
static inline Job *waiter_of_evictions(const Ssd *ssd, Job *job) {
    return ssd->buffer_flush == FLUSH_ON_DEMAND ? job : NULL;
}

/* execute.c: the front's listener. */
void ssd_execute(void *context, Job *job);

/* deferred_read.c. Looks the unit up in the map cache. False if the read need not wait for that. */
bool deferred_read_start(Ssd *ssd, Job *job, uint32_t unit, SectorMask moved);
void deferred_reads_init(Ssd *ssd);
void host_page_is_read(FlashOp *op); /* the Reader's callback, deferred or not */

/* trim.c */
void ssd_trim(Ssd *ssd, uint64_t sector, uint32_t sectors);

/* report.c, report_features.c */
void ssd_report_features(const Ssd *ssd, Results *results);
void ssd_report(const Device *device, Results *results);

#endif
