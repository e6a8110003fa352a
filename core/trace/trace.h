/* A trace, read and checked once, then replayed any number of times in constant memory. */
#ifndef CORE_TRACE_TRACE_H
#define CORE_TRACE_TRACE_H

#include "core/config.h"
#include "core/trace/record.h"

typedef struct Trace Trace;
struct Workload;

/* Options of the loader and of every reader. */
extern const OptionTable trace_options;

/* Told now and then how far a long job is. `total` is 0 when unknown. `show` may be NULL. */
typedef struct {
    void (*show)(void *context, const char *phase, uint64_t done, uint64_t total);
    void *context;
} Progress;

/* Reads all of `path` ("-" is standard input). A NULL `format` is detected from the content.
 * A trace without requests is an error. NULL after an error, which is in the config's Diag. */
Trace *trace_load(Config *config, const char *path, const char *format, Progress progress);

/* The drive that a file is loaded for, and how it is replayed there. */
typedef struct TraceTarget {
    uint64_t sectors;      /* 0 if it has no size */
    uint32_t closed_depth; /* 0 unless the replay is closed */
    uint64_t repeat;
    bool looks_ahead; /* as in Sim */
} TraceTarget;

/* trace_load(), except that a workload whose jobs wait for the drive is not drawn beforehand. Then
 * trace_workload() gives it, the info has no counts, and there are no records to read. */
Trace *trace_load_for(const TraceTarget *target, Config *config, const char *path,
                      const char *format, Progress progress);
const struct Workload *trace_workload(const Trace *trace);

/* The same records, from the first, with a place of its own in them. */
Trace *trace_cursor(const Trace *trace, Arena *arena);

TraceInfo *trace_info(Trace *trace);

/* Goes back to the first record. A loaded trace starts there. */
void trace_rewind(Trace *trace);

/* Fills up to `capacity` records, in order of arrival, and returns how many: 0 at the end, or
 * after an error. */
uint32_t trace_read(Trace *trace, Record *records, uint32_t capacity);

#endif
