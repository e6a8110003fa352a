/* Any other table with a request a row. The csv_* options map its columns; what they leave open is
 * taken from the header row, but a unit is never guessed. */
#include "core/quantity.h"
#include "core/trace/formats/claims.h"
#include "core/trace/formats/csv_header.h"
#include "core/trace/formats/heading.h"
#include "core/trace/formats/table.h"
#include "core/trace/formats/units.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const char *csv_columns;
    const char *columns[ROLES];
    const char *csv_handle;
    const char *csv_address_unit;
    const char *csv_size_unit;
    const char *codes[OP_KINDS];
    const char *csv_fua;
} Map;

#define TEXT_OPTION(option_name, field, default_text)                                              \
    .name = (option_name), .type = OPTION_TEXT, .offset = offsetof(Map, field),                    \
    .fallback = (default_text)

static const Option options[] = {
    {OPTION(Map, csv_columns, OPTION_TEXT, "auto"),
     .help = "Names for the columns, in place of a header, as in time_us,-,sector,bytes,op"},
    {TEXT_OPTION("csv_time", columns[ROLE_TIME], "auto"),
     .help = "Column of the arrival time: a name, a number from 1, or none for an untimed trace"},
    {TEXT_OPTION("csv_device", columns[ROLE_DEVICE], "auto"),
     .help = "Column of the device's number or name, or none"},
    {TEXT_OPTION("csv_address", columns[ROLE_ADDRESS], "auto"), .help = "Column of the address"},
    {TEXT_OPTION("csv_size", columns[ROLE_SIZE], "auto"),
     .help = "Column of the size, or none if each request is one csv_size_unit"},
    {TEXT_OPTION("csv_op", columns[ROLE_OP], "auto"),
     .help = "Column that tells reads from writes, or none if all are reads"},
    {OPTION(Map, csv_handle, OPTION_TEXT, "auto"),
     .help = "Column of a write's placement handle, or none"},
    {OPTION(Map, csv_address_unit, OPTION_TEXT, "auto"),
     .help = "As address_unit, but it selects the csv format"},
    {OPTION(Map, csv_size_unit, OPTION_TEXT, "auto"),
     .help = "As size_unit, but it selects the csv format"},
    {TEXT_OPTION("csv_read", codes[OP_READ], "r,read"), .help = "Codes for a read, in either case"},
    {TEXT_OPTION("csv_write", codes[OP_WRITE], "w,write"), .help = "Codes for a write"},
    {TEXT_OPTION("csv_trim", codes[OP_TRIM], "t,trim,discard"), .help = "Codes for a trim"},
    {TEXT_OPTION("csv_flush", codes[OP_FLUSH], "f,flush,flush_cache,sync,fsync,fdatasync"),
     .help = "Codes for a flush"},
    {OPTION(Map, csv_fua, OPTION_TEXT, "wf,fua,write_fua"), .help = "Codes for a write with FUA"},
};

const OptionTable csv_options = {"csv traces", options, COUNT_OF(options), NULL};

static const char *const column_keys[ROLES] = {
    [ROLE_TIME] = "csv_time", [ROLE_DEVICE] = "csv_device", [ROLE_ADDRESS] = "csv_address",
    [ROLE_SIZE] = "csv_size", [ROLE_OP] = "csv_op",
};

typedef struct {
    TraceSource *source;
    Map map;
    HeaderLine header; /* no names if there is none */
    Units remarked;    /* by other lines above the rows */
    bool named;        /* by csv_columns, which lists every column that there is */
    Layout layout;
} Reader;

static bool is_word(const char *text, const char *word) {
    return strcasecmp(text, word) == 0;
}

static bool detect(const char *head) {
    HeaderLine header;
    return csv_find_header(&header, head, (const char *[ROLES]){0});
}

static bool place_by_heading(Reader *reader, Role role, uint32_t *column) {
    const Fields *const names = &reader->header.names;
    *column = csv_headed_column(names, role);
    if (*column == 0 && role == ROLE_TIME) {
        *column = csv_column_named(names, "date");
    }
    if (*column == 0 && role == ROLE_OP) {
        *column = csv_column_named(names, "rwbs");
    }
    if (*column == 0 && role == ROLE_OP) {
        *column = csv_column_named(names, "direction,dir,ddir,command,cmd,mode,action,event");
    }
    if (*column > 0 || role == ROLE_DEVICE || (reader->named && role != ROLE_ADDRESS)) {
        return true;
    }
    return source_refuse(reader->source, reader->header.line,
                         "cannot tell which column is the %s; give its name, or its number from 1, "
                         "as in --set %s=2%s; or name them all, as in --set "
                         "csv_columns=time_us,-,sector,bytes,op",
                         layout_noun(role), column_keys[role],
                         role == ROLE_ADDRESS ? "" : ", or none");
}

/* By the name or number that the option `key` gives. */
static bool place_as_told(const Reader *reader, const char *key, const char *text,
                          uint32_t *column) {
    uint64_t number = 0;
    if (!parse_count(text, &number)) {
        number = fields_find(&reader->header.names, text) + UINT64_C(1);
    }
    *column = (uint32_t)number;
    return (number >= 1 && number <= MAX_FIELDS) ||
           config_refuse(reader->source->config, key,
                         "%s has no such column; give a name from its header row, or a number from "
                         "1 to %d",
                         reader->source->info->name, MAX_FIELDS);
}

static bool place_column(Reader *reader, Role role) {
    const char *const text = reader->map.columns[role];
    uint32_t *const column = &reader->layout.columns[role];
    if (!text || (is_word(text, "none") && role != ROLE_ADDRESS)) {
        return true;
    }
    return is_word(text, "auto") ? place_by_heading(reader, role, column)
                                 : place_as_told(reader, column_keys[role], text, column);
}

/* Whether the column of the option `key` is none of those of the roles before `end`. */
static bool is_its_own(const Reader *reader, const char *key, uint32_t column, Role end) {
    for (Role other = ROLE_TIME; other < end; other++) {
        if (column > 0 && column == reader->layout.columns[other]) {
            return config_refuse(reader->source->config, key,
                                 "that is also the column of %s; give each its own",
                                 column_keys[other]);
        }
    }
    return true;
}

/* In a file's own header, a bare "handle" is as likely to be a file's. */
static bool place_handle(Reader *reader) {
    const char *const text = reader->map.csv_handle;
    uint32_t *const column = &reader->layout.handle_column;
    if (!is_word(text, "auto")) {
        return is_word(text, "none") || (place_as_told(reader, "csv_handle", text, column) &&
                                         is_its_own(reader, "csv_handle", *column, ROLE_NONE));
    }
    const Fields *const names = &reader->header.names;
    *column =
        csv_column_named(names, reader->named ? "handle," PLACEMENT_HEADINGS : PLACEMENT_HEADINGS);
    const uint32_t doubtful = *column ? 0 : csv_column_named(names, "handle");
    if (doubtful) {
        diag_warn(reader->source->diag,
                  "%s:%" PRIu64 ": the column \"handle\" is not used; --set csv_handle=%" PRIu32
                  " takes it for placement handles, and csv_handle=none ends this warning",
                  reader->source->info->name, reader->header.line, doubtful);
    }
    return true;
}

static bool place_columns(Reader *reader) {
    for (Role role = ROLE_TIME; role < ROLE_NONE; role++) {
        if (!place_column(reader, role) ||
            !is_its_own(reader, column_keys[role], reader->layout.columns[role], role)) {
            return false;
        }
    }
    return place_handle(reader);
}

/* What the names of the columns in use state, each of its own role. */
static Units headed_units(const Reader *reader) {
    Heading of[ROLES];
    for (Role role = ROLE_TIME; role < ROLE_NONE; role++) {
        of[role] = heading_read(layout_field(&reader->layout, &reader->header.names, role));
    }
    return (Units){of[ROLE_TIME].units.time_unit, of[ROLE_ADDRESS].bytes, of[ROLE_SIZE].bytes,
                   of[ROLE_OP].units.write_code};
}

/* Judges by the first row whether times are dates, and devices have names. Returns its op. */
static const char *look_at_first_row(Reader *reader, Sample *sample) {
    Layout *const layout = &reader->layout;
    *sample =
        (Sample){.rest = lines_head(reader->source->lines), .separator = reader->header.separator};
    while (sample_next(sample)) {
        const Fields *const row = &sample->fields;
        const char *const time = layout_field(layout, row, ROLE_TIME);
        const char *const device = layout_field(layout, row, ROLE_DEVICE);
        const bool dated = is_digit(*time) && strchr(time, ':');
        if (number_like(layout_field(layout, row, ROLE_ADDRESS)) &&
            (dated || number_like(time) || layout->columns[ROLE_TIME] == 0)) {
            layout->dated = dated;
            layout->named_devices = *device && !number_like(device);
            return layout_field(layout, row, ROLE_OP);
        }
    }
    return "";
}

static bool is_known(uint32_t bytes) {
    return bytes > 0 && bytes != SOME_UNIT;
}

/* Asks for all that is missing at once. */
static bool check_units(const Reader *reader, bool lacks_time, const char *first_op) {
    const Layout *const layout = &reader->layout;
    const bool lacks_code = (strcmp(first_op, "0") == 0 || strcmp(first_op, "1") == 0) &&
                            !layout_op(layout, first_op, &(Parsed){0});
    const struct {
        bool lacks;
        const char *what;
        const char *option;
    } needs[] = {
        {lacks_time, "what unit the time is in", "time_unit=ns, 100ns, us, ms or s"},
        {!is_known(layout->address_bytes), "what unit the address is in",
         "csv_address_unit=bytes, sectors or a size such as 4KiB"},
        {!is_known(layout->size_bytes), "what unit the size is in",
         "csv_size_unit=bytes, sectors or a size such as 4KiB"},
        {lacks_code, "which of the ops 0 and 1 is a write", "write_code=0 or 1"},
    };
    const char *text = "";
    for (size_t i = 0; i < COUNT_OF(needs); i++) {
        if (needs[i].lacks) {
            text = arena_format(reader->source->diag->arena, "%s%s %s; --set %s", text,
                                *text ? "\n  nor" : "the file does not say", needs[i].what,
                                needs[i].option);
        }
    }
    return !*text || source_refuse(reader->source, reader->header.line, "%s%s", text,
                                   reader->source->hint ? reader->source->hint : "");
}

static bool choose_units(Reader *reader) {
    TraceSource *const source = reader->source;
    Layout *const layout = &reader->layout;
    Units given;
    Units own = {0};
    if (!units_given(source->config, &given) ||
        !units_parse(source->config, "csv_address_unit", reader->map.csv_address_unit,
                     &own.address_bytes) ||
        !units_parse(source->config, "csv_size_unit", reader->map.csv_size_unit, &own.size_bytes)) {
        return false;
    }
    given.time_unit = TIME_AUTO; /* source_time_unit() applies it */
    const Units units =
        units_over(units_over(own, given), units_over(headed_units(reader), reader->remarked));
    layout->time_unit = units.time_unit;
    layout->address_bytes = units.address_bytes;
    layout->size_bytes = units.size_bytes;
    layout->write_code = units.write_code;
    layout->pacing = layout->columns[ROLE_TIME] > 0 ? PACING_TIMED : PACING_UNTIMED;
    Sample first_row;
    const char *const first_op = look_at_first_row(reader, &first_row);
    source->info->time_unit = layout->dated ? "s" : NULL;
    const bool lacks_time = layout->pacing == PACING_TIMED && !layout->dated &&
                            source_time_unit(source, layout->time_unit) == 0;
    return check_units(reader, lacks_time, first_op);
}

/* The list that was set last comes first, so that csv_trim=w overrides the default csv_write. */
static void choose_codes(Reader *reader) {
    static const char *const keys[OP_KINDS] = {"csv_read", "csv_write", "csv_trim", "csv_flush"};
    Layout *const layout = &reader->layout;
    layout->fua_codes = reader->map.csv_fua;
    for (Op op = OP_READ; op <= OP_FLUSH; op++) {
        layout->codes[op] = reader->map.codes[op];
        if (config_overrides(reader->source->config, keys[op], keys[layout->favoured_op])) {
            layout->favoured_op = op;
        }
    }
}

static void read_header(Reader *reader) {
    HeaderLine *const header = &reader->header;
    const char *const head = lines_head(reader->source->lines);
    const bool found = csv_find_header(header, head, reader->map.columns);
    if (found && !header->commented) {
        const char *const first = fields_at(&header->names, 0);
        reader->layout.header = arena_text(reader->source->diag->arena, first, strlen(first));
    }
    reader->remarked = csv_read_remarks(head, found ? header->line : 0);
    reader->named = !is_word(reader->map.csv_columns, "auto");
    if (reader->named) {
        snprintf(header->text, sizeof header->text, "%s", reader->map.csv_columns);
        fields_split(header->text, ',', &header->names);
    }
}

/* A slip of the pen must not make every request a read. */
static bool check_names(const Reader *reader) {
    const Fields *const names = &reader->header.names;
    for (uint32_t i = 0; reader->named && i < names->count; i++) {
        const char *const name = names->items[i];
        if (heading_read(name).role == ROLE_NONE && *name && strcmp(name, "-") != 0 &&
            !heading_is(name, "fua,date,rwbs,action,handle," PLACEMENT_HEADINGS)) {
            return config_refuse(reader->source->config, "csv_columns",
                                 "\"%.40s\" is not a name of a column; give time_us (or _ns, _ms, "
                                 "_s), device, sector, offset_bytes, sectors, bytes, op, fua, "
                                 "handle, or - for one that is not used",
                                 name);
        }
    }
    return true;
}

static bool read_trace(TraceSource *source) {
    Reader reader = {.source = source};
    Layout *const layout = &reader.layout;
    if (!config_read(source->config, &csv_options, &reader.map)) {
        return false;
    }
    layout->synopsis = "the columns and codes of the csv_* options, such as csv_read and csv_write";
    layout->separator = ',';
    layout->mapped = layout->own_sizes = true;
    read_header(&reader);
    layout->fua_column = csv_column_named(&reader.header.names, "fua,isfua");
    choose_codes(&reader);
    if (!check_names(&reader) || !place_columns(&reader)) {
        return false;
    }
    const uint32_t date_column = csv_column_named(&reader.header.names, "date");
    layout->date_column = date_column == layout->columns[ROLE_TIME] ? 0 : date_column;
    /* Lists of codes, such as csv_write=w,ws,wsm, come before the letters' own meaning. */
    layout->op_is_rwbs = heading_is(layout_field(layout, &reader.header.names, ROLE_OP), "rwbs") &&
                         !config_text(source->config, "csv_read") &&
                         !config_text(source->config, "csv_write");
    return choose_units(&reader) && table_read(source, layout);
}

const Format format_csv = {
    .name = "csv",
    .summary = "any table with a request a row, mapped by its header and the csv_* options",
    .detect = detect,
    .read = read_trace,
};
