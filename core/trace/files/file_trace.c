#include "core/trace/files/file_trace.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define LARGEST_REQUEST (2 * GIB)
#define LARGEST_ACCESS TIB

enum { NAMES_SHOWN_BYTES = 200 };

static const Option mapping_option = {
    .name = "mapped_share",
    .type = OPTION_SHARE,
    .fallback = "100%",
    .max = 1,
    .help = "How much of each file mapping in an strace log counts as read, from its start"};

const OptionTable mapping_options = {"strace logs", &mapping_option, 1, NULL};

static const Option process_option = {
    .name = "process",
    .type = OPTION_TEXT,
    .help = "Keep only these programs or process IDs (a,b,...) of an strace or procmon trace"};

static const OptionTable *const parts[] = {&mapping_options, NULL};

const OptionTable file_trace_options = {"File traces", &process_option, 1, parts};

bool file_trace_open(FileTrace *trace, TraceSource *source) {
    *trace = (FileTrace){.source = source, .arena = arena_child(source->diag->arena)};
    trace->passed_over = "";
    trace->last_accessed = NO_INDEX;
    source->info->has_files = true;
    source->info->pacing = PACING_UNTIMED;
    return config_read(source->config, &file_trace_options, &trace->wanted);
}

bool file_trace_close(FileTrace *trace) {
    if (!trace->matched && *trace->passed_over) {
        config_refuse(trace->source->config, process_option.name,
                      "no such process reads or writes a file in %s; some that do:%s",
                      lines_name(trace->source->lines), trace->passed_over);
    }
    arena_close(trace->arena);
    return diag_ok(trace->source->diag);
}

static bool is_named(const char *name, const char *word, size_t length) {
    return length > 0 && strncasecmp(name, word, length) == 0 &&
           (!name[length] || strcasecmp(name + length, ".exe") == 0);
}

static bool is_listed(const char *list, const char *name) {
    while (*list) {
        list += strspn(list, ", ");
        const size_t span = strcspn(list, ",");
        size_t length = span;
        while (length > 0 && list[length - 1] == ' ') {
            length--;
        }
        if (is_named(name, list, length)) {
            return true;
        }
        list += span;
    }
    return false;
}

bool file_trace_wants(FileTrace *trace, const char *name, uint64_t pid) {
    if (!trace->wanted) {
        return true;
    }
    char number[24];
    snprintf(number, sizeof number, "%" PRIu64, pid);
    if (is_listed(trace->wanted, name) || is_listed(trace->wanted, number)) {
        trace->matched = true;
        return true;
    }
    const char *const shown = *name ? name : number;
    if (strlen(trace->passed_over) < NAMES_SHOWN_BYTES && !strstr(trace->passed_over, shown)) {
        trace->passed_over = arena_format(trace->arena, "%s %s", trace->passed_over, shown);
    }
    return false;
}

uint32_t file_trace_file(FileTrace *trace, const char *key, const char *name) {
    const uint32_t file = (uint32_t)loader_file(trace->source->loader, key, name);
    ARENA_GROW(trace->arena, trace->files, file + 1);
    return file;
}

void file_trace_resize(FileTrace *trace, uint32_t file, uint64_t bytes) {
    trace->files[file].bytes = bytes;
    trace->files[file].measured = true;
    loader_file_size(trace->source->loader, file, bytes);
}

void file_trace_clock(FileTrace *trace, uint64_t time_ns, uint64_t period_ns) {
    const uint64_t now_ns = time_ns + trace->turns_ns;
    if (now_ns + period_ns / 2 < trace->now_ns) {
        trace->turns_ns += period_ns;
    } else if (trace->turns_ns >= period_ns && now_ns > trace->now_ns + period_ns - 60 * SECOND) {
        trace->turns_ns -= period_ns; /* a straggler from just before the wrap */
    }
    trace->now_ns = time_ns + trace->turns_ns;
}

bool file_trace_access(FileTrace *trace, uint32_t file, Op op, bool fua, uint64_t offset,
                       uint64_t bytes) {
    if (bytes > LARGEST_ACCESS || offset > MAX_SECTOR * SECTOR_BYTES - bytes) {
        return FILE_TRACE_REFUSE(trace,
                                 "an access of %" PRIu64 " bytes at offset %" PRIu64
                                 " is beyond any file; is the line damaged?",
                                 bytes, offset);
    }
    Parsed request = {.time_ns = trace->now_ns, .device = file, .op = op, .fua = fua};
    if (bytes > 0) {
        trace->files[file].accessed = true;
        trace->last_accessed = file;
    }
    do {
        const uint64_t piece = min_u64(bytes, LARGEST_REQUEST);
        parsed_set_bytes(&request, offset, piece);
        if (!loader_emit(trace->source->loader, &request, trace->line)) {
            return false;
        }
        offset += piece;
        bytes -= piece;
    } while (bytes > 0);
    return true;
}

bool file_trace_flush(FileTrace *trace, uint32_t file) {
    const uint32_t owner =
        file != NO_INDEX && trace->files[file].accessed ? file : trace->last_accessed;
    const Parsed flush = {.time_ns = trace->now_ns, .device = owner, .op = OP_FLUSH};
    return owner == NO_INDEX || loader_emit(trace->source->loader, &flush, trace->line);
}
