#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise() */
#include "core/arena.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

/* Huge pages, where the system has them, save a fault for each 4 KiB and most TLB misses. */
#define HUGE_PAGE (2 * MIB)
#define SLAB_BYTES (4 * HUGE_PAGE)
#define SMALL_TABLE_BYTES (10 * HUGE_PAGE)

/* ASan guards only the ends of what malloc() gives. */
#ifdef SSDSIM_SANITIZE
enum { USES_HUGE_PAGES = false };
#else
enum { USES_HUGE_PAGES = true };
#endif

struct ArenaBlock {
    _Alignas(max_align_t) ArenaBlock *next;
    ArenaBlock **link; /* the pointer that points here */
    void *allocation;  /* NULL in the slab, whose blocks are not listed */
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

static size_t bytes_of(Arena *arena, uint64_t count, size_t size) {
    if (size && count > SIZE_MAX / 4 / size) {
        run_out(arena, SIZE_MAX / 4);
    }
    return (size_t)count * size;
}

static char *zeroed(Arena *arena, size_t bytes) {
    char *const allocation = calloc(1, bytes);
    if (!allocation) {
        run_out(arena, bytes);
    }
    return allocation;
}

static void *add_block(Arena *arena, void *allocation, void *memory, size_t bytes) {
    ArenaBlock *const block = (ArenaBlock *)memory - 1;
    *block = (ArenaBlock){arena->blocks, &arena->blocks, allocation, bytes};
    if (block->next) {
        block->next->link = &block->next;
    }
    arena->blocks = block;
    arena->bytes += bytes;
    return memory;
}

static void *from_huge_pages(Arena *arena, size_t bytes) {
    const size_t whole = (size_t)divide_up(bytes, HUGE_PAGE) * HUGE_PAGE;
    char *const allocation = zeroed(arena, sizeof(ArenaBlock) + HUGE_PAGE + whole);
    char *const earliest = allocation + sizeof(ArenaBlock);
    char *const memory = earliest + -(uintptr_t)earliest % HUGE_PAGE;
#ifdef MADV_HUGEPAGE
    madvise(memory, whole, MADV_HUGEPAGE);
#endif
    return add_block(arena, allocation, memory, bytes);
}

static void *from_slab(Arena *arena, size_t bytes, size_t blocks) {
    ArenaBlock *const block = arena->slab;
    arena->slab += blocks;
    arena->slab_left -= blocks;
    block->bytes = bytes;
    return block + 1;
}

static void *allocate(Arena *arena, size_t bytes, bool wants_huge_pages) {
    if (USES_HUGE_PAGES && wants_huge_pages && bytes >= HUGE_PAGE) {
        return from_huge_pages(arena, bytes);
    }
    const size_t blocks = 1 + (size_t)divide_up(bytes, sizeof(ArenaBlock));
    if (blocks <= arena->slab_left) {
        return from_slab(arena, bytes, blocks);
    }
    char *const allocation = zeroed(arena, sizeof(ArenaBlock) + bytes);
    return add_block(arena, allocation, allocation + sizeof(ArenaBlock), bytes);
}

void *arena_alloc(Arena *arena, uint64_t count, size_t size) {
    return allocate(arena, bytes_of(arena, count, size), true);
}

void *arena_alloc_scattered(Arena *arena, uint64_t count, size_t size) {
    const size_t bytes = bytes_of(arena, count, size);
    return allocate(arena, bytes, arena->slab && bytes <= SMALL_TABLE_BYTES);
}

void arena_favour_speed(Arena *arena) {
    if (USES_HUGE_PAGES) {
        arena->slab = from_huge_pages(arena, SLAB_BYTES);
        arena->slab_left = SLAB_BYTES / sizeof(ArenaBlock);
    }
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
    if (!block || !block->allocation) {
        return;
    }
    *block->link = block->next;
    if (block->next) {
        block->next->link = block->link;
    }
    arena->bytes -= block->bytes;
    free(block->allocation);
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
        free(block->allocation);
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
