/* The state of one SSD. A request goes down this list once, and comes back by callbacks:
 *     front/        slots, controller time and the host link
 *     execute.c     serves its units from the buffer, from what is on its way, and from flash
 *     writeback.c   units on their way to flash, with read-modify-write and packing
 *     collector.c   GC's steps
 *     write_path.c, read_path.c   addresses for whatever is programmed or read
 *     flash/        when each addressed operation happens
 * ssd.c builds it and is the Device, and report.c has its results. */
#ifndef SSD_DRIVE_H
#define SSD_DRIVE_H

#include "buffer/buffer.h"
#include "ssd/durability.h"
#include "ssd/energy.h"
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
    WriteAck write_ack;
    bool power_loss_protection;

    Config *config;
    uint32_t unit_sectors;
    bool buffer_sees_misses; /* it keeps what is read, or its policy follows every access */
    Buffer *buffer;          /* NULL when there is none */
    Flash *flash;
    Contents *contents;     /* NULL unless verifying */
    Durability *durability; /* and without power-loss protection */
    SsdCounters counters;
    Front front;
    Waits waits;
    Writeback writeback;
    Collector collector;
    ReadPath reads;
    WritePath writes;
    Ftl ftl;
    Timing timing;
    Power power;
    PageCensus at_start;
} Ssd;

/* execute.c: the front's listener. */
void ssd_execute(void *ssd, Job *job);

/* trim.c */
void ssd_trim(Ssd *ssd, uint64_t sector, uint32_t sectors);

/* report.c */
void ssd_report(const Device *device, Results *results);

#endif
