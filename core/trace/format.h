/* A trace format is one file, one Format and one row in formats.c. A reader only parses: the
 * loader checks limits, sorts by time, counts, warns and spools. */
#ifndef CORE_TRACE_FORMAT_H
#define CORE_TRACE_FORMAT_H

#include "core/config.h"
#include "core/lines.h"
#include "core/trace/fields.h"
#include "core/trace/number.h"
#include "core/trace/record.h"

typedef struct Layout Layout;
typedef struct Loader Loader;
typedef struct TraceTarget TraceTarget;
struct Workload;

/* One request, as a reader found it. */
typedef struct {
    uint64_t time_ns; /* on any epoch; see Record for PACING_THINK */
    uint64_t device;  /* the trace's own number, or what loader_file() returned */
    uint64_t sector;
    uint64_t sectors;
    uint64_t measured_ns;
    Op op;          /* a flush needs no sector or sectors */
    bool fua;       /* counts on a write alone */
    uint8_t handle; /* below the TraceInfo's `handles`, which the reader sets */
} Parsed;

/* What a reader works with. */
typedef struct {
    Config *config;
    Diag *diag;
    const char *path; /* of the file that is open */
    Lines *lines;     /* at the start of the file */
    Loader *loader;
    TraceInfo *info;           /* the reader sets pacing, time_unit, has_files and synthetic */
    bool unit_given;           /* source_time_unit() found that the user named the unit */
    bool format_given;         /* by --format */
    const char *hint;          /* from detection, for the end of a refusal; or NULL */
    bool binary;               /* what messages call lines are records */
    uint64_t tick_ns;          /* a reader sets this if the file's clock is coarse, for a warning */
    const TraceTarget *target; /* NULL if there is no drive */
    const struct Workload *workload; /* what a reader may leave for a drive, in place of requests */
} TraceSource;

typedef struct {
    const char *name;
    const char *summary; /* one line: the columns and their units */

    /* Whether a file that opens with this text is in this format. `head` is up to 64 KiB of whole
     * lines, decoded, each ending in \n. */
    bool (*detect)(const char *head);

    /* An ending of the file's name, such as ".lis", that counts as detect() does. May be NULL. */
    const char *suffix;

    /* In place of detect(), for a binary format: `start` is the first INPUT_PEEK_BYTES. The reader
     * takes its bytes from lines_input(). */
    bool (*detect_binary)(const unsigned char *start);

    /* Emits every request. False after an error. */
    bool (*read)(TraceSource *source);

    /* A format with one request a row, in fixed columns, gives this, and needs neither function. */
    const Layout *layout;
} Format;

/* In the order of the `time_unit` option. */
typedef enum { TIME_AUTO, TIME_NS, TIME_100NS, TIME_US, TIME_MS, TIME_S } TimeUnit;

/* The unit of the file's times, in ns: what `time_unit` says, else `own`. Also sets it in the
 * TraceInfo. 0 if both are TIME_AUTO. */
uint64_t source_time_unit(TraceSource *source, TimeUnit own);

/* Reports bad input as "FILE:LINE: message" and returns false. Give the cause and the remedy. */
bool source_refuse(const TraceSource *source, uint64_t line, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Splits the next line that is not blank or a comment, and returns its number. 0 at the end, or
 * after an error, which the loader will notice. */
uint64_t source_next_row(const TraceSource *source, char separator, Fields *fields);

/* Each reads a field as a number, or refuses it by the name `what`. */
bool source_whole(const TraceSource *source, uint64_t line, const char *what, const char *text,
                  uint64_t *value);
bool source_time(const TraceSource *source, uint64_t line, const char *what, const char *text,
                 uint64_t unit_ns, uint64_t *ns);

/* `line` is for messages. False after an error. */
bool loader_emit(Loader *loader, const Parsed *request, uint64_t line);

/* The same for requests on successive lines, but faster. None may be a flush, or have FUA or a
 * handle. */
bool loader_emit_rows(Loader *loader, const Parsed *requests, uint32_t count, uint64_t first_line);

/* For a reader that emits late: `done` requests or events have been read. */
void loader_show_progress(Loader *loader, uint64_t done);

/* Sets sector and sectors to cover a range of bytes. Zero bytes give zero sectors. */
void parsed_set_bytes(Parsed *request, uint64_t offset, uint64_t bytes);

/* The same, with a warning that counts the ranges that are not whole sectors. */
void loader_set_bytes(Loader *loader, Parsed *request, uint64_t offset, uint64_t bytes,
                      uint64_t line);

/* Counts a line that gives no request. One warning for each `reason` (a string literal, such as
 * "not a read or write") tells how many there were, and the first. */
void loader_skip(Loader *loader, const char *reason, uint64_t line);

/* The same for a line that is used, but not quite as written: `what` says what was done. */
void loader_note(Loader *loader, const char *what, uint64_t line);

/* The device number of a file. Files with the same `key` are one; the first `name` is kept. A file
 * becomes a stream only once a request for it is emitted. */
uint64_t loader_file(Loader *loader, const char *key, const char *name);

/* Notes that a file is at least this large. */
void loader_file_size(Loader *loader, uint64_t file, uint64_t bytes);

#endif
