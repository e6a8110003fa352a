/* The policies again, written to be obviously right: arrays that are searched and shifted, with no
 * cursor, heap or running total. They share no code with buffer/. */
#ifndef TEST_BUFFER_SLOW_H
#define TEST_BUFFER_SLOW_H

#include "test/buffer/driver.h"

enum { SLOW_PAGES = 640, SLOW_CLUSTER_PAGES = 64, SLOW_CLUSTERS = SLOW_PAGES / SLOW_CLUSTER_PAGES };

/* The head is pages[0]. */
typedef struct {
    uint32_t pages[SLOW_PAGES];
    uint32_t count;
} Row;

typedef struct {
    Row pages;
    uint64_t since;
} SlowCluster;

typedef struct {
    uint32_t capacity;
    uint32_t position; /* the policy's argument: one of these two */
    uint32_t percent;
    const Access *future; /* one lap of the trace */
    uint32_t lap_length;
    uint32_t total; /* accesses in all laps */
    uint32_t now;   /* how many of them are past */

    uint32_t sectors[SLOW_PAGES]; /* a bit each; 0 if the page is not resident */
    uint32_t added;               /* by the access under way */
    bool dirty[SLOW_PAGES];
    bool marked[SLOW_PAGES];
    Row rows[4];

    double target;   /* CASA, ARC */
    uint32_t latest; /* LIRS: the page accessed last, plus 1 */
    SlowCluster clusters[SLOW_CLUSTERS];
    SlowCluster *draining;
    uint64_t demotions;

    uint32_t newcomer; /* ARC and S3-FIFO: the page that missed last, plus 1, while it has no row */
    uint32_t destination;
    bool favours_again, forgets;
    uint32_t hits[SLOW_PAGES];
    bool out_of_order[SLOW_PAGES]; /* BPLRU, by block */
} Slow;

/* `access` sees the page's sectors and dirtiness as they were before it. */
typedef struct {
    void (*access)(Slow *slow, uint32_t page, Op op);
    uint32_t (*victim)(Slow *slow);
    void (*leave)(Slow *slow, uint32_t page, bool trimmed); /* NULL: take it off all rows */
    void (*miss)(Slow *slow, uint32_t page);                /* these two may be NULL */
    void (*clean)(Slow *slow, uint32_t page);
    bool sees_passes;
} SlowPolicy;

extern const SlowPolicy slow_lru, slow_pc_lru, slow_tri_list, slow_cflru, slow_cfdc, slow_casa,
    slow_lirs, slow_lru_wsr, slow_ccf_lru, slow_opt, slow_arc, slow_s3_fifo, slow_bplru;

bool row_has(const Row *row, uint32_t page);
void row_drop(Row *row, uint32_t page);
void row_put(Row *row, uint32_t at, uint32_t page);
uint32_t row_tail(const Row *row);

/* Takes the page off all rows, and unmarks it. */
void slow_leave(Slow *slow, uint32_t page);

/* The same, and puts it at the head of one. */
void move_to(Slow *slow, uint32_t row, uint32_t page);

#endif
