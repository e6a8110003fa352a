/* What every format needs done with its requests: limits, counts, streams and the spool. */
#include "core/trace/loader.h"

#include "core/index_map.h"
#include "core/lexicon.h"
#include "core/trace/clock.h"
#include "core/trace/sort.h"

#include <inttypes.h>
#include <string.h>

enum { REQUESTS_PER_PROGRESS = 1 << 16 };

/* Lines that get one warning between them. */
typedef struct {
    const char *text;
    bool skipped;
    uint64_t count;
    uint64_t first_line;
} Tally;

typedef struct {
    const char *name;
    uint64_t sectors;
} File;

struct Loader {
    TraceSource *source;
    TraceInfo *info;
    Arena *arena;
    Progress progress;
    TraceClock clock;
    Spool *spool;
    uint64_t shown; /* requests, when progress was last shown */
    IndexMap stream_of_device;
    uint32_t stream; /* of the last request */
    Lexicon file_keys;
    File *files;
    Tally *tallies;
    uint32_t tally_count;
};

void parsed_set_bytes(Parsed *request, uint64_t offset, uint64_t bytes) {
    const uint64_t odd_bytes = offset % SECTOR_BYTES + bytes % SECTOR_BYTES;
    request->sector = offset / SECTOR_BYTES;
    request->sectors = bytes ? bytes / SECTOR_BYTES + divide_up(odd_bytes, SECTOR_BYTES) : 0;
}

Loader *loader_open(TraceSource *source, Progress progress) {
    Arena *const arena = source->diag->arena;
    Loader *const loader = ARENA_NEW(arena, Loader);
    loader->source = source;
    loader->info = source->info;
    loader->arena = arena;
    loader->progress = progress;
    loader->spool = spool_new(source->diag);
    index_map_init(&loader->stream_of_device, arena);
    lexicon_init(&loader->file_keys, arena, false);
    return trace_clock_open(&loader->clock, source) ? loader : NULL;
}

static void tally(Loader *loader, const char *text, bool skipped, uint64_t line) {
    for (uint32_t i = 0; i < loader->tally_count; i++) {
        if (loader->tallies[i].text == text || strcmp(loader->tallies[i].text, text) == 0) {
            loader->tallies[i].count++;
            loader->tallies[i].first_line = min_u64(loader->tallies[i].first_line, line);
            return;
        }
    }
    ARENA_GROW(loader->arena, loader->tallies, loader->tally_count + 1);
    loader->tallies[loader->tally_count++] = (Tally){text, skipped, 1, line};
}

void loader_skip(Loader *loader, const char *reason, uint64_t line) {
    loader->info->skipped_lines++;
    tally(loader, reason, true, line);
}

void loader_note(Loader *loader, const char *what, uint64_t line) {
    tally(loader, what, false, line);
}

uint64_t loader_file(Loader *loader, const char *key, const char *name) {
    const uint32_t known = loader->file_keys.count;
    const uint32_t file = lexicon_intern(&loader->file_keys, key);
    if (file == known) {
        ARENA_GROW(loader->arena, loader->files, known + 1);
        loader->files[file].name = arena_text(loader->arena, name, strlen(name));
    }
    return file;
}

void loader_file_size(Loader *loader, uint64_t file, uint64_t bytes) {
    if (file < loader->file_keys.count) {
        const uint64_t sectors = min_u64(divide_up(bytes, SECTOR_BYTES), MAX_SECTOR);
        loader->files[file].sectors = max_u64(loader->files[file].sectors, sectors);
    }
}

static bool switch_stream(Loader *loader, uint64_t device, uint64_t line) {
    TraceInfo *const info = loader->info;
    loader->stream = index_map_intern(&loader->stream_of_device, device);
    if (loader->stream < info->stream_count) {
        return true;
    }
    if (info->stream_count == MAX_STREAMS) {
        return source_refuse(loader->source, line,
                             "more than the limit of %d devices or files; are the columns those "
                             "of the %s format?",
                             MAX_STREAMS, info->format);
    }
    ARENA_GROW(loader->arena, info->streams, info->stream_count + 1);
    info->streams[info->stream_count++] = (Stream){.id = device};
    return true;
}

void loader_show_progress(Loader *loader, uint64_t done) {
    const Progress progress = loader->progress;
    if (progress.show && done >= loader->shown + REQUESTS_PER_PROGRESS) {
        const Input *const input = lines_input(loader->source->lines);
        const bool sized =
            input_size(input) > 0 && !loader->info->synthetic && !loader->source->binary;
        progress.show(progress.context, "reading", sized ? input_offset(input) : done,
                      sized ? input_size(input) : 0);
        loader->shown = done;
    }
}

static void show_progress(Loader *loader) {
    loader_show_progress(loader, trace_request_count(loader->info));
}

/* A request of no size is skipped; one beyond the limits is an error. */
static bool turn_away(Loader *loader, const Parsed *request, uint64_t line) {
    if (request->sectors == 0) {
        loader_skip(loader, "a request of zero size", line);
        return true;
    }
    if (request->sectors > MAX_REQUEST_SECTORS) {
        return source_refuse(loader->source, line,
                             "a request of %" PRIu64 " sectors is larger than the limit of 4 GiB; "
                             "are the columns and units those of the %s format?",
                             request->sectors, loader->info->format);
    }
    return source_refuse(loader->source, line,
                         "the request at sector %" PRIu64 " reaches past the limit of 8 EiB; are "
                         "the columns and units those of the %s format?",
                         request->sector, loader->info->format);
}

/* Counts a request of `stream`, the current one, and packs it. */
static INLINE void keep(const Loader *loader, Stream *stream, SpoolCursor *cursor, Record record,
                        uint64_t line) {
    loader->info->requests[record.op]++;
    loader->info->sectors[record.op] += record.sectors;
    stream->requests++;
    if (record.sector + record.sectors > stream->end_sector) {
        stream->end_sector = record.sector + record.sectors;
        stream->end_line = line;
    }
    record_pack(cursor, record);
}

static inline Record record_of(const Parsed *request, uint64_t time_ns, uint32_t stream, bool fua) {
    return (Record){time_ns,
                    request->sector,
                    request->measured_ns,
                    (uint32_t)request->sectors,
                    stream,
                    request->op,
                    fua,
                    request->handle};
}

static bool admit(Loader *loader, const Parsed *request, uint64_t line) {
    TraceInfo *const info = loader->info;
    const bool same_stream = info->streams && info->streams[loader->stream].id == request->device;
    const bool timed = info->pacing == PACING_TIMED;
    if ((!same_stream && !switch_stream(loader, request->device, line)) ||
        (timed && !trace_clock_tick(&loader->clock, request->time_ns, line))) {
        return false;
    }
    if (info->pacing == PACING_THINK && !trace_clock_pause(&loader->clock, request, line)) {
        return false;
    }
    if (request->sectors > info->largest_sectors) {
        info->largest_sectors = (uint32_t)request->sectors;
        info->largest_line = line;
    }
    const uint64_t time_ns = timed ? loader->clock.now_ns : request->time_ns;
    SpoolCursor cursor = spool_begin(loader->spool);
    keep(loader, &info->streams[loader->stream], &cursor,
         record_of(request, time_ns, loader->stream, request->fua), line);
    show_progress(loader);
    return spool_end(loader->spool, cursor);
}

bool loader_emit(Loader *loader, const Parsed *request, uint64_t line) {
    Parsed plain = *request;
    plain.fua &= request->op == OP_WRITE;
    if (request->op == OP_FLUSH) {
        plain.sector = plain.sectors = 0;
    } else if (request->sectors - 1 >= MAX_REQUEST_SECTORS ||
               request->sector > MAX_SECTOR - request->sectors) {
        return turn_away(loader, request, line);
    }
    return admit(loader, &plain, line);
}

/* loader_emit() for as long as requests are unremarkable: in order, on the same device, within the
 * limits and no larger than any before. Returns how many it took; an error is left in the Diag. */
OUT_OF_LINE static uint32_t emit_unremarkable(Loader *loader, const Parsed *requests,
                                              uint32_t count, uint64_t first_line) {
    const TraceInfo *const info = loader->info;
    if (!info->streams || info->pacing != PACING_TIMED || !trace_clock_is_steady(&loader->clock)) {
        return 0;
    }
    /* Copies, which the compiler can keep in registers while bytes are stored. */
    const uint32_t index = loader->stream;
    const uint32_t largest = info->largest_sectors;
    Stream stream = info->streams[index];
    SpoolCursor cursor = spool_begin(loader->spool); /* its time is the clock's */
    count = min_u32(count, SPOOL_BATCH);
    uint32_t taken = 0;
    for (const Parsed *request = requests; taken < count; request++, taken++) {
        if (request->device != stream.id ||
            !trace_clock_follows(cursor.time_ns, request->time_ns) ||
            request->sectors - 1 >= largest || request->sector >= MAX_SECTOR / 2) {
            break;
        }
        keep(loader, &stream, &cursor, record_of(request, request->time_ns, index, false),
             first_line + taken);
    }
    info->streams[index] = stream;
    trace_clock_set(&loader->clock, cursor.time_ns);
    spool_end(loader->spool, cursor);
    return taken;
}

bool loader_emit_rows(Loader *loader, const Parsed *requests, uint32_t count, uint64_t first_line) {
    for (uint32_t i = 0; i < count; i++) {
        i += emit_unremarkable(loader, requests + i, count - i, first_line + i);
        if (!diag_ok(loader->source->diag) ||
            (i < count && !loader_emit(loader, &requests[i], first_line + i))) {
            return false;
        }
    }
    show_progress(loader);
    return true;
}

void loader_set_bytes(Loader *loader, Parsed *request, uint64_t offset, uint64_t bytes,
                      uint64_t line) {
    if ((offset | bytes) % SECTOR_BYTES != 0 && bytes > 0) {
        loader_note(loader, "a range of bytes was widened to whole 512-byte sectors", line);
    }
    parsed_set_bytes(request, offset, bytes);
}

static void name_streams(Loader *loader) {
    for (uint32_t i = 0; i < loader->info->stream_count; i++) {
        Stream *const stream = &loader->info->streams[i];
        if (stream->id < loader->file_keys.count) {
            stream->name = loader->files[stream->id].name;
            stream->end_sector = max_u64(stream->end_sector, loader->files[stream->id].sectors);
            stream->id = i; /* files that saw no request leave no gaps */
        }
    }
}

static void warn_of_tallies(const Loader *loader) {
    for (uint32_t i = 0; i < loader->tally_count; i++) {
        const Tally *const entry = &loader->tallies[i];
        diag_warn(loader->source->diag, "%s:%" PRIu64 ": %s%" PRIu64 " %s%s: %s",
                  loader->info->name, entry->first_line, entry->skipped ? "skipped " : "on ",
                  entry->count, loader->source->binary ? "record" : "line",
                  entry->count == 1 ? "" : "s, this being the first", entry->text);
    }
}

Spool *loader_close(Loader *loader) {
    const TraceSource *const source = loader->source;
    warn_of_tallies(loader);
    if (loader->info->stream_count == 0) {
        source_refuse(source, 1, "no requests found, reading the file as %s; check it, or --format",
                      loader->info->format);
        return NULL;
    }
    if (loader->info->requests[OP_FLUSH] == trace_request_count(loader->info)) {
        source_refuse(source, 1,
                      "only flushes found, reading the file as %s; check it, or --format",
                      loader->info->format);
        return NULL;
    }
    name_streams(loader);
    trace_clock_close(&loader->clock);
    return loader->info->reordered ? spool_sort(source->diag, loader->spool) : loader->spool;
}
