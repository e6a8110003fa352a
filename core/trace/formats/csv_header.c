#include "core/trace/formats/csv_header.h"

#include "core/trace/formats/claims.h"
#include "core/trace/formats/heading.h"

enum { HEADER_LINES = 100 };

uint32_t csv_headed_column(const Fields *names, Role role) {
    uint32_t lesser = 0;
    for (uint32_t i = 0; i < names->count; i++) {
        if (heading_read(names->items[i]).role != role) {
            continue;
        }
        if (heading_is_plain(names->items[i])) {
            return i + 1;
        }
        lesser = lesser ? lesser : i + 1;
    }
    return lesser;
}

uint32_t csv_column_named(const Fields *names, const char *list) {
    for (uint32_t i = 0; i < names->count; i++) {
        if (heading_is(names->items[i], list)) {
            return i + 1;
        }
    }
    return 0;
}

/* How much a line looks like the header: 0 for not at all. A name that an option gives settles it.
 */
static uint32_t header_score(const HeaderLine *line, const char *const wanted[ROLES]) {
    uint32_t usual = 0;
    for (Role role = ROLE_TIME; role < ROLE_NONE; role++) {
        const char *const name = wanted[role];
        if (name && !number_like(name) && !heading_is(name, "auto,none") && line->names.count > 1 &&
            fields_find(&line->names, name) != NO_INDEX) {
            return 2 * (ROLES + 1) - line->commented;
        }
        usual += csv_headed_column(&line->names, role) > 0;
    }
    return usual >= 2U + line->commented ? 2 * usual - line->commented : 0;
}

static bool is_row(const HeaderLine *line) {
    uint32_t numbers = 0;
    for (uint32_t i = 0; i < line->names.count; i++) {
        numbers += number_like(line->names.items[i]);
    }
    return !line->commented && numbers >= 2 && numbers * 3 > line->names.count;
}

bool csv_find_header(HeaderLine *header, const char *head, const char *const wanted[ROLES]) {
    const HeaderLine start = {.rest = head, .separator = fields_separator(head)};
    uint32_t width = 0;
    for (*header = start; width == 0 && header->line < HEADER_LINES && header_next(header);) {
        width = is_row(header) ? header->names.count : 0;
    }
    const uint64_t first_row = header->line;
    uint32_t best = 0;
    uint64_t best_line = 0;
    for (*header = start; header->line < HEADER_LINES && header_next(header);) {
        if (header->line > first_row && best > 0) {
            break;
        }
        const bool lines_up = header->line < first_row && header->names.count == width;
        const uint32_t score = !header->commented || lines_up ? header_score(header, wanted) : 0;
        best_line = score > best ? header->line : best_line;
        best = max_u32(best, score);
    }
    for (*header = start; header->line < best_line;) {
        header_next(header);
    }
    header->line = max_u64(header->line, 1);
    return best > 0;
}

Units csv_read_remarks(const char *head, uint64_t header_line) {
    Units units = {0};
    HeaderLine line = {.rest = head, .separator = fields_separator(head)};
    while (line.line < HEADER_LINES && header_next(&line) && !is_row(&line)) {
        if (line.line != header_line) {
            units = units_over(claims_read(line.prose, false).units, units);
        }
    }
    return units;
}
