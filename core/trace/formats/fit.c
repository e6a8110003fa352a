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
    if (layout->is_row && !layout->is_row(fields)) {
        return false;
    }
    const bool decimal = strpbrk(layout_field(layout, fields, ROLE_TIME), ".,") != NULL;
    if (layout->time_style == (decimal ? TIMES_WHOLE : TIMES_DECIMAL) ||
        (layout->nothing_more && has_numbers_from(fields, layout->columns[ROLE_OP]))) {
        return false;
    }
    const Row row = layout_parse(layout, fields, 1);
    *request = row.request;
    return row.fits;
}

/* Whether a word after the columns, such as W, denies what the op's digit was taken for. */
static bool is_belied(const Layout *layout, const Fields *fields, Op op) {
    const char *const word = fields_at(fields, layout_width(layout));
    return is_digit(*layout_field(layout, fields, ROLE_OP)) && *word &&
           heading_is(word, op == OP_READ ? "w,write" : "r,read");
}

Fit fit_measure(const Layout *layout, const char *head, char separator) {
    Sample sample = {.rest = head, .separator = layout_separator(layout, separator)};
    Fit fit = {.familiar = (sample.separator == ' ') == (layout->separator == ' ')};
    Evidence evidence = {0};
    uint64_t last_sector = UINT64_MAX;
    for (uint32_t seen = 0; seen < SCORED_LINES && sample_next(&sample); seen++) {
        Parsed request;
        if (layout->line_up) {
            layout->line_up(&sample.fields);
        }
        if (!row_fits(layout, &sample.fields, &request)) {
            continue;
        }
        if (fit.rows++ == 0) {
            fit.header = header_study(layout, head, &sample);
            fit.dated = is_date_in(request.time_ns, 1);
            fit.coded = is_digit(*layout_field(layout, &sample.fields, ROLE_OP));
        }
        fit.marked |= !layout->has_marks || layout->has_marks(&sample.fields, &request);
        fit.belied |= is_belied(layout, &sample.fields, request.op);
        evidence_add(&evidence, layout, &request, sample.line);
        fit.score += request.sectors == 0 ? 1 : 2; /* legal, but more likely another format's op */
        fit.oddities += request.device > request.sector || request.sector == last_sector;
        last_sector = request.sector;
    }
    fit.borne_out = evidence_bears_out(&evidence, layout);
    return fit;
}

static Units disputed(const Layout *layout, const Fit *fit, Units stated, Units given) {
    stated.write_code = fit->coded ? stated.write_code : WRITE_CODE_NONE;
    return units_disputed(layout, stated, given);
}

Units fit_disputed(const Layout *layout, const Fit *fit, Units given) {
    return disputed(layout, fit, fit->header.stated, given);
}

bool fit_is_foreign(const Layout *layout, const Fit *fit, Units given) {
    const HeaderFacts *const header = &fit->header;
    if (header->other_order || !header->has_names) {
        return header->other_order;
    }
    const bool clock_known = fit->marked || given.time_unit || header->stated.time_unit;
    /* Nobody expects sectors beside bytes unless told. */
    const bool address_known = layout->address_bytes == layout->size_bytes || given.address_bytes ||
                               header->stated.address_bytes || fit->borne_out;
    const bool code_known = !fit->coded || (fit->dated && fit->borne_out);
    const bool is_publishers =
        !layout->has_marks || header->is_own || (clock_known && address_known && code_known);
    return !is_publishers || units_any(disputed(layout, fit, header->named, given));
}

bool fit_is_presumed(const Layout *layout, const Fit *fit, Units given) {
    const Units known = units_over(given, fit->header.stated);
    /* SPC's mark is only a decimal point, where the others have a date. */
    const bool vague = layout->address_bytes != layout->size_bytes && !known.time_unit;
    return layout->has_marks && fit->header.has_names && !fit->header.is_own &&
           (vague || (fit->coded && !known.write_code));
}

bool fit_is_better(const Fit *fit, const Fit *other) {
    if (fit->score != other->score) {
        return fit->score > other->score;
    }
    if (fit->oddities != other->oddities) {
        return fit->oddities < other->oddities;
    }
    return fit->familiar && !other->familiar;
}

bool fit_is_close(const Fit *best, const Fit *other) {
    return other->score == best->score && other->oddities <= best->oddities + best->rows / 2;
}
