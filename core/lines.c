/* The file is read in chunks. Each is decoded and has its line endings turned into \n, so that
 * readers see only one kind of text. */
#include "core/lines.h"

#include "core/encoding.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK_BYTES = 1 << 16, DOS_END_OF_FILE = 0x1a };

struct Lines {
    Diag *diag;
    const char *name;
    Input *input;
    bool started;
    bool ended;
    bool after_return; /* the last chunk ended in \r */
    Encoding encoding;
    uint64_t longest; /* line allowed, in bytes */
    char *text;       /* [at, whole) is unread whole lines; [whole, filled) starts the next */
    size_t at;
    size_t whole;
    size_t filled;
    uint64_t number; /* lines read */
    unsigned char *wide;
    char *head;
};

const char *lines_unreadable(const char *path) {
    struct stat status;
    if (access(path, R_OK) != 0 || stat(path, &status) != 0) {
        return strerror(errno);
    }
    return S_ISDIR(status.st_mode) ? strerror(EISDIR) : NULL;
}

void lines_close(Lines *lines) {
    input_close(lines->input);
    arena_release(lines->diag->arena, lines->text);
    arena_release(lines->diag->arena, lines->wide);
    arena_release(lines->diag->arena, lines->head);
    *lines =
        (Lines){.diag = lines->diag, .name = lines->name, .input = lines->input, .ended = true};
}

Lines *lines_open(Diag *diag, const char *path) {
    Input *const input = input_open(diag, path);
    if (!input) {
        return NULL;
    }
    Lines *const lines = ARENA_NEW(diag->arena, Lines);
    *lines =
        (Lines){.diag = diag, .name = input_name(input), .input = input, .longest = MAX_LINE_BYTES};
    return lines;
}

void lines_allow(Lines *lines, uint32_t mebibytes) {
    lines->longest = mebibytes * MIB;
}

static bool read_chunk(Lines *lines, char *chunk, size_t *length) {
    const bool read = input_read(lines->input, chunk, CHUNK_BYTES, length);
    lines->started = true;
    lines->ended = *length < CHUNK_BYTES;
    return read;
}

static bool identify(Lines *lines, const unsigned char *start, size_t length) {
    const Packing *const packing = packing_detect(start, length);
    if (packing) {
        return diag_bad_input(lines->diag,
                              "%s:1: the file is %s; pipe it in, with - for its name: "
                              "%s %s | ssdsim PARAMS -",
                              lines->name, packing->kind, packing->command,
                              strcmp(lines->name, "stdin") == 0 ? "-" : lines->name);
    }
    lines->encoding = encoding_detect(start, length);
    return true;
}

static bool narrow(Lines *lines, char *chunk, size_t *length) {
    if (*length % lines->encoding.unit_bytes != 0 && chunk[*length - 1] != '\n') {
        return diag_bad_input(lines->diag,
                              "%s:%" PRIu64 ": UTF-%" PRIu32 " text ends within a character, at "
                              "this line or later; save the file again, as UTF-8",
                              lines->name, lines->number + 1, lines->encoding.unit_bytes * 8);
    }
    ARENA_GROW(lines->diag->arena, lines->wide, CHUNK_BYTES);
    memcpy(lines->wide, chunk, *length);
    *length = encoding_to_utf8(&lines->encoding, lines->wide, *length, chunk);
    return true;
}

/* Turns \r and \r\n into \n, and returns the new length. */
static size_t unify_endings(Lines *lines, char *chunk, size_t length) {
    if (!lines->after_return && !memchr(chunk, '\r', length)) {
        return length;
    }
    const char *const end = chunk + length;
    char *to = chunk;
    for (const char *from = chunk; from < end;) {
        from += lines->after_return && *from == '\n';
        const char *const stop = memchr(from, '\r', (size_t)(end - from));
        const size_t run = (size_t)((stop ? stop : end) - from);
        memmove(to, from, run);
        to += run;
        from += run;
        lines->after_return = stop != NULL;
        if (stop) {
            *to++ = '\n';
            from++;
        }
    }
    return (size_t)(to - chunk);
}

static bool check_text(const Lines *lines, const char *chunk, size_t length) {
    const char *const nul = memchr(chunk, '\0', length);
    uint64_t line = lines->number + 1;
    if (nul) {
        for (const char *at = chunk; at < nul; at++) {
            line += *at == '\n';
        }
        return diag_bad_input(lines->diag,
                              "%s:%" PRIu64 ": a NUL byte, so the file is binary or damaged; "
                              "export it as text",
                              lines->name, line);
    }
    const char *const newline = memchr(chunk, '\n', length);
    return lines->filled + (newline ? (size_t)(newline - chunk) : length) <= lines->longest ||
           diag_bad_input(lines->diag,
                          "%s:%" PRIu64 ": the line is longer than the limit of %" PRIu64
                          " MiB; is this a text file?",
                          lines->name, line, lines->longest / MIB);
}

static void end_last_line(Lines *lines) {
    if (lines->filled > 0 && lines->text[lines->filled - 1] == DOS_END_OF_FILE) {
        lines->filled--;
    }
    if (lines->filled > 0 && lines->text[lines->filled - 1] != '\n') {
        lines->text[lines->filled++] = '\n';
    }
}

/* Call only while no whole line is held. */
static bool add_chunk(Lines *lines) {
    const size_t start = lines->filled;
    ARENA_GROW(lines->diag->arena, lines->text, start + 2 * (size_t)CHUNK_BYTES + 4 * KIB);
    char *const chunk = lines->text + start;
    const bool first = !lines->started;
    size_t length = 0;
    if (!read_chunk(lines, chunk, &length) ||
        (first && !identify(lines, (const unsigned char *)chunk, length)) ||
        (lines->encoding.unit_bytes > 1 && !narrow(lines, chunk, &length))) {
        return false;
    }
    length = unify_endings(lines, chunk, length);
    if (!check_text(lines, chunk, length)) {
        return false;
    }
    lines->filled += length;
    if (lines->ended) {
        end_last_line(lines);
    }
    size_t whole = lines->filled;
    while (whole > start && lines->text[whole - 1] != '\n') {
        whole--;
    }
    lines->whole = lines->ended || whole > start ? whole : 0;
    return true;
}

/* True if there is a line to read. */
static bool fill(Lines *lines) {
    if (lines->at < lines->whole || lines->ended) {
        return lines->at < lines->whole;
    }
    if (lines->whole > 0) {
        lines->filled -= lines->whole;
        memmove(lines->text, lines->text + lines->whole, lines->filled);
        lines->at = lines->whole = 0;
    }
    while (lines->whole == 0 && !lines->ended) {
        if (!add_chunk(lines)) {
            lines->ended = true;
        }
    }
    return lines->whole > 0;
}

/* Any line may start with one, since files get joined with cat. */
static size_t mark_length(const char *text) {
    size_t length = 0;
    while (text[length] == '\xef' && text[length + 1] == '\xbb' && text[length + 2] == '\xbf') {
        length += 3;
    }
    return length;
}

bool lines_next(Lines *lines, Line *line) {
    if (!fill(lines)) {
        return false;
    }
    lines->at += mark_length(lines->text + lines->at);
    char *const start = lines->text + lines->at;
    char *const end = memchr(start, '\n', lines->whole - lines->at);
    *end = '\0';
    *line = (Line){start, (size_t)(end - start), ++lines->number};
    lines->at += line->length + 1;
    return true;
}

const char *lines_head(Lines *lines) {
    if (lines->head) {
        return lines->head;
    }
    if (!fill(lines)) {
        return diag_ok(lines->diag) ? "" : NULL;
    }
    const size_t start = lines->at + mark_length(lines->text + lines->at);
    size_t end = min_u64(lines->whole, start + CHUNK_BYTES);
    while (end > start && lines->text[end - 1] != '\n') {
        end--;
    }
    lines->head = arena_text(lines->diag->arena, lines->text + start, end - start);
    return lines->head;
}

LineBlock lines_peek(const Lines *lines) {
    if (!lines->text) {
        return (LineBlock){NULL, NULL, lines->number + 1};
    }
    return (LineBlock){lines->text + lines->at, lines->text + lines->whole, lines->number + 1};
}

void lines_advance(Lines *lines, LineBlock rest) {
    lines->at = lines->whole - (size_t)(rest.end - rest.start);
    lines->number = rest.number - 1;
}

Input *lines_input(const Lines *lines) {
    return lines->input;
}

const char *lines_name(const Lines *lines) {
    return lines->name;
}
