#include "core/trace/formats/header.h"

#include "core/trace/formats/claims.h"
#include "core/trace/formats/heading.h"

#include <string.h>

/* "op (0 = read, 1 = write)" is one name. */
static void join_brackets(char *text, char separator) {
    const char *const opening = text[strspn(text, " \t")] == '[' ? "(" : "([";
    for (char *at = text; (at = strpbrk(at, opening)) != NULL; at++) {
        const char *const end = strchr(at, *at == '(' ? ')' : ']');
        for (char *blank = at; end && separator == ' ' && blank > text && blank[-1] == ' ';) {
            *--blank = '_';
        }
        for (; end && at < end; at++) {
            *at = (char)(*at == separator ? '_' : *at);
        }
    }
}

/* Past a label such as "Format:". */
static const char *skip_label(const char *text) {
    const size_t length = strcspn(text, ":([=,\n");
    return text[length] == ':' ? text + length + 1 : text;
}

static void split_line(HeaderLine *header, const char *line, char separator) {
    const size_t length = min_u64(strcspn(line, "\n"), SAMPLE_BYTES - 1);
    memcpy(header->text, line, length);
    header->text[length] = '\0';
    if (separator == WORDS) {
        separator = fields_separator(header->text);
    }
    if (!strchr(header->text, '"')) {
        join_brackets(header->text, separator);
    }
    header->blanks = separator == ' ';
    fields_split(header->text, separator, &header->names);
}

bool header_next(HeaderLine *header) {
    while (*header->rest) {
        const char *const line = header->rest;
        const size_t length = strcspn(line, "\n");
        header->rest += length + (line[length] != '\0');
        header->line++;
        header->prose = line;
        split_line(header, line, header->separator);
        header->commented = header->names.count == 0;
        if (header->commented) {
            header->prose += strspn(line, "#/; \t");
            split_line(header, skip_label(header->prose), WORDS);
        } else if (header->separator == ' ' && memchr(line, '\t', length)) {
            split_line(header, line, WORDS);
        }
        if (header->names.count > 0) {
            return true;
        }
    }
    return false;
}

/* How many of the names are usual for a column. */
static uint32_t known_names(const Fields *names) {
    uint32_t known = 0;
    for (uint32_t i = 0; i < names->count; i++) {
        known += heading_read(names->items[i]).role != ROLE_NONE;
    }
    return known;
}

static void add_units(HeaderFacts *facts, Units units, uint64_t line) {
    if (units_any(units)) {
        facts->stated = units_over(units, facts->stated);
        facts->line = line;
    }
}

static void study_names(HeaderFacts *facts, const Layout *layout, const HeaderLine *header) {
    const uint32_t width = layout_width(layout);
    facts->has_names = true;
    facts->is_own = layout->own_names && headings_are(&header->names, layout->own_names);
    facts->line = header->line;
    /* Only csv has a column for these. */
    for (uint32_t i = 0; i < header->names.count; i++) {
        facts->other_order |= heading_is(header->names.items[i], PLACEMENT_HEADINGS);
    }
    for (uint32_t i = 0; i < min_u32(header->names.count, width) && !facts->is_own; i++) {
        const Heading heading = heading_read(header->names.items[i]);
        if (heading.role != ROLE_NONE && layout->columns[heading.role] > 0) {
            facts->other_order |= layout->columns[heading.role] != i + 1;
            add_units(facts, heading.units, header->line);
            facts->named = units_over(heading.units, facts->named);
        }
    }
}

/* Names of several words do not line up with the rows, so only their order counts. */
static bool words_are_in_order(const Layout *layout, const Fields *words) {
    uint32_t column = 0;
    for (uint32_t i = 0; i < words->count && column < layout_width(layout); i++) {
        const Role role = heading_read(words->items[i]).role;
        const bool is_unit = i > 0 && role == ROLE_SIZE && column == layout->columns[ROLE_ADDRESS];
        if (role == ROLE_NONE || layout->columns[role] == 0 || is_unit) {
            continue;
        }
        if (layout->columns[role] < column) {
            return false;
        }
        column = layout->columns[role];
    }
    return true;
}

/* As against a remark such as "block size = 4096 bytes". */
static bool are_names(const Fields *words) {
    for (uint32_t i = 0; i < words->count; i++) {
        if (number_like(words->items[i]) || strcmp(words->items[i], "=") == 0) {
            return false;
        }
    }
    return true;
}

static void study_line(HeaderFacts *facts, const Layout *layout, const HeaderLine *header,
                       uint32_t row_fields) {
    const uint32_t count = header->names.count;
    const uint32_t known = known_names(&header->names);
    /* A title may well hold a word such as "disk". */
    const bool is_header = known >= 3 && known * 2 > min_u32(count, layout_width(layout));
    const bool lines_up = header->commented ? count == row_fields && are_names(&header->names)
                                            : !header->blanks || count <= row_fields;
    if (lines_up && (is_header || (known >= 2 && count == row_fields && !header->blanks))) {
        study_names(facts, layout, header);
        return;
    }
    if (is_header && !header->commented && !words_are_in_order(layout, &header->names)) {
        facts->other_order = true;
        facts->line = header->line;
    }
    const Claims claims = claims_read(header->prose, false);
    add_units(facts, claims.units, header->line);
    if (units_any(claims.hinted)) {
        facts->hinted = units_over(claims.hinted, facts->hinted);
        facts->hinted_line = header->line;
    }
    if (count == row_fields && !header->commented && layout->columns[ROLE_OP] > 0) {
        add_units(facts,
                  (Units){.write_code = heading_read(layout_field(layout, &header->names, ROLE_OP))
                                            .units.write_code},
                  header->line);
    }
}

HeaderFacts header_study(const Layout *layout, const char *head, const Sample *first_row) {
    HeaderFacts facts = {0};
    HeaderLine header = {.rest = head, .separator = first_row->separator};
    while (header_next(&header) && header.line < first_row->line) {
        study_line(&facts, layout, &header, first_row->fields.count);
    }
    return facts;
}
