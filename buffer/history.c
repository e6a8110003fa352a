#include "buffer/history.h"

void history_init(History *history, Arena *arena) {
    *history = (History){.order = LIST_EMPTY, .unused = LIST_EMPTY};
    index_map_init(&history->index, arena);
}

static uint32_t new_entry(History *history) {
    if (history->unused.count) {
        return list_pop_tail(&history->unused, history->links);
    }
    const uint32_t entry = history->order.count;
    ARENA_GROW(history->index.arena, history->pages, (uint64_t)entry + 1);
    ARENA_GROW(history->index.arena, history->links, (uint64_t)entry + 1);
    return entry;
}

void history_add(History *history, uint64_t page) {
    const uint32_t entry = new_entry(history);
    history->pages[entry] = page;
    list_push_head(&history->order, history->links, entry);
    index_map_put(&history->index, page, entry);
}

static void drop(History *history, uint32_t entry) {
    index_map_remove(&history->index, history->pages[entry]);
    list_remove(&history->order, history->links, entry);
    list_push_tail(&history->unused, history->links, entry);
}

bool history_take(History *history, uint64_t page) {
    const uint32_t entry = index_map_get(&history->index, page);
    if (entry != NO_INDEX) {
        drop(history, entry);
    }
    return entry != NO_INDEX;
}

void history_keep(History *history, uint32_t count) {
    while (history->order.count > count) {
        drop(history, history->order.tail);
    }
}
