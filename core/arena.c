#include "core/arena.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SLAB_BYTES (4 * HUGE_PAGE)
#define SMALL_TABLE_BYTES (10 * HUGE_PAGE)

/* ASan guards only the ends of what malloc() gives. */
#ifdef SSDSIM_SANITIZE
enum { ONLY_MALLOC = true };
#else
enum { ONLY_MALLOC = false };
#endif

struct ArenaBlock {
    _Alignas(max_align_t) ArenaBlock *next;
    ArenaBlock **link;   /* the pointer that points here; NULL in the slab, which is listed whole */
    MemoryRegion region; /* zeroed unless it has one to itself */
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

static void *add_block(Arena *arena, ArenaBlock *block, size_t bytes) {
    block->next = arena->blocks;
    block->link = &arena->blocks;
    block->bytes = bytes;
    if (block->next) {
        block->next->link = &block->next;
    }
    arena->blocks = block;
    arena->bytes += bytes;
    return block + 1;
}

static void free_block(ArenaBlock *block) {
    if (block->region.start) {
        region_unmap(block->region);
    } else {
        free(block);
    }
}

static void *from_system(Arena *arena, size_t bytes, bool may_be_huge) {
    MemoryRegion region;
    ArenaBlock *const memory = region_map(&region, sizeof(ArenaBlock), bytes, may_be_huge);
    if (!memory) {
        run_out(arena, bytes);
    }
    memory[-1].region = region;
    return add_block(arena, memory - 1, bytes);
}

static void *from_slab(Arena *arena, size_t bytes, size_t blocks) {
    ArenaBlock *const block = arena->slab;
    arena->slab += blocks;
    arena->slab_blocks -= blocks;
    arena->bytes += block->bytes = bytes;
    return block + 1;
}

static void *allocate(Arena *arena, size_t bytes, bool may_be_huge) {
    if (!ONLY_MALLOC && bytes >= HUGE_PAGE) {
        return from_system(arena, bytes, may_be_huge);
    }
    const size_t blocks = 1 + (size_t)divide_up(bytes, sizeof(ArenaBlock));
    if (arena->slab && blocks <= arena->slab_blocks) {
        return from_slab(arena, bytes, blocks);
    }
    ArenaBlock *const block = calloc(1, sizeof *block + bytes);
    if (!block) {
        run_out(arena, bytes);
    }
    return add_block(arena, block, bytes);
}

static size_t bytes_held(const void *memory) {
    return ((const ArenaBlock *)memory - 1)->bytes;
}

static void *on_huge_pages(void *memory) {
    const MemoryRegion region = ((const ArenaBlock *)memory - 1)->region;
    if (region.start) {
        region_advise_huge(region, memory);
    }
    return memory;
}

void *arena_alloc(Arena *arena, uint64_t count, size_t size) {
    return on_huge_pages(allocate(arena, bytes_of(arena, count, size), true));
}

static bool can_spare_huge_pages(const Arena *arena, size_t bytes) {
    return arena->slab && bytes <= SMALL_TABLE_BYTES;
}

void *arena_alloc_untouched(Arena *arena, uint64_t count, size_t size) {
    const size_t bytes = bytes_of(arena, count, size);
    return allocate(arena, bytes, can_spare_huge_pages(arena, bytes));
}

void arena_expect_use(const Arena *arena, void *table) {
    if (can_spare_huge_pages(arena, bytes_held(table))) {
        on_huge_pages(table);
    }
}

void *arena_alloc_scattered(Arena *arena, uint64_t count, size_t size) {
    void *const table = arena_alloc_untouched(arena, count, size);
    arena_expect_use(arena, table);
    return table;
}

void arena_favour_speed(Arena *arena) {
    if (!ONLY_MALLOC && memory_may_be_padded()) {
        arena->slab = on_huge_pages(from_system(arena, SLAB_BYTES, true));
        arena->slab_blocks = SLAB_BYTES / sizeof(ArenaBlock);
        arena->bytes -= SLAB_BYTES; /* it counts as it is given out */
    }
}

OUT_OF_LINE static void *reallocate(Arena *arena, void *array, uint64_t needed, size_t size) {
    if (!array) {
        return arena_alloc(arena, max_u64(needed, 8), size);
    }
    void *grown = arena_alloc(arena, max_u64(needed, bytes_held(array) / size * 2), size);
    memcpy(grown, array, bytes_held(array));
    arena_release(arena, array);
    return grown;
}

void *arena_grow(Arena *arena, void *array, uint64_t needed, size_t size) {
    return array && needed <= bytes_held(array) / size ? array
                                                       : reallocate(arena, array, needed, size);
}

void arena_release(Arena *arena, void *memory) {
    if (!memory) {
        return;
    }
    ArenaBlock *const block = (ArenaBlock *)memory - 1;
    arena->bytes -= block->bytes;
    if (block->link) {
        *block->link = block->next;
        if (block->next) {
            block->next->link = block->link;
        }
        free_block(block);
    }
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
        free_block(block);
    }
    *arena = (Arena){.escape = arena->escape, .parent = arena->parent};
}
