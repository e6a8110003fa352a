#include "core/trace/files/strace_call.h"

#include "core/trace/files/strace_paths.h"

#include <string.h>

enum { STANDARD_STREAMS = 3 };

bool call_has(const Call *call, int argument, const char *word) {
    return argument != NONE && strstr(call->arguments[argument], word);
}

uint64_t call_number(const Call *call, int argument) {
    uint64_t value = 0;
    if (!strace_number(call->arguments[argument], &value)) {
        FILE_TRACE_REFUSE(call->trace,
                          "argument %d of %s is \"%.40s\", not a number; is the line damaged?",
                          argument + 1, call->syscall->name, call->arguments[argument]);
    }
    return value;
}

uint32_t call_file_at(const Call *call, const char *path) {
    return path_is_stored(path) ? file_trace_file(call->trace, path, path) : NO_INDEX;
}

/* For a descriptor that was opened in full view and not closed since, a new path is a rename. */
static bool still_holds(const Call *call, const OpenFile *open, const char *shown) {
    return strcmp(open->path, shown) == 0 ||
           (open->opened_in_log && call->log->shows_closes && *shown == '/');
}

Descriptor *call_descriptor_in(const Call *call, uint64_t number, char *text) {
    Descriptor *const known = process_descriptor(call->process, number);
    const char *const shown = strace_annotation(text);
    if (!shown || (known && still_holds(call, known->open, shown))) {
        return known;
    }
    return process_open(call->process, number, shown,
                        *shown == '/' ? call_file_at(call, shown) : NO_INDEX);
}

Descriptor *call_descriptor(const Call *call, int argument) {
    return call_descriptor_in(call, call_number(call, argument), call->arguments[argument]);
}

void call_skip(const Call *call, const char *reason) {
    loader_skip(call->trace->source->loader, reason, call->trace->line);
}

OpenFile *call_file_in(const Call *call, uint64_t number, char *text, bool at_offset) {
    const Descriptor *const descriptor = call_descriptor_in(call, number, text);
    if (!descriptor && number >= STANDARD_STREAMS) {
        call_skip(call,
                  "on a descriptor whose opening is not in the log (record with strace -f -y)");
    }
    if (descriptor && descriptor->open->file == NO_INDEX && at_offset &&
        path_may_be_stored(descriptor->open->path)) {
        call_skip(call, "on a device that the log does not show to be a block device (record with "
                        "strace -y)");
    }
    return descriptor && descriptor->open->file != NO_INDEX ? descriptor->open : NULL;
}

const char *call_directory(const Call *call, int argument) {
    if (argument != NONE && strace_number(call->arguments[argument], &(uint64_t){0})) {
        const Descriptor *const descriptor = call_descriptor(call, argument);
        return descriptor ? descriptor->open->path : NULL;
    }
    const char *const shown =
        argument == NONE ? NULL : strace_annotation(call->arguments[argument]);
    if (shown) {
        process_set_directory(call->process, shown);
    }
    return call->process->directory;
}

bool call_path(const Call *call, int argument, char path[LONGEST_PATH]) {
    const char *const name = strace_string(call->arguments[argument]);
    if (!name) {
        return false;
    }
    const char *directory = call_directory(call, argument - 1);
    directory = *name == '/' || !directory ? "" : directory;
    const size_t start = strlen(directory) + (*directory != '\0');
    if (start + strlen(name) >= LONGEST_PATH) {
        return false;
    }
    memset(path, '/', start);
    memcpy(path, directory, start - (start > 0));
    memcpy(path + start, name, strlen(name) + 1);
    strace_tidy_path(path);
    return true;
}

static bool is_wanted(const Call *call) {
    return diag_ok(call->trace->source->diag) &&
           file_trace_wants(call->trace, call->process->name, call->process->pid);
}

bool flags_ask_for_sync(const char *flags) {
    return strstr(flags, "RWF_DSYNC") || strstr(flags, "RWF_SYNC");
}

void call_emit(const Call *call, const OpenFile *open, Op op, bool sync, uint64_t offset,
               uint64_t bytes) {
    const bool fua = open->synchronous || sync;
    if (bytes > 0 && is_wanted(call)) {
        file_trace_access(call->trace, open->file, op, fua, offset, bytes);
    }
}

void call_emit_flush(const Call *call, const Descriptor *descriptor) {
    if (is_wanted(call)) {
        file_trace_flush(call->trace, descriptor ? descriptor->open->file : NO_INDEX);
    }
}
