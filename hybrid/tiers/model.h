/* The state of a tier set, shared by the files of this folder:
 *
 *     setup.c     the options and sizes; levels.c finds each drive's
 *     homes.c     which blocks there are, and where each one lives
 *     cache.c     the path of a request, through the partitioned cache to the drives
 *     mover.c     re-tiering: the plan, and the I/O that carries it out
 *     monitor.c   intervals and epochs: measures, and calls the sizing policy
 *     report.c, audit.c
 *
 * Of the first five, each calls only those above it. */
#ifndef HYBRID_TIERS_MODEL_H
#define HYBRID_TIERS_MODEL_H

#include "core/list.h"
#include "core/pool.h"
#include "hybrid/barrier.h"
#include "hybrid/cache_parts.h"
#include "hybrid/tiers/setup.h"
#include "hybrid/tiers/stack_distance.h"

typedef struct Step Step;

/* In place of a level, for a block between the read and the write of its move. */
enum { IN_TRANSIT = CACHE_LEVEL };

typedef struct {
    uint64_t number; /* its address in the trace, in blocks */
    Step *waiting;   /* the last of a ring of steps that wait for a fetch or a move */
    uint32_t app;    /* the first to touch it */
    uint32_t item;   /* its index among that application's blocks */
    uint32_t place;  /* on level 1 or 2 */
    uint32_t misses; /* or accesses, by `tier_ranking`; in this epoch, like `weight` */
    float weight;
    uint8_t level;
    uint8_t planned; /* the level that the latest ranking gave it */
    bool resident : 1;
    bool dirty : 1;
    bool fetching : 1;
    bool listed : 1; /* in `dirtied` */
} Block;

typedef struct {
    uint32_t *items;
    uint32_t count;
} Indices;

static inline void indices_push(Indices *indices, Arena *arena, uint32_t item) {
    ARENA_GROW(arena, indices->items, indices->count + 1);
    indices->items[indices->count++] = item;
}

/* The room for blocks on level 1 or 2. */
typedef struct {
    uint32_t capacity;
    uint32_t never_used; /* places from here on */
    Indices freed;
} Places;

/* A sum of times, and how many requests it is over. */
typedef struct {
    double count;
    double sum;
} Tally;

/* One interval in which an application completed requests. */
typedef struct {
    uint64_t start_ns; /* from the first request */
    Tally latency;
    double predicted;
    Shares shares;
} Interval;

/* Latencies spread about as widely as their mean, so the mean of fewer is uncertain by over 10%. */
enum { SPARSE_REQUESTS = 100 };

typedef struct {
    Tally latency;
    uint64_t intervals;
    uint64_t missed;  /* intervals */
    uint64_t sparse;  /* intervals of fewer than SPARSE_REQUESTS */
    double excess_ns; /* over the target, summed over those */
} Outcome;

enum { ERROR_INTERVALS = 12 };

/* Blocks that compete for the same shares: an application's, or under `shared` all of them. */
typedef struct {
    Indices blocks;
    const Shares *shares;
    List lru;
    uint32_t cache_blocks;
} Partition;

typedef struct {
    uint64_t device;
    Partition own;

    StackDistance stack;
    uint64_t *hits; /* in this epoch, like the next two; as for curve_of_hits() */
    uint64_t arrivals;
    Tally misses[LEVELS];
    uint64_t silent_ns; /* an epoch after its last request */
    bool ranked;        /* in some epoch */

    double errors[ERROR_INTERVALS]; /* a ring of the latest |ln(mean / predicted mean)| */
    uint64_t error_count;

    Interval interval; /* the open one */
    Outcome outcome;   /* of those closed */
    Interval *history;
    uint32_t history_count;
} App;

typedef struct {
    Pool moves;
    Ranked *promotions; /* most missed first */
    uint32_t promotion_count;
    uint32_t promoted;
    /* Those to leave level 1 or 2, coldest last: [0] for the last level, [1] for the other. */
    Indices leavers[SIZED_LEVELS][2];
    uint32_t in_flight;
    uint64_t next_ns; /* when the rate allows another move */
    bool timer_set;
} Mover;

typedef struct {
    uint64_t origin_ns; /* the first request; this and the next two may be TIME_NEVER */
    uint64_t interval_end_ns;
    uint64_t epoch_end_ns;
    uint64_t history_count;
    bool past_first_epoch;
} Clock;

typedef struct {
    uint64_t accesses[LEVELS]; /* to blocks, by the level that served them */
    uint64_t moved_to[LEVELS];
    uint64_t writebacks;
    uint64_t epochs;
} TierCounters;

/* Adjacent blocks on their way to one drive, to go as one request. */
typedef struct {
    uint64_t sector;
    uint32_t sectors; /* 0: none */
    uint32_t level;
    Op op;
    uint32_t first; /* block */
    uint32_t count;
    struct Job *job; /* NULL for write-backs that no request waits for */
} Batch;

/* How the cache dealt with a read or a write. */
typedef struct {
    uint32_t app;
    uint32_t missed;         /* blocks */
    uint32_t served[LEVELS]; /* of those, by each level */
    double idle_cost;        /* of its slowest transfer, on an idle drive */
    bool counted;            /* it arrived after the warm-up */
} Service;

typedef struct Tiers Tiers;

/* Called as a read or a write completes, before the host hears of it. */
typedef void Served(Tiers *tiers, const Request *request, const Service *service);

struct Tiers {
    Device device;
    TierSetup setup;
    Sizing sizing;
    Demand *demands;
    App *apps; /* in order of device number */
    uint32_t app_count;
    uint32_t *app_of_stream;
    Partition *pool; /* NULL unless the policy pools the levels */

    IndexMap index; /* block number to block */
    Block *blocks;  /* in order of address, but for those that the survey did not see */
    Link *links;    /* of the LRU lists */
    uint32_t block_count;
    Places places[SIZED_LEVELS];
    bool packed; /* the last level holds a block at its index, and not at its own address */

    Served *served;
    Pool jobs;
    Pool steps;
    Pool transfers;
    CacheParts parts; /* if the run has a probe */
    Batch foreground;
    Batch writeback;
    Indices ranked;     /* blocks whose rank the request being submitted raises */
    Indices dirtied;    /* since the last flush; some may be clean again */
    Barrier unwritten;  /* write-backs that a drive has not yet finished */
    StampStore content; /* of the cache, under --verify */

    Mover mover;
    Clock clock;
    TierCounters counters;
};

static inline bool is_measured(const Tiers *tiers, const Request *request) {
    return request->op == OP_READ || tiers->setup.options.tier_measure == MEASURE_ALL;
}

static inline Partition *partition_of(const Tiers *tiers, uint32_t app) {
    return tiers->pool ? tiers->pool : &tiers->apps[app].own;
}

/* Partitions are partition_of() each number below this. */
static inline uint32_t partition_count(const Tiers *tiers) {
    return tiers->pool ? 1 : tiers->app_count;
}

/* homes.c */

/* Numbers the surveyed blocks in order of address. False after an error. */
bool homes_gather(Tiers *tiers);

/* Gives them their first homes. */
void homes_start(Tiers *tiers);

/* Sizes an application's curves to its data. */
void homes_fit_curves(Tiers *tiers, uint32_t app);

/* A block that the survey did not see goes to the last level. NO_INDEX after an error. */
uint32_t homes_add(Tiers *tiers, uint64_t number, uint32_t app);

/* The level for the block of this rank among the partition's. */
uint8_t homes_level_of_rank(const Tiers *tiers, const Partition *partition, uint32_t rank);

bool homes_has_room(const Tiers *tiers, uint32_t level);
void homes_settle(Tiers *tiers, Block *block, uint8_t level);
void homes_vacate(Tiers *tiers, Block *block);

/* Where the block starts on its level's drive. */
static inline uint64_t homes_sector(const Tiers *tiers, uint32_t index) {
    const Block *const block = &tiers->blocks[index];
    const uint64_t place = block->level != LAST_LEVEL ? block->place
                           : tiers->packed            ? index
                                                      : block->number;
    return place * tiers->setup.block_sectors;
}

/* cache.c */

void tier_cache_init(Tiers *tiers, Served *served);
void tier_cache_submit(Tiers *tiers, Request *request);
void tier_cache_flush(Tiers *tiers, Request *request);

/* Brings each application's part of the cache to its share. */
void tier_cache_resize(Tiers *tiers);

/* Runs what waits for a block that was being moved, as far as it can. */
void tier_cache_landed(Tiers *tiers, uint32_t index);

/* mover.c */

void mover_init(Tiers *tiers);

/* A new plan replaces what is left of the old: forget, plan for every partition, begin. */
void mover_forget(Tiers *tiers);
void mover_plan(Tiers *tiers, const Partition *partition, const Ranked *ranking, uint32_t missed);
void mover_begin(Tiers *tiers);

/* monitor.c */

void monitor_start(Tiers *tiers);
void monitor_catch_up(Tiers *tiers);

/* Call before recording anything. Timers run only for intervals and epochs in which something
 * happens, so a pause costs nothing. */
static inline void monitor_touch(Tiers *tiers) {
    const uint64_t end = tiers->clock.interval_end_ns;
    if (end == TIME_NEVER || tiers->device.sim->events.now >= end) {
        monitor_catch_up(tiers);
    }
}

void monitor_record(Tiers *tiers, const Request *request, const Service *service);

/* The outcome as it would be if the open interval closed now. */
Outcome monitor_outcome(const Tiers *tiers, uint32_t app);

/* report.c and audit.c */

void tiers_report(const Device *device, Results *results);
bool tiers_audit(const Device *device);
bool tiers_audit_shares(const Tiers *tiers);

#endif
