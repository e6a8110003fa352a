/* Any other table with a request a row. The csv_* options map its columns; what they leave open is
 * taken from the header row, but a unit is never guessed. */
#include "core/quantity.h"
#include "core/trace/formats/heading.h"
#include "core/trace/formats/table.h"

#include <strings.h>

enum { HEADER_LINES = 100 };

typedef struct {
    const char *columns[ROLES];
    const char *csv_address_unit;
    const char *csv_size_unit;
    const char *codes[OP_KINDS];
} Map;

#define TEXT_OPTION(option_name, field, default_text)                                              \
    .name = (option_name), .type = OPTION_TEXT, .offset = offsetof(Map, field),                    \
    .fallback = (default_text)

static const Option options[] = {
    {TEXT_OPTION("csv_time", columns[ROLE_TIME], "auto"),
     .help = "Column of the arrival time: a name, a number from 1, or none for an untimed trace"},
    {TEXT_OPTION("csv_device", columns[ROLE_DEVICE], "auto"),
     .help = "Column of the device's number or name, or none"},
    {TEXT_OPTION("csv_address", columns[ROLE_ADDRESS], "auto"), .help = "Column of the address"},
    {TEXT_OPTION("csv_size", columns[ROLE_SIZE], "auto"),
     .help = "Column of the size, or none if each request is one csv_size_unit"},
    {TEXT_OPTION("csv_op", columns[ROLE_OP], "auto"),
     .help = "Column that tells reads from writes, or none if all are reads"},
    {OPTION(Map, csv_address_unit, OPTION_TEXT, "auto"),
     .help = "What addresses count: bytes, sectors, or a size such as 4KiB"},
    {OPTION(Map, csv_size_unit, OPTION_TEXT, "auto"),
     .help = "What sizes count: bytes, sectors, or a size such as 4KiB"},
    {TEXT_OPTION("csv_read", codes[OP_READ], "r,read"), .help = "Codes for a read, in either case"},
    {TEXT_OPTION("csv_write", codes[OP_WRITE], "w,write"), .help = "Codes for a write"},
    {TEXT_OPTION("csv_trim", codes[OP_TRIM], "t,trim,discard"), .help = "Codes for a trim"},
};

const OptionTable csv_options = {"csv traces", options, COUNT_OF(options), NULL};

static const char *const column_keys[ROLES] = {
    [ROLE_TIME] = "csv_time", [ROLE_DEVICE] = "csv_device", [ROLE_ADDRESS] = "csv_address",
    [ROLE_SIZE] = "csv_size", [ROLE_OP] = "csv_op",
};

typedef struct {
    TraceSource *source;
    Map map;
    Sample header; /* no fields if there is none */
    Layout layout;
} Reader;

static bool is_word(const char *text, const char *word) {
    return strcasecmp(text, word) == 0;
}

/* The column with a heading of this role, from 1; or 0. */
static uint32_t headed_column(const Fields *header, Role role) {
    for (uint32_t i = 0; i < header->count; i++) {
        if (heading_read(header->items[i]).role == role) {
            return i + 1;
        }
    }
    return 0;
}

static bool is_header(const Fields *fields, const Map *map) {
    uint32_t usual = 0;
    for (Role role = ROLE_TIME; role < ROLE_NONE; role++) {
        const char *const name = map->columns[role];
        if (name && !number_like(name) && fields->count > 1 &&
            fields_find(fields, name) != NO_INDEX) {
            return true;
        }
        usual += headed_column(fields, role) > 0;
    }
    return usual >= 2;
}

static bool find_header(Sample *sample, const char *head, const Map *map) {
    *sample = (Sample){.rest = head, .separator = fields_separator(head)};
    while (sample->line < HEADER_LINES && sample_next(sample)) {
        if (is_header(&sample->fields, map)) {
            return true;
        }
    }
    sample->fields.count = 0;
    sample->line = 1;
    return false;
}

static bool detect(const char *head) {
    Sample header;
    return find_header(&header, head, &(Map){0});
}

static bool place_by_heading(Reader *reader, Role role, uint32_t *column) {
    *column = headed_column(&reader->header.fields, role);
    return *column > 0 || role == ROLE_DEVICE ||
           source_refuse(reader->source, reader->header.line,
                         "cannot tell which column is the %s; give its name, or its number from 1, "
                         "as in --set %s=2%s",
                         layout_noun(role), column_keys[role],
                         role == ROLE_ADDRESS ? "" : ", or none");
}

static bool place_column(Reader *reader, Role role) {
    const char *const text = reader->map.columns[role];
    uint32_t *const column = &reader->layout.columns[role];
    if (!text || (is_word(text, "none") && role != ROLE_ADDRESS)) {
        return true;
    }
    if (is_word(text, "auto")) {
        return place_by_heading(reader, role, column);
    }
    uint64_t number = 0;
    if (!parse_count(text, &number)) {
        number = fields_find(&reader->header.fields, text) + UINT64_C(1);
    }
    *column = (uint32_t)number;
    return (number >= 1 && number <= MAX_FIELDS) ||
           config_refuse(reader->source->config, column_keys[role],
                         "%s has no such column; give a name from its header row, or a number from "
                         "1 to %d",
                         reader->source->info->name, MAX_FIELDS);
}

static bool place_columns(Reader *reader) {
    const uint32_t *const columns = reader->layout.columns;
    for (Role role = ROLE_TIME; role < ROLE_NONE; role++) {
        if (!place_column(reader, role)) {
            return false;
        }
        for (Role other = ROLE_TIME; other < role; other++) {
            if (columns[role] > 0 && columns[role] == columns[other]) {
                return config_refuse(reader->source->config, column_keys[role],
                                     "that is also the column of %s; give each its own",
                                     column_keys[other]);
            }
        }
    }
    return true;
}

static Heading heading_of(const Reader *reader, Role role) {
    return heading_read(layout_field(&reader->layout, &reader->header.fields, role));
}

static bool choose_unit(const Reader *reader, Role role, const char *key, const char *text,
                        uint32_t *bytes) {
    if (is_word(text, "auto")) {
        *bytes = heading_of(reader, role).bytes;
        return *bytes > 0 || source_refuse(reader->source, reader->header.line,
                                           "the file does not say what unit the %s is in; "
                                           "--set %s=bytes, sectors or a size such as 4KiB",
                                           layout_noun(role), key);
    }
    uint64_t size = is_word(text, "bytes") ? 1 : is_word(text, "sectors") ? SECTOR_BYTES : 0;
    if (size == 0 && (!parse_bytes(text, &size) || size == 0 || size > GIB)) {
        return config_refuse(reader->source->config, key,
                             "not a unit; give bytes, sectors or a size up to 1GiB");
    }
    *bytes = (uint32_t)size;
    return true;
}

static bool choose_units(Reader *reader) {
    Layout *const layout = &reader->layout;
    layout->time_unit = heading_of(reader, ROLE_TIME).time_unit;
    layout->pacing = layout->columns[ROLE_TIME] > 0 ? PACING_TIMED : PACING_UNTIMED;
    if (layout->pacing == PACING_TIMED &&
        source_time_unit(reader->source, layout->time_unit) == 0) {
        return source_refuse(reader->source, reader->header.line,
                             "the file does not say what unit the time is in; --set time_unit=ns, "
                             "100ns, us, ms or s");
    }
    return choose_unit(reader, ROLE_ADDRESS, "csv_address_unit", reader->map.csv_address_unit,
                       &layout->address_bytes) &&
           choose_unit(reader, ROLE_SIZE, "csv_size_unit", reader->map.csv_size_unit,
                       &layout->size_bytes);
}

/* The list that was set last comes first, so that csv_trim=w overrides the default csv_write. */
static void choose_codes(Reader *reader) {
    static const char *const keys[OP_KINDS] = {"csv_read", "csv_write", "csv_trim"};
    Layout *const layout = &reader->layout;
    for (Op op = OP_READ; op <= OP_TRIM; op++) {
        layout->codes[op] = reader->map.codes[op];
        if (config_overrides(reader->source->config, keys[op], keys[layout->favoured_op])) {
            layout->favoured_op = op;
        }
    }
}

/* Judged by the first row. */
static bool has_named_devices(const Reader *reader) {
    Layout named = reader->layout;
    named.named_devices = true;
    Sample sample = {.rest = lines_head(reader->source->lines),
                     .separator = reader->header.separator};
    while (named.columns[ROLE_DEVICE] > 0 && sample_next(&sample)) {
        if (layout_parse(&named, &sample.fields, 1).fits) {
            return !number_like(layout_field(&named, &sample.fields, ROLE_DEVICE));
        }
    }
    return false;
}

static bool read_trace(TraceSource *source) {
    Reader reader = {.source = source};
    Layout *const layout = &reader.layout;
    if (!config_read(source->config, &csv_options, &reader.map)) {
        return false;
    }
    if (find_header(&reader.header, lines_head(source->lines), &reader.map)) {
        layout->header = reader.header.fields.items[0];
    }
    if (!place_columns(&reader) || !choose_units(&reader)) {
        return false;
    }
    layout->synopsis = "the columns and codes of the csv_* options, such as csv_read and csv_write";
    layout->separator = ',';
    choose_codes(&reader);
    layout->named_devices = has_named_devices(&reader);
    return table_read(source, layout);
}

const Format format_csv = {
    .name = "csv",
    .summary = "any table with a request a row, mapped by its header and the csv_* options",
    .detect = detect,
    .read = read_trace,
};
