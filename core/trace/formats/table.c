#include "core/trace/formats/table.h"

#include "core/trace/date.h"
#include "core/trace/formats/fit.h"
#include "core/trace/formats/plain.h"
#include "core/trace/formats/stages.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

enum { MAX_TITLE_LINES = 50, BATCH = 64 };
enum { RECENT_FROM_S = 1262304000, RECENT_UNTIL_S = 2051222400 }; /* 2010 and 2035 */

typedef struct {
    TraceSource *source;
    const Layout *own;    /* the format's */
    const Layout *layout; /* the same, with the units that the options give */
    Evidence evidence;
    bool in_doubt; /* more evidence is wanted */
    StageColumn stages;
    DayClock days;
    char separator;
    uint64_t unit_ns;
    bool contradicted;  /* by a header row */
    bool started;       /* a row has been read */
    uint32_t titles;    /* lines of text before it */
    const char *header; /* the first field of the last of them */
    PlainRows plain;
} Table;

static bool is_marker(const Layout *layout, const Fields *fields) {
    return layout->marker && fields->count == 1 && strcmp(fields->items[0], layout->marker) == 0;
}

static bool scale_to_sectors(const Table *table, Parsed *row, uint64_t line) {
    uint64_t offset = 0;
    uint64_t bytes = 0;
    if (__builtin_mul_overflow(row->sector, table->layout->address_bytes, &offset) ||
        __builtin_mul_overflow(row->sectors, table->layout->size_bytes, &bytes)) {
        return source_refuse(table->source, line,
                             "the address or size is too large: in bytes it overflows 64 bits; "
                             "check the columns and their units");
    }
    loader_set_bytes(table->source->loader, row, offset, bytes, line);
    return true;
}

static void weigh(Table *table, const Parsed *rows, uint32_t count, uint64_t line) {
    for (uint32_t i = 0; i < count && table->in_doubt; i++) {
        table->in_doubt = evidence_add(&table->evidence, table->own, &rows[i], line + i);
    }
}

/* Rows on successive lines, in the layout's units. */
static bool emit(Table *table, Parsed *rows, uint32_t count, uint64_t line) {
    weigh(table, rows, count, line);
    if (table->layout->address_bytes != SECTOR_BYTES || table->layout->size_bytes != SECTOR_BYTES) {
        for (uint32_t i = 0; i < count; i++) {
            if (!scale_to_sectors(table, &rows[i], line + i)) {
                return false;
            }
        }
    }
    return loader_emit_rows(table->source->loader, rows, count, line);
}

static bool read_plain_rows(Table *table) {
    LineBlock block = lines_peek(table->source->lines);
    Parsed rows[BATCH];
    for (uint32_t count; (count = plain_parse(&table->plain, &block, rows, BATCH)) > 0;) {
        if (!emit(table, rows, count, block.number - count)) {
            return false;
        }
    }
    lines_advance(table->source->lines, block);
    return true;
}

static bool refuse_row(const Table *table, const Fields *fields, const Row *row, uint64_t line) {
    const TraceSource *const source = table->source;
    const char *const text = layout_field(table->layout, fields, row->bad_role);
    if (row->bad_role == ROLE_OP && table->layout->columns[ROLE_OP] > 0 &&
        !table->layout->write_code && (strcmp(text, "0") == 0 || strcmp(text, "1") == 0)) {
        return source_refuse(source, line,
                             "the op \"%s\" in column %u is not a known code: the file does not "
                             "say which of 0 and 1 is a write; --set write_code=0 or write_code=1",
                             text, (unsigned)table->layout->columns[ROLE_OP]);
    }
    const bool unknown_op = row->bad_role == ROLE_OP && *text;
    const bool is_date =
        row->bad_role == ROLE_TIME && *text && (table->layout->dated || strchr(text, ':'));
    return source_refuse(
        source, line, "the %s%s in column %u %s; fix the line, or check the format: %s has %s",
        layout_noun(row->bad_role),
        *text ? arena_format(source->diag->arena, " \"%.40s\"", text) : "",
        (unsigned)table->layout->columns[row->bad_role],
        unknown_op ? "is not a known code"
        : is_date
            ? "is neither a number nor a date such as 2024-03-02 09:00:01.5, with the year first"
            : number_problem(row->problem),
        source->info->format, table->layout->synopsis);
}

static bool is_value(const char *text) {
    return number_like(text) || date_parse(text, &(uint64_t){0});
}

/* As against a faulty request, in which most columns hold what they should, or else the first does
 * and the others are not mostly words. */
static bool is_title(const Layout *layout, const Fields *fields) {
    uint32_t numbers = 0;
    uint32_t words = 0;
    uint32_t columns = 0;
    for (Role role = ROLE_TIME; role < ROLE_OP; role++) {
        if (layout->columns[role] > 0 && !(role == ROLE_DEVICE && layout->named_devices)) {
            const char *const text = layout_field(layout, fields, role);
            numbers += is_value(text);
            words += *text && !is_value(text);
            columns++;
        }
    }
    Parsed request;
    const bool has_op = layout_op(layout, layout_field(layout, fields, ROLE_OP), &request);
    if (is_value(fields->items[0])) {
        return words > numbers && !has_op;
    }
    return 2 * numbers + has_op <= columns;
}

/* Text may stand before the first row. A header may come again, where files were joined. */
static bool skip_text(Table *table, const Fields *fields, uint64_t line) {
    const char *const first = fields->items[0];
    if (!is_title(table->layout, fields) || table->titles == MAX_TITLE_LINES ||
        (table->started && (!table->header || strcmp(table->header, first) != 0))) {
        return false;
    }
    if (!table->started) {
        table->header = arena_text(table->source->diag->arena, first, strlen(first));
        table->titles++;
    }
    if (table->contradicted) {
        loader_skip(table->source->loader,
                    "a header row that names other columns or units than the format's", line);
    } else if (!table->layout->header || strcasecmp(table->layout->header, first) != 0) {
        loader_skip(table->source->loader, "a title or header row", line);
    }
    return true;
}

/* A fraction of a nanosecond usually means that the unit is not what the format says. */
static bool accept_rounding(const Table *table, const Fields *fields, uint64_t line) {
    const TraceSource *const source = table->source;
    if (table->unit_ns == 1 && !source->unit_given) {
        return source_refuse(source, line,
                             "the time \"%.40s\" is a decimal, but %s times are whole ns; give the "
                             "unit, as in --set time_unit=ms, or use --format disksim",
                             layout_field(table->layout, fields, ROLE_TIME), source->info->format);
    }
    loader_note(source->loader,
                table->unit_ns == 1 ? "a decimal time was rounded to whole ns; is time_unit right?"
                                    : "a time was rounded to whole ns",
                line);
    return true;
}

/* Tools write anything for the handle of a read, and nothing for a write without one. */
static bool read_handle(const Table *table, const Fields *fields, Parsed *request, uint64_t line) {
    const uint32_t column = table->layout->handle_column;
    const char *const text = fields_at(fields, column - 1);
    uint64_t handle = 0;
    if (request->op != OP_WRITE || !*text) {
        return true;
    }
    if (number_whole(text, &handle) != NUMBER_OK || handle >= MAX_HANDLES) {
        return source_refuse(table->source, line,
                             "the placement handle \"%.40s\" in column %u is not a whole number "
                             "from 0 to %d; fix the line, or leave the column out with --set "
                             "csv_handle=none",
                             text, (unsigned)column, MAX_HANDLES - 1);
    }
    TraceInfo *const info = table->source->info;
    request->handle = (uint8_t)handle;
    info->handles = max_u32(info->handles, request->handle + 1U);
    return true;
}

static bool read_row(Table *table, const Fields *fields, uint64_t line) {
    Loader *const loader = table->source->loader;
    if (is_marker(table->layout, fields)) {
        loader_skip(loader, "a marker, not a request", line);
        return true;
    }
    if (stages_leave_out(table->stages, fields)) {
        loader_skip(loader,
                    "another stage of a request than the one taken, such as its completion; "
                    "blkparse_action chooses",
                    line);
        return true;
    }
    Row row = layout_parse(table->layout, fields, table->unit_ns);
    if (row.bad_role == ROLE_OP && row.problem == NUMBER_MISSING &&
        table->layout->blank_op == BLANK_SKIPPED) {
        loader_skip(loader, "a request whose op was not recorded", line);
        return true;
    }
    if (row.bad_role != ROLE_NONE) {
        return skip_text(table, fields, line) || refuse_row(table, fields, &row, line);
    }
    if (!read_handle(table, fields, &row.request, line)) {
        return false;
    }
    if (table->layout->named_devices) {
        const char *const name = layout_field(table->layout, fields, ROLE_DEVICE);
        row.request.device = loader_file(loader, name, name);
    }
    if (table->layout->dated) {
        row.request.time_ns = day_clock_follow(&table->days, row.request.time_ns);
    }
    table->started = true;
    if (row.flushes_first) {
        const Parsed flush = {
            .time_ns = row.request.time_ns, .device = row.request.device, .op = OP_FLUSH};
        if (!loader_emit(loader, &flush, line) || row.request.sectors == 0) {
            return diag_ok(table->source->diag);
        }
    }
    weigh(table, &row.request, 1, line);
    return (!row.rounded || accept_rounding(table, fields, line)) &&
           (row.request.op == OP_FLUSH || scale_to_sectors(table, &row.request, line)) &&
           loader_emit(loader, &row.request, line);
}

static void warn_of_hint(const Table *table, const Fit *fit, Units given) {
    const TraceSource *const source = table->source;
    const Units hinted =
        units_disputed(table->own, fit->header.hinted, units_over(given, fit->header.stated));
    if (units_any(hinted) && !source->format_given) {
        diag_warn(source->diag,
                  "%s:%" PRIu64 ": a remark names other units or codes than those of %s, which are "
                  "kept; if it is about these rows, %s follows it",
                  source->info->name, fit->header.hinted_line, source->info->format,
                  units_as_options(source->diag->arena, hinted));
    }
}

/* Unix seconds where the format has ms, and Unix microseconds where it has ns, come to the same. */
static void warn_of_date(const Table *table) {
    const TraceSource *const source = table->source;
    const uint64_t seconds = table->evidence.first_ns / MILLISECOND;
    const TimeUnit unit = table->own->time_unit;
    /* Only ssdsim and disksim, which any script may write, are told by how their times look. */
    const bool by_looks = table->own->time_style != TIMES_ANY && !table->own->is_row;
    if (by_looks && seconds >= RECENT_FROM_S && seconds < RECENT_UNTIL_S && !source->unit_given &&
        !source->format_given) {
        diag_warn(
            source->diag,
            "%s: its times are read in %s, but look like Unix dates; --set time_unit=%s reads "
            "them so",
            source->info->name, source->info->time_unit, unit == TIME_MS ? "s" : "us");
    }
}

/* The header is believed, but its words are too free to be followed unasked. */
static bool heed_header(Table *table, Units given) {
    const TraceSource *const source = table->source;
    const Fit fit = fit_measure(table->own, lines_head(source->lines), table->separator);
    const Units disputed = fit_disputed(table->own, &fit, given);
    table->contradicted = fit.header.other_order;
    if (!units_any(disputed)) {
        warn_of_hint(table, &fit, given);
        return true;
    }
    const char *const options = units_as_options(source->diag->arena, disputed);
    if (source->format_given) {
        diag_warn(source->diag,
                  "%s:%" PRIu64 ": the header names other columns or units than the format's; "
                  "%s follows it",
                  source->info->name, fit.header.line, options);
        return true;
    }
    return source_refuse(source, fit.header.line,
                         "the header states other units or codes than those of %s (%s), which the "
                         "rows fit; %s follows the header, and --format %s ignores it",
                         source->info->format, table->own->synopsis, options, source->info->format);
}

/* The numbers in the head of the file, for a decision that cannot wait for the rest. */
static Evidence first_evidence(const Table *table) {
    Evidence evidence = {0};
    Sample sample = {.rest = lines_head(table->source->lines), .separator = table->separator};
    for (bool more = true; more && sample_next(&sample);) {
        const Row row = layout_parse(table->own, &sample.fields, 1);
        more = !row.fits || evidence_add(&evidence, table->own, &row.request, sample.line);
    }
    return evidence;
}

static void apply_units(const Table *table, Layout *layout, Units given) {
    if (table->in_doubt && !given.address_bytes != !given.size_bytes) {
        const Evidence evidence = first_evidence(table);
        given = evidence_extend(&evidence, layout, given);
    }
    const Units units = units_over(
        given, (Units){TIME_AUTO, layout->address_bytes, layout->size_bytes, layout->write_code});
    layout->address_bytes = units.address_bytes;
    layout->size_bytes = units.size_bytes;
    layout->write_code = units.write_code;
}

static bool read_rows(Table *table) {
    const Layout *const layout = table->layout;
    const bool is_plain = !layout->named_devices && !layout->line_up && !layout->dated &&
                          !layout->fua_column && !layout->handle_column && !layout->op_is_rwbs &&
                          !table->stages.column;
    plain_init(&table->plain, layout, table->separator, table->unit_ns);
    /* A name within a row may hold a # or a quote. */
    const char separator =
        (char)(layout->line_up && table->separator == ' ' ? WORDS : table->separator);
    Fields fields;
    for (uint64_t line; (line = source_next_row(table->source, separator, &fields)) > 0;) {
        if (layout->line_up) {
            layout->line_up(&fields);
        }
        if (!read_row(table, &fields, line) ||
            (table->started && is_plain && !read_plain_rows(table))) {
            return false;
        }
    }
    return diag_ok(table->source->diag);
}

bool table_read(TraceSource *source, const Layout *layout) {
    Layout adjusted = *layout;
    Table table = {.source = source,
                   .own = layout,
                   .layout = &adjusted,
                   .unit_ns = 1,
                   .in_doubt = !layout->own_sizes};
    table.separator = layout_separator(layout, fields_separator(lines_head(source->lines)));
    Units given;
    if (!units_given(source->config, &given) || (!layout->mapped && !heed_header(&table, given))) {
        return false;
    }
    if (!layout->mapped) {
        apply_units(&table, &adjusted, given);
    }
    source->info->pacing = layout->pacing;
    source->info->kernel_devices = layout->minor_column > 0;
    if (layout->pacing != PACING_UNTIMED && !layout->dated) {
        table.unit_ns = source_time_unit(source, layout->time_unit);
    }
    table.stages = stages_find(source, &adjusted, table.separator);
    if (!read_rows(&table)) {
        return false;
    }
    warn_of_date(&table);
    return evidence_judge(&table.evidence, source, layout, given);
}
