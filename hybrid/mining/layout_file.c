#include "hybrid/mining/layout_file.h"

#include "core/quantity.h"
#include "core/trace/fields.h"
#include "core/trace/formats/heading.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static const char separators[] = " \t,;";

typedef enum { COLUMN_NAME, COLUMN_START, COLUMN_SIZE, COLUMN_OTHER } Column;

typedef struct {
    char separator; /* 0: there is no header, or it names the usual columns */
    uint32_t width;
    uint32_t at[COLUMN_OTHER];   /* NO_INDEX for a column that it lacks */
    uint32_t unit[COLUMN_OTHER]; /* in bytes, of the start and the size */
    uint32_t known;              /* columns that were recognised */
    bool doubled;                /* two of them mean the same */
} Header;

typedef struct {
    Diag *diag;
    Header header;
    bool began; /* a line other than a comment was read */
    LayoutEntry entry;
} Reader;

static void trim_end(char *text) {
    for (size_t length = strlen(text); length && strchr(separators, text[length - 1]); length--) {
        text[length - 1] = '\0';
    }
}

static char *unquote(char *field) {
    trim_end(field);
    const size_t length = strlen(field);
    if (length < 2 || field[0] != '"' || field[length - 1] != '"') {
        return field;
    }
    field[length - 1] = '\0';
    return field + 1;
}

/* Fields are taken from the right, so that a name may hold separators. "" if only one is left. */
static const char *cut_last_field(char *text) {
    trim_end(text);
    for (size_t at = strlen(text); at > 0; at--) {
        if (strchr(separators, text[at - 1])) {
            text[at - 1] = '\0';
            return unquote(text + at);
        }
    }
    return "";
}

bool layout_cut_number(char **name) {
    uint64_t number = 0;
    const bool cut = parse_bytes(cut_last_field(*name), &number);
    *name = unquote(*name);
    return cut;
}

bool layout_refuse(Diag *diag, const LayoutEntry *entry, const char *cause) {
    return diag_bad_input(diag,
                          "%s:%" PRIu64 ": %s; give a file's name, first sector and size, as in "
                          "/usr/bin/cc 7600 16KiB, or start a comment with #",
                          entry->path, entry->line, cause);
}

/* `unit` is 0 where the title does not settle it. */
static Column column_of(const char *title, uint32_t *unit) {
    static const struct {
        const char *title;
        Column column;
        uint32_t unit;
    } own[] = {{"name", COLUMN_NAME, 1},
               {"file", COLUMN_NAME, 1},
               {"path", COLUMN_NAME, 1},
               {"filename", COLUMN_NAME, 1},
               {"file name", COLUMN_NAME, 1},
               {"file_name", COLUMN_NAME, 1},
               {"first sector", COLUMN_START, SECTOR_BYTES},
               {"first_sector", COLUMN_START, SECTOR_BYTES},
               {"start", COLUMN_START, SECTOR_BYTES},
               {"size", COLUMN_SIZE, 1},
               {"file size", COLUMN_SIZE, 1}};
    for (size_t i = 0; i < COUNT_OF(own); i++) {
        if (strcasecmp(title, own[i].title) == 0) {
            *unit = own[i].unit;
            return own[i].column;
        }
    }
    const Heading heading = heading_read(title);
    *unit = heading.bytes;
    return heading.role == ROLE_ADDRESS ? COLUMN_START
           : heading.role == ROLE_SIZE  ? COLUMN_SIZE
                                        : COLUMN_OTHER;
}

static Header header_of(const char *line) {
    char text[SAMPLE_BYTES];
    snprintf(text, sizeof text, "%s", line);
    const char *const mark = strpbrk(text, "\t,;");
    Header header = {.separator = *(mark ? mark : " "), .at = {NO_INDEX, NO_INDEX, NO_INDEX}};
    Fields fields;
    fields_split(text, header.separator, &fields);
    header.width = fields.count;
    for (uint32_t i = 0; i < fields.count; i++) {
        uint32_t unit = 0;
        const Column column = column_of(fields.items[i], &unit);
        if (column == COLUMN_OTHER) {
            continue;
        }
        /* Beside "sector", an "offset" of no stated unit is some other figure. */
        header.doubled |= unit && header.unit[column];
        header.known += header.at[column] == NO_INDEX;
        if (!header.unit[column]) {
            header.at[column] = i;
            header.unit[column] = unit;
        }
    }
    return header;
}

/* Three columns, none of which is said to be out of its usual place or unit. */
static bool is_usual(const Header *header) {
    static const uint32_t units[] = {1, SECTOR_BYTES, 1};
    for (uint32_t column = 0; column < COLUMN_OTHER; column++) {
        if (header->at[column] != NO_INDEX &&
            (header->at[column] != column ||
             (header->unit[column] && header->unit[column] != units[column]))) {
            return false;
        }
    }
    return header->width == COLUMN_OTHER;
}

static bool is_complete(const Header *header) {
    return header->unit[COLUMN_NAME] && header->unit[COLUMN_START] && header->unit[COLUMN_SIZE] &&
           !header->doubled;
}

/* A comment may be prose, so it counts only if it is plainly a header. */
static void read_comment(Reader *reader, const char *text) {
    const Header header = header_of(text + strspn(text, "\"# \t"));
    if (is_complete(&header) && (header.separator != ' ' || header.width == COLUMN_OTHER)) {
        reader->header = is_usual(&header) ? (Header){0} : header;
    }
}

static bool ends_in_size(char *text) {
    const char *const last = cut_last_field(text);
    return strcasecmp(last, "size") == 0 || strcasecmp(last, "bytes") == 0;
}

/* Whether the line is a header. One that cannot be followed is an error too. */
static bool read_header(Reader *reader, const char *line) {
    const Header header = header_of(line);
    if (is_complete(&header)) {
        reader->header = is_usual(&header) ? (Header){0} : header;
        return true;
    }
    char text[SAMPLE_BYTES];
    snprintf(text, sizeof text, "%s", line);
    if (ends_in_size(text) && (header.known < 2 || header.separator == ' ' || is_usual(&header))) {
        return true;
    }
    if (header.known < 2) {
        return false;
    }
    diag_bad_input(reader->diag,
                   "%s:%" PRIu64 ": the header does not settle the columns; call one each of them "
                   "name, sector and size",
                   reader->entry.path, reader->entry.line);
    return true;
}

static bool read_by_position(Reader *reader, char *text) {
    LayoutEntry *const entry = &reader->entry;
    const bool read = parse_bytes(cut_last_field(text), &entry->bytes) &&
                      parse_count(cut_last_field(text), &entry->sector);
    entry->name = unquote(text);
    return read || layout_refuse(reader->diag, entry, "not a layout entry");
}

static bool parse_in_bytes(const char *text, uint32_t unit, uint64_t *bytes) {
    uint64_t count = 0;
    if (unit == 1 || !parse_count(text, &count)) {
        return parse_bytes(text, bytes);
    }
    *bytes = count * unit;
    return count <= UINT64_MAX / unit;
}

static bool read_by_header(Reader *reader, char *text) {
    const Header *const header = &reader->header;
    LayoutEntry *const entry = &reader->entry;
    Fields fields;
    fields_split(text, header->separator, &fields);
    const char *const name = fields_at(&fields, header->at[COLUMN_NAME]);
    uint64_t start = 0;
    const bool read = *name &&
                      parse_in_bytes(fields_at(&fields, header->at[COLUMN_START]),
                                     header->unit[COLUMN_START], &start) &&
                      parse_in_bytes(fields_at(&fields, header->at[COLUMN_SIZE]),
                                     header->unit[COLUMN_SIZE], &entry->bytes);
    const char *const fault =
        fields.count > header->width
            ? "more fields than the header has; put quotes round a field that holds a separator"
        : !read                ? "the name, start or size is missing or malformed; see the header"
        : start % SECTOR_BYTES ? "the start is not a whole sector; give a multiple of 512 bytes"
                               : NULL;
    if (fault) {
        return diag_bad_input(reader->diag, "%s:%" PRIu64 ": %s", entry->path, entry->line, fault);
    }
    entry->name = text + (name - text);
    entry->sector = start / SECTOR_BYTES;
    return true;
}

/* Whether the line gave an entry. */
static bool read_line(Reader *reader, const Line *line) {
    char *const text = line->text + strspn(line->text, separators);
    const bool first = !reader->began;
    reader->entry.line = line->number;
    if (!*text || fields_is_separator_hint(text)) {
        return false;
    }
    /* Under a header that semicolons divide, a leading one is an empty field. */
    const bool semicolon =
        line->text[strspn(line->text, " \t")] == ';' && reader->header.separator != ';';
    if (semicolon || text[*text == '"'] == '#') {
        if (first) {
            read_comment(reader, text);
        }
        return false;
    }
    reader->began = true;
    if (first && read_header(reader, line->text)) {
        return false;
    }
    reader->entry.by_position = !reader->header.separator;
    return reader->entry.by_position ? read_by_position(reader, text)
                                     : read_by_header(reader, line->text);
}

bool layout_file_read(Diag *diag, const char *path,
                      bool (*take)(void *context, const LayoutEntry *), void *context) {
    Lines *const lines = lines_open(diag, path);
    if (!lines) {
        return false;
    }
    Reader reader = {.diag = diag, .entry.path = lines_name(lines)};
    for (Line line; diag_ok(diag) && lines_next(lines, &line);) {
        if (read_line(&reader, &line) && !take(context, &reader.entry)) {
            break;
        }
    }
    lines_close(lines);
    return diag_ok(diag);
}
