/* pc-lru:adaptive: its rule by hand, and that it learns which way to lean. */
#include "test/buffer/driver.h"

#include <string.h>

enum { PHASE = 120000, COLD = 1 << 20 };

static void test_rule(void) {
    /* With nothing learnt the patience is 4. The oldest full page's age is 3 at each eviction, so
     * half page 1 goes once its own is 13. 2 follows it, though only 12 accesses old. */
    const char *const script = "a1 a2 w3 w4 w5 w6 w7 w8 w9 w10 w11 w12 w13";
    CHECK(strcmp(driver_victims("pc-lru:adaptive", AS_WRITE_BUFFER, 3, script),
                 "3 4 5 6 7 8 9 10 1 2") == 0);
}

/* The page whose write pushes out half page 0, in a stream of full pages. */
static uint32_t ousted_by(bool congested) {
    Buffer *const buffer = driver_try(test_diag(), "pc-lru:adaptive", AS_WRITE_BUFFER, 3);
    buffer->table.congested = congested;
    buffer_insert(buffer, 0, mask_first(2), OP_WRITE);
    uint32_t page = 0;
    while (buffer_find(buffer, 0) != NO_INDEX) {
        buffer_insert(buffer, ++page, mask_first(DRIVER_PAGE_SECTORS), OP_WRITE);
        while (buffer_overflows(buffer)) {
            buffer_evict(buffer);
        }
    }
    return page;
}

static void test_congestion(void) {
    CHECK_EQUAL(ousted_by(false), 4 * 3);
    CHECK_EQUAL(ousted_by(true), 4 * 4 * 3);
}

/* One access in `period` is to a hot set, and the others never come again. */
typedef struct {
    uint32_t hot_pages;
    uint32_t hot_sectors;
    uint32_t cold_sectors;
    uint32_t period;
} Phase;

typedef struct {
    uint32_t accesses;
    uint32_t hits[2]; /* in the second half of each phase */
} Tally;

static void tally(void *context, Step step, Access access) {
    (void)access;
    Tally *const counts = context;
    if (step == STEP_INSERT || step == STEP_HIT) {
        counts->hits[counts->accesses / PHASE] +=
            step == STEP_HIT && counts->accesses % PHASE >= PHASE / 2;
        counts->accesses++;
    }
}

static Tally play(const char *policy, uint32_t pages, const Phase phases[2]) {
    Diag *const diag = test_diag();
    Access *const accesses = ARENA_ARRAY(diag->arena, Access, UINT64_C(2) * PHASE);
    for (uint32_t i = 0; i < 2 * PHASE; i++) {
        const Phase *const phase = &phases[i / PHASE];
        const uint32_t hot = i / PHASE * (COLD / 2) + i / phase->period % phase->hot_pages;
        accesses[i] = i % phase->period ? (Access){COLD + i, phase->cold_sectors, OP_WRITE}
                                        : (Access){hot, phase->hot_sectors, OP_WRITE};
    }
    Tally counts = {0};
    driver_play(driver_try(diag, policy, AS_WRITE_BUFFER, pages), accesses, 2 * PHASE, 1, tally,
                &counts);
    return counts;
}

/* First a loop of quarter pages that comes round every 8 buffers' worth of writes: only a long
 * patience keeps it. Then a loop of full pages that with its company takes 90% of the buffer: only
 * LRU keeps that. No fixed setting gets both. */
static void test_learns(uint32_t pages) {
    const Phase phases[] = {{pages, 0x1, 0xf, 8}, {pages * 6 / 10, 0xf, 0x3, 2}};
    check_context("%u pages", pages);
    const Tally lru = play("lru", pages, phases);
    const Tally head = play("pc-lru", pages, phases);
    const Tally adaptive = play("pc-lru:adaptive", pages, phases);
    CHECK_EQUAL(lru.hits[0], 0);
    CHECK_EQUAL(head.hits[0], 0);
    CHECK_NEAR(adaptive.hits[0], PHASE / 2.0 / 8, 0.02);
    CHECK_EQUAL(lru.hits[1], PHASE / 2 / 2);
    CHECK_NEAR(adaptive.hits[1], lru.hits[1], 0.02);
}

int main(void) {
    test_rule();
    test_congestion();
    test_learns(100);
    test_learns(2000); /* through a sample */
    return 0;
}
