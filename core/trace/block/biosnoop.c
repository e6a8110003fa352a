/* biosnoop, from BCC's tools and libbpf-tools:
 *   TIME(s)  COMM  PID  DISK  T  SECTOR  BYTES  [P]  [QUE(ms)]  LAT(ms)
 * A row is stamped at completion, so its arrival is TIME - LAT. COMM may hold blanks and DISK may
 * be empty, so a row is read from its end. T is R or W, or in libbpf-tools the kernel's RWBS. */
#include "core/trace/block/events.h"
#include "core/trace/date.h"

#include <stdio.h>
#include <string.h>

enum { DETECTED_LINES = 100, FIRST_TYPE_AT = 2, NUMBER_BYTES = 24 };

typedef struct {
    TraceSource *source;
    uint64_t unit_ns;
    DayClock days;
    Fields words;
    uint64_t line;
} Reader;

static bool is_header(const Fields *words) {
    return fields_find(words, "COMM") != NO_INDEX && fields_find(words, "LAT(ms)") != NO_INDEX &&
           strncmp(words->items[0], "TIME", strlen("TIME")) == 0;
}

static bool is_whole(const char *word, const char *then) {
    const size_t digits = strspn(word, "0123456789");
    return digits > 0 && strspn(word + digits, then) == strlen(word + digits);
}

/* The place of T, or NO_INDEX. Seven digits of BYTES run into the letter of P. */
static uint32_t find_type(const Fields *words) {
    for (uint32_t after = 3; after <= 5 && after + FIRST_TYPE_AT < words->count; after++) {
        const uint32_t at = words->count - 1 - after;
        const char *const type = words->items[at];
        const char *const sector = words->items[at + 1];
        if (!type[strspn(type, "RWDFNEASMrwdfneasm")] && is_whole(sector + (*sector == '-'), "") &&
            is_whole(words->items[at + 2], "SR?")) {
            return at;
        }
    }
    return NO_INDEX;
}

static bool has_decimals(const char *word, size_t fewest, size_t most) {
    const char *const point = strchr(word, '.');
    return is_digit(*word) && point && is_whole(point + 1, "") && strlen(point + 1) >= fewest &&
           strlen(point + 1) <= most;
}

/* grep leaves the header out, so rows are known by their printed precision too. */
static bool is_row(const Fields *words) {
    const uint32_t type = find_type(words);
    return type != NO_INDEX && type >= 4 && has_decimals(words->items[0], 6, 9) &&
           has_decimals(words->items[words->count - 1], 2, 3) &&
           is_whole(words->items[type - 2], "") && !number_like(words->items[type - 1]);
}

static bool detect(const char *head) {
    Sample sample = {.rest = strchr(head, '.') || strchr(head, '(') ? head : "",
                     .separator = WORDS};
    for (uint32_t seen = 0; seen < DETECTED_LINES && sample_next(&sample); seen++) {
        if (is_header(&sample.fields) || is_row(&sample.fields)) {
            return true;
        }
    }
    return false;
}

static bool read_arrival(Reader *reader, uint64_t *time_ns) {
    const TraceSource *const source = reader->source;
    const Fields *const words = &reader->words;
    uint64_t latency_ns = 0;
    if (date_parse(words->items[0], time_ns)) {
        *time_ns = day_clock_follow(&reader->days, *time_ns);
    } else if (!source_time(source, reader->line, "TIME", words->items[0], reader->unit_ns,
                            time_ns)) {
        return false;
    }
    if (!source_time(source, reader->line, "LAT", words->items[words->count - 1], MILLISECOND,
                     &latency_ns)) {
        return false;
    }
    if (latency_ns > EARLIEST_NS || *time_ns > UINT64_MAX - EARLIEST_NS) {
        return source_refuse(source, reader->line,
                             "TIME or LAT is beyond belief; fix or remove the line");
    }
    *time_ns += EARLIEST_NS - latency_ns;
    return true;
}

static bool read_row(Reader *reader, uint32_t type) {
    const TraceSource *const source = reader->source;
    const char *const *const words = reader->words.items;
    BlockEvent event = {0};
    char digits[NUMBER_BYTES];
    snprintf(digits, sizeof digits, "%s", words[type + 2]);
    digits[strcspn(digits, "SR?")] = '\0';
    uint64_t bytes = 0;
    uint64_t sector = UINT64_MAX; /* a command without an address has -1, signed or not */
    if (!read_arrival(reader, &event.request.time_ns) ||
        !source_whole(source, reader->line, "BYTES", digits, &bytes) ||
        (strcmp(words[type + 1], "-1") != 0 &&
         !source_whole(source, reader->line, "SECTOR", words[type + 1], &sector))) {
        return false;
    }
    block_event_set_flags(&event, words[type]);
    if (bytes == 0 && !event.flushes) {
        loader_skip(source->loader,
                    "a request of no bytes: a flush or another command, which only the biosnoop "
                    "of libbpf-tools tells apart",
                    reader->line);
        return true;
    }
    if (sector != UINT64_MAX) {
        loader_set_bytes(source->loader, &event.request, 0, bytes, reader->line);
        event.request.sector = sector;
    }
    const char *const disk = is_whole(words[type - 1], "") ? "?" : words[type - 1];
    event.request.device = loader_file(source->loader, disk, disk);
    return block_event_emit(source->loader, &event, reader->line);
}

static bool read_line(Reader *reader) {
    const TraceSource *const source = reader->source;
    const Fields *const words = &reader->words;
    if (is_header(words)) {
        return fields_find(words, "SECTOR") != NO_INDEX ||
               source_refuse(source, reader->line,
                             "there is no SECTOR column, as in bpftrace's biosnoop; record with "
                             "that of BCC or libbpf-tools");
    }
    const uint32_t type = find_type(words);
    if (type != NO_INDEX) {
        return read_row(reader, type);
    }
    if (is_digit(*words->items[0]) && strchr(words->items[0], '.')) {
        return source_refuse(source, reader->line,
                             "the row does not end in T, SECTOR, BYTES and LAT(ms); fix or remove "
                             "the line");
    }
    loader_skip(source->loader,
                fields_find(words, "lost") != NO_INDEX ? "a notice that events were lost"
                                                       : "not a request",
                reader->line);
    return true;
}

static bool read_trace(TraceSource *source) {
    Reader reader = {.source = source, .unit_ns = source_time_unit(source, TIME_S)};
    while ((reader.line = source_next_row(source, WORDS, &reader.words)) > 0) {
        if (!read_line(&reader)) {
            return false;
        }
    }
    return true;
}

const Format format_biosnoop = {
    .name = "biosnoop",
    .summary = "biosnoop's output: completion in s, disk, type, sector, bytes, latency in ms",
    .detect = detect,
    .read = read_trace,
};
