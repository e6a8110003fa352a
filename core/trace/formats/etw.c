/* Event Tracing for Windows as xperf dumps it, which is how SNIA ships Microsoft's server traces.
 * A header block names each event's columns. A disk event is stamped when it completes, so its
 * arrival is TimeStamp - ElapsedTime. Events but reads, writes and flushes are left out. */
#include "core/trace/format.h"

#include <string.h>
#include <strings.h>

enum { DETECTED_LINES = 500 };

typedef enum { STAMP, ELAPSED, OFFSET, SIZE, DISK } Column;
enum { COLUMNS = DISK + 1 };

static const struct {
    const char *name;
    uint32_t usual_index; /* for a file cut from its header */
    uint32_t flush_index;
} columns[COLUMNS] = {
    {"TimeStamp", 1, 1},     {"ElapsedTime", 7, 5}, {"ByteOffset", 5, NO_INDEX},
    {"IOSize", 6, NO_INDEX}, {"DiskNum", 8, 6},
};

typedef struct {
    TraceSource *source;
    uint64_t unit_ns;
    bool in_header;
    uint32_t indices[OP_KINDS][COLUMNS];
} Reader;

static bool is_event(const Fields *fields, const char *name) {
    return strcasecmp(fields->items[0], name) == 0;
}

static bool is_disk_event(const Fields *fields) {
    return is_event(fields, "DiskRead") || is_event(fields, "DiskWrite") ||
           is_event(fields, "DiskFlush");
}

static bool detect(const char *head) {
    Sample sample = {.rest = head, .separator = fields_separator(head)};
    while (sample.line < DETECTED_LINES && sample_next(&sample)) {
        if (is_event(&sample.fields, "BeginHeader") || is_disk_event(&sample.fields)) {
            return true;
        }
    }
    return false;
}

static bool has_column(Op op, Column column) {
    return op != OP_FLUSH || columns[column].flush_index != NO_INDEX;
}

static bool learn_columns(Reader *reader, Op op, const Fields *fields, uint64_t line) {
    for (Column column = STAMP; column <= DISK; column++) {
        reader->indices[op][column] = fields_find(fields, columns[column].name);
        if (reader->indices[op][column] == NO_INDEX && has_column(op, column)) {
            return source_refuse(reader->source, line,
                                 "the header gives %s no %s column; dump the trace again with "
                                 "xperf -i, or use --format csv",
                                 fields->items[0], columns[column].name);
        }
    }
    return true;
}

static bool is_hex(const Fields *fields, uint32_t index) {
    return strncasecmp(fields_at(fields, index), "0x", strlen("0x")) == 0;
}

/* How many more fields than expected stand before the IrpPtr: the CPU of later dumps, if the header
 * is cut off, or the pieces of a process name with a comma, which xperf does not quote. IrpPtr,
 * ByteOffset and IOSize are hexadecimal, and their neighbours decimal. */
static uint32_t extra_fields(const Fields *fields, const uint32_t indices[COLUMNS]) {
    uint32_t extra = 0;
    while (is_hex(fields, indices[ELAPSED] + extra) &&
           !is_hex(fields, indices[OFFSET] - 1 + extra)) {
        extra++;
    }
    return extra;
}

/* A flush has only the IrpPtr before its ElapsedTime. */
static uint32_t extra_flush_fields(const Fields *fields, const uint32_t indices[COLUMNS]) {
    for (uint32_t extra = 0; indices[ELAPSED] > 0 && indices[ELAPSED] + extra < fields->count;
         extra++) {
        if (is_hex(fields, indices[ELAPSED] - 1 + extra)) {
            return extra;
        }
    }
    return 0;
}

static bool read_request(const Reader *reader, Op op, const Fields *fields, uint64_t line) {
    const TraceSource *const source = reader->source;
    const uint32_t *const indices = reader->indices[op];
    const uint32_t extra =
        op == OP_FLUSH ? extra_flush_fields(fields, indices) : extra_fields(fields, indices);
    uint64_t values[COLUMNS] = {0};
    for (Column column = STAMP; column <= DISK; column++) {
        if (!has_column(op, column)) {
            continue;
        }
        const char *const text = fields_at(fields, indices[column] + (column == STAMP ? 0 : extra));
        const char *const name = columns[column].name;
        if (column <= ELAPSED
                ? !source_time(source, line, name, text, reader->unit_ns, &values[column])
                : !source_whole(source, line, name, text, &values[column])) {
            return false;
        }
    }
    if (values[ELAPSED] > values[STAMP]) {
        loader_note(source->loader, "a request from before tracing began arrives at time 0", line);
        values[ELAPSED] = values[STAMP];
    }
    Parsed request = {.time_ns = values[STAMP] - values[ELAPSED], .device = values[DISK], .op = op};
    loader_set_bytes(source->loader, &request, values[OFFSET], values[SIZE], line);
    return loader_emit(source->loader, &request, line);
}

static bool read_event(Reader *reader, const Fields *fields, uint64_t line) {
    if (is_disk_event(fields)) {
        const Op op = is_event(fields, "DiskRead")    ? OP_READ
                      : is_event(fields, "DiskWrite") ? OP_WRITE
                                                      : OP_FLUSH;
        if (fields_find(fields, columns[STAMP].name) != NO_INDEX) {
            return learn_columns(reader, op, fields, line);
        }
        reader->in_header = false;
        return read_request(reader, op, fields, line);
    }
    if (is_event(fields, "BeginHeader") || is_event(fields, "EndHeader")) {
        reader->in_header = is_event(fields, "BeginHeader");
    } else if (!reader->in_header) {
        loader_skip(reader->source->loader, "not a DiskRead, DiskWrite or DiskFlush event", line);
    }
    return true;
}

static bool read_trace(TraceSource *source) {
    Reader reader = {.source = source, .unit_ns = source_time_unit(source, TIME_US)};
    for (Column column = STAMP; column <= DISK; column++) {
        reader.indices[OP_READ][column] = reader.indices[OP_WRITE][column] =
            columns[column].usual_index;
        reader.indices[OP_FLUSH][column] = columns[column].flush_index;
    }
    const char separator = fields_separator(lines_head(source->lines));
    Fields fields;
    for (uint64_t line; (line = source_next_row(source, separator, &fields)) > 0;) {
        if (!read_event(&reader, &fields, line)) {
            return false;
        }
    }
    return true;
}

const Format format_etw = {
    .name = "etw",
    .summary = "xperf's DiskRead and DiskWrite events: completion and elapsed time in us, bytes",
    .detect = detect,
    .read = read_trace,
};
