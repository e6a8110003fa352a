/* A page scheme says, as a page leaves the host cache, which drive it should live on. It sees
 * counts and costs, never devices or time. */
#ifndef HYBRID_TREND_SCHEME_H
#define HYBRID_TREND_SCHEME_H

#include "hybrid/drives.h"
#include "hybrid/placement.h"

/* ON_BOTH is only an answer: on the SSD, with the disk's copy brought up to date. */
typedef enum { ON_DISK, ON_SSD, ON_BOTH } Side;
enum { SIDES = 2 };

/* What the pair records of one page. The clock counts host cache misses. */
typedef struct {
    uint64_t number;   /* its address on the disk, in pages */
    uint64_t gap;      /* between its last two misses; 0 until there are two */
    uint64_t accesses; /* never reset */
    uint32_t hits[2];  /* by OP_READ and OP_WRITE; the scheme may reset these and the misses */
    uint32_t misses[2];
} History;

/* Costs are in ns. */
typedef struct {
    DriveCosts costs[SIDES]; /* of one page */
    uint64_t pages[SIDES];   /* that each drive may hold */
    uint64_t page_bytes;
    double beta;
} Terms;

/* A page as a scheme is shown it. The pointers last for the call. */
typedef struct {
    History *history;
    void *own;  /* the scheme's `page_state_bytes` for this page; they start zeroed */
    Side side;  /* where it lives */
    bool dirty; /* for place(): it has to be written somewhere */
    const Terms *terms;
} PageView;

struct PageScheme {
    /* Optional. Reads the scheme's options and returns its state, or NULL after an error. */
    void *(*create)(Arena *arena, Config *config);

    /* Optional. The page has missed the host cache. */
    void (*missed)(void *state, const PageView *page);

    /* The page leaves the host cache. If the SSD is full, its least recently used page makes room.
     */
    Side (*place)(void *state, const PageView *page);

    /* Optional. The page has changed drive: by place(), to make room, or by a trim. */
    void (*moved)(void *state, const PageView *page);

    size_t page_state_bytes;
    Side home;  /* where pages start */
    bool stays; /* and they never move, so there is no place() */
    /* The disk keeps its copy, so a page that is unchanged leaves for free. place() is also asked
     * about a dirty page that a flush writes, since a cache is there to take such writes. */
    bool caches;
    bool weighs_cost; /* reads Terms.costs */
    bool decays;      /* reads Terms.beta */
};

#endif
