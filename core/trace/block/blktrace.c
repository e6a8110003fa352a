/* blktrace's binary output (struct blk_io_trace and blk_io_trace2 of the kernel's
 * include/uapi/linux/blktrace_api.h), in either byte order. The files of the CPUs are merged by
 * time, as blkparse does. Messages count records, in that order, where other formats count lines.
 */
#include "core/heap.h"
#include "core/trace/block/events.h"
#include "core/trace/parts.h"

#include <inttypes.h>
#include <string.h>

enum { MAGIC = 0x656174, VERSION_1 = 7, VERSION_2 = 8 };
enum { BYTES_1 = 48, BYTES_2 = 64, CGROUP_BYTES = 8, REMAP_BYTES = 8, BUFFER_BYTES = 1 << 14 };

enum {
    ACTION_QUEUE = 1,
    ACTION_REQUEUE = 6,
    ACTION_ISSUE = 7,
    ACTION_COMPLETE = 8,
    ACTION_INSERT = 12,
    ACTION_REMAP = 15,
    ACTION_MASK = 0xff,
    ACTION_HAS_CGROUP = 1 << 8,
    CATEGORY_SHIFT = 16
};

enum {
    CATEGORY_WRITE = 1 << 1,
    CATEGORY_FLUSH = 1 << 2,
    CATEGORY_PASSTHROUGH = 1 << 9,
    CATEGORY_NOTIFY = 1 << 10,
    CATEGORY_DISCARD = 1 << 13,
    CATEGORY_FUA = 1 << 15,
    CATEGORY_ZONE = 0x3f << 16 /* append, reset, reset all, finish, open, close */
};

typedef struct {
    uint64_t time_ns;
    uint64_t sector;
    uint64_t bytes;
    uint64_t action;
    uint64_t device;
    unsigned char payload[CGROUP_BYTES + REMAP_BYTES]; /* its start */
} BlkRecord;

/* One CPU's file. */
typedef struct {
    Input *input;
    BlkRecord next;
    uint64_t offset;
    size_t at;
    size_t filled;
    unsigned char buffer[BUFFER_BYTES];
} Part;

static uint64_t number_at(const unsigned char *bytes, size_t size, bool big_endian) {
    uint64_t number = 0;
    for (size_t i = 0; i < size; i++) {
        number = number << 8 | bytes[big_endian ? i : size - 1 - i];
    }
    return number;
}

static bool has_magic(const unsigned char *start, bool big_endian) {
    return number_at(start, 4, big_endian) >> 8 == MAGIC;
}

/* The magic number spells "eat" or "tae", so the version must not be text. */
static bool detect(const unsigned char *start) {
    return (has_magic(start, false) && start[0] < '\t') ||
           (has_magic(start, true) && start[3] < '\t');
}

/* Passes over `wanted` bytes, copying the first `kept`. Returns how many there were. */
static size_t take(Part *part, unsigned char *bytes, size_t kept, size_t wanted) {
    size_t done = 0;
    while (done < wanted) {
        if (part->at == part->filled) {
            part->at = 0;
            if (!input_read(part->input, part->buffer, BUFFER_BYTES, &part->filled) ||
                part->filled == 0) {
                part->filled = 0;
                break;
            }
        }
        const size_t count = min_u64(wanted - done, part->filled - part->at);
        if (done < kept) {
            memcpy(bytes + done, part->buffer + part->at, min_u64(count, kept - done));
        }
        part->at += count;
        done += count;
    }
    part->offset += done;
    return done;
}

static bool refuse_record(Diag *diag, const Part *part, uint64_t offset, const char *cause) {
    return diag_bad_input(diag,
                          "%s: the record at byte %" PRIu64 " %s; record it again, or keep what "
                          "comes before with truncate -s %" PRIu64,
                          input_name(part->input), offset, cause, offset);
}

/* False at the end, or after an error. */
static bool read_record(Diag *diag, Part *part) {
    static const char cut[] = "is cut short, so the file is truncated";
    const uint64_t offset = part->offset;
    unsigned char bytes[BYTES_2] = {0};
    const size_t length = take(part, bytes, BYTES_1, BYTES_1);
    if (length == 0) {
        return false;
    }
    const bool big = has_magic(bytes, true);
    const uint64_t version = number_at(bytes, 4, big) & UINT8_MAX;
    if (length >= 4 && (!has_magic(bytes, big) || (version != VERSION_1 && version != VERSION_2))) {
        return refuse_record(diag, part, offset, "is not blktrace's, of version 7 or 8");
    }
    const bool wide = version == VERSION_2;
    const size_t rest = wide ? BYTES_2 - BYTES_1 : 0;
    if (length < BYTES_1 || take(part, bytes + BYTES_1, rest, rest) < rest) {
        return refuse_record(diag, part, offset, cut);
    }
    part->next = (BlkRecord){.time_ns = number_at(bytes + 8, 8, big),
                             .sector = number_at(bytes + 16, 8, big),
                             .bytes = number_at(bytes + 24, 4, big),
                             .action = number_at(bytes + (wide ? 32 : 28), wide ? 8 : 4, big),
                             .device = number_at(bytes + (wide ? 40 : 36), 4, big)};
    const size_t payload = number_at(bytes + (wide ? 50 : 46), 2, big);
    return take(part, part->next.payload, sizeof part->next.payload, payload) == payload ||
           refuse_record(diag, part, offset, cut);
}

static Stage stage_of(uint64_t action) {
    switch (action & ACTION_MASK) {
    case ACTION_QUEUE:
        return STAGE_QUEUED;
    case ACTION_REQUEUE:
        return STAGE_REQUEUED;
    case ACTION_ISSUE:
        return STAGE_ISSUED;
    case ACTION_COMPLETE:
        return STAGE_COMPLETED;
    case ACTION_INSERT:
        return STAGE_INSERTED;
    default:
        return STAGE_OTHER;
    }
}

static bool add_record(BlockEvents *events, const BlkRecord *record, uint64_t number) {
    const uint64_t categories = record->action >> CATEGORY_SHIFT;
    if (categories & CATEGORY_NOTIFY) {
        return true; /* a process's name, or a message */
    }
    if ((record->action & ACTION_MASK) == ACTION_REMAP) {
        const size_t at = record->action & ACTION_HAS_CGROUP ? CGROUP_BYTES : 0;
        block_events_stack(events, number_at(record->payload + at, 4, true), record->device);
    }
    const BlockEvent event = {
        .request = {.time_ns = record->time_ns,
                    .device = record->device,
                    .sector = record->sector,
                    .sectors = categories & CATEGORY_PASSTHROUGH ? 0 : record->bytes / SECTOR_BYTES,
                    .op = categories & CATEGORY_DISCARD ? OP_TRIM
                          : categories & CATEGORY_WRITE ? OP_WRITE
                                                        : OP_READ,
                    .fua = (categories & CATEGORY_FUA) != 0},
        .stage = stage_of(record->action),
        .command = categories & CATEGORY_ZONE          ? COMMAND_ZONE
                   : categories & CATEGORY_PASSTHROUGH ? COMMAND_OTHER
                                                       : COMMAND_DATA,
        .flushes = (categories & CATEGORY_FLUSH) != 0};
    return block_events_add(events, &event, number);
}

/* NULL after an error. A lone file is open already, and may be a pipe. */
static Part *open_parts(const TraceSource *source, uint32_t *count) {
    Arena *const arena = source->diag->arena;
    const char *const *const paths = trace_parts(arena, source->path);
    for (*count = 0; paths[*count];) {
        config_add_file(source->config, paths[(*count)++]);
    }
    const uint64_t missing = trace_parts_missing(paths);
    if (missing != UINT64_MAX) {
        diag_warn(source->diag,
                  "%s: the file of CPU %" PRIu64 " is not beside it, so that CPU's events are "
                  "missing, unless it was offline",
                  source->info->name, missing);
    }
    Part *const parts = ARENA_ARRAY(arena, Part, *count);
    for (uint32_t i = 0; i < *count; i++) {
        parts[i].input =
            *count == 1 ? lines_input(source->lines) : input_open(source->diag, paths[i]);
        if (!parts[i].input) {
            return NULL;
        }
    }
    return parts;
}

static bool read_trace(TraceSource *source) {
    Diag *const diag = source->diag;
    source->info->time_unit = "ns";
    uint32_t count = 0;
    BlockEvents *const events = block_events_open(source);
    Part *const parts = events ? open_parts(source, &count) : NULL;
    if (!parts) {
        return false;
    }
    Heap by_time = {.arena = diag->arena};
    for (uint32_t i = 0; i < count; i++) {
        if (read_record(diag, &parts[i])) {
            heap_push(&by_time, parts[i].next.time_ns, i);
        }
    }
    for (uint64_t number = 1; by_time.count > 0 && diag_ok(diag); number++) {
        const uint32_t i = heap_pop(&by_time).item;
        if (add_record(events, &parts[i].next, number) && read_record(diag, &parts[i])) {
            heap_push(&by_time, parts[i].next.time_ns, i);
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        input_close(parts[i].input);
    }
    arena_release(diag->arena, parts);
    return block_events_close(events);
}

const Format format_blktrace = {
    .name = "blktrace",
    .summary = "blktrace's binary files, one for each CPU: name any of them, or their stem",
    .detect_binary = detect,
    .read = read_trace,
};
