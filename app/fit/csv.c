/* Measurements as CSV: a header, then a row a run. The columns come in any order. */
#include "app/fit/readers.h"
#include "core/quantity.h"
#include "core/spelling.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

/* The metrics follow these. */
typedef enum {
    COLUMN_PATTERN,
    COLUMN_READ_SHARE,
    COLUMN_BLOCK_BYTES,
    COLUMN_DEPTH,
    COLUMN_RATE,
    COLUMN_STATE,
    COLUMN_USED_SHARE,
    LOAD_COLUMNS
} Column;

enum { COLUMNS = LOAD_COLUMNS + METRICS, MOST_FIELDS = 256 };

typedef struct {
    Evidence *evidence;
    const char *origin;
    char *fields[MOST_FIELDS];
    uint32_t field_count;
    char separator;           /* the first comma, semicolon or tab of the header */
    uint32_t width;           /* of the header; 0 before it */
    uint32_t places[COLUMNS]; /* NO_INDEX for a column that is absent */
} Reader;

static const char *column_name(uint32_t column) {
    static const char *const names[] = {"pattern", "read_share", "block_bytes", "depth",
                                        "rate",    "state",      "used_share"};
    return column < LOAD_COLUMNS ? names[column] : metric_names[column - LOAD_COLUMNS];
}

static void split(Reader *reader, char *text) {
    reader->field_count = 0;
    for (bool is_last = false; !is_last && reader->field_count < MOST_FIELDS;) {
        char *end = text;
        for (bool is_quoted = false; *end && (is_quoted || *end != reader->separator); end++) {
            is_quoted ^= *end == '"';
        }
        char *const next = end + 1;
        is_last = !*end;
        while (end > text && strchr(" \t\"", end[-1])) {
            end--;
        }
        *end = '\0';
        reader->fields[reader->field_count++] = text + strspn(text, " \t\"");
        text = next;
    }
}

static bool place_column(Reader *reader, uint32_t field) {
    Diag *const diag = reader->evidence->diag;
    const char *const name = reader->fields[field];
    uint32_t nearest = 0;
    for (uint32_t column = 0; column < COLUMNS; column++) {
        if (strcasecmp(name, column_name(column)) == 0) {
            const bool is_new = reader->places[column] == NO_INDEX;
            reader->places[column] = field;
            return is_new || diag_bad_input(diag, "%s: two columns are named %s; keep one",
                                            reader->origin, name);
        }
        if (edit_distance(name, column_name(column)) < edit_distance(name, column_name(nearest))) {
            nearest = column;
        }
    }
    diag_warn(diag, "%s: the column \"%.40s\" is not used%s", reader->origin, name,
              suggestion(diag->arena, name, column_name(nearest)));
    return true;
}

static bool read_header(Reader *reader) {
    memset(reader->places, 0xff, sizeof reader->places);
    reader->width = reader->field_count;
    for (uint32_t field = 0; field < reader->width; field++) {
        if (!place_column(reader, field)) {
            return false;
        }
    }
    for (Column column = COLUMN_PATTERN; column <= COLUMN_BLOCK_BYTES; column++) {
        if (reader->places[column] == NO_INDEX) {
            return diag_bad_input(reader->evidence->diag,
                                  "%s: no column is named %s; give fio's JSON, a .sheet, or CSV "
                                  "with a header such as "
                                  "pattern,read_share,block_bytes,depth,iops,read_mean_us",
                                  reader->origin, column_name(column));
        }
    }
    return true;
}

static const char *cell(const Reader *reader, uint32_t column) {
    return reader->places[column] == NO_INDEX ? "" : reader->fields[reader->places[column]];
}

static bool refuse(const Reader *reader, uint32_t column, const char *wanted) {
    return diag_bad_input(reader->evidence->diag, "%s: %s is \"%.40s\"; give %s", reader->origin,
                          column_name(column), cell(reader, column), wanted);
}

/* A blank leaves `*value` alone. */
static bool read_positive(const Reader *reader, uint32_t column, double *value) {
    const char *const text = cell(reader, column);
    return !*text || (parse_real(text, value) && *value >= 1e-3 && *value <= 1e9) ||
           refuse(reader, column, "a number from 0.001 to 1e9, or leave it blank");
}

static bool read_load(const Reader *reader, Point *point) {
    const char *const pattern = cell(reader, COLUMN_PATTERN);
    const char *const depth = cell(reader, COLUMN_DEPTH);
    const char *const state = cell(reader, COLUMN_STATE);
    const char *const used = cell(reader, COLUMN_USED_SHARE);
    uint64_t count = 0;
    point->is_sequential = strcasecmp(pattern, "seq") == 0;
    if (!point->is_sequential && strcasecmp(pattern, "rand") != 0) {
        return refuse(reader, COLUMN_PATTERN, "rand or seq");
    }
    if (!parse_share(cell(reader, COLUMN_READ_SHARE), &point->read_share) ||
        point->read_share > 1) {
        return refuse(reader, COLUMN_READ_SHARE, "a share from 0 to 1");
    }
    if (!parse_bytes(cell(reader, COLUMN_BLOCK_BYTES), &point->block_bytes)) {
        return refuse(reader, COLUMN_BLOCK_BYTES, "a size such as 4096");
    }
    if (*depth && (!parse_count(depth, &count) || !count || count > MOST_DEPTH)) {
        return refuse(reader, COLUMN_DEPTH, "a whole number from 1 to 65536, or leave it blank");
    }
    point->depth = (uint32_t)count;
    if (*state && !state_parse(state, &point->state)) {
        return refuse(reader, COLUMN_STATE, "fresh, sequential or steady");
    }
    if (*used && (!parse_share(used, &point->used_share) || point->used_share < 0.001 ||
                  point->used_share > 1)) {
        return refuse(reader, COLUMN_USED_SHARE, "a share from 0.001 to 1");
    }
    return read_positive(reader, COLUMN_RATE, &point->rate);
}

static bool read_row(const Reader *reader) {
    Evidence *const evidence = reader->evidence;
    if (reader->field_count != reader->width) {
        return diag_bad_input(evidence->diag,
                              "%s: the row has %u fields and the header %u; keep the commas of "
                              "blank fields",
                              reader->origin, reader->field_count, reader->width);
    }
    Point point = {.origin = reader->origin, .state = evidence->usual_state, .used_share = 1};
    bool good = read_load(reader, &point);
    bool has_result = false;
    for (uint32_t metric = 0; good && metric < METRICS; metric++) {
        good = read_positive(reader, LOAD_COLUMNS + metric, &point.measured[metric]);
        has_result |= point.measured[metric] > 0;
    }
    if (good && !has_result) {
        diag_warn(evidence->diag, "%s: the row has no result, and is left out", reader->origin);
        return true;
    }
    return good && evidence_add_point(evidence, &point);
}

bool evidence_read_csv(Evidence *evidence, Lines *lines) {
    Reader reader = {.evidence = evidence};
    for (Line line; lines_next(lines, &line);) {
        const char first = line.text[strspn(line.text, " \t,;")];
        if (!first || first == '#') {
            continue;
        }
        reader.origin =
            arena_format(evidence->diag->arena, "%s:%" PRIu64, lines_name(lines), line.number);
        if (!reader.width) {
            reader.separator = line.text[strcspn(line.text, ",;\t")];
        }
        split(&reader, line.text);
        if (!(reader.width ? read_row(&reader) : read_header(&reader))) {
            return false;
        }
    }
    return diag_ok(evidence->diag) &&
           (reader.width || diag_bad_input(evidence->diag,
                                           "%s: the file is empty; give fio's JSON, "
                                           "a CSV of measurements or a .sheet",
                                           lines_name(lines)));
}
