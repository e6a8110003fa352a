/* What a host cache stands on. The cache says what happens to each page, in the order of the
 * requests; the backing knows where pages live, and gives the steps that write and trim them. */
#ifndef HYBRID_HOST_CACHE_BACKING_H
#define HYBRID_HOST_CACHE_BACKING_H

#include "hybrid/drives.h"
#include "hybrid/host_cache/io.h"
#include "hybrid/host_cache/options.h"

typedef struct Backing Backing;

typedef struct {
    uint32_t frames;
    uint64_t pages; /* that the cache keeps */
    uint64_t footprint_pages;
} CacheShape;

typedef struct {
    /* The first pass, as Device.survey: what the cache may send down, in whole pages. */
    void (*survey)(Backing *backing, const Request *request);

    /* Optional. The drives have started. False after an error. */
    bool (*start)(Backing *backing, const CacheShape *shape);

    /* Optional. */
    void (*hit)(Backing *backing, uint32_t frame, Op op);

    /* `page` comes into `frame`. Returns where it lives. */
    Place (*miss)(Backing *backing, uint32_t frame, uint64_t page, Op op, bool fetched);

    /* `page` leaves `frame`. The backing must write it if it is dirty, and may move it. */
    void (*evict)(Backing *backing, uint32_t frame, uint64_t page, bool dirty);

    /* For a flush or FUA: the backing writes the dirty `page` where it lives. It stays in `frame`.
     */
    void (*clean)(Backing *backing, uint32_t frame, uint64_t page);

    /* The cache has trimmed its own copy, if it had one; the backing trims the drives'. */
    void (*trim)(Backing *backing, const PageSpan *span);

    /* Optional, as are those below. */
    void (*clear_counts)(Backing *backing);
    void (*report)(const Backing *backing, Results *results);
    bool (*audit)(const Backing *backing);
    void (*served)(void *backing, uint32_t drive, Op op, Purpose purpose, double ns);
} BackingOps;

/* An implementation's struct starts with a Backing. */
struct Backing {
    const BackingOps *ops;
    Device *drives[CACHE_DRIVES]; /* the first gives the address space; the second may be NULL */
    uint32_t page_sectors;
    DriveCosts costs;     /* of a page, for the replacement policy and the I/O cost */
    bool needs_footprint; /* else start() may be told 0 */
    CacheIo *io;          /* set by the cache before start() */
};

/* With `host_cache` = 0 it keeps nothing: each page leaves as soon as it is used. NULL after an
 * error. */
Device *host_cache_create(Sim *sim, Config *config, const HostCacheSize *size, Backing *backing);

#endif
