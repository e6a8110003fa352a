/* All memory of one run. Closing the arena frees everything, so modules have no destructors.
 * Allocation never returns NULL: running out unwinds to diag_guard(), which reports it. */
#ifndef CORE_ARENA_H
#define CORE_ARENA_H

#include "core/region.h"

#include <setjmp.h>
#include <stdarg.h>

typedef struct ArenaBlock ArenaBlock;
typedef struct ArenaCleanup ArenaCleanup;

/* A zeroed Arena is empty and ready. It must not move while it holds memory. */
typedef struct Arena {
    ArenaBlock *blocks;
    ArenaCleanup *cleanups;
    uint64_t bytes;   /* held now, touched or not */
    uint64_t refused; /* size of the allocation that failed */
    jmp_buf *escape;
    struct Arena *parent;
    ArenaBlock *slab;   /* the unused end of what arena_favour_speed() set aside */
    size_t slab_blocks; /* its size, in ArenaBlocks */
} Arena;

/* For the one arena of a whole run: spends tens of MiB to save thousands of page faults. The next
 * 8 MiB of small allocations come from a slab of huge pages, and scattered tables of up to 20 MiB
 * lie on huge pages too. It does nothing if the address space is limited. */
void arena_favour_speed(Arena *arena);

/* Zeroed. A large array costs physical memory only as it fills, in steps of up to 2 MiB. */
void *arena_alloc(Arena *arena, uint64_t count, size_t size) __attribute__((returns_nonnull));
#define ARENA_NEW(arena, Type) ((Type *)arena_alloc((arena), 1, sizeof(Type)))
#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_alloc((arena), (count), sizeof(Type)))

/* The same for a table that is touched here and there, where such steps would waste memory. */
void *arena_alloc_scattered(Arena *arena, uint64_t count, size_t size)
    __attribute__((returns_nonnull));

/* And for one of which a run may touch only a few pages. arena_expect_use() says that it will be
 * more, and makes it a scattered one. */
void *arena_alloc_untouched(Arena *arena, uint64_t count, size_t size)
    __attribute__((returns_nonnull));
void arena_expect_use(const Arena *arena, void *table);

/* Makes `array` (or NULL) hold `needed` items, at least doubling it. New items are zero. */
void *arena_grow(Arena *arena, void *array, uint64_t needed, size_t size)
    __attribute__((returns_nonnull));
#define ARENA_GROW(arena, array, needed)                                                           \
    ((array) = arena_grow((arena), (array), (needed), sizeof *(array)))

/* Frees one allocation (or NULL) early. Room in the slab is not used again. */
void arena_release(Arena *arena, void *memory);

char *arena_text(Arena *arena, const char *text, size_t length);
char *arena_format(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
char *arena_vformat(Arena *arena, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* Runs `cleanup` when the arena closes, latest first: for files and child arenas. */
void arena_defer(Arena *arena, void (*cleanup)(void *), void *context);

/* An arena for scratch work: close it early, or it closes with its parent. */
Arena *arena_child(Arena *parent);

/* Frees everything and leaves the arena empty and ready. */
void arena_close(Arena *arena);

#endif
