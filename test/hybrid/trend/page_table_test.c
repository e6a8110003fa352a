/* The SSD's oldest page, against a search of every page. */
#include "hybrid/trend/page_table.h"

#include "core/random.h"
#include "test/check.h"

enum { PAGES = 40, SLOTS = 8, STEPS = 20000 };

static const Page *oldest_by_search(const PageTable *table) {
    const Page *oldest = NULL;
    for (const Page *page = table->pages; page < table->pages + table->count; page++) {
        if (page_side(page) == ON_SSD && (!oldest || page->last_use < oldest->last_use)) {
            oldest = page;
        }
    }
    return oldest;
}

static void give_slot(PageTable *table, Page *page) {
    if (page_table_on_ssd(table) == SLOTS) {
        Page *const oldest = page_table_oldest(table);
        CHECK(oldest == oldest_by_search(table));
        page_table_free_slot(table, oldest);
    }
    page_table_give_slot(table, page);
}

/* As in a run, a page gets a slot at most once for each use, and perhaps long after it. */
int main(void) {
    Arena arena = {0};
    PageTable table;
    page_table_init(&table, &arena, 0);
    Random random = random_seeded(1, "page table");
    bool cached[PAGES] = {false};
    uint32_t most_overdue = 0;
    for (uint64_t now = 1; now <= STEPS; now++) {
        const uint64_t pick = random_below(&random, PAGES);
        Page *const page = page_table_get(&table, pick * 7);
        if (!cached[pick]) {
            page_table_use(&table, page, now);
        } else if (page_side(page) == ON_DISK) {
            give_slot(&table, page);
        } else if (random_below(&random, 2)) {
            page_table_free_slot(&table, page);
        }
        cached[pick] = !cached[pick];
        most_overdue = max_u32(most_overdue, table.overdue.count);
        CHECK(page_table_sound(&table));
    }
    CHECK(most_overdue > 1);
    arena_close(&arena);
    return 0;
}
