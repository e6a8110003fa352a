/* fio's I/O logs. Version 2 is `file action [offset bytes]`, where a `wait` action lets
 * microseconds pass; without any, the log is only an order. Version 3 puts the time in microseconds
 * first. */
#include "core/trace/format.h"

#include <string.h>
#include <strings.h>

enum { DETECTED_LINES = 100 };

typedef struct {
    TraceSource *source;
    uint32_t version;  /* 0 before the first version line */
    uint64_t unit_ns;  /* 0 until a time is met */
    uint64_t start_ns; /* of this run: fio appends to a log that exists */
    uint64_t now_ns;
} Reader;

static bool is_word(const Fields *fields, uint32_t index, const char *word) {
    return strcasecmp(fields_at(fields, index), word) == 0;
}

static bool is_version_line(const Fields *fields) {
    return is_word(fields, 0, "fio") && is_word(fields, 1, "version") &&
           is_word(fields, 3, "iolog");
}

static bool detect(const char *head) {
    Sample sample = {.rest = head, .separator = ' '};
    while (sample.line < DETECTED_LINES && sample_next(&sample)) {
        if (is_version_line(&sample.fields)) {
            return true;
        }
    }
    return false;
}

static bool start_run(Reader *reader, const Fields *fields, uint64_t line) {
    if (!is_word(fields, 2, "2") && !is_word(fields, 2, "3")) {
        return source_refuse(reader->source, line, "fio log version %.20s; give version 2 or 3",
                             fields->items[2]);
    }
    if (reader->version != 0) {
        loader_note(reader->source->loader, "another run starts, and follows the one before", line);
    }
    reader->version = is_word(fields, 2, "2") ? 2 : 3;
    reader->start_ns = reader->now_ns;
    return true;
}

static bool set_time(Reader *reader, uint64_t since_ns, const char *text, uint64_t line) {
    if (reader->unit_ns == 0) {
        reader->unit_ns = source_time_unit(reader->source, TIME_US);
    }
    uint64_t ns = 0;
    return source_time(reader->source, line, "the time", text, reader->unit_ns, &ns) &&
           (!__builtin_add_overflow(since_ns, ns, &reader->now_ns) ||
            source_refuse(reader->source, line, "the time overflows 64 bits; fix the line"));
}

static bool read_request(const Reader *reader, const Fields *fields, uint32_t first, Op op,
                         uint64_t line) {
    const TraceSource *const source = reader->source;
    const char *const file = fields->items[first];
    source->info->has_files |= strncasecmp(file, "/dev/", strlen("/dev/")) != 0;
    Parsed request = {
        .time_ns = reader->now_ns, .device = loader_file(source->loader, file, file), .op = op};
    uint64_t offset = 0;
    uint64_t bytes = 0;
    if (!source_whole(source, line, "the offset", fields_at(fields, first + 2), &offset) ||
        !source_whole(source, line, "the length", fields_at(fields, first + 3), &bytes)) {
        return false;
    }
    loader_set_bytes(source->loader, &request, offset, bytes, line);
    return loader_emit(source->loader, &request, line);
}

static bool read_action(Reader *reader, const Fields *fields, uint64_t line) {
    static const char *const ops[OP_KINDS] = {"read", "write", "trim"};
    static const char *const others[] = {"add",  "open",     "close",
                                         "sync", "datasync", "sync_file_range"};
    const uint32_t first = reader->version == 3;
    if (reader->version == 3 && !set_time(reader, reader->start_ns, fields->items[0], line)) {
        return false;
    }
    for (Op op = OP_READ; op <= OP_TRIM; op++) {
        if (is_word(fields, first + 1, ops[op])) {
            return read_request(reader, fields, first, op, line);
        }
    }
    if (reader->version == 2 && is_word(fields, 1, "wait")) {
        return set_time(reader, reader->now_ns, fields_at(fields, 2), line);
    }
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        if (is_word(fields, first + 1, others[i])) {
            loader_skip(reader->source->loader, "an add, open, close or sync of a file", line);
            return true;
        }
    }
    return source_refuse(reader->source, line,
                         "\"%.40s\" is not an action of a version %u fio log; fix the line",
                         fields_at(fields, first + 1), (unsigned)reader->version);
}

static bool read_trace(TraceSource *source) {
    Reader reader = {.source = source};
    Fields fields;
    for (uint64_t line; (line = source_next_row(source, ' ', &fields)) > 0;) {
        const bool opens = is_version_line(&fields);
        if (!opens && reader.version == 0) {
            loader_skip(source->loader, "text before a \"fio version N iolog\" line", line);
        } else if (opens ? !start_run(&reader, &fields, line)
                         : !read_action(&reader, &fields, line)) {
            return false;
        }
    }
    source->info->pacing = reader.unit_ns ? PACING_TIMED : PACING_UNTIMED;
    return true;
}

const Format format_fio = {
    .name = "fio",
    .summary = "fio's write_iolog, versions 2 and 3: time in us, file, action, byte offset, bytes",
    .detect = detect,
    .read = read_trace,
};
