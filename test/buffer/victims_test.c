/* Each policy against its slow model, victim for victim, on seeded random traces: in both roles,
 * with partial pages, trims, flushes and repeats, from a capacity of one page up. */
#include "core/random.h"
#include "test/buffer/slow.h"

enum { ACCESSES = 1200, REPEATS = 2, SEEDS = 3 };

typedef struct {
    const char *name;
    const SlowPolicy *model;
    uint32_t position;
    uint32_t percent;
} Case;

static const Case cases[] = {
    {"lru", &slow_lru, 0, 0},
    {"pc-lru", &slow_pc_lru, 1, 0},
    {"pc-lru:2", &slow_pc_lru, 2, 0},
    {"pc-lru:60", &slow_pc_lru, 60, 0},
    {"pc-lru:0%", &slow_pc_lru, 1, 0},
    {"pc-lru:28%", &slow_pc_lru, 0, 28},
    {"pc-lru:100%", &slow_lru, 0, 0},
    {"pc-lru:1e9", &slow_lru, 0, 0},
    {"tl", &slow_tri_list, 0, 30},
    {"tl:0%", &slow_tri_list, 0, 0},
    {"tl:58%", &slow_tri_list, 0, 58},
    {"tl:100%", &slow_tri_list, 0, 100},
    {"cflru", &slow_cflru, 0, 10},
    {"cflru:0%", &slow_lru, 0, 0},
    {"cflru:100%", &slow_cflru, 0, 100},
    {"cfdc", &slow_cfdc, 0, 40},
    {"cfdc:0%", &slow_cfdc, 0, 0},
    {"cfdc:100%", &slow_cfdc, 0, 100},
    {"casa", &slow_casa, 0, 0},
    {"lirs", &slow_lirs, 0, 0},
    {"lru-wsr", &slow_lru_wsr, 0, 0},
    {"ccf-lru", &slow_ccf_lru, 0, 0},
    {"arc", &slow_arc, 0, 0},
    {"s3-fifo", &slow_s3_fifo, 0, 0},
    {"bplru", &slow_bplru, 64, 0},
    {"bplru:1", &slow_bplru, 1, 0},
    {"bplru:2", &slow_bplru, 2, 0},
    {"bplru:3", &slow_bplru, 3, 0},
    {"opt", &slow_opt, 0, 0},
};

typedef struct {
    const SlowPolicy *model;
    Slow slow;
    uint32_t victims;
} Follower;

static void leave(Follower *follower, uint32_t page, bool trimmed) {
    if (follower->model->leave) {
        follower->model->leave(&follower->slow, page, trimmed);
    } else {
        slow_leave(&follower->slow, page);
    }
    follower->slow.sectors[page] = 0;
    follower->slow.dirty[page] = false;
}

static void follow(void *context, Step step, Access access) {
    Follower *const follower = context;
    Slow *const slow = &follower->slow;
    const uint32_t page = access.page;
    if (step == STEP_EVICT) {
        CHECK_EQUAL(page, follower->model->victim(slow));
        CHECK_EQUAL(access.sectors, slow->sectors[page]);
        CHECK_EQUAL(access.op == OP_WRITE, slow->dirty[page]);
        leave(follower, page, false);
        follower->victims++;
    } else if (step == STEP_MISS) {
        if (follower->model->miss) {
            follower->model->miss(slow, page);
        }
    } else if (step == STEP_CLEAN) {
        slow->dirty[page] = false;
        if (follower->model->clean) {
            follower->model->clean(slow, page);
        }
    } else if (step == STEP_TRIM) {
        slow->sectors[page] &= ~access.sectors;
        if (!slow->sectors[page]) {
            leave(follower, page, true);
        }
    } else {
        slow->added = access.sectors;
        if (step != STEP_PASS || (follower->model->sees_passes && slow->sectors[page])) {
            follower->model->access(slow, page, access.op);
        }
        slow->sectors[page] |= access.sectors;
        slow->dirty[page] |= access.op == OP_WRITE;
        slow->now++;
    }
}

/* Skewed pages, spread over all clusters, with runs and immediate repeats. */
static void make_trace(Random *random, uint32_t capacity, bool flushes, Access *accesses) {
    const uint32_t universe = min_u32(capacity * 6 + 3, SLOW_PAGES);
    const uint64_t write_percent = 30 + random_below(random, 60);
    uint32_t page = 0;
    for (uint32_t i = 0; i < ACCESSES; i++) {
        const uint64_t rank = random_below(random, random_below(random, universe) + 1);
        const bool nearby = random_below(random, 4) == 0;
        page = (uint32_t)(nearby ? page + random_below(random, 2) : rank * 37) % SLOW_PAGES;
        const uint64_t draw = random_below(random, 100);
        const Op op = draw < 5 ? OP_TRIM : draw < write_percent ? OP_WRITE : OP_READ;
        const uint64_t sectors = random_below(random, 2) ? 0xf : 1 + random_below(random, 0xf);
        accesses[i] = (Access){page, (uint32_t)sectors, flushes && draw >= 92 ? OP_FLUSH : op};
    }
}

static void compare(const Case *test, Role role, uint32_t capacity, uint64_t seed) {
    check_context("%s, role %d, %u pages, seed %d", test->name, role, capacity, (int)seed);
    Diag *const diag = test_diag();
    Access *const accesses = ARENA_ARRAY(diag->arena, Access, ACCESSES);
    Access *const future = ARENA_ARRAY(diag->arena, Access, ACCESSES);
    Random random = random_seeded(seed * 1000 + capacity, "victims");
    /* CFLRU's model has no memory of the order in which pages were cleaned; worked_test has that.
     */
    make_trace(&random, capacity, seed == SEEDS && test->model != &slow_cflru, accesses);
    uint32_t lap_length = 0;
    for (uint32_t i = 0; i < ACCESSES; i++) {
        future[lap_length] = accesses[i];
        lap_length += accesses[i].op == OP_READ || accesses[i].op == OP_WRITE;
    }
    Follower *const follower = ARENA_NEW(diag->arena, Follower);
    follower->model = test->model;
    follower->slow = (Slow){.capacity = capacity,
                            .position = test->position,
                            .percent = test->percent,
                            .future = future,
                            .lap_length = lap_length,
                            .total = lap_length * REPEATS};
    Buffer *const buffer = driver_try(diag, test->name, role, capacity);
    CHECK(buffer);
    driver_play(buffer, accesses, ACCESSES, REPEATS, follow, follower);
    CHECK(follower->victims > 20);
}

int main(void) {
    static const uint32_t capacities[] = {1, 2, 3, 7, 25, 100};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        for (size_t j = 0; j < COUNT_OF(capacities); j++) {
            for (uint64_t seed = 1; seed <= SEEDS; seed++) {
                compare(&cases[i], AS_HOST_CACHE, capacities[j], seed);
                compare(&cases[i], AS_WRITE_BUFFER, capacities[j], seed);
            }
        }
    }
    return 0;
}
