/* CSV exports of Sysinternals Process Monitor. The header names the columns, which the user chose.
 * Every read or write that succeeded is an access, whether a program or the pager asked for it. */
#include "core/trace/fields.h"
#include "core/trace/files/file_trace.h"
#include "core/trace/files/procmon_text.h"

#include <string.h>
#include <strings.h>

/* The clocks come last, the best first. */
typedef enum {
    COLUMN_OPERATION,
    COLUMN_PATH,
    COLUMN_DETAIL,
    COLUMN_RESULT,
    COLUMN_PROCESS,
    COLUMN_PID,
    COLUMN_RELATIVE_TIME,
    COLUMN_TIME_OF_DAY,
    COLUMN_COMPLETION_TIME,
    COLUMN_DATE_AND_TIME,
    COLUMN_KINDS
} Column;

static const char *const column_names[COLUMN_KINDS] = {
    "Operation", "Path",          "Detail",      "Result",          "Process Name",
    "PID",       "Relative Time", "Time of Day", "Completion Time", "Date & Time"};

enum { LINES_BEFORE_HEADER = 8 };

typedef struct {
    char separator;
    uint32_t at[COLUMN_KINDS]; /* NO_INDEX if absent */
} Header;

typedef struct {
    FileTrace trace;
    Header header;
    Column clock; /* COLUMN_KINDS if there is none */
    char *text;   /* of the current row */
    Fields row;
} Reader;

/* A spreadsheet may have saved the file with another separator. */
static bool parse_header(const char *line, Header *header) {
    for (const char *separator = ",;\t"; *separator; separator++) {
        Sample sample = {.separator = *separator};
        memcpy(sample.text, line, min_u64(strcspn(line, "\n"), SAMPLE_BYTES - 1));
        fields_split(sample.text, *separator, &sample.fields);
        uint32_t known = 0;
        for (Column column = 0; column < COLUMN_KINDS; column++) {
            header->at[column] = fields_find(&sample.fields, column_names[column]);
            known += header->at[column] != NO_INDEX;
        }
        if (known >= 3 && header->at[COLUMN_PATH] != NO_INDEX) {
            header->separator = *separator;
            return true;
        }
    }
    return false;
}

static bool detect(const char *head) {
    for (int i = 0; *head && i <= LINES_BEFORE_HEADER; i++) {
        const size_t length = strcspn(head, "\n");
        if (parse_header(head, &(Header){0})) {
            return true;
        }
        head += length + (head[length] != '\0');
    }
    return false;
}

static bool has_column(const Reader *reader, Column column) {
    return reader->header.at[column] != NO_INDEX;
}

static bool check_columns(Reader *reader) {
    TraceSource *const source = reader->trace.source;
    for (Column column = COLUMN_OPERATION; column <= COLUMN_DETAIL; column++) {
        if (!has_column(reader, column)) {
            return FILE_TRACE_REFUSE(&reader->trace,
                                     "there is no %s column; tick it under Options > Select "
                                     "Columns in Process Monitor and save again",
                                     column_names[column]);
        }
    }
    if (reader->trace.wanted && !has_column(reader, COLUMN_PROCESS) &&
        !has_column(reader, COLUMN_PID)) {
        return config_refuse(source->config, "process",
                             "%s has no Process Name or PID column; save it again with one",
                             lines_name(source->lines));
    }
    if (!has_column(reader, COLUMN_RESULT)) {
        diag_warn(source->diag, "%s: there is no Result column, so failed accesses count too",
                  lines_name(source->lines));
    }
    reader->clock = COLUMN_RELATIVE_TIME;
    while (reader->clock < COLUMN_KINDS && !has_column(reader, reader->clock)) {
        reader->clock++;
    }
    if (reader->clock < COLUMN_KINDS) {
        source->info->pacing = PACING_TIMED;
        source->info->time_unit = "s";
    }
    return true;
}

static bool read_header(Reader *reader) {
    Line line;
    for (int i = 0; i <= LINES_BEFORE_HEADER && lines_next(reader->trace.source->lines, &line);
         i++) {
        if (parse_header(line.text, &reader->header)) {
            reader->trace.line = line.number;
            return check_columns(reader);
        }
    }
    reader->trace.line = 1;
    return FILE_TRACE_REFUSE(&reader->trace, "no header names the columns Operation, Path and "
                                             "Detail; save from Process Monitor as CSV");
}

/* Whether a quoted field goes on past this line. A lone quote at the end always closes the row, so
 * that a stray one within a field cannot swallow the rows that follow. */
static bool leaves_quote_open(const Line *line, bool open) {
    size_t at_end = 0;
    for (const char *at = line->text; *at; at++) {
        open ^= *at == '"';
        at_end = *at == '"' ? at_end + 1 : 0;
    }
    const bool opens_field =
        at_end < line->length && strchr(",;\t", line->text[line->length - at_end - 1]);
    return open && (at_end % 2 == 0 || opens_field);
}

/* False at the end, or after an error. */
static bool next_row(Reader *reader) {
    size_t used = 0;
    for (Line line; used < MAX_LINE_BYTES && lines_next(reader->trace.source->lines, &line);) {
        if (used == 0) {
            reader->trace.line = line.number;
        }
        ARENA_GROW(reader->trace.arena, reader->text, used + line.length + 1);
        memcpy(reader->text + used, line.text, line.length + 1);
        if (!leaves_quote_open(&line, used > 0)) {
            fields_split(reader->text, reader->header.separator, &reader->row);
            return true;
        }
        used += line.length;
        reader->text[used++] = '\n';
    }
    return used > 0 &&
           FILE_TRACE_REFUSE(&reader->trace, "a quote is never closed; is the file cut short?");
}

/* Empty if the export or the row lacks the column. */
static const char *field(const Reader *reader, Column column) {
    return fields_at(&reader->row, reader->header.at[column]);
}

static const char *detail(const Reader *reader, const char *label) {
    const char *const at = strstr(field(reader, COLUMN_DETAIL), label);
    return at ? at + strlen(label) : "";
}

static uint32_t file_of_row(Reader *reader) {
    const char *const path = field(reader, COLUMN_PATH);
    char *const key = arena_text(reader->trace.arena, path, strlen(path));
    procmon_fold_case(key);
    const bool stored =
        *key && !strstr(key, "\\device\\namedpipe") && !strstr(key, "\\\\.\\pipe\\");
    const uint32_t file = stored ? file_trace_file(&reader->trace, key, path) : NO_INDEX;
    arena_release(reader->trace.arena, key);
    return file;
}

static bool keep_time(Reader *reader) {
    uint64_t time_ns = 0;
    uint64_t period_ns = 0;
    if (reader->clock == COLUMN_KINDS) {
        return true;
    }
    if (!procmon_clock(field(reader, reader->clock), &time_ns, &period_ns)) {
        return FILE_TRACE_REFUSE(&reader->trace,
                                 "%s is \"%.40s\", not hours, minutes and seconds; use the file as "
                                 "Process Monitor saved it, since spreadsheets shorten times",
                                 column_names[reader->clock], field(reader, reader->clock));
    }
    file_trace_clock(&reader->trace, time_ns, period_ns);
    return true;
}

static bool is_wanted(Reader *reader) {
    uint64_t pid = 0;
    procmon_number(field(reader, COLUMN_PID), &pid);
    return file_trace_wants(&reader->trace, field(reader, COLUMN_PROCESS), pid);
}

static bool read_access(Reader *reader, Op op) {
    FileTrace *const trace = &reader->trace;
    const uint32_t file = file_of_row(reader);
    if (file == NO_INDEX) {
        loader_skip(trace->source->loader, "a read or write of no file", trace->line);
        return true;
    }
    const char *const where = detail(reader, "Offset: ");
    const bool appends = strncmp(where, "-1,", 3) == 0;
    uint64_t offset = trace->files[file].bytes;
    uint64_t bytes = 0;
    if ((!appends && !procmon_number(where, &offset)) ||
        !procmon_number(detail(reader, "Length: "), &bytes)) {
        return FILE_TRACE_REFUSE(trace,
                                 "Detail is \"%.60s\"; a read or write needs Offset: N, Length: N",
                                 field(reader, COLUMN_DETAIL));
    }
    trace->files[file].bytes = max_u64(trace->files[file].bytes, offset + bytes);
    const bool fua = strstr(field(reader, COLUMN_DETAIL), "Write Through") != NULL;
    return !is_wanted(reader) ||
           (keep_time(reader) && file_trace_access(trace, file, op, fua, offset, bytes));
}

static bool is_flush(const char *operation) {
    return strcasecmp(operation, "FlushBuffersFile") == 0 ||
           strcasecmp(operation, "IRP_MJ_FLUSH_BUFFERS") == 0;
}

/* The names in capitals are those of Filter > Enable Advanced Output. */
static bool is_access(const char *operation, Op *op) {
    static const char *const names[] = {"ReadFile",     "WriteFile",   "IRP_MJ_READ",
                                        "IRP_MJ_WRITE", "FASTIO_READ", "FASTIO_WRITE"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcasecmp(operation, names[i]) == 0) {
            *op = i % 2 ? OP_WRITE : OP_READ;
            return true;
        }
    }
    return false;
}

static bool read_row(Reader *reader) {
    if (reader->row.count > 0 && !*field(reader, COLUMN_OPERATION)) {
        loader_skip(reader->trace.source->loader, "a row without an operation", reader->trace.line);
        return true;
    }
    if (has_column(reader, COLUMN_RESULT) &&
        strcasecmp(field(reader, COLUMN_RESULT), "SUCCESS") != 0) {
        return true;
    }
    Op op = OP_READ;
    if (is_access(field(reader, COLUMN_OPERATION), &op)) {
        return read_access(reader, op);
    }
    if (is_flush(field(reader, COLUMN_OPERATION))) {
        return !is_wanted(reader) ||
               (keep_time(reader) && file_trace_flush(&reader->trace, file_of_row(reader)));
    }
    uint64_t bytes = 0;
    const uint32_t file =
        procmon_number(detail(reader, "EndOfFile: "), &bytes) ? file_of_row(reader) : NO_INDEX;
    if (file != NO_INDEX) {
        file_trace_resize(&reader->trace, file, bytes);
    }
    return true;
}

static bool read_export(TraceSource *source) {
    Reader reader = {0};
    if (file_trace_open(&reader.trace, source) && read_header(&reader)) {
        while (next_row(&reader) && read_row(&reader)) {
        }
    }
    return file_trace_close(&reader.trace);
}

const Format format_procmon = {
    .name = "procmon",
    .summary = "a CSV export of Process Monitor, with at least Operation, Path and Detail",
    .detect = detect,
    .read = read_export,
};
