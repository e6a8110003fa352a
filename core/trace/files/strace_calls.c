#include "core/trace/files/strace_calls.h"

#include "core/trace/files/strace_aio.h"
#include "core/trace/files/strace_call.h"

#include <stdlib.h>
#include <string.h>

/* Mappings of a file of unknown size: no library is as large as the first, and databases such as
 * LMDB reserve the second or more for a file that may be tiny. */
#define LARGE_MAPPING (16 * MIB)
#define RESERVATION GIB

/* first: the path. second: the flags, which creat() lacks. */
static void on_open(Call *call) {
    const int flags = call->syscall->second;
    if (flags != NONE && !call_has(call, flags, "O_")) {
        FILE_TRACE_REFUSE(call->trace, "the flags of %s have no names; record without -X raw",
                          call->syscall->name);
        return;
    }
    char named[LONGEST_PATH];
    const bool has_name = call_path(call, call->syscall->first, named);
    const char *const shown = strace_annotation(call->result_text);
    if (!shown && !has_name) {
        process_close(call->process, call->result, call->result, false);
        return;
    }
    const char *const path = shown ? shown : named;
    const uint32_t file = shown && *shown != '/' ? NO_INDEX : call_file_at(call, path);
    Descriptor *const descriptor = process_open(call->process, call->result, path, file);
    descriptor->close_on_exec = call_has(call, flags, "O_CLOEXEC");
    descriptor->open->append = call_has(call, flags, "O_APPEND");
    descriptor->open->synchronous =
        call_has(call, flags, "O_SYNC") || call_has(call, flags, "O_DSYNC");
    descriptor->open->opened_in_log = true;
    if (file != NO_INDEX &&
        (flags == NONE || call_has(call, flags, "O_TRUNC") || call_has(call, flags, "O_EXCL"))) {
        call->trace->files[file].bytes = 0;
        call->trace->files[file].measured = !starts_with(path, "/dev/");
    }
}

/* A descriptor that is no file. first: an array of two, in place of the result. */
static void on_channel(Call *call) {
    if (call->syscall->first == NONE) {
        process_open(call->process, call->result, "", NO_INDEX);
        return;
    }
    const char *const pair = call->arguments[call->syscall->first];
    uint64_t number = 0;
    if (strace_field(pair, "[", &number)) {
        process_open(call->process, number, "", NO_INDEX);
    }
    if (strace_field(pair, ", ", &number)) {
        process_open(call->process, number, "", NO_INDEX);
    }
}

/* first: the last of the range. second: the flags. */
static void on_close(Call *call) {
    uint64_t last = UINT64_MAX; /* shown as ~0U */
    strace_number(call->arguments[call->syscall->first], &last);
    process_close(call->process, call_number(call, 0), last,
                  call_has(call, call->syscall->second, "CLOEXEC"));
    call->log->shows_closes = true;
}

/* first: the flags. */
static void on_dup(Call *call) {
    const Descriptor *const old = call_descriptor(call, 0);
    if (!old) {
        process_close(call->process, call->result, call->result, false);
    } else if (old->number != call->result) {
        process_share(call->process, call->result, old->open)->close_on_exec =
            call_has(call, call->syscall->first, "CLOEXEC");
    }
}

static void on_fcntl(Call *call) {
    if (call_has(call, 1, "F_DUPFD")) {
        on_dup(call);
        return;
    }
    Descriptor *const descriptor = call_descriptor(call, 0);
    if (descriptor && call_has(call, 1, "F_SETFD")) {
        descriptor->close_on_exec = call_has(call, 2, "FD_CLOEXEC");
    } else if (descriptor && call_has(call, 1, "F_SETFL")) {
        descriptor->open->append = call_has(call, 2, "O_APPEND");
    }
}

/* first: the whence. second: where the new offset is, if it is not the result. */
static void on_seek(Call *call) {
    const Descriptor *const descriptor = call_descriptor(call, 0);
    if (!descriptor || descriptor->open->file == NO_INDEX) {
        return;
    }
    OpenFile *const open = descriptor->open;
    open->offset = call->result;
    if (call->syscall->second != NONE) {
        strace_field(call->arguments[call->syscall->second], "[", &open->offset);
    }
    const char *const distance = call->arguments[1];
    uint64_t back = 0;
    if (call_has(call, call->syscall->first, "SEEK_END") &&
        (*distance == '-' ? strace_number(distance + 1, &back) : strcmp(distance, "0") == 0)) {
        file_trace_resize(call->trace, open->file, open->offset + back);
    }
}

static OpenFile *file_for_access(const Call *call, int argument, bool at_offset) {
    return call_file_in(call, call_number(call, argument), call->arguments[argument], at_offset);
}

/* Such a read has found the end of the file. The last argument of readv() counts pieces. */
static bool is_short_read(const Call *call) {
    const char *const name = call->syscall->name;
    uint64_t asked = 0;
    return strstr(name, "read") && !strchr(name, 'v') &&
           strace_number(call->arguments[2], &asked) && call->result < asked;
}

/* An offset is a number, or a pointer to one in brackets. Without one (-1, NULL) the descriptor's
 * own is used and advanced. */
static void transfer(const Call *call, Op op, int descriptor_argument, int offset_argument) {
    const char *const given = offset_argument == NONE ? "NULL" : call->arguments[offset_argument];
    const bool follows = strcmp(given, "NULL") == 0 || strcmp(given, "-1") == 0;
    OpenFile *const open = file_for_access(call, descriptor_argument, !follows);
    if (!open) {
        return;
    }
    uint64_t offset = open->offset;
    if (!follows && !strace_field(given, "[", &offset)) {
        offset = call_number(call, offset_argument);
    }
    TracedFile *const file = &call->trace->files[open->file];
    if (op == OP_WRITE && (open->append || call_has(call, 4, "RWF_APPEND"))) {
        offset = file->bytes;
    }
    if (follows) {
        open->offset = offset + call->result;
    }
    if (call->result > 0) {
        file->bytes = max_u64(file->bytes, offset + call->result);
    }
    file->measured |= (!follows || open->opened_in_log) && is_short_read(call) &&
                      offset + call->result == file->bytes;
    call_emit(call, open, op, flags_ask_for_sync(call->arguments[4]), offset, call->result);
}

/* first: the offset. */
static void on_read(Call *call) {
    transfer(call, OP_READ, 0, call->syscall->first);
}

static void on_write(Call *call) {
    transfer(call, OP_WRITE, 0, call->syscall->first);
}

static void on_sendfile(Call *call) {
    transfer(call, OP_READ, 1, 2);
    transfer(call, OP_WRITE, 0, NONE);
}

static void on_copy(Call *call) {
    transfer(call, OP_READ, 0, 1);
    transfer(call, OP_WRITE, 2, 3);
}

/* How much of the mapping the file holds. */
static uint64_t mapped_bytes(const Call *call, const TracedFile *file, uint64_t offset,
                             uint64_t length) {
    const uint64_t shown = min_u64(length, file->bytes - min_u64(offset, file->bytes));
    if (!file->measured && length > shown && length >= LARGE_MAPPING) {
        loader_note(call->trace->source->loader,
                    length >= RESERVATION
                        ? "a huge mapping of a file of unknown size counts only as far as the log "
                          "shows the file to reach"
                        : "a large mapping of a file of unknown size counts whole, which may be "
                          "more than the file holds; mapped_share scales it",
                    call->trace->line);
    }
    if (file->measured && shown >= RESERVATION) {
        loader_note(call->trace->source->loader,
                    "a mapping of 1 GiB or more counts as read whole, though its file may be "
                    "sparse; mapped_share scales it",
                    call->trace->line);
    }
    return file->measured || length >= RESERVATION ? shown : length;
}

/* The dynamic linker maps a whole library, then its segments again on top: that counts once. */
static void on_map(Call *call) {
    if (call_has(call, 3, "MAP_ANON") || *call->arguments[4] == '-' ||
        call_has(call, 2, "PROT_NONE")) {
        return;
    }
    const OpenFile *const open = file_for_access(call, 4, false);
    Mapping *const last = &call->process->last_mapping;
    if (!open || (call_has(call, 3, "MAP_FIXED") && last->file == open->file &&
                  call->result - last->start < last->bytes)) {
        return;
    }
    *last = (Mapping){open->file, call->result, call_number(call, 1)};
    const TracedFile *const file = &call->trace->files[open->file];
    const uint64_t offset = call_number(call, 5);
    const double bytes = (double)min_u64(mapped_bytes(call, file, offset, last->bytes), INT64_MAX);
    call_emit(call, open, OP_READ, false, offset, (uint64_t)(bytes * call->log->mapped_share));
}

/* first: the path, which is missing or empty when a descriptor is meant. second: the answer. */
static void on_stat(Call *call) {
    if (call->result != 0) {
        return; /* trapped by a seccomp sandbox, as browsers have: the answer is junk */
    }
    const int name = call->syscall->first;
    const int answer = call->syscall->second;
    uint64_t bytes = 0;
    const bool regular = call_has(call, answer, "S_IFREG");
    const bool sized = regular && strace_field(call->arguments[answer], "_size=", &bytes);
    uint32_t file = NO_INDEX;
    char path[LONGEST_PATH];
    if (name != NONE && starts_with(call->arguments[name], "\"") &&
        !starts_with(call->arguments[name], "\"\"")) {
        file = sized && call_path(call, name, path) ? call_file_at(call, path) : NO_INDEX;
    } else if (strace_number(call->arguments[0], &(uint64_t){0})) {
        const Descriptor *const descriptor = call_descriptor(call, 0);
        if (descriptor && !regular && call_has(call, answer, "S_IF")) {
            const char *const device = descriptor->open->path;
            descriptor->open->file = call_has(call, answer, "S_IFBLK") && *device
                                         ? file_trace_file(call->trace, device, device)
                                         : NO_INDEX;
        }
        file = descriptor ? descriptor->open->file : NO_INDEX;
    }
    if (sized && file != NO_INDEX) {
        file_trace_resize(call->trace, file, bytes);
    }
}

static void on_truncate(Call *call) {
    const Descriptor *const descriptor = call_descriptor(call, 0);
    if (descriptor && descriptor->open->file != NO_INDEX) {
        file_trace_resize(call->trace, descriptor->open->file, call_number(call, 1));
    }
}

static void on_allocate(Call *call) {
    const Descriptor *const descriptor = call_descriptor(call, 0);
    if (descriptor && descriptor->open->file != NO_INDEX && !call_has(call, 1, "FALLOC_FL_")) {
        TracedFile *const file = &call->trace->files[descriptor->open->file];
        file->bytes = max_u64(file->bytes, call_number(call, 2) + call_number(call, 3));
    }
}

/* first: the descriptor. */
static void on_sync(Call *call) {
    call_emit_flush(call, call->syscall->first == NONE ? NULL : call_descriptor(call, 0));
}

static void on_chdir(Call *call) {
    char path[LONGEST_PATH];
    if (call_path(call, 0, path)) {
        process_set_directory(call->process, path);
    }
}

static void on_fchdir(Call *call) {
    const char *const path = call_directory(call, 0);
    process_set_directory(call->process, path ? path : "");
}

/* first: the path. */
static void on_exec(Call *call) {
    const char *const path = strace_string(call->arguments[call->syscall->first]);
    process_exec(call->process, path ? path : "");
}

static void on_ring(Call *call) {
    call_skip(call, "asynchronous I/O through io_uring, whose requests strace cannot see");
}

/* In strcmp() order. */
static const Syscall syscalls[] = {
    {"_llseek", on_seek, 3, 2},
    {"accept", on_channel, NONE, NONE},
    {"accept4", on_channel, NONE, NONE},
    {"chdir", on_chdir, NONE, NONE},
    {"close", on_close, 0, NONE},
    {"close_range", on_close, 1, 2},
    {"copy_file_range", on_copy, NONE, NONE},
    {"creat", on_open, 0, NONE},
    {"dup", on_dup, NONE, NONE},
    {"dup2", on_dup, NONE, NONE},
    {"dup3", on_dup, 2, NONE},
    {"eventfd", on_channel, NONE, NONE},
    {"eventfd2", on_channel, NONE, NONE},
    {"execve", on_exec, 0, NONE},
    {"execveat", on_exec, 1, NONE},
    {"fallocate", on_allocate, NONE, NONE},
    {"fchdir", on_fchdir, NONE, NONE},
    {"fcntl", on_fcntl, 1, NONE},
    {"fcntl64", on_fcntl, 1, NONE},
    {"fdatasync", on_sync, 0, NONE},
    {"fstat", on_stat, NONE, 1},
    {"fstat64", on_stat, NONE, 1},
    {"fstatat64", on_stat, 1, 2},
    {"fsync", on_sync, 0, NONE},
    {"ftruncate", on_truncate, NONE, NONE},
    {"ftruncate64", on_truncate, NONE, NONE},
    {"inotify_init", on_channel, NONE, NONE},
    {"inotify_init1", on_channel, NONE, NONE},
    {"io_submit", strace_aio_submit, NONE, NONE},
    {"io_uring_enter", on_ring, NONE, NONE},
    {"lseek", on_seek, 2, NONE},
    {"lstat", on_stat, 0, 1},
    {"lstat64", on_stat, 0, 1},
    {"memfd_create", on_channel, NONE, NONE},
    {"mmap", on_map, NONE, NONE},
    {"mmap2", on_map, NONE, NONE},
    {"newfstatat", on_stat, 1, 2},
    {"open", on_open, 0, 1},
    {"openat", on_open, 1, 2},
    {"openat2", on_open, 1, 2},
    {"pipe", on_channel, 0, NONE},
    {"pipe2", on_channel, 0, NONE},
    {"pread", on_read, 3, NONE},
    {"pread64", on_read, 3, NONE},
    {"preadv", on_read, 3, NONE},
    {"preadv2", on_read, 3, NONE},
    {"pwrite", on_write, 3, NONE},
    {"pwrite64", on_write, 3, NONE},
    {"pwritev", on_write, 3, NONE},
    {"pwritev2", on_write, 3, NONE},
    {"read", on_read, NONE, NONE},
    {"readv", on_read, NONE, NONE},
    {"sendfile", on_sendfile, NONE, NONE},
    {"sendfile64", on_sendfile, NONE, NONE},
    {"signalfd", on_channel, NONE, NONE},
    {"signalfd4", on_channel, NONE, NONE},
    {"socket", on_channel, NONE, NONE},
    {"socketpair", on_channel, 3, NONE},
    {"splice", on_copy, NONE, NONE},
    {"stat", on_stat, 0, 1},
    {"stat64", on_stat, 0, 1},
    {"statx", on_stat, 1, 4},
    {"sync", on_sync, NONE, NONE},
    {"syncfs", on_sync, NONE, NONE},
    {"timerfd_create", on_channel, NONE, NONE},
    {"write", on_write, NONE, NONE},
    {"writev", on_write, NONE, NONE},
};

static int compare_names(const void *name, const void *syscall) {
    return strcmp(name, ((const Syscall *)syscall)->name);
}

const Syscall *syscall_named(const char *name, size_t length) {
    char key[24] = {0};
    memcpy(key, name, min_u64(length, sizeof key - 1));
    return bsearch(key, syscalls, COUNT_OF(syscalls), sizeof *syscalls, compare_names);
}

bool syscall_apply(const Syscall *syscall, StraceLog *log, Process *process, StraceCall *text,
                   uint64_t result) {
    syscall->apply(
        &(Call){syscall, log, &log->trace, process, text->arguments, text->result, result});
    return diag_ok(log->trace.source->diag);
}
