/* Loaded into PostgreSQL by tpcc_pool, to log every reference to its buffer pool in the file that
 * POOL_LOG names: a read for each look-up of a page, and a write each time one is marked dirty.
 *
 * The server offers no hook for either, and the loader cannot redirect calls within one program.
 * So this rewrites those calls, in memory, to go by way of the functions here. x86-64 only. */
#define _GNU_SOURCE // NOLINT
#include <dlfcn.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { PAGE = 4096, CALL = 0xe8, JUMP = 0xe9, CALL_BYTES = 5, STUB_BYTES = 16 };

/* PostgreSQL's BufferTag, and the server's own functions. */
typedef struct {
    uint32_t file[3]; /* tablespace, database, relation */
    uint32_t fork;
    uint32_t block;
} Tag;

static uint32_t (*hash_code)(const Tag *tag);
static void (*mark_dirty)(int buffer);
static void (*mark_dirty_hint)(int buffer, bool standard);
static void (*get_tag)(int buffer, uint32_t *file, uint32_t *fork, uint32_t *block);

static FILE *pool_log;

static void require(bool holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "tpcc_pool: cannot %s\n", what);
        exit(1);
    }
}

static void note(const Tag *tag, int writes) {
    fprintf(pool_log, "%u.%u %u %d\n", tag->file[2], tag->fork, tag->block, writes);
}

static void note_write(int buffer) {
    Tag tag;
    get_tag(buffer, tag.file, &tag.fork, &tag.block);
    note(&tag, 1);
}

/* An eviction would hash a tag too, so the pool must be large enough to have none. */
static uint32_t on_look_up(const Tag *tag) {
    note(tag, 0);
    return hash_code(tag);
}

static void on_dirty(int buffer) {
    note_write(buffer);
    mark_dirty(buffer);
}

static void on_dirty_hint(int buffer, bool standard) {
    note_write(buffer);
    mark_dirty_hint(buffer, standard);
}

/* Finds the server's function `name`, and stores its address in the function pointer `slot`. */
static uint8_t *find(const char *name, void *slot) {
    uint8_t *const address = dlsym(RTLD_DEFAULT, name);
    require(address != NULL, "find a function of the server");
    memcpy(slot, (const void *)&address, sizeof address);
    return address;
}

typedef struct {
    uint8_t *start;
    uint8_t *end;
    uint8_t *stubs; /* within a call's 2 GiB reach, as this library is not */
} Code;

/* The server's code is the first executable mapping. */
static Code open_code(void) {
    FILE *const maps = fopen("/proc/self/maps", "r");
    require(maps != NULL, "read the memory map");
    void *start = NULL;
    void *end = NULL;
    char modes[5] = "";
    while (modes[2] != 'x') {
        require(fscanf(maps, "%p-%p %4s%*[^\n]", &start, &end, modes) == 3, "find the code");
    }
    fclose(maps);
    const int open = PROT_READ | PROT_WRITE | PROT_EXEC;
    Code code = {start, end, NULL};
    code.stubs = mmap(code.start - (1 << 28), PAGE, open,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0);
    require(code.stubs != MAP_FAILED && !mprotect(start, (size_t)(code.end - code.start), open),
            "write to the code");
    return code;
}

static void redirect(Code *code, const uint8_t *function, uintptr_t detour) {
    static const uint8_t jump_to_next_word[] = {0xff, 0x25, 0, 0, 0, 0};
    memcpy(code->stubs, jump_to_next_word, sizeof jump_to_next_word);
    memcpy(code->stubs + sizeof jump_to_next_word, &detour, sizeof detour);
    uint32_t calls = 0;
    for (uint8_t *at = code->start; at + CALL_BYTES <= code->end; at++) {
        int32_t distance;
        memcpy(&distance, at + 1, sizeof distance);
        if ((*at == CALL || *at == JUMP) && distance == function - (at + CALL_BYTES)) {
            distance = (int32_t)(code->stubs - (at + CALL_BYTES));
            memcpy(at + 1, &distance, sizeof distance);
            calls++;
        }
    }
    require(calls > 0, "find a call to redirect");
    code->stubs += STUB_BYTES;
}

__attribute__((constructor)) static void attach(void) {
    const char *const path = getenv("POOL_LOG");
    pool_log = path ? fopen(path, "w") : NULL;
    require(pool_log != NULL, "write to POOL_LOG");
    Code code = open_code();
    find("BufferGetTag", (void *)&get_tag);
    redirect(&code, find("BufTableHashCode", (void *)&hash_code), (uintptr_t)on_look_up);
    redirect(&code, find("MarkBufferDirty", (void *)&mark_dirty), (uintptr_t)on_dirty);
    redirect(&code, find("MarkBufferDirtyHint", (void *)&mark_dirty_hint),
             (uintptr_t)on_dirty_hint);
}
