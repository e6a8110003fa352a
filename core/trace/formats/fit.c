#include "core/trace/formats/fit.h"

#include "core/trace/formats/heading.h"

#include <string.h>

enum { SCORED_LINES = 64 };

static bool has_numbers_from(const Fields *fields, uint32_t index) {
    while (index < fields->count && !number_like(fields->items[index])) {
        index++;
    }
    return index < fields->count;
}

static bool row_fits(const Layout *layout, const Fields *fields, Parsed *request) {
    const bool decimal = strpbrk(layout_field(layout, fields, ROLE_TIME), ".,") != NULL;
    if (layout->time_style == (decimal ? TIMES_WHOLE : TIMES_DECIMAL) ||
        (layout->nothing_more && has_numbers_from(fields, layout->columns[ROLE_OP]))) {
        return false;
    }
    const Row row = layout_parse(layout, fields, 1);
    *request = row.request;
    return row.fits;
}

/* Between blanks, a header with more words than a row has fields does not line up with it. */
static bool header_contradicts(const Layout *layout, const char *head, const Sample *first_row) {
    Sample text = {.rest = head, .separator = first_row->separator};
    while (sample_next(&text) && text.line < first_row->line) {
        const bool aligned = text.separator != ' ' || text.fields.count <= first_row->fields.count;
        if (headings_contradict(layout, &text.fields, aligned)) {
            return true;
        }
    }
    return false;
}

Fit fit_measure(const Layout *layout, const char *head, char separator) {
    Sample sample = {.rest = head, .separator = layout_separator(layout, separator)};
    Fit fit = {.familiar = (sample.separator == ' ') == (layout->separator == ' ')};
    uint64_t last_sector = UINT64_MAX;
    for (uint32_t seen = 0; seen < SCORED_LINES && sample_next(&sample); seen++) {
        Parsed request;
        if (!row_fits(layout, &sample.fields, &request)) {
            continue;
        }
        if (fit.rows++ == 0) {
            fit.contradicted = header_contradicts(layout, head, &sample);
        }
        fit.score += request.sectors == 0 ? 1 : 2; /* legal, but more likely another format's op */
        fit.oddities += request.device > request.sector || request.sector == last_sector;
        last_sector = request.sector;
    }
    return fit;
}

bool fit_is_better(Fit fit, Fit other) {
    if (fit.score != other.score) {
        return fit.score > other.score;
    }
    if (fit.oddities != other.oddities) {
        return fit.oddities < other.oddities;
    }
    return fit.familiar && !other.familiar;
}

bool fit_is_close(Fit best, Fit other) {
    return other.score == best.score && other.oddities <= best.oddities + best.rows / 2;
}
