/* The kernel's block tracepoints (include/trace/events/block.h) as text:
 *   ftrace:  fio-1234 [001] d..2  8619.129911: block_rq_issue: 259,0 WS 4096 () 123456 + 8 [fio]
 *   perf:    fio 1234 [001]  8619.129911: block:block_rq_issue: 259,0 WS 4096 () 123456 + 8 [fio]
 * What stands before the time varies with the kernel, the options and the task's name, so a line is
 * read from its time on. trace-cmd report and Android's atrace and systrace write ftrace's form. */
#include "core/trace/block/blkparse.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { TIME_BYTES = 40, DETECTED_LINES = 600 };

static const struct {
    const char *name;
    Stage stage;
} tracepoints[] = {
    {"block_rq_issue:", STAGE_ISSUED},       {"block_bio_queue:", STAGE_QUEUED},
    {"block_rq_complete:", STAGE_COMPLETED}, {"block_bio_complete:", STAGE_COMPLETED},
    {"block_io_start:", STAGE_STARTED},      {"block_rq_insert:", STAGE_INSERTED},
    {"block_rq_requeue:", STAGE_REQUEUED},   {"block_bio_remap:", STAGE_OTHER},
    {"block_rq_remap:", STAGE_OTHER},
};

typedef struct {
    TraceSource *source;
    BlockEvents *events;
    uint64_t unit_ns;
    Fields words;
    uint64_t line;
} Reader;

static size_t digits_length(const char *text) {
    return strspn(text, "0123456789");
}

/* "65.024721:", a counter's "65:", or the latency format's "1817346us", "1817346us+:". */
static bool is_stamp(const char *word) {
    const char *at = word + digits_length(word);
    if (at > word && strncasecmp(at, "us", 2) == 0) {
        return at[2 + strspn(at + 2, "$@*#!+:")] == '\0';
    }
    at += at > word && *at == '.' ? 1 + digits_length(at + 1) : 0;
    return at > word && strcmp(at, ":") == 0;
}

/* The stamp of the event whose name is at `name`. perf may put the period between them. */
static uint32_t find_stamp(const Fields *words, uint32_t name) {
    for (uint32_t back = 1; back <= min_u32(name, 2); back++) {
        if (is_stamp(words->items[name - back])) {
            return name - back;
        }
    }
    return NO_INDEX;
}

/* The word that names a tracepoint of ours, or NO_INDEX. A marker's text may quote one, so the
 * search ends at the first event after a stamp. */
static uint32_t find_tracepoint(const Fields *words, Stage *stage) {
    for (uint32_t i = 0; i < words->count; i++) {
        const char *name = words->items[i];
        if (name[strlen(name) - 1] != ':' || !name[1] || is_stamp(name)) {
            continue;
        }
        name += strncasecmp(name, "block:", strlen("block:")) == 0 ? strlen("block:") : 0;
        for (size_t known = 0; known < COUNT_OF(tracepoints); known++) {
            if (strcasecmp(name, tracepoints[known].name) == 0) {
                *stage = tracepoints[known].stage;
                return i;
            }
        }
        if (find_stamp(words, i) != NO_INDEX) {
            break;
        }
    }
    return NO_INDEX;
}

/* The name of any event on a line that has "[CPU] ... time: name:"; else NULL. */
static const char *any_event(const Fields *words) {
    bool has_cpu = false;
    for (uint32_t i = 0; i + 1 < words->count; i++) {
        const char *const word = words->items[i];
        const char *const next = words->items[i + 1];
        if (has_cpu && is_stamp(word) && next[strlen(next) - 1] == ':') {
            return next;
        }
        has_cpu |= *word == '[' && strcmp(word + 1 + digits_length(word + 1), "]") == 0;
    }
    return NULL;
}

/* perf's names have two colons. */
static bool first_event_is(const char *head, bool perf) {
    /* trace-cmd first writes a line for each idle CPU. */
    Sample sample = {.rest = strchr(head, ':') ? head : "", .separator = WORDS};
    for (uint32_t seen = 0; seen < DETECTED_LINES && sample_next(&sample); seen++) {
        Stage stage = STAGE_OTHER;
        const uint32_t at = find_tracepoint(&sample.fields, &stage);
        uint64_t device = 0;
        const bool ours =
            at != NO_INDEX && block_device_parse(fields_at(&sample.fields, at + 1), &device);
        const char *const name = ours ? sample.fields.items[at] : any_event(&sample.fields);
        if (name) {
            return perf == (strchr(name, ':')[1] != '\0');
        }
    }
    return false;
}

static bool detect_ftrace(const char *head) {
    const char *const tracer = strstr(head, "# tracer: ");
    return (tracer && (tracer == head || tracer[-1] == '\n')) ||
           (*head == '<' && strstr(head, "<title>Android System Trace")) ||
           first_event_is(head, false);
}

static bool detect_perf(const char *head) {
    return first_event_is(head, true);
}

static bool read_time(const Reader *reader, uint32_t stamp, uint64_t *time_ns) {
    const TraceSource *const source = reader->source;
    if (stamp == NO_INDEX) {
        return source_refuse(source, reader->line,
                             "no time stands before the event; print it with its time, as perf "
                             "script and ftrace do by default");
    }
    const char *const word = reader->words.items[stamp];
    const size_t length = strspn(word, "0123456789.");
    const bool in_us = word[length] != ':';
    if (!in_us && !strchr(word, '.') && !source->unit_given) {
        return source_refuse(source, reader->line,
                             "the time \"%.40s\" is a count, as from trace_clock x86-tsc, not "
                             "seconds; record with trace_clock local, or --set time_unit=ns",
                             word);
    }
    char text[TIME_BYTES];
    snprintf(text, sizeof text, "%.*s", (int)min_u64(length, TIME_BYTES), word);
    return source_time(source, reader->line, "the time", text,
                       in_us ? MICROSECOND : reader->unit_ns, time_ns);
}

static const char *value_of(const Fields *words, const char *key) {
    for (uint32_t i = 0; i < words->count; i++) {
        if (strncmp(words->items[i], key, strlen(key)) == 0) {
            return words->items[i] + strlen(key);
        }
    }
    return "";
}

/* A remap names the device that the request came from. */
static bool note_raw_origin(const Reader *reader, uint64_t lower) {
    const char *const origin = value_of(&reader->words, "old_dev=");
    uint64_t upper = lower;
    if (*origin && !source_whole(reader->source, reader->line, "old_dev", origin, &upper)) {
        return false;
    }
    block_events_stack(reader->events, upper, lower);
    return true;
}

/* "dev=8388624 sector=100 nr_sector=8 rwbs=WS", as trace-cmd report -R and Perfetto print it. */
static bool read_raw_fields(const Reader *reader, BlockEvent event) {
    const TraceSource *const source = reader->source;
    const Fields *const words = &reader->words;
    Parsed *const request = &event.request;
    block_event_set_flags(&event, value_of(words, "rwbs="));
    return source_whole(source, reader->line, "dev", value_of(words, "dev="), &request->device) &&
           note_raw_origin(reader, request->device) &&
           source_whole(source, reader->line, "nr_sector", value_of(words, "nr_sector="),
                        &request->sectors) &&
           (request->sectors == 0 || source_whole(source, reader->line, "sector",
                                                  value_of(words, "sector="), &request->sector)) &&
           block_events_add(reader->events, &event, reader->line);
}

static bool read_tracepoint(const Reader *reader, uint32_t name, Stage stage) {
    BlockEvent event = {.stage = stage};
    const char *const device = fields_at(&reader->words, name + 1);
    if (!read_time(reader, find_stamp(&reader->words, name), &event.request.time_ns)) {
        return false;
    }
    if (strchr(device, '=')) {
        return read_raw_fields(reader, event);
    }
    if (!block_device_parse(device, &event.request.device) || reader->words.count < name + 4) {
        return source_refuse(reader->source, reader->line,
                             "the event is not \"major,minor flags sector + sectors\"; if the "
                             "file is cut short, remove the line");
    }
    return blkparse_add_event(reader->source, reader->events, event, &reader->words, name + 2,
                              reader->line);
}

/* The blk tracer writes "time: 8,0 D WS 100 + 8 [fio]". */
static bool read_other_line(const Reader *reader) {
    const Fields *const words = &reader->words;
    for (uint32_t i = 0; i + 3 < words->count; i++) {
        BlockEvent event = {.stage = stage_of_action(words->items[i + 2])};
        if (is_stamp(words->items[i]) &&
            block_device_parse(words->items[i + 1], &event.request.device)) {
            return read_time(reader, i, &event.request.time_ns) &&
                   blkparse_add_event(reader->source, reader->events, event, words, i + 3,
                                      reader->line);
        }
    }
    const bool lost = fields_find(words, "[LOST") != NO_INDEX ||
                      fields_find(words, "DROPPED]") != NO_INDEX ||
                      fields_find(words, "PERF_RECORD_LOST") != NO_INDEX;
    loader_skip(reader->source->loader,
                lost ? "a notice that events were lost; record with a larger buffer"
                     : "not an event of a block request",
                reader->line);
    return true;
}

static void warn_of_overrun(const TraceSource *source) {
    static const char label[] = "entries-in-buffer/entries-written: ";
    const char *const found = strstr(lines_head(source->lines), label);
    const char *const kept = found ? found + strlen(label) : "";
    const size_t length = digits_length(kept);
    if (kept[length] != '/') {
        return;
    }
    const char *const written = kept + length + 1;
    if (digits_length(written) != length || strncmp(kept, written, length) != 0) {
        diag_warn(source->diag,
                  "%s: the kernel's buffer overran, and kept %.*s of %.*s events; record with a "
                  "larger buffer_size_kb",
                  source->info->name, (int)length, kept, (int)digits_length(written), written);
    }
}

static bool read_trace(TraceSource *source) {
    Reader reader = {.source = source, .unit_ns = source_time_unit(source, TIME_S)};
    reader.events = block_events_open(source);
    if (!reader.events) {
        return false;
    }
    warn_of_overrun(source);
    while ((reader.line = source_next_row(source, WORDS, &reader.words)) > 0) {
        Stage stage = STAGE_OTHER;
        const uint32_t name = find_tracepoint(&reader.words, &stage);
        if (name != NO_INDEX ? !read_tracepoint(&reader, name, stage) : !read_other_line(&reader)) {
            return false;
        }
    }
    return block_events_close(reader.events);
}

const Format format_ftrace = {
    .name = "ftrace",
    .summary = "block events from ftrace, trace-cmd report or Android's atrace: time in s",
    .detect = detect_ftrace,
    .read = read_trace,
};

const Format format_perf = {
    .name = "perf",
    .summary = "block events from perf script: time in s, sector + sectors",
    .detect = detect_perf,
    .read = read_trace,
};
