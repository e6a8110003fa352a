#include "core/trace/block/events.h"

#include "core/trace/block/requeues.h"
#include "core/trace/loader.h"

#include <inttypes.h>
#include <string.h>

enum { STAGE_BITS = 3, DEEPEST_STACK = 16, BATCH = 64 };

typedef struct {
    uint64_t number;
    Stage stage;    /* the best that a read, write or trim showed; STAGE_OTHER before the first */
    uint32_t lower; /* the device that it passes requests on to, or NO_INDEX */
    bool counted_below;
    bool completes_flushes; /* with an F, so that its empty writes add nothing */
    uint64_t passed_over;   /* events of other stages; the warning names the stage, so it waits */
    uint64_t passed_over_line;
} BlockDevice;

struct BlockEvents {
    TraceSource *source;
    Stage blkparse_action;
    Spool *held; /* stream: an index into `devices`; measured_ns: line, stage, flush */
    IndexMap index_of_device;
    BlockDevice *devices;
    Requeues *requeues;
    uint64_t count;
    uint64_t first_before_ns; /* events before this time are emitted ahead of the rest */
};

static const Option options[] = {
    {OPTION(BlockEvents, blkparse_action, OPTION_CHOICE, "auto"), .choices = "auto|D|Q|C",
     .help = "Which of Linux's block events are the requests: issued, queued or completed; auto is "
             "the first that each device shows"},
};

const OptionTable block_event_options = {"Block events", options, COUNT_OF(options), NULL};

static const struct {
    const char *letters;
    const char *name;
    const char *others; /* why they are skipped */
} stages[STAGE_OTHER] = {
    [STAGE_ISSUED] = {"Dd", "D (issue)", "not a D (issue) event; blkparse_action chooses another"},
    [STAGE_QUEUED] = {"Qq", "Q (queue)", "not a Q (queue) event; blkparse_action chooses another"},
    [STAGE_COMPLETED] = {"Cc", "C (completion)",
                         "not a C (completion) event; blkparse_action chooses another"},
    [STAGE_STARTED] = {"", "block_io_start", "not a block_io_start event"},
    [STAGE_INSERTED] = {"Ii", "I (insert)", "not an I (insert) event"},
    [STAGE_REQUEUED] = {"Rr", NULL, NULL},
};

Stage stage_of_action(const char *action) {
    for (Stage stage = STAGE_ISSUED; stage < STAGE_OTHER && action[0] && !action[1]; stage++) {
        if (strchr(stages[stage].letters, *action)) {
            return stage;
        }
    }
    return STAGE_OTHER;
}

/* An F before the op is a flush, and one after it FUA. */
void block_event_set_flags(BlockEvent *event, const char *rwbs) {
    event->flushes = *rwbs == 'F' || *rwbs == 'f';
    rwbs += event->flushes;
    event->command = *rwbs == 'Z' || *rwbs == 'z' ? COMMAND_ZONE
                     : strpbrk(rwbs, "RrWwDd")    ? COMMAND_DATA
                                                  : COMMAND_OTHER;
    event->request.op = strpbrk(rwbs, "Dd") ? OP_TRIM : strpbrk(rwbs, "Ww") ? OP_WRITE : OP_READ;
    event->request.fua = strpbrk(rwbs, "Ff") != NULL;
}

bool block_device_parse(const char *text, uint64_t *device) {
    uint64_t parts[2] = {0, 0};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const char *const start = text;
        for (; is_digit(*text) && parts[i] >> MINOR_BITS == 0; text++) {
            parts[i] = parts[i] * 10 + (uint64_t)(*text - '0');
        }
        if (text == start || parts[i] >> MINOR_BITS != 0 || *text++ != (i == 0 ? ',' : '\0')) {
            return false;
        }
    }
    *device = parts[0] << MINOR_BITS | parts[1];
    return true;
}

static bool moves_data(const BlockEvent *event) {
    return event->command == COMMAND_DATA && event->request.sectors > 0;
}

/* The kernel clears the F before it completes a request to flush, which leaves an empty write. */
static bool ends_flush(const BlockEvent *event) {
    return event->stage == STAGE_COMPLETED && event->command == COMMAND_DATA && !event->flushes &&
           event->request.op == OP_WRITE && event->request.sectors == 0;
}

/* NULL if the event is a request or a flush. */
static const char *why_no_request(const BlockEvent *event) {
    if (event->command == COMMAND_ZONE) {
        return "a zone command (append, reset, open, close or finish); zone commands are not "
               "simulated";
    }
    if (moves_data(event) || event->flushes || ends_flush(event)) {
        return NULL;
    }
    return event->request.sectors > 0
               ? "a command that is no read, write, discard or flush, such as write zeroes"
               : "an event without a range of sectors, such as a SCSI command";
}

bool block_event_emit(Loader *loader, const BlockEvent *event, uint64_t line) {
    const char *const reason = why_no_request(event);
    if (reason) {
        loader_skip(loader, reason, line);
        return true;
    }
    Parsed flush = event->request;
    flush.op = OP_FLUSH;
    return (!event->flushes || loader_emit(loader, &flush, line)) &&
           (!moves_data(event) || loader_emit(loader, &event->request, line));
}

BlockEvents *block_events_open(TraceSource *source) {
    Arena *const arena = source->diag->arena;
    BlockEvents *const events = ARENA_NEW(arena, BlockEvents);
    events->source = source;
    events->held = spool_new(source->diag);
    events->requeues = requeues_new(arena);
    index_map_init(&events->index_of_device, arena);
    source->info->kernel_devices = true;
    return config_read(source->config, &block_event_options, events) ? events : NULL;
}

static uint32_t device_index(BlockEvents *events, uint64_t number) {
    const uint32_t known = events->index_of_device.count;
    const uint32_t index = index_map_intern(&events->index_of_device, number);
    if (index == known) {
        ARENA_GROW(events->source->diag->arena, events->devices, known + 1);
        events->devices[index] =
            (BlockDevice){.number = number, .stage = STAGE_OTHER, .lower = NO_INDEX};
    }
    return index;
}

void block_events_stack(BlockEvents *events, uint64_t upper, uint64_t lower) {
    if (upper != lower) {
        const uint32_t below = device_index(events, lower);
        const uint32_t above = device_index(events, upper);
        events->devices[above].lower = below;
    }
}

void block_events_put_first(BlockEvents *events, uint64_t before_ns) {
    events->first_before_ns = before_ns;
}

static Stage stage_taken(const BlockEvents *events, const BlockDevice *device) {
    return events->blkparse_action != STAGE_AUTO ? events->blkparse_action
           : device->stage == STAGE_OTHER        ? STAGE_ISSUED
                                                 : device->stage;
}

static bool may_be_taken(const BlockEvents *events, const BlockDevice *device, Stage stage) {
    return events->blkparse_action != STAGE_AUTO ? stage == events->blkparse_action
                                                 : stage != STAGE_OTHER && stage <= device->stage;
}

static bool hold(BlockEvents *events, const BlockEvent *event, uint32_t device, uint64_t line) {
    const Parsed *const request = &event->request;
    const Record record = {.time_ns = request->time_ns,
                           .sector = request->sector,
                           .measured_ns = (line << STAGE_BITS | event->stage) << 1 | event->flushes,
                           .sectors = moves_data(event) ? (uint32_t)request->sectors : 0,
                           .stream = device,
                           .op = request->op,
                           .fua = request->fua};
    return spool_append(events->held, &record, 1);
}

bool block_events_add(BlockEvents *events, const BlockEvent *event, uint64_t line) {
    Loader *const loader = events->source->loader;
    loader_show_progress(loader, ++events->count);
    if (event->request.sectors > UINT32_MAX) {
        return source_refuse(events->source, line,
                             "the size, %" PRIu64 " sectors, is more than the kernel can count; "
                             "is the event damaged?",
                             event->request.sectors);
    }
    const uint32_t index = device_index(events, event->request.device);
    BlockDevice *const device = &events->devices[index];
    if (moves_data(event) && event->stage < STAGE_REQUEUED && event->stage < device->stage) {
        device->stage = event->stage;
    }
    const char *reason = event->stage == STAGE_OTHER ? NULL : why_no_request(event);
    device->completes_flushes |= event->stage == STAGE_COMPLETED && event->flushes;
    if (!reason && event->stage != STAGE_OTHER && !ends_flush(event) &&
        requeues_repeats(events->requeues, event)) {
        reason = "a requeue, or the second issue that follows it";
    }
    if (reason) {
        loader_skip(loader, reason, line);
        return true;
    }
    if (may_be_taken(events, device, event->stage)) {
        return hold(events, event, index, line);
    }
    device->passed_over_line = device->passed_over++ == 0 ? line : device->passed_over_line;
    return true;
}

static bool is_counted_below(const BlockEvents *events, const BlockDevice *device) {
    for (uint32_t depth = 0; depth < DEEPEST_STACK && device->lower != NO_INDEX; depth++) {
        device = &events->devices[device->lower];
        if (device->stage == STAGE_ISSUED) {
            return true;
        }
    }
    return false;
}

/* A volume on top of a drive just queues requests, but a multipath device issues them too. */
static void settle_devices(BlockEvents *events) {
    const BlockDevice *lesser = NULL;
    bool any_issues = false;
    for (uint32_t i = 0; i < events->index_of_device.count; i++) {
        BlockDevice *const device = &events->devices[i];
        any_issues |= device->stage == STAGE_ISSUED;
        device->counted_below = is_counted_below(events, device);
        if (device->stage != STAGE_ISSUED && device->stage != STAGE_OTHER) {
            lesser = lesser || device->counted_below ? lesser : device;
        }
    }
    if (lesser && any_issues) {
        diag_warn(events->source->diag,
                  "%s: device %" PRIu64 ",%" PRIu64 " has no D (issue) events, so its %s events "
                  "are taken; if it is a volume on another of the trace's devices, its requests "
                  "count twice, and --set devices=MAJOR,MINOR keeps one",
                  events->source->info->name, device_major(lesser->number),
                  device_minor(lesser->number), stages[lesser->stage].name);
    }
}

static bool release(const BlockEvents *events, const Record *record) {
    Loader *const loader = events->source->loader;
    const BlockDevice *const device = &events->devices[record->stream];
    const uint64_t line = record->measured_ns >> (STAGE_BITS + 1);
    BlockEvent event = {.request = {.time_ns = record->time_ns,
                                    .device = device->number,
                                    .sector = record->sector,
                                    .sectors = record->sectors,
                                    .op = record->op,
                                    .fua = record->fua},
                        .stage = (Stage)(record->measured_ns >> 1 & ((1U << STAGE_BITS) - 1)),
                        .command = COMMAND_DATA,
                        .flushes = record->measured_ns & 1};
    const Stage taken = stage_taken(events, device);
    if (event.stage == taken && ends_flush(&event) && device->completes_flushes) {
        loader_skip(loader, "the end of a flush that has an event of its own", line);
        return true;
    }
    event.flushes |= ends_flush(&event);
    if (event.stage == taken && !device->counted_below) {
        return block_event_emit(loader, &event, line);
    }
    loader_skip(loader,
                event.stage != taken ? stages[taken].others
                                     : "a volume's request, which counts on the drive beneath it; "
                                       "blkparse_action=Q takes every device's",
                line);
    return true;
}

static void release_held(const BlockEvents *events, bool early) {
    Diag *const diag = events->source->diag;
    SpoolReader *const reader = ARENA_NEW(diag->arena, SpoolReader);
    spool_reader_start(reader, events->held, 0, spool_mark(events->held));
    Record records[BATCH];
    for (uint32_t count; diag_ok(diag) && (count = spool_read(reader, records, BATCH)) > 0;) {
        for (uint32_t i = 0; i < count && diag_ok(diag); i++) {
            if ((records[i].time_ns < events->first_before_ns) == early) {
                release(events, &records[i]);
            }
        }
    }
    arena_release(diag->arena, reader);
}

bool block_events_close(BlockEvents *events) {
    Diag *const diag = events->source->diag;
    if (diag_ok(diag) && events->blkparse_action == STAGE_AUTO) {
        settle_devices(events);
    }
    for (uint32_t i = 0; i < events->index_of_device.count; i++) {
        const BlockDevice *const device = &events->devices[i];
        for (uint64_t left = device->passed_over; left > 0; left--) {
            loader_skip(events->source->loader, stages[stage_taken(events, device)].others,
                        device->passed_over_line);
        }
    }
    if (events->first_before_ns > 0) {
        release_held(events, true);
    }
    release_held(events, false);
    spool_close(events->held);
    return diag_ok(diag);
}
