/* `lru-cache`: the SSD as an LRU cache of the disk, with the write modes and admission filters that
 * bcache and Open CAS offer.
 * Left out: cleaning in the background, and the cache's own metadata writes. */
#include "hybrid/trend/lru_cache.h"

#include "hybrid/trend/scheme.h"

#include <string.h>

enum { RUNS = 32 };

typedef enum { WRITE_BACK, WRITE_THROUGH, WRITE_AROUND } WriteMode;

/* Misses on successive pages. */
typedef struct {
    uint64_t next;
    uint64_t bytes;
} Run;

typedef struct {
    WriteMode ssd_cache_mode;
    uint64_t ssd_cache_admit;
    uint64_t ssd_cache_cutoff;
    Run runs[RUNS]; /* the last extended first */
} Cache;

typedef struct {
    uint32_t misses; /* since it last left the SSD */
    bool bypasses;   /* until its next miss */
} Admission;

static const Option options[] = {
    {OPTION(Cache, ssd_cache_mode, OPTION_CHOICE, "write-back"),
     .choices = "write-back|write-through|write-around",
     .help = "Where lru-cache writes a changed page: to the SSD, to both drives, or to the disk"},
    {OPTION(Cache, ssd_cache_admit, OPTION_COUNT, "1"), .min = 1, .max = 1000,
     .help = "lru-cache takes a page in once it has missed this many times"},
    {OPTION(Cache, ssd_cache_cutoff, OPTION_BYTES, "0"),
     .help = "lru-cache takes no more pages from a sequential run that has reached this length. 0: "
             "no limit"},
};

const OptionTable lru_cache_options = {"The SSD as a cache", options, COUNT_OF(options), NULL};

static void *create(Arena *arena, Config *config) {
    Cache *const cache = ARENA_NEW(arena, Cache);
    return config_read(config, &lru_cache_options, cache) ? cache : NULL;
}

/* Returns the bytes of its run that came before the page. */
static uint64_t extend_run(Cache *cache, uint64_t number, uint64_t page_bytes) {
    uint32_t at = 0;
    while (at < RUNS - 1 && cache->runs[at].next != number) {
        at++;
    }
    const uint64_t before = cache->runs[at].next == number ? cache->runs[at].bytes : 0;
    memmove(&cache->runs[1], &cache->runs[0], at * sizeof(Run));
    cache->runs[0] = (Run){number + 1, before + page_bytes};
    return before;
}

static void missed(void *state, const PageView *page) {
    Cache *const cache = state;
    Admission *const own = page->own;
    own->bypasses = cache->ssd_cache_cutoff &&
                    extend_run(cache, page->history->number, page->terms->page_bytes) >=
                        cache->ssd_cache_cutoff;
    own->misses += !own->bypasses && own->misses < cache->ssd_cache_admit;
}

static Side place(void *state, const PageView *page) {
    const Cache *const cache = state;
    Admission *const own = page->own;
    if (page->dirty && cache->ssd_cache_mode == WRITE_AROUND) {
        own->bypasses = true; /* or a flush would leave it clean, to be taken in like a read */
        return ON_DISK;
    }
    /* A page that lost its room while the host cache held it has no count, and needs none at 1. */
    const bool admitted = !own->bypasses && max_u32(own->misses, 1) >= cache->ssd_cache_admit;
    if (page->side == ON_DISK && !admitted) {
        return ON_DISK;
    }
    return cache->ssd_cache_mode == WRITE_THROUGH ? ON_BOTH : ON_SSD;
}

static void moved(void *state, const PageView *page) {
    (void)state;
    ((Admission *)page->own)->misses = 0;
}

const Placement lru_cache_placement = {
    .pages = &(const PageScheme){.create = create,
                                 .missed = missed,
                                 .place = place,
                                 .moved = moved,
                                 .page_state_bytes = sizeof(Admission),
                                 .caches = true}};
