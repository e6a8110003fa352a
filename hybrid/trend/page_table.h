/* The pages that a hybrid pair has seen, and which of them hold the SSD's slots. */
#ifndef HYBRID_TREND_PAGE_TABLE_H
#define HYBRID_TREND_PAGE_TABLE_H

#include "core/heap.h"
#include "core/list.h"
#include "hybrid/trend/scheme.h"

typedef struct {
    History history;
    uint64_t last_use; /* 0 before the first */
    uint32_t slot;     /* NO_INDEX while it lives on the disk */
    bool disk_stale;   /* on the SSD: the disk has no copy to fall back on */
    bool listed;       /* in by_use */
} Page;

typedef struct {
    Arena *arena;
    IndexMap groups;   /* neighbours share an entry, which keeps a long request's lookups close */
    uint32_t *members; /* by group, and page within it: an index into `pages`, plus one */
    Page *pages;       /* moves as it grows */
    uint32_t count;
    unsigned char *own; /* the scheme's state for each page; moves as it grows */
    size_t own_bytes;

    uint32_t slots_used; /* ever: those from here on are free too */
    uint32_t *free_slots;
    uint32_t free_count;

    /* Pages of both drives, the last used first. The search for the SSD's oldest drops the disk's
     * from the tail. One that then gets a slot is older than all that are listed, and goes into
     * `overdue` under its last use. */
    List by_use;
    Link *links;
    Heap overdue;
} PageTable;

void page_table_init(PageTable *table, Arena *arena, size_t own_bytes);

/* Makes room for this many pages in one step. */
void page_table_reserve(PageTable *table, uint64_t pages);

/* NULL for a page not seen. */
Page *page_table_find(const PageTable *table, uint64_t number);

/* A new page is on the disk. */
Page *page_table_get(PageTable *table, uint64_t number);

/* `now` must grow from call to call. */
void page_table_use(PageTable *table, Page *page, uint64_t now);

void page_table_give_slot(PageTable *table, Page *page);
void page_table_free_slot(PageTable *table, Page *page);

/* The page on the SSD with the oldest last use. There must be one, and its slot must be freed. */
Page *page_table_oldest(PageTable *table);

/* Whether every slot is free, or held by one page that page_table_oldest() can find. */
bool page_table_sound(const PageTable *table);

static inline uint32_t page_table_on_ssd(const PageTable *table) {
    return table->slots_used - table->free_count;
}

static inline uint32_t page_index(const PageTable *table, const Page *page) {
    return (uint32_t)(page - table->pages);
}

static inline void *page_own(const PageTable *table, const Page *page) {
    return table->own_bytes ? table->own + page_index(table, page) * table->own_bytes : NULL;
}

static inline Side page_side(const Page *page) {
    return page->slot == NO_INDEX ? ON_DISK : ON_SSD;
}

#endif
