/* One system call, for its handler: what its arguments stand for, and the requests that it makes.
 */
#ifndef CORE_TRACE_FILES_STRACE_CALL_H
#define CORE_TRACE_FILES_STRACE_CALL_H

#include "core/trace/files/strace_calls.h"

typedef struct {
    const Syscall *syscall;
    StraceLog *log;
    FileTrace *trace;
    Process *process;
    char **arguments;
    char *result_text;
    uint64_t result;
} Call;

/* `first` and `second` are argument numbers, whose meaning each handler gives. */
struct Syscall {
    const char *name;
    void (*apply)(Call *call);
    int first;
    int second;
};

enum { NONE = -1, LONGEST_PATH = 8192 };

bool call_has(const Call *call, int argument, const char *word);

uint64_t call_number(const Call *call, int argument);

uint32_t call_file_at(const Call *call, const char *path);

/* NULL if neither the calls so far nor -y tell what it is. Each argument can be asked once. */
Descriptor *call_descriptor_in(const Call *call, uint64_t number, char *text);

Descriptor *call_descriptor(const Call *call, int argument);

void call_skip(const Call *call, const char *reason);

/* NULL unless it is a file. Only what has addresses is accessed `at_offset`. */
OpenFile *call_file_in(const Call *call, uint64_t number, char *text, bool at_offset);

const char *call_directory(const Call *call, int argument);

/* The path that an argument names; the one before it, if any, is the directory to start from. */
bool call_path(const Call *call, int argument, char path[LONGEST_PATH]);

bool flags_ask_for_sync(const char *flags);

void call_emit(const Call *call, const OpenFile *open, Op op, bool sync, uint64_t offset,
               uint64_t bytes);

void call_emit_flush(const Call *call, const Descriptor *descriptor);

#endif
