/* Wherever an arena takes memory from, it is zeroed, aligned and nobody else's. */
#include "core/random.h"
#include "test/check.h"

#include <string.h>

enum { HELD = 24, STEPS = 120 };

typedef struct {
    unsigned char *memory;
    size_t bytes;
} Held;

static bool is_all(const unsigned char *memory, size_t bytes, unsigned char value) {
    return !bytes || (memory[0] == value && memcmp(memory, memory + 1, bytes - 1) == 0);
}

static void replace(Arena *arena, Held *held, unsigned char mark, Random *random) {
    const size_t bytes =
        random_below(random, 3 * MIB) >> (random_below(random, 2) * random_below(random, 22));
    const uint64_t way = random_below(random, 3);
    size_t kept = 0;
    if (way == 0 && bytes > held->bytes) {
        kept = held->bytes;
        held->memory = arena_grow(arena, held->memory, bytes, 1);
    } else {
        arena_release(arena, held->memory);
        held->memory = (way == 1 ? arena_alloc : arena_alloc_scattered)(arena, bytes, 1);
    }
    CHECK_EQUAL((uintptr_t)held->memory % _Alignof(max_align_t), 0);
    CHECK(is_all(held->memory, kept, mark) && is_all(held->memory + kept, bytes - kept, 0));
    memset(held->memory, mark, held->bytes = bytes);
}

/* Enough to use up the slab, and with sizes on both sides of a huge page. */
static void allocations_keep_apart(Arena *arena, Random *random) {
    Held held[HELD] = {{0}};
    for (uint32_t step = 0; step < STEPS; step++) {
        replace(arena, &held[step % HELD], (unsigned char)(step % HELD + 1), random);
    }
    for (uint32_t i = 0; i < HELD; i++) {
        CHECK(is_all(held[i].memory, held[i].bytes, (unsigned char)(i + 1)));
        arena_release(arena, held[i].memory);
    }
}

static bool ask_too_much(void *arena) {
    arena_alloc(arena_child(arena), UINT64_MAX / 2, 16);
    return true;
}

int main(void) {
    Random random = random_seeded(1, "arena");
    Arena arena = {0};
    for (uint32_t round = 0; round < 4; round++) {
        if (round % 2) {
            arena_favour_speed(&arena);
        }
        const uint64_t before = arena.bytes;
        allocations_keep_apart(&arena, &random);
        CHECK_EQUAL(arena.bytes, before);
        arena_close(&arena);
    }
    Diag *const diag = test_diag();
    CHECK(!diag_guard(diag, ask_too_much, diag->arena));
    CHECK_CONTAINS(diag->error, "out of memory");
    return 0;
}
