#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise() */
#include "core/arena.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#define HUGE_PAGE (2 * MIB)
#define SLAB_BYTES (4 * HUGE_PAGE)

struct ArenaBlock {
    _Alignas(max_align_t) ArenaBlock *next;
    ArenaBlock **link; /* the pointer that points here; NULL in the slab */
    size_t bytes;
};

struct ArenaCleanup {
    ArenaCleanup *next;
    void (*run)(void *);
    void *context;
};

static _Noreturn void run_out(Arena *arena, uint64_t bytes) {
    for (; !arena->escape && arena->parent; arena = arena->parent) {
        bytes += arena->bytes;
    }
    arena->refused = bytes;
    if (!arena->escape) {
        abort(); /* a caller skipped diag_guard() */
    }
    longjmp(*arena->escape, 1);
}

static void *cut_from_slab(Arena *arena, size_t bytes, size_t room) {
    ArenaBlock *const block = (ArenaBlock *)(void *)arena->slab;
    block->bytes = bytes;
    arena->slab += room;
    arena->slab_bytes -= room;
    return block + 1;
}

void *arena_alloc_scattered(Arena *arena, uint64_t count, size_t size) {
    if (size && count > SIZE_MAX / 4 / size) {
        run_out(arena, SIZE_MAX / 4);
    }
    const size_t bytes = (size_t)count * size;
    const size_t room = (1 + (size_t)divide_up(bytes, sizeof(ArenaBlock))) * sizeof(ArenaBlock);
    if (room < HUGE_PAGE && room <= arena->slab_bytes) {
        return cut_from_slab(arena, bytes, room);
    }
    ArenaBlock *block = calloc(1, sizeof *block + bytes);
    if (!block) {
        run_out(arena, bytes);
    }
    *block = (ArenaBlock){.next = arena->blocks, .link = &arena->blocks, .bytes = bytes};
    if (block->next) {
        block->next->link = &block->next;
    }
    arena->blocks = block;
    arena->bytes += bytes;
    return block + 1;
}

/* Huge pages, where the system has them, save a fault for each 4 KiB and most TLB misses. */
void *arena_alloc(Arena *arena, uint64_t count, size_t size) {
    char *const memory = arena_alloc_scattered(arena, count, size);
#ifdef MADV_HUGEPAGE
    const size_t bytes = (size_t)count * size;
    if (bytes >= 2 * HUGE_PAGE) {
        const size_t skipped = -(uintptr_t)memory % HUGE_PAGE;
        madvise(memory + skipped, (bytes - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
    }
#endif
    return memory;
}

void arena_add_slab(Arena *arena) {
#ifndef SSDSIM_SANITIZE /* which guards only the ends of what malloc() gives */
    char *const memory = arena_alloc(arena, SLAB_BYTES + HUGE_PAGE, 1);
    arena->slab = memory + -(uintptr_t)memory % HUGE_PAGE;
    arena->slab_bytes = SLAB_BYTES;
#else
    (void)arena;
#endif
}

void *arena_grow(Arena *arena, void *array, uint64_t needed, size_t size) {
    if (!array) {
        return arena_alloc(arena, max_u64(needed, 8), size);
    }
    const size_t held = ((const ArenaBlock *)array - 1)->bytes;
    if (needed <= held / size) {
        return array;
    }
    void *grown = arena_alloc(arena, max_u64(needed, held / size * 2), size);
    memcpy(grown, array, held);
    arena_release(arena, array);
    return grown;
}

void arena_release(Arena *arena, void *memory) {
    ArenaBlock *block = memory ? (ArenaBlock *)memory - 1 : NULL;
    if (!block || !block->link) {
        return;
    }
    *block->link = block->next;
    if (block->next) {
        block->next->link = block->link;
    }
    arena->bytes -= block->bytes;
    free(block);
}

char *arena_text(Arena *arena, const char *text, size_t length) {
    char *copy = arena_alloc(arena, length + 1, 1);
    memcpy(copy, text, length);
    return copy;
}

char *arena_vformat(Arena *arena, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    const size_t size = length < 0 ? 1 : (size_t)length + 1;
    char *text = arena_alloc(arena, size, 1);
    vsnprintf(text, size, format, arguments);
    return text;
}

char *arena_format(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}

void arena_defer(Arena *arena, void (*cleanup)(void *), void *context) {
    ArenaCleanup *entry = ARENA_NEW(arena, ArenaCleanup);
    *entry = (ArenaCleanup){.next = arena->cleanups, .run = cleanup, .context = context};
    arena->cleanups = entry;
}

static void close_child(void *child) {
    arena_close(child);
}

Arena *arena_child(Arena *parent) {
    Arena *child = ARENA_NEW(parent, Arena);
    child->parent = parent;
    arena_defer(parent, close_child, child);
    return child;
}

void arena_close(Arena *arena) {
    for (const ArenaCleanup *entry = arena->cleanups; entry; entry = entry->next) {
        entry->run(entry->context);
    }
    for (ArenaBlock *block = arena->blocks, *next; block; block = next) {
        next = block->next;
        free(block);
    }
    *arena = (Arena){.escape = arena->escape, .parent = arena->parent};
}

uint64_t memory_limit(void) {
    const long pages = sysconf(_SC_PHYS_PAGES);
    uint64_t limit = pages > 0 ? (uint64_t)pages * (uint64_t)sysconf(_SC_PAGESIZE) : UINT64_MAX;
    struct rlimit address_space;
    if (getrlimit(RLIMIT_AS, &address_space) == 0 && address_space.rlim_cur != RLIM_INFINITY) {
        limit = min_u64(limit, address_space.rlim_cur);
    }
    return limit;
}
