/* The kernel's bookkeeping that an strace log leaves implicit: descriptors and their offsets. */
#ifndef CORE_TRACE_FILES_STRACE_PROCESS_H
#define CORE_TRACE_FILES_STRACE_PROCESS_H

#include "core/arena.h"

enum { PROCESS_NAME_BYTES = 256 };

/* What one open() made. Duplicated and inherited descriptors share it, and so its offset. */
typedef struct {
    uint32_t users;
    uint32_t file; /* NO_INDEX for a pipe, socket or character device */
    uint64_t offset;
    bool append;
    bool synchronous; /* O_SYNC or O_DSYNC, which makes each write one with FUA */
    bool opened_in_log;
    char path[];
} OpenFile;

typedef struct {
    uint64_t number;
    OpenFile *open;
    bool close_on_exec;
} Descriptor;

typedef struct {
    uint32_t file;
    uint64_t start;
    uint64_t bytes;
} Mapping;

/* Shared by the threads of one process. */
typedef struct {
    Arena *arena;
    uint32_t users;
    uint64_t pid;
    char name[PROCESS_NAME_BYTES];
    char *directory;         /* NULL while unknown */
    Descriptor *descriptors; /* in order of number */
    uint32_t count;
    Mapping last_mapping;
} Process;

/* A copy of `parent`, as fork() makes, or an empty process if that is NULL. It has one user. */
Process *process_new(Arena *arena, const Process *parent, uint64_t pid);

/* Frees it with its last user. */
void process_leave(Process *process);

void process_set_directory(Process *process, const char *path);
void process_exec(Process *process, const char *path);

/* NULL if it is not open. The pointer holds until the next change. */
Descriptor *process_descriptor(const Process *process, uint64_t number);

/* These close whatever had the number. */
Descriptor *process_open(Process *process, uint64_t number, const char *path, uint32_t file);
Descriptor *process_share(Process *process, uint64_t number, OpenFile *open);

/* Closes the range, or only marks it to be closed by the next exec. */
void process_close(Process *process, uint64_t first, uint64_t last, bool on_exec);

#endif
