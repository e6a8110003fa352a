/* What each system call does to files and descriptors. */
#ifndef CORE_TRACE_FILES_STRACE_CALLS_H
#define CORE_TRACE_FILES_STRACE_CALLS_H

#include "core/trace/files/file_trace.h"
#include "core/trace/files/strace_process.h"
#include "core/trace/files/strace_syntax.h"

typedef struct {
    FileTrace trace;
    double mapped_share;
    bool shows_closes; /* the log was not filtered to leave them out */
} StraceLog;

typedef struct Syscall Syscall;

/* NULL for a call that has no bearing on files. */
const Syscall *syscall_named(const char *name, size_t length);

/* Carries out a call that succeeded with `result`. False after an error. */
bool syscall_apply(const Syscall *syscall, StraceLog *log, Process *process, StraceCall *text,
                   uint64_t result);

#endif
