/* Look-ups in the map cache, and the waits that they cause: for a translation page from flash,
 * which misses on one page share, or for an entry from host memory. */
#ifndef SSD_TRANSLATION_H
#define SSD_TRANSLATION_H

#include "core/fifo.h"
#include "ssd/read_path.h"

typedef struct MapWaiter MapWaiter;

struct MapWaiter {
    /* Sees to this waiter and perhaps some after it, and returns the next. */
    MapWaiter *(*resume)(MapWaiter *waiter);
    MapWaiter *next;
};

typedef struct Translation Translation;
typedef struct MapLoad MapLoad;

struct MapLoad {
    Translation *translation;
    uint64_t number;
    uint32_t page;
    uint32_t index;   /* in Translation.loads */
    uint32_t reading; /* flash pages */
    MapWaiter *head;
    MapWaiter *tail;
    MapLoad *next_unused;
};

struct Translation {
    Ftl *ftl;
    ReadPath *reads;
    Events *events;
    MapLoad **loads; /* all that were ever made */
    uint32_t load_count;
    MapLoad *unused;
    IndexMap loading; /* from a translation page to its load in `loads` */
    uint64_t started;
    MapLoad *fetch; /* from host memory, if one began at `fetch_ns` */
    uint64_t fetch_ns;
    Stamp *scratch;       /* under --verify: where a translation page is read to */
    uint64_t flash_reads; /* of pages, for the map */
};

void translation_init(Translation *translation, ReadPath *reads, Events *events);

/* Returns what to wait for, or NULL. The caller must write `*evicted` back. */
MapLoad *translation_look_up(Translation *translation, uint32_t unit, bool is_write,
                             MapWriteback *evicted);

/* Whether the operation reads a translation page. */
bool translation_is_loading(const FlashOp *op);

static inline void map_load_await(MapLoad *load, MapWaiter *waiter) {
    FIFO_PUSH(load, waiter, next);
}

#endif
