#include "core/trace/parts.h"

#include "core/heap.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char mark[] = ".blktrace.";

/* The CPU of "3", "3.gz" and the like. False for any other ending, such as "3.txt". */
static bool parse_ending(const char *ending, uint64_t *cpu) {
    static const char *const packings[] = {"", ".gz", ".xz", ".zst", ".bz2"};
    const size_t digits = strspn(ending, "0123456789");
    for (size_t i = 0; i < COUNT_OF(packings) && digits > 0 && digits < 10; i++) {
        if (strcmp(ending + digits, packings[i]) == 0) {
            *cpu = strtoull(ending, NULL, 10);
            return true;
        }
    }
    return false;
}

/* "sda.blktrace.", given a name that may stand for such files; else NULL. */
static const char *prefix_of(Arena *arena, const char *path, const char *name) {
    uint64_t cpu = 0;
    for (const char *at = name; (at = strstr(at, mark)) != NULL; at++) {
        if (parse_ending(at + strlen(mark), &cpu)) {
            return access(path, F_OK) == 0
                       ? arena_text(arena, name, (size_t)(at - name) + strlen(mark))
                       : NULL;
        }
    }
    if (access(path, F_OK) == 0 || strcmp(path, "-") == 0) {
        return NULL;
    }
    const char *const dotted = arena_format(arena, "%s.", name);
    const size_t length = strlen(dotted);
    const bool marked = length > strlen(mark) && strcmp(dotted + length - strlen(mark), mark) == 0;
    return marked ? dotted : arena_format(arena, "%s%s", name, mark);
}

static void close_folder(void *context) {
    closedir(context);
}

/* Enters the files' names in `by_cpu`. Of sda.blktrace.0 and sda.blktrace.0.gz, the first sorts
 * first. */
static const char **list_files(Arena *scratch, const char *folder, const char *prefix,
                               Heap *by_cpu) {
    const char **names = NULL;
    DIR *const listing = opendir(*folder ? folder : ".");
    if (!listing) {
        return NULL;
    }
    arena_defer(scratch, close_folder, listing);
    for (const struct dirent *entry; (entry = readdir(listing)) != NULL;) {
        uint64_t cpu = 0;
        if (strncmp(entry->d_name, prefix, strlen(prefix)) == 0 &&
            parse_ending(entry->d_name + strlen(prefix), &cpu)) {
            const size_t length = strlen(entry->d_name);
            ARENA_GROW(scratch, names, by_cpu->count + 1);
            names[by_cpu->count] = arena_text(scratch, entry->d_name, length);
            heap_push(by_cpu, cpu << 32 | length << 8 | (unsigned char)entry->d_name[length - 2],
                      by_cpu->count);
        }
    }
    return names;
}

const char *const *trace_parts(Arena *arena, const char *path) {
    Arena *const scratch = arena_child(arena);
    const char *const slash = strrchr(path, '/');
    const char *const name = slash ? slash + 1 : path;
    const char *const folder = arena_text(scratch, path, (size_t)(name - path));
    const char *const prefix = prefix_of(scratch, path, name);
    Heap by_cpu = {.arena = scratch};
    const char **const names = prefix ? list_files(scratch, folder, prefix, &by_cpu) : NULL;
    const char **const parts = ARENA_ARRAY(arena, const char *, by_cpu.count + 2);
    parts[0] = path;
    uint64_t last_cpu = UINT64_MAX;
    for (uint32_t count = 0; names && by_cpu.count > 0;) {
        const HeapEntry next = heap_pop(&by_cpu);
        if (next.key >> 32 != last_cpu) {
            parts[count++] = arena_format(arena, "%s%s", folder, names[next.item]);
        }
        last_cpu = next.key >> 32;
    }
    arena_close(scratch);
    return parts;
}

static bool has_content(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && (status.st_size > 0 || !S_ISREG(status.st_mode));
}

const char *trace_first_part(Arena *arena, const char *path) {
    if (has_content(path)) {
        return path;
    }
    const char *const *const parts = trace_parts(arena, path);
    for (size_t i = 0; parts[i]; i++) {
        if (has_content(parts[i])) {
            return parts[i];
        }
    }
    return parts[0];
}

uint64_t trace_parts_missing(const char *const *parts) {
    for (uint64_t expected = 0; parts[expected]; expected++) {
        uint64_t cpu = expected;
        for (const char *at = parts[expected]; (at = strstr(at, mark)) != NULL; at++) {
            parse_ending(at + strlen(mark), &cpu);
        }
        if (cpu != expected) {
            return expected;
        }
    }
    return UINT64_MAX;
}
