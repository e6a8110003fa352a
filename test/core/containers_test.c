/* The containers against slow and obvious models, on seeded random input. */
#include "core/events.h"
#include "core/heap.h"
#include "core/histogram.h"
#include "core/index_map.h"
#include "core/list.h"
#include "core/random.h"
#include "core/sector_mask.h"
#include "test/check.h"

#include <stdlib.h>
#include <string.h>

enum { KEYS = 300, STEPS = 20000 };

static void index_map(Random *random) {
    IndexMap map;
    index_map_init(&map, test_diag()->arena);
    uint32_t model[KEYS] = {0}; /* value + 1 */
    for (uint32_t step = 0; step < STEPS; step++) {
        const uint64_t key = random_below(random, KEYS);
        CHECK_EQUAL(index_map_get(&map, random_mix(key)), model[key] - 1);
        const uint32_t before = model[key] - 1;
        model[key] = random_below(random, 2) ? step + 1 : 0;
        if (model[key]) {
            CHECK_EQUAL(index_map_put(&map, random_mix(key), step), before);
        } else {
            index_map_remove(&map, random_mix(key));
        }
    }
}

static int ascending(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

static void heap_and_histogram(Random *random) {
    static uint64_t values[STEPS];
    Heap heap = {.arena = test_diag()->arena};
    Histogram *histogram = ARENA_NEW(heap.arena, Histogram);
    Histogram *half = ARENA_NEW(heap.arena, Histogram);
    CHECK_EQUAL(histogram_permille(histogram, 500), 0);
    for (uint32_t i = 0; i < STEPS; i++) {
        values[i] = random_next(random) >> (2 + random_below(random, 62));
        heap_push(&heap, values[i], i);
        histogram_add(i % 2 ? histogram : half, values[i]);
    }
    histogram_merge(histogram, half);
    qsort(values, STEPS, sizeof *values, ascending);
    for (uint32_t i = 0; i < STEPS; i++) {
        CHECK_EQUAL(heap_pop(&heap).key, values[i]);
    }
    for (uint32_t permille = 1; permille <= 1000; permille++) {
        const uint64_t exact = values[permille * (STEPS / 1000) - 1];
        const uint64_t given = histogram_permille(histogram, permille);
        CHECK(given >= exact && given - exact <= exact / 256);
    }
    CHECK_EQUAL(histogram_permille(histogram, 1000), values[STEPS - 1]);
}

typedef struct {
    uint64_t time;
    bool pending;
    bool is_timer;
} Due;

static Due *last_run;

static void note(void *due) {
    last_run = due;
}

/* Each step must run the earliest event, and the first made among equals. Timers are no
 * different, except that they do not make the queue busy. */
static void events(Random *random, uint32_t crowd) {
    static Due dues[3000];
    Events queue;
    events_init(&queue, test_diag()->arena);
    uint32_t pending = 0;
    uint32_t timers = 0;
    for (uint32_t made = 0; made < COUNT_OF(dues) || pending;) {
        if (made < COUNT_OF(dues) && random_below(random, crowd + 1) >= pending / 2) {
            dues[made] = (Due){queue.now + (random_below(random, 4) << random_below(random, 12)),
                               true, random_below(random, 3) == 0};
            if (dues[made].is_timer) {
                events_timer(&queue, dues[made].time, note, &dues[made]);
                timers++;
            } else {
                events_at(&queue, dues[made].time, note, &dues[made]);
            }
            made++, pending++;
            continue;
        }
        Due *first = NULL;
        for (Due *due = dues; due < dues + made; due++) {
            first = due->pending && (!first || due->time < first->time) ? due : first;
        }
        CHECK(first && events_next_time(&queue) == first->time);
        CHECK_EQUAL(events_busy(&queue), pending > timers);
        events_step(&queue);
        CHECK(last_run == first && queue.now == first->time);
        first->pending = false;
        pending--;
        timers -= first->is_timer;
    }
    CHECK(!events_busy(&queue) && events_next_time(&queue) == TIME_NEVER);
}

enum { ITEMS = 5 };

static void check_list(const List *list, const Link *links, const uint32_t *order, uint32_t count) {
    CHECK_EQUAL(list->count, count);
    CHECK_EQUAL(list->head, count ? order[0] : NO_INDEX);
    CHECK_EQUAL(list->tail, count ? order[count - 1] : NO_INDEX);
    for (uint32_t i = 0; i < count; i++) {
        CHECK_EQUAL(links[order[i]].previous, i ? order[i - 1] : NO_INDEX);
        CHECK_EQUAL(links[order[i]].next, i + 1 < count ? order[i + 1] : NO_INDEX);
    }
}

static void shift(uint32_t *order, uint32_t from, uint32_t to) {
    const uint32_t item = order[from];
    memmove(order + from, order + from + 1, (ITEMS - 1 - from) * sizeof *order);
    memmove(order + to + 1, order + to, (ITEMS - 1 - to) * sizeof *order);
    order[to] = item;
}

/* The model's first `count` items are those in the list. So few that it is often empty. */
static void list(Random *random) {
    List list = LIST_EMPTY;
    Link links[ITEMS] = {{0}};
    uint32_t order[ITEMS] = {0, 1, 2, 3, 4};
    for (uint32_t step = 0, count = 0; step < STEPS; step++) {
        const uint32_t at = (uint32_t)random_below(random, ITEMS);
        const uint64_t way = random_below(random, 3);
        if (at >= count) {
            (way ? list_push_head : list_push_tail)(&list, links, order[at]);
            shift(order, at, way ? 0 : count);
            count++;
        } else if (way == 0) {
            list_move_to_head(&list, links, order[at]);
            shift(order, at, 0);
        } else if (way == 1) {
            list_remove(&list, links, order[at]);
            shift(order, at, --count);
        } else {
            CHECK_EQUAL(list_pop_tail(&list, links), order[--count]);
        }
        check_list(&list, links, order, count);
    }
}

static void masks_and_spans(void) {
    for (uint64_t bits = 0; bits < 1024; bits++) {
        const uint32_t count = (uint32_t)__builtin_popcountll(bits);
        CHECK_EQUAL(mask_count((SectorMask){bits, 0}), count);
        CHECK_EQUAL(mask_count((SectorMask){1, bits << 54}), count + 1);
    }
    for (uint32_t size = 1; size <= MAX_PAGE_SECTORS; size++) {
        const uint64_t sector = random_mix(size) >> 10;
        const PageSpan span = span_first(sector, 1, size);
        CHECK(span.page == sector / size && span.first == sector % size);
        CHECK_EQUAL(divide((uint32_t)sector, size), (uint32_t)sector / size);
    }
}

int main(void) {
    Random random = random_seeded(1, "containers");
    index_map(&random);
    heap_and_histogram(&random);
    events(&random, 4);
    events(&random, 500);
    events(&random, 20);
    events(&random, 9);
    events(&random, 2000);
    list(&random);
    masks_and_spans();
    return 0;
}
