/* pc-lru:adaptive: its rule worked out, and that it learns which way to lean. */
#include "buffer/patience.h"
#include "test/buffer/driver.h"

enum { PHASE = 120000, COLD = 1 << 20 };

/* The page whose write pushes out half page 0, in requests of `run` full pages through a buffer of
 * eight. The oldest full page is then always 8 accesses old, and page 0 is as old as that page's
 * number, plus one. */
static uint32_t ousted_by(uint32_t patience, uint32_t run, bool congested) {
    Diag *const diag = test_diag();
    Buffer *const buffer = driver_try(diag, "lru", AS_WRITE_BUFFER, 8);
    const PolicySetup setup = {.arena = diag->arena, .table = &buffer->table};
    buffer->policy = &patience_policy;
    buffer->state = patience_create(&setup, sizeof(Patience), patience);
    buffer_insert(buffer, 0, mask_first(2), OP_WRITE);
    uint32_t page = 0;
    while (buffer_find(buffer, 0) != NO_INDEX) {
        if (page++ % run == 0) {
            buffer_begin_request(buffer, congested);
        }
        buffer_insert(buffer, page, mask_first(DRIVER_PAGE_SECTORS), OP_WRITE);
        while (buffer_overflows(buffer)) {
            buffer_evict(buffer);
        }
    }
    return page;
}

static void test_rule(void) {
    CHECK_EQUAL(ousted_by(LRU_PATIENCE, 1, true), 8);
    CHECK_EQUAL(ousted_by(4, 1, false), 4 * 8);
    CHECK_EQUAL(ousted_by(4, 1, true), 4 * 4 * 8);
    /* The second page of a request waits already, so half the age is enough. */
    CHECK_EQUAL(ousted_by(4, 2, false), 4 * 8 / 2);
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
    test_learns(100);
    test_learns(2000); /* through a sample */
    return 0;
}
