/* Doubly linked lists of 32-bit indices. Items are positions in a caller's array of Links, which
 * several lists may share as long as an item is on one of them at a time. */
#ifndef CORE_LIST_H
#define CORE_LIST_H

#include "core/base.h"

typedef struct {
    uint32_t previous; /* toward the head */
    uint32_t next;     /* toward the tail */
} Link;

typedef struct {
    uint32_t head;
    uint32_t tail;
    uint32_t count;
} List;

#define LIST_EMPTY ((List){NO_INDEX, NO_INDEX, 0})

/* Puts `item` on the tail side of `previous`, or at the head if that is NO_INDEX. */
static inline void list_insert_after(List *list, Link *links, uint32_t previous, uint32_t item) {
    uint32_t *const forward = previous == NO_INDEX ? &list->head : &links[previous].next;
    const uint32_t next = *forward;
    links[item] = (Link){previous, next};
    *forward = item;
    *(next == NO_INDEX ? &list->tail : &links[next].previous) = item;
    list->count++;
}

static inline void list_push_head(List *list, Link *links, uint32_t item) {
    links[item] = (Link){NO_INDEX, list->head};
    *(list->count++ ? &links[list->head].previous : &list->tail) = item;
    list->head = item;
}

static inline void list_push_tail(List *list, Link *links, uint32_t item) {
    links[item] = (Link){list->tail, NO_INDEX};
    *(list->count++ ? &links[list->tail].next : &list->head) = item;
    list->tail = item;
}

static inline void list_remove(List *list, Link *links, uint32_t item) {
    const Link link = links[item];
    *(link.previous == NO_INDEX ? &list->head : &links[link.previous].next) = link.next;
    *(link.next == NO_INDEX ? &list->tail : &links[link.next].previous) = link.previous;
    list->count--;
}

static inline void list_move_to_head(List *list, Link *links, uint32_t item) {
    const uint32_t head = list->head;
    if (head != item) {
        const Link link = links[item];
        links[link.previous].next = link.next;
        *(link.next == NO_INDEX ? &list->tail : &links[link.next].previous) = link.previous;
        links[item] = (Link){NO_INDEX, head};
        links[head].previous = list->head = item;
    }
}

/* The list must not be empty. */
static inline uint32_t list_pop_tail(List *list, Link *links) {
    const uint32_t item = list->tail;
    list->tail = links[item].previous;
    *(--list->count ? &links[list->tail].next : &list->head) = NO_INDEX;
    return item;
}

#endif
