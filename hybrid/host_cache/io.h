/* The timed half of the host cache. The cache decides everything at once, as an untimed cache
 * would, and leaves here the steps that follow from each decision. Two rules then keep data right:
 * a frame's steps run one after another, and the steps on one page of one drive reach the drive in
 * the order given. Neighbouring pages that are ready together go down as one request. */
#ifndef HYBRID_HOST_CACHE_IO_H
#define HYBRID_HOST_CACHE_IO_H

#include "hybrid/cache_parts.h"

enum { CACHE_DRIVES = 2 };

typedef struct CacheIo CacheIo;

/* A page of one of the drives. */
typedef struct {
    uint64_t page;
    uint32_t drive;
} Place;

/* Why a page is transferred. */
typedef enum {
    TRANSFER_PLAIN, /* a fetch or a write-back */
    TRANSFER_MOVE,  /* the frame's page changes drive */
    TRANSFER_COPY   /* another page changes drive, by way of the frame's spare buffer */
} Purpose;

typedef struct {
    Device *drives[CACHE_DRIVES];
    uint32_t page_sectors;
    uint64_t hit_ns;    /* for a request that waits for no drive */
    bool page_by_page;  /* neighbours are not merged, but for trims */
    bool keeps_nothing; /* so a write that goes down is its request's own */
    CacheParts parts;   /* if the run has a probe */

    /* Called when steps have finished, so that cache_io_crowded() may have become false. */
    void (*resume)(void *cache);
    void *cache;

    /* Optional. Called for each page transferred, with its share of the drive's service time. */
    void (*served)(void *context, uint32_t drive, Op op, Purpose purpose, double ns);
    void *context;
} CacheIoSetup;

CacheIo *cache_io_create(Sim *sim, const CacheIoSetup *setup, uint32_t frames);

/* The steps given between these two calls serve `request`, which is done when they all are. A flush
 * also waits for every earlier write, and then for a flush of each drive. */
void cache_io_open(CacheIo *io, Request *request);
void cache_io_close(CacheIo *io);

/* The steps that follow go down with this stream and placement handle. cache_io_open() sets the
 * request's own. */
void cache_io_set_owner(CacheIo *io, uint32_t stream, uint8_t handle);

/* The writes that follow force unit access, or do not. cache_io_open() turns it off. */
void cache_io_set_fua(CacheIo *io, bool fua);

/* Whether the frame has steps that have not finished. */
bool cache_io_busy(const CacheIo *io, uint32_t frame);

/* The frame's steps so far keep its memory, and those that follow get spare memory, so that they
 * wait for none of them. The frame must be busy, and its page must have left. */
void cache_io_renew(CacheIo *io, uint32_t frame);

/* Reads a page into the frame, or writes it from there. */
void cache_io_transfer(CacheIo *io, uint32_t frame, Op op, Place place, Purpose purpose);

/* Applies the open request's `span` to the frame. */
void cache_io_access(CacheIo *io, uint32_t frame, const PageSpan *span);

/* Trims `count` sectors of a page: in the frame's turn, or at once if `frame` is NO_INDEX. */
void cache_io_trim(CacheIo *io, uint32_t frame, Place place, uint32_t first, uint32_t count);

/* Sends down what is being held for merging. Call before returning to the event loop. */
void cache_io_flush(CacheIo *io);

/* So many steps are waiting that the cache should give no more until it is resumed. */
bool cache_io_crowded(const CacheIo *io);

bool cache_io_idle(const CacheIo *io);

#endif
