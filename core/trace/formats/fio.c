/* fio's I/O logs. Version 2 is `file action [offset bytes]`, where a `wait` action lets
 * microseconds pass; without any, the log is only an order. Version 3 puts the time in microseconds
 * first. */
#include "core/lexicon.h"
#include "core/trace/format.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { DETECTED_LINES = 100, LONGEST_NAME = 4096 };

/* The first four are in the order of Op. */
typedef enum {
    ACTION_READ,
    ACTION_WRITE,
    ACTION_TRIM,
    ACTION_SYNC,
    ACTION_DATASYNC,
    ACTION_WAIT,
    ACTION_ADD,
    ACTION_OPEN,
    ACTION_CLOSE,
    ACTION_SYNC_RANGE,
    ACTION_NONE
} Action;

static const char *const action_names[ACTION_NONE] = {
    "read", "write", "trim", "sync", "datasync", "wait", "add", "open", "close", "sync_file_range"};

typedef struct {
    TraceSource *source;
    uint32_t version;  /* 0 before the first version line */
    uint64_t unit_ns;  /* 0 until a time is met */
    uint64_t start_ns; /* of this run: fio appends to a log that exists */
    uint64_t now_ns;
    uint64_t open_files;
    bool has_adds;
    Lexicon added; /* names of several words */
} Reader;

static bool is_word(const Fields *fields, uint32_t index, const char *word) {
    return strcasecmp(fields_at(fields, index), word) == 0;
}

static bool is_version_line(const Fields *fields) {
    return is_word(fields, 0, "fio") && is_word(fields, 1, "version") &&
           is_word(fields, 3, "iolog");
}

static bool detect(const char *head) {
    Sample sample = {.rest = head, .separator = WORDS};
    while (sample.line < DETECTED_LINES && sample_next(&sample)) {
        if (is_version_line(&sample.fields)) {
            return true;
        }
    }
    return false;
}

static bool start_run(Reader *reader, const Fields *fields, uint64_t line) {
    if (!is_word(fields, 2, "2") && !is_word(fields, 2, "3")) {
        return source_refuse(reader->source, line, "fio log version %.20s; give version 2 or 3",
                             fields->items[2]);
    }
    if (reader->version != 0) {
        loader_note(reader->source->loader,
                    reader->open_files > 0
                        ? "another run starts while files are open, so the one before was cut "
                          "short or two jobs shared one log; it is replayed after it"
                        : "another run starts, and follows the one before",
                    line);
    }
    reader->open_files = 0;
    reader->version = is_word(fields, 2, "2") ? 2 : 3;
    reader->start_ns = reader->now_ns;
    return true;
}

static bool set_time(Reader *reader, uint64_t since_ns, const char *text, uint64_t line) {
    if (reader->unit_ns == 0) {
        reader->unit_ns = source_time_unit(reader->source, TIME_US);
    }
    uint64_t ns = 0;
    return source_time(reader->source, line, "the time", text, reader->unit_ns, &ns) &&
           (!__builtin_add_overflow(since_ns, ns, &reader->now_ns) ||
            source_refuse(reader->source, line, "the time overflows 64 bits; fix the line"));
}

/* The words from `first` up to `action`. */
static void join_name(const Fields *fields, uint32_t first, uint32_t action,
                      char name[LONGEST_NAME]) {
    size_t length = 0;
    *name = '\0';
    for (uint32_t i = first; i < action && length < LONGEST_NAME; i++) {
        length += (size_t)snprintf(name + length, LONGEST_NAME - length, "%s%s",
                                   i > first ? " " : "", fields_at(fields, i));
    }
}

static bool read_request(const Reader *reader, const Fields *fields, const char *name,
                         uint32_t action, Op op, uint64_t line) {
    const TraceSource *const source = reader->source;
    source->info->has_files |= strncasecmp(name, "/dev/", strlen("/dev/")) != 0;
    Parsed request = {
        .time_ns = reader->now_ns, .device = loader_file(source->loader, name, name), .op = op};
    uint64_t offset = 0;
    uint64_t bytes = 0;
    if (op != OP_FLUSH &&
        (!source_whole(source, line, "the offset", fields_at(fields, action + 1), &offset) ||
         !source_whole(source, line, "the length", fields_at(fields, action + 2), &bytes))) {
        return false;
    }
    loader_set_bytes(source->loader, &request, offset, bytes, line);
    return loader_emit(source->loader, &request, line);
}

static Action action_at(const Fields *fields, uint32_t index) {
    Action action = ACTION_READ;
    while (action < ACTION_NONE && !is_word(fields, index, action_names[action])) {
        action++;
    }
    return action;
}

/* A name may hold blanks, and words such as "read", so the action is the first such word that has
 * two numbers or nothing behind it; failing that, the last. */
static uint32_t find_action(const Fields *fields, uint32_t from) {
    uint32_t last = from;
    for (uint32_t i = from; i < fields->count; i++) {
        if (action_at(fields, i) != ACTION_NONE) {
            last = i;
            if (number_like(fields_at(fields, i + 1)) && number_like(fields_at(fields, i + 2))) {
                break;
            }
        }
    }
    return last;
}

/* Each job writes through a buffer of its own, so theirs meet in the middle of lines. */
static bool refuse_torn(const Reader *reader, uint64_t line) {
    return source_refuse(reader->source, line,
                         "the line is torn, because two jobs shared one log; give each job its own "
                         "write_iolog, in a section of its own with numjobs=1");
}

/* A version line, or a second action, stands within it. */
static bool is_torn(const Fields *fields, uint32_t action) {
    for (uint32_t i = 1; i < fields->count; i++) {
        if ((is_word(fields, i, "version") && is_word(fields, i + 2, "iolog")) ||
            (i > action + 1 && action_at(fields, i) != ACTION_NONE)) {
            return true;
        }
        if (i > action && *fields->items[i] == '#') {
            break;
        }
    }
    return false;
}

/* The pieces of two lines can pass for a name of several words, but not for one that was added. */
static bool is_unheard_of(Reader *reader, const char *name, Action action) {
    const uint32_t known = reader->added.count;
    return strchr(name, ' ') && lexicon_intern(&reader->added, name) == known &&
           action != ACTION_ADD && reader->has_adds;
}

static bool read_action(Reader *reader, const Fields *fields, uint64_t line) {
    const uint32_t first = reader->version == 3;
    const uint32_t at = find_action(fields, first + 1);
    const Action action = action_at(fields, at);
    char name[LONGEST_NAME];
    join_name(fields, first, at, name);
    if (is_torn(fields, at) || is_unheard_of(reader, name, action)) {
        return refuse_torn(reader, line);
    }
    if (action == ACTION_NONE || (action == ACTION_WAIT && reader->version == 3)) {
        return source_refuse(reader->source, line,
                             "\"%.40s\" is not an action of a version %u fio log; fix the line, or "
                             "if two jobs shared one log, give each its own write_iolog",
                             fields_at(fields, at), (unsigned)reader->version);
    }
    if (reader->version == 3 && !set_time(reader, reader->start_ns, fields->items[0], line)) {
        return false;
    }
    if (action <= ACTION_DATASYNC) {
        return read_request(reader, fields, name, at,
                            action == ACTION_DATASYNC ? OP_FLUSH : (Op)action, line);
    }
    if (action == ACTION_WAIT) {
        return set_time(reader, reader->now_ns, fields_at(fields, at + 1), line);
    }
    reader->has_adds |= action == ACTION_ADD;
    reader->open_files += action == ACTION_OPEN;
    reader->open_files -= action == ACTION_CLOSE && reader->open_files > 0;
    loader_skip(reader->source->loader, "an add, open, close or sync_file_range of a file", line);
    return true;
}

static bool read_trace(TraceSource *source) {
    Reader reader = {.source = source};
    lexicon_init(&reader.added, source->diag->arena, false);
    Fields fields;
    for (uint64_t line; (line = source_next_row(source, WORDS, &fields)) > 0;) {
        const bool opens = is_version_line(&fields);
        if (!opens && reader.version == 0) {
            loader_skip(source->loader, "text before a \"fio version N iolog\" line", line);
        } else if (opens ? !start_run(&reader, &fields, line)
                         : !read_action(&reader, &fields, line)) {
            return false;
        }
    }
    source->info->pacing = reader.unit_ns ? PACING_TIMED : PACING_UNTIMED;
    return true;
}

const Format format_fio = {
    .name = "fio",
    .summary = "fio's write_iolog, versions 2 and 3: time in us, file, action, byte offset, bytes",
    .detect = detect,
    .read = read_trace,
};
