/* The one way to read flash, for the host, for read-modify-writes and for GC. It turns the wanted
 * sectors of some units into page reads, and senses each page once. */
#ifndef SSD_READ_PATH_H
#define SSD_READ_PATH_H

#include "core/pool.h"
#include "ftl/ftl.h"
#include "ssd/flash/flash.h"

typedef struct ReadPath ReadPath;

typedef struct {
    FlashOp flash;
    ReadPath *path;
    void *owner;
} PageRead;

typedef struct {
    uint64_t slc_reads;
    uint64_t retries;
} ReadCounters;

/* A block has been read too often. */
typedef struct {
    void (*disturbed)(void *context, uint32_t group, uint32_t block);
    void *context;
} ReadListener;

struct ReadPath {
    Ftl *ftl;
    ReadListener listener;
    bool minds_blocks;     /* a read depends on its block's mode or wear, or counts against it */
    uint32_t *block_reads; /* of each flash block since its erase; NULL without read disturb */
    ReadCounters counters;
    const Layout *layout;
    Flash *flash;
    const Contents *contents; /* NULL unless verifying */
    Pool reads;
    bool units_share_pages;
    bool units_span_pages;
    IndexMap earlier_pages; /* of the open Reader, to their place in `earlier` */
    PageRead **earlier;
};

/* The reads for one owner. Set the first group of fields and zero the rest. It must be closed
 * before the flash is dispatched, and only one at a time may read out of order. */
typedef struct {
    void (*done)(FlashOp *op); /* for each page; it must call page_read_end() */
    void *owner;
    bool is_background;
    bool is_in_order; /* of slots, so that it never comes back to a page */

    uint32_t pages;
    PageRead *last;
} Reader;

/* Some sectors of the unit in a slot. */
typedef struct {
    uint32_t slot;
    uint32_t count;   /* of the sectors, which is not 0 */
    SectorMask moved; /* they cross the channel */
    Stamp *to; /* under --verify: where sector `first` goes; else NULL, and the rest is not set */
    uint32_t first;
    bool is_scattered; /* the slot only stands in for the unit's own, whose data is blank */
    SectorMask wanted; /* of those moved, the ones to hand over */
} UnitRead;

void read_path_init(ReadPath *path, Ftl *ftl, Flash *flash, const Contents *contents,
                    ReadListener listener);

/* Under --verify: hands over the unit's data as it is now, without a read. */
void read_path_peek(const ReadPath *path, const UnitRead *unit);

void read_path_note_erase(ReadPath *path, const FlashOp *erase);

void read_path_add(ReadPath *path, Reader *reader, const UnitRead *unit);
void read_path_forget_pages(ReadPath *path);

/* Returns how many page reads are queued. */
static inline uint32_t read_path_close(ReadPath *path, const Reader *reader) {
    if (!reader->is_in_order && path->earlier_pages.count) {
        read_path_forget_pages(path);
    }
    return reader->pages;
}

static inline void *page_read_owner(const FlashOp *op) {
    return ((const PageRead *)op)->owner;
}

static inline void page_read_end(FlashOp *op) {
    pool_give(&((PageRead *)op)->path->reads, op);
}

#endif
