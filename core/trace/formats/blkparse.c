/* blkparse's default output: `8,0  3  17  0.000251  697  D  WS 223490 + 8 [kjournald]`, which is
 * device, CPU, sequence number, seconds, process, action, RWBS flags and sector + sectors.
 * A request shows once for each stage that it passes, so one stage is taken. */
#include "core/index_map.h"
#include "core/random.h"
#include "core/trace/format.h"

#include <string.h>

enum { AT_DEVICE, AT_TIME = 3, AT_ACTION = 5, AT_FLAGS, AT_SECTOR, AT_PLUS, AT_SECTORS };
enum { MINOR_BITS = 20, DETECTED_LINES = 100 };

/* In order of preference: D is what the drive saw, after merging. */
typedef enum { STAGE_AUTO, STAGE_ISSUED, STAGE_QUEUED, STAGE_COMPLETED } Stage;

static const struct {
    char action;
    const char *others; /* why they are skipped */
} stages[] = {
    [STAGE_ISSUED] = {'D', "not a D (issue) event; blkparse_action chooses another"},
    [STAGE_QUEUED] = {'Q', "not a Q (queue) event; blkparse_action chooses another"},
    [STAGE_COMPLETED] = {'C', "not a C (completion) event; blkparse_action chooses another"},
};

typedef struct {
    TraceSource *source;
    Stage blkparse_action;
    uint64_t unit_ns;
    IndexMap requeued; /* requests that will be issued again */
} Reader;

static const Option options[] = {
    {OPTION(Reader, blkparse_action, OPTION_CHOICE, "auto"), .choices = "auto|D|Q|C",
     .help = "Which events are the requests: issued, queued or completed; auto is the first that "
             "the trace shows"},
};

const OptionTable blkparse_options = {"blkparse traces", options, COUNT_OF(options), NULL};

/* "8,16" as the kernel numbers it. */
static bool parse_device(const char *text, uint64_t *device) {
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

static bool has_flag(const Fields *fields, const char *either_case) {
    return strpbrk(fields_at(fields, AT_FLAGS), either_case) != NULL;
}

static bool has_action(const Fields *fields, char capital) {
    const char *const action = fields_at(fields, AT_ACTION);
    return strlen(action) == 1 && (*action == capital || *action == capital - 'A' + 'a');
}

/* Flushes and SCSI commands have no "sector + sectors". */
static bool has_range(const Fields *fields) {
    return strcmp(fields_at(fields, AT_PLUS), "+") == 0 && has_flag(fields, "RrWwDd");
}

static bool is_event(const Fields *fields) {
    uint64_t device = 0;
    return parse_device(fields->items[AT_DEVICE], &device) && fields->count > AT_SECTOR &&
           number_like(fields->items[AT_TIME]) && !number_like(fields->items[AT_ACTION]) &&
           strlen(fields->items[AT_ACTION]) <= 2 && has_flag(fields, "RrWwDdNnFf");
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

static Stage best_stage(const char *head) {
    for (Stage stage = STAGE_ISSUED; stage <= STAGE_COMPLETED; stage++) {
        for (Sample sample = {.rest = head, .separator = ' '}; sample_next(&sample);) {
            if (has_action(&sample.fields, stages[stage].action) && has_range(&sample.fields)) {
                return stage;
            }
        }
    }
    return STAGE_ISSUED;
}

static bool parse_request(const Reader *reader, const Fields *fields, uint64_t line,
                          Parsed *request) {
    const TraceSource *const source = reader->source;
    request->op = has_flag(fields, "Dd") ? OP_TRIM : has_flag(fields, "Ww") ? OP_WRITE : OP_READ;
    return source_time(source, line, "the time", fields->items[AT_TIME], reader->unit_ns,
                       &request->time_ns) &&
           source_whole(source, line, "the sector", fields->items[AT_SECTOR], &request->sector) &&
           source_whole(source, line, "the size", fields_at(fields, AT_SECTORS), &request->sectors);
}

/* A busy driver hands a request back (R), and it is issued again later. */
static bool read_request(Reader *reader, const Fields *fields, uint64_t line, Parsed *request) {
    Loader *const loader = reader->source->loader;
    if (!parse_request(reader, fields, line, request)) {
        return false;
    }
    const uint64_t key = random_mix(request->device << 2 | request->op) ^ request->sector;
    if (has_action(fields, 'R')) {
        index_map_put(&reader->requeued, key, 0);
    } else if (index_map_get(&reader->requeued, key) != NO_INDEX) {
        index_map_remove(&reader->requeued, key);
    } else {
        return loader_emit(loader, request, line);
    }
    loader_skip(loader, "a requeue, or the second issue that follows it", line);
    return true;
}

static bool read_event(Reader *reader, const Fields *fields, uint64_t line) {
    Loader *const loader = reader->source->loader;
    const Stage stage = reader->blkparse_action;
    Parsed request = {0};
    if (!parse_device(fields->items[AT_DEVICE], &request.device)) {
        loader_skip(loader, "not an event, as in the summary at the end", line);
    } else if (fields->count <= AT_FLAGS) {
        return source_refuse(reader->source, line,
                             "the event has too few fields; fix the line, or run blkparse without "
                             "-f");
    } else if (!has_action(fields, stages[stage].action) &&
               !(stage == STAGE_ISSUED && has_action(fields, 'R'))) {
        loader_skip(loader, stages[stage].others, line);
    } else if (!has_range(fields)) {
        loader_skip(loader, "an event without a range of sectors, such as a flush", line);
    } else {
        return read_request(reader, fields, line, &request);
    }
    return true;
}

static bool read_trace(TraceSource *source) {
    Reader reader = {.source = source, .unit_ns = source_time_unit(source, TIME_S)};
    if (!config_read(source->config, &blkparse_options, &reader)) {
        return false;
    }
    if (reader.blkparse_action == STAGE_AUTO) {
        reader.blkparse_action = best_stage(lines_head(source->lines));
    }
    index_map_init(&reader.requeued, source->diag->arena);
    Fields fields;
    for (uint64_t line; (line = source_next_row(source, ' ', &fields)) > 0;) {
        if (!read_event(&reader, &fields, line)) {
            return false;
        }
    }
    return true;
}

const Format format_blkparse = {
    .name = "blkparse",
    .summary = "blkparse's default output: time in s, sector + sectors",
    .detect = detect,
    .read = read_trace,
};
