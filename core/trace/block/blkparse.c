/* blkparse's default output: `8,0  3  17  0.000251  697  D  WS 223490 + 8 [kjournald]`, which is
 * device, CPU, sequence number, seconds, process, action, RWBS flags and sector + sectors. */
#include "core/trace/block/blkparse.h"

#include <stdio.h>
#include <string.h>

enum { AT_DEVICE, AT_TIME = 3, AT_ACTION = 5, AT_FLAGS, AT_SECTOR };
enum { DETECTED_LINES = 100 };

/* blkparse counts from the first event that it meets, so an earlier one of another CPU wraps round
 * 2^64 ns. It then prints the seconds as 32 bits, which puts zero here. */
#define WRAPPED_ZERO_NS UINT64_C(1266874889709551616)

/* Flushes and SCSI commands have no "sector + sectors". The range of a tracepoint follows its bytes
 * and its command, in parentheses. */
static uint32_t find_plus(const Fields *words, uint32_t from) {
    for (uint32_t i = from; i < words->count && *words->items[i] != '['; i++) {
        if (strcmp(words->items[i], "+") == 0) {
            return i;
        }
    }
    return NO_INDEX;
}

static void note_remap(BlockEvents *events, uint64_t lower, const char *origin) {
    char inner[32];
    uint64_t upper = 0;
    snprintf(inner, sizeof inner, "%s", origin + (*origin == '('));
    inner[strcspn(inner, ")")] = '\0';
    if (block_device_parse(inner, &upper)) {
        block_events_stack(events, upper, lower);
    }
}

/* As against "[fio]", "0 [0]" or a SCSI command's "36 (12 00 ..)". */
static bool ends_within_range(const BlockEvent *event, const Fields *words, uint32_t at) {
    return event->command == COMMAND_DATA && !event->flushes && words->count <= at + 2 &&
           (words->count == at + 1 || is_digit(*words->items[at + 1]));
}

/* A SCSI command's bytes stand in parentheses, which are empty for any other request. */
static bool has_command(const Fields *words, uint32_t from) {
    for (uint32_t i = from; i < words->count && *words->items[i] != '['; i++) {
        if (*words->items[i] == '(') {
            return words->items[i][1] != ')';
        }
    }
    return false;
}

bool blkparse_add_event(const TraceSource *source, BlockEvents *events, BlockEvent event,
                        const Fields *words, uint32_t at, uint64_t line) {
    block_event_set_flags(&event, fields_at(words, at));
    const uint32_t plus = find_plus(words, at + 2);
    if (plus == NO_INDEX && event.stage != STAGE_OTHER && ends_within_range(&event, words, at)) {
        return source_refuse(source, line,
                             "the event ends before its \"sector + sectors\"; is the file cut "
                             "short? Remove the line");
    }
    if (plus != NO_INDEX && strcmp(fields_at(words, plus + 2), "<-") == 0) {
        note_remap(events, event.request.device, fields_at(words, plus + 3));
    } else if (plus != NO_INDEX && event.stage != STAGE_OTHER) {
        Parsed *const request = &event.request;
        if (!source_whole(source, line, "the size", fields_at(words, plus + 1),
                          &request->sectors) ||
            (request->sectors > 0 &&
             !source_whole(source, line, "the sector", words->items[plus - 1], &request->sector))) {
            return false;
        }
    }
    if (event.command == COMMAND_DATA && event.request.sectors == 0 && has_command(words, at + 1)) {
        event.command = COMMAND_OTHER;
    }
    return block_events_add(events, &event, line);
}

static bool is_event(const Fields *fields) {
    uint64_t device = 0;
    return block_device_parse(fields->items[AT_DEVICE], &device) && fields->count > AT_SECTOR &&
           number_like(fields->items[AT_TIME]) && !number_like(fields->items[AT_ACTION]) &&
           strlen(fields->items[AT_ACTION]) <= 2 &&
           strpbrk(fields->items[AT_FLAGS], "RrWwDdNnFfZz");
}

/* "Input file ... added" may come first, once for each CPU and device. */
static bool detect(const char *head) {
    Sample sample = {.rest = head, .separator = ' '};
    for (uint32_t others = 0; others < DETECTED_LINES && sample_next(&sample);) {
        if (is_event(&sample.fields)) {
            return true;
        }
        others += strcmp(sample.fields.items[0], "Input") != 0;
    }
    return false;
}

/* Moves every time on by EARLIEST_NS, which undoes a wrap round 2^64 by itself. */
static uint64_t unwrapped(Loader *loader, BlockEvents *events, uint64_t time_ns, uint64_t line) {
    if (time_ns < WRAPPED_ZERO_NS && time_ns >= WRAPPED_ZERO_NS - EARLIEST_NS) {
        time_ns -= WRAPPED_ZERO_NS;
    }
    if (time_ns + EARLIEST_NS < EARLIEST_NS) {
        loader_note(loader, "a time before 0, which blkparse wrapped round, was put back", line);
        block_events_put_first(events, EARLIEST_NS);
    }
    return time_ns + EARLIEST_NS;
}

static bool read_event(const TraceSource *source, BlockEvents *events, uint64_t unit_ns,
                       const Fields *fields, uint64_t line) {
    BlockEvent event = {.stage = stage_of_action(fields_at(fields, AT_ACTION))};
    if (!block_device_parse(fields->items[AT_DEVICE], &event.request.device)) {
        loader_skip(source->loader, "not an event, as in the summary at the end", line);
        return true;
    }
    if (fields->count <= AT_FLAGS) {
        return source_refuse(source, line,
                             "the event has too few fields; fix the line, or run blkparse without "
                             "-f");
    }
    if (event.stage != STAGE_OTHER) {
        uint64_t time_ns = 0;
        if (!source_time(source, line, "the time", fields->items[AT_TIME], unit_ns, &time_ns)) {
            return false;
        }
        event.request.time_ns = unwrapped(source->loader, events, time_ns, line);
    }
    return blkparse_add_event(source, events, event, fields, AT_FLAGS, line);
}

static bool read_trace(TraceSource *source) {
    const uint64_t unit_ns = source_time_unit(source, TIME_S);
    BlockEvents *const events = block_events_open(source);
    Fields fields;
    for (uint64_t line; events && (line = source_next_row(source, ' ', &fields)) > 0;) {
        if (!read_event(source, events, unit_ns, &fields, line)) {
            return false;
        }
    }
    return events && block_events_close(events);
}

const Format format_blkparse = {
    .name = "blkparse",
    .summary = "blkparse's default output: time in s, sector + sectors",
    .detect = detect,
    .read = read_trace,
};
