/* Handles by address, from a file in the form of fio's dp_scheme: lines of start, end, handle, in
 * bytes. The first range that holds a unit's first byte wins, and none means handle 0. */
#include "core/lines.h"
#include "core/quantity.h"
#include "core/trace/fields.h"
#include "core/trace/number.h"
#include "ftl/separation.h"

#include <inttypes.h>
#include <string.h>

enum { START, END, HANDLE, FIELDS };

typedef struct {
    uint64_t fields[FIELDS];
} Range;

typedef struct {
    Range *ranges;
    uint32_t count;
} State;

static bool parse_range(const Fields *row, Range *range) {
    return row->count == FIELDS && parse_bytes(row->items[START], &range->fields[START]) &&
           parse_bytes(row->items[END], &range->fields[END]) &&
           parse_count(row->items[HANDLE], &range->fields[HANDLE]);
}

/* A row with a number in it is a faulty range, and must not pass for a title. */
static bool is_title(const Fields *row) {
    for (uint32_t i = 0; i < row->count; i++) {
        if (is_digit(*row->items[i])) {
            return false;
        }
    }
    return true;
}

/* NULL if the line is fine. */
static const char *read_line(State *state, SeparationSetup *setup, char *text, char separator) {
    /* What opens with # may be a spreadsheet's error, which fields_split() tells from a remark. */
    text += strspn(text, " \t");
    text[*text == '#' ? strlen(text) : strcspn(text, "#")] = '\0';
    Fields row;
    fields_split(text, separator, &row);
    if (!row.count || (!state->count && is_title(&row))) {
        return NULL;
    }
    Range range;
    if (!parse_range(&row, &range)) {
        return "write three numbers, start, end and handle, as in 0, 1GiB, 1; a remark goes behind "
               "#";
    }
    if (range.fields[END] <= range.fields[START]) {
        return "the range is empty; its end is the first byte after it, not its length";
    }
    if (range.fields[HANDLE] >= MAX_HANDLES) {
        return arena_format(setup->arena, "handles are numbered from 0 to %d", MAX_HANDLES - 1);
    }
    ARENA_GROW(setup->arena, state->ranges, (uint64_t)state->count + 1);
    state->ranges[state->count++] = range;
    setup->host_points = max_u32(setup->host_points, (uint32_t)range.fields[HANDLE] + 1);
    return NULL;
}

static void *create(SeparationSetup *setup) {
    Diag *const diag = config_diag(setup->config);
    if (!setup->handle_ranges) {
        config_refuse(setup->config, "separation",
                      "name the file of ranges with --set handle_ranges=FILE");
        return NULL;
    }
    State *const state = ARENA_NEW(setup->arena, State);
    Lines *const lines = lines_open(diag, setup->handle_ranges);
    const char separator = fields_separator(lines ? lines_head(lines) : "");
    for (Line line; lines && diag_ok(diag) && lines_next(lines, &line);) {
        const char *const fault = read_line(state, setup, line.text, separator);
        if (fault) {
            diag_bad_input(diag, "%s:%" PRIu64 ": %s", lines_name(lines), line.number, fault);
        }
    }
    if (diag_ok(diag) && !state->count) {
        config_refuse(setup->config, "handle_ranges",
                      "the file has no range; write lines such as 0, 1GiB, 1");
    }
    return diag_ok(diag) ? state : NULL;
}

static uint32_t place_write(void *context, const UnitHistory *unit) {
    const State *const state = context;
    const uint64_t byte = unit->sector * SECTOR_BYTES;
    for (const Range *range = state->ranges; range < state->ranges + state->count; range++) {
        if (byte >= range->fields[START] && byte < range->fields[END]) {
            return (uint32_t)range->fields[HANDLE];
        }
    }
    return 0;
}

const SeparationPolicy separation_ranges = {
    .name = "ranges", .create = create, .place_write = place_write};
