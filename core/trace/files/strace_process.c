#include "core/trace/files/strace_process.h"

#include <stdio.h>
#include <string.h>

static void release(Process *process, OpenFile *open) {
    if (--open->users == 0) {
        arena_release(process->arena, open);
    }
}

Process *process_new(Arena *arena, const Process *parent, uint64_t pid) {
    Process *const process = ARENA_NEW(arena, Process);
    *process = (Process){.arena = arena, .users = 1, .pid = pid};
    if (!parent) {
        return process;
    }
    memcpy(process->name, parent->name, sizeof process->name);
    if (parent->directory) {
        process_set_directory(process, parent->directory);
    }
    for (uint32_t i = 0; i < parent->count; i++) {
        const Descriptor *const inherited = &parent->descriptors[i];
        *process_share(process, inherited->number, inherited->open) = *inherited;
    }
    return process;
}

void process_leave(Process *process) {
    if (--process->users == 0) {
        process_close(process, 0, UINT64_MAX, false);
        arena_release(process->arena, process->descriptors);
        arena_release(process->arena, process->directory);
        arena_release(process->arena, process);
    }
}

void process_set_directory(Process *process, const char *path) {
    if (!process->directory || strcmp(process->directory, path) != 0) {
        char *const old = process->directory;
        process->directory = arena_text(process->arena, path, strlen(path));
        arena_release(process->arena, old);
    }
}

void process_exec(Process *process, const char *path) {
    const char *const slash = strrchr(path, '/');
    snprintf(process->name, sizeof process->name, "%s", slash ? slash + 1 : path);
    process->last_mapping = (Mapping){0};
    uint32_t kept = 0;
    for (uint32_t i = 0; i < process->count; i++) {
        if (process->descriptors[i].close_on_exec) {
            release(process, process->descriptors[i].open);
        } else {
            process->descriptors[kept++] = process->descriptors[i];
        }
    }
    process->count = kept;
}

/* Of the first descriptor that is not below `number`. */
static uint32_t position(const Process *process, uint64_t number) {
    uint32_t low = 0;
    for (uint32_t high = process->count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (process->descriptors[middle].number < number) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

Descriptor *process_descriptor(const Process *process, uint64_t number) {
    const uint32_t at = position(process, number);
    const bool found = at < process->count && process->descriptors[at].number == number;
    return found ? &process->descriptors[at] : NULL;
}

Descriptor *process_share(Process *process, uint64_t number, OpenFile *open) {
    open->users++;
    process_close(process, number, number, false);
    const uint32_t at = position(process, number);
    ARENA_GROW(process->arena, process->descriptors, process->count + 1);
    Descriptor *const descriptor = &process->descriptors[at];
    memmove(descriptor + 1, descriptor, (process->count++ - at) * sizeof *descriptor);
    *descriptor = (Descriptor){.number = number, .open = open};
    return descriptor;
}

Descriptor *process_open(Process *process, uint64_t number, const char *path, uint32_t file) {
    const size_t size = strlen(path) + 1;
    OpenFile *const open = arena_alloc(process->arena, 1, sizeof *open + size);
    open->file = file;
    memcpy(open->path, path, size);
    return process_share(process, number, open);
}

void process_close(Process *process, uint64_t first, uint64_t last, bool on_exec) {
    const uint32_t start = position(process, first);
    uint32_t end = start;
    for (; end < process->count && process->descriptors[end].number <= last; end++) {
        process->descriptors[end].close_on_exec = true;
        if (!on_exec) {
            release(process, process->descriptors[end].open);
        }
    }
    if (!on_exec && end > start) {
        memmove(&process->descriptors[start], &process->descriptors[end],
                (process->count - end) * sizeof(Descriptor));
        process->count -= end - start;
    }
}
