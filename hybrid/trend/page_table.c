#include "hybrid/trend/page_table.h"

enum { GROUP_PAGES = 16 };

void page_table_init(PageTable *table, Arena *arena, size_t own_bytes) {
    *table = (PageTable){
        .arena = arena, .own_bytes = own_bytes, .by_use = LIST_EMPTY, .overdue.arena = arena};
    index_map_init(&table->groups, arena);
}

void page_table_reserve(PageTable *table, uint64_t pages) {
    ARENA_GROW(table->arena, table->pages, pages);
    ARENA_GROW(table->arena, table->links, pages);
    ARENA_GROW(table->arena, table->own, pages * table->own_bytes);
}

Page *page_table_find(const PageTable *table, uint64_t number) {
    const uint64_t group = index_map_get(&table->groups, number / GROUP_PAGES);
    const uint32_t member =
        group == NO_INDEX ? 0 : table->members[group * GROUP_PAGES + number % GROUP_PAGES];
    return member ? &table->pages[member - 1] : NULL;
}

Page *page_table_get(PageTable *table, uint64_t number) {
    Page *const known = page_table_find(table, number);
    if (known) {
        return known;
    }
    const uint64_t group = index_map_intern(&table->groups, number / GROUP_PAGES);
    ARENA_GROW(table->arena, table->members, (group + 1) * GROUP_PAGES);
    table->members[group * GROUP_PAGES + number % GROUP_PAGES] = ++table->count;
    page_table_reserve(table, table->count);
    Page *const page = &table->pages[table->count - 1];
    *page = (Page){.history.number = number, .slot = NO_INDEX};
    return page;
}

void page_table_use(PageTable *table, Page *page, uint64_t now) {
    if (page->listed) {
        list_move_to_head(&table->by_use, table->links, page_index(table, page));
    } else {
        list_push_head(&table->by_use, table->links, page_index(table, page));
    }
    page->listed = true;
    page->last_use = now;
}

void page_table_give_slot(PageTable *table, Page *page) {
    page->slot = table->free_count ? table->free_slots[--table->free_count] : table->slots_used++;
    if (!page->listed) {
        heap_push(&table->overdue, page->last_use, page_index(table, page));
    }
}

void page_table_free_slot(PageTable *table, Page *page) {
    ARENA_GROW(table->arena, table->free_slots, (uint64_t)table->free_count + 1);
    table->free_slots[table->free_count++] = page->slot;
    page->slot = NO_INDEX;
}

/* An entry lapses when its page is used again or leaves the SSD. */
static bool still_overdue(const PageTable *table, HeapEntry entry) {
    const Page *const page = &table->pages[entry.item];
    return page_side(page) == ON_SSD && page->last_use == entry.key;
}

Page *page_table_oldest(PageTable *table) {
    while (table->overdue.count) {
        const HeapEntry least = heap_pop(&table->overdue);
        if (still_overdue(table, least)) {
            return &table->pages[least.item];
        }
    }
    for (;;) {
        Page *const page = &table->pages[list_pop_tail(&table->by_use, table->links)];
        page->listed = false;
        if (page_side(page) == ON_SSD) {
            return page;
        }
    }
}

static bool claim(bool *claimed, uint32_t slots, uint32_t slot) {
    const bool was_free = slot < slots && !claimed[slot];
    if (was_free) {
        claimed[slot] = true;
    }
    return was_free;
}

bool page_table_sound(const PageTable *table) {
    bool *const claimed = ARENA_ARRAY(table->arena, bool, table->slots_used);
    bool sound = true;
    uint32_t held = 0;
    for (uint32_t i = 0; i < table->count; i++) {
        const Page *const page = &table->pages[i];
        if (page_side(page) == ON_SSD) {
            sound = sound && claim(claimed, table->slots_used, page->slot);
            held += page->listed;
        }
    }
    for (uint32_t i = 0; i < table->free_count; i++) {
        sound = sound && claim(claimed, table->slots_used, table->free_slots[i]);
    }
    for (uint32_t i = 0; i < table->overdue.count; i++) {
        held += still_overdue(table, table->overdue.entries[i]);
    }
    arena_release(table->arena, claimed);
    return sound && held == page_table_on_ssd(table);
}
