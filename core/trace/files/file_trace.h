/* What the readers of file-level traces share: the process filter, file sizes and the clock. */
#ifndef CORE_TRACE_FILES_FILE_TRACE_H
#define CORE_TRACE_FILES_FILE_TRACE_H

#include "core/trace/date.h"
#include "core/trace/format.h"

extern const OptionTable file_trace_options;

/* One of its parts, which fills a double. */
extern const OptionTable mapping_options;

typedef struct {
    uint64_t bytes; /* its size just now, as far as the trace shows */
    bool measured;  /* the trace gave a size, so `bytes` is more than a lower bound */
    bool accessed;
} TracedFile;

typedef struct {
    TraceSource *source;
    Arena *arena;
    const char *wanted;      /* the `process` option, or NULL */
    const char *passed_over; /* some names that it did not match */
    bool matched;
    TracedFile *files;      /* by the loader's number */
    uint32_t last_accessed; /* NO_INDEX before the first access */
    uint64_t line;
    uint64_t now_ns;
    uint64_t turns_ns; /* what a clock that wraps has lost */
} FileTrace;

/* False after an error. */
bool file_trace_open(FileTrace *trace, TraceSource *source);

/* Ends the reading. False after an error, such as a process filter that matched nothing. */
bool file_trace_close(FileTrace *trace);

/* Reports bad input at the current line and returns false. */
#define FILE_TRACE_REFUSE(trace, ...) source_refuse((trace)->source, (trace)->line, __VA_ARGS__)

/* Whether the filter keeps the accesses of this process. `name` may be empty. */
bool file_trace_wants(FileTrace *trace, const char *name, uint64_t pid);

/* An index into `files`. Paths with the same `key` are one file. */
uint32_t file_trace_file(FileTrace *trace, const char *key, const char *name);

void file_trace_resize(FileTrace *trace, uint32_t file, uint64_t bytes);

/* Sets now_ns from a clock that starts again every `period_ns`. */
void file_trace_clock(FileTrace *trace, uint64_t time_ns, uint64_t period_ns);

/* Emits an access at now_ns. False after an error. */
bool file_trace_access(FileTrace *trace, uint32_t file, Op op, bool fua, uint64_t offset,
                       uint64_t bytes);

/* Emits a flush at now_ns. It is the whole drive's, so that of a folder, or of NO_INDEX, goes with
 * the file accessed last. Before any access there is nothing to flush. False after an error. */
bool file_trace_flush(FileTrace *trace, uint32_t file);

#endif
