/* Pages that a policy evicted, in order. Unlike Ghosts, one that is taken out leaves no gap, so the
 * count is exact and the policy decides when the oldest goes. */
#ifndef BUFFER_HISTORY_H
#define BUFFER_HISTORY_H

#include "core/index_map.h"
#include "core/list.h"

typedef struct {
    IndexMap index; /* from a page to its entry */
    uint64_t *pages;
    Link *links;
    List order; /* the latest at the head */
    List unused;
} History;

void history_init(History *history, Arena *arena);

static inline uint32_t history_count(const History *history) {
    return history->order.count;
}

/* The page must not be there already. */
void history_add(History *history, uint64_t page);

/* Forgets the page. False if it was not remembered. */
bool history_take(History *history, uint64_t page);

/* Forgets the oldest pages until at most `count` are left. */
void history_keep(History *history, uint32_t count);

#endif
