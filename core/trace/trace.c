#include "core/trace/trace.h"

#include "core/trace/detect.h"
#include "core/trace/formats/table.h"
#include "core/trace/loader.h"
#include "core/trace/parts.h"

struct Trace {
    TraceInfo info;
    const struct Workload *workload;
    Spool *spool;
    SpoolReader reader;
};

static Spool *read_requests(TraceSource *source, const char *format_name, Progress progress) {
    const Format *const format = format_choose(source, format_name);
    if (!format) {
        return NULL;
    }
    source->info->format = format->name;
    source->loader = loader_open(source, progress);
    if (!source->loader) {
        return NULL;
    }
    const bool read = format->read ? format->read(source) : table_read(source, format->layout);
    return read && diag_ok(source->diag) && !source->workload ? loader_close(source->loader) : NULL;
}

Trace *trace_load_for(const TraceTarget *target, Config *config, const char *path,
                      const char *format, Progress progress) {
    Diag *const diag = config_diag(config);
    path = trace_first_part(diag->arena, path);
    Lines *const lines = lines_open(diag, path);
    if (!lines) {
        return NULL;
    }
    Trace *const trace = ARENA_NEW(diag->arena, Trace);
    trace->info.name = lines_name(lines);
    TraceSource source = {.config = config,
                          .diag = diag,
                          .path = path,
                          .lines = lines,
                          .info = &trace->info,
                          .target = target};
    trace->spool = read_requests(&source, format, progress);
    lines_close(lines);
    trace->workload = source.workload;
    if (!trace->spool) {
        return trace->workload && diag_ok(diag) ? trace : NULL;
    }
    trace_rewind(trace);
    return trace;
}

Trace *trace_load(Config *config, const char *path, const char *format, Progress progress) {
    return trace_load_for(NULL, config, path, format, progress);
}

const struct Workload *trace_workload(const Trace *trace) {
    return trace->workload;
}

Trace *trace_cursor(const Trace *trace, Arena *arena) {
    Trace *const cursor = ARENA_NEW(arena, Trace);
    cursor->info = trace->info;
    cursor->spool = trace->spool;
    trace_rewind(cursor);
    return cursor;
}

TraceInfo *trace_info(Trace *trace) {
    return &trace->info;
}

void trace_rewind(Trace *trace) {
    spool_reader_start(&trace->reader, trace->spool, 0, spool_mark(trace->spool));
}

uint32_t trace_read(Trace *trace, Record *records, uint32_t capacity) {
    return spool_read(&trace->reader, records, capacity);
}
