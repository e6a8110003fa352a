#include "core/trace/formats.h"

#include "core/trace/clock.h"
#include "core/trace/files/file_trace.h"
#include "core/trace/formats/fit.h"
#include "core/trace/trace.h"

#include <string.h>
#include <strings.h>

extern const Format format_alibaba;
extern const Format format_blkparse;
extern const Format format_csv;
extern const Format format_disksim;
extern const Format format_etw;
extern const Format format_fio;
extern const Format format_gen;
extern const Format format_job;
extern const Format format_msr;
extern const Format format_pages;
extern const Format format_procmon;
extern const Format format_spc;
extern const Format format_ssdsim;
extern const Format format_strace;
extern const Format format_systor;
extern const Format format_tencent;
extern const Format format_validate;

extern const OptionTable blkparse_options;
extern const OptionTable csv_options;

/* In the order of detection. Of two tables that suit a file equally well, the earlier is taken. */
static const Format *const formats[] = {
    &format_job,    &format_fio,     &format_etw,     &format_blkparse, &format_procmon,
    &format_strace, &format_disksim, &format_ssdsim,  &format_validate, &format_spc,
    &format_msr,    &format_systor,  &format_alibaba, &format_tencent,  &format_pages,
    &format_gen,    &format_csv,
};

static const OptionTable *const option_parts[] = {
    &trace_clock_options, &file_trace_options, &blkparse_options, &csv_options, NULL,
};

const OptionTable trace_options = {"Traces", NULL, 0, option_parts};

const Format *format_at(size_t index) {
    return index < COUNT_OF(formats) ? formats[index] : NULL;
}

static const char *all_names(Arena *arena) {
    const char *names = formats[0]->name;
    for (size_t i = 1; i < COUNT_OF(formats); i++) {
        names = arena_format(arena, "%s, %s", names, formats[i]->name);
    }
    return names;
}

static const Format *named(Diag *diag, const char *name) {
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (strcasecmp(formats[i]->name, name) == 0) {
            return formats[i];
        }
    }
    const char *list = "";
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        list =
            arena_format(diag->arena, "%s\n  %-9s %s", list, formats[i]->name, formats[i]->summary);
    }
    diag_bad_input(diag, "--format %.40s: unknown trace format; give one of%s", name, list);
    return NULL;
}

typedef struct {
    const Format *format; /* NULL if there is none */
    Fit fit;
} Match;

/* Keeps the best two in `matches`. */
static void rank_table(Match matches[2], const Format *format, const char *head, char separator) {
    if (separator == ' ' && format->layout->separator != ' ') {
        return; /* else a faulty SSDSim trace could pass for a good Tencent one */
    }
    const Match match = {format, fit_measure(format->layout, head, separator)};
    if (match.fit.score == 0 || match.fit.contradicted) {
        return;
    }
    if (fit_is_better(match.fit, matches[0].fit)) {
        matches[1] = matches[0];
        matches[0] = match;
    } else if (fit_is_better(match.fit, matches[1].fit)) {
        matches[1] = match;
    }
}

static void warn_of_doubt(const TraceSource *source, const Match matches[2], char separator) {
    const Format *const best = matches[0].format;
    const Format *const next = matches[1].format;
    const char *doubt = NULL;
    if (next && fit_is_close(matches[0].fit, matches[1].fit)) {
        doubt = arena_format(source->diag->arena, "though it fits %s (%s) as well", next->name,
                             next->summary);
    } else if (!matches[0].fit.familiar && best->layout->separator == ' ' &&
               best->layout->pacing == PACING_TIMED) {
        doubt = arena_format(source->diag->arena, "despite its '%c' separators", separator);
    }
    if (doubt) {
        diag_warn(source->diag, "%s: taken for %s (%s) %s; --format confirms or changes that",
                  source->info->name, best->name, best->summary, doubt);
    }
}

/* The first format that knows the file by its marks, unless a table before it fits some rows: then
 * the table that fits best. */
static const Format *best_match(const TraceSource *source, const char *head) {
    if (fields_is_separator_hint(head)) {
        head = strchr(head, '\n') + 1;
    }
    const char separator = fields_separator(head);
    Match matches[2] = {{0}};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (!matches[0].format && formats[i]->detect && formats[i]->detect(head)) {
            return formats[i];
        }
        if (formats[i]->layout) {
            rank_table(matches, formats[i], head, separator);
        }
    }
    if (matches[0].format) {
        warn_of_doubt(source, matches, separator);
    }
    return matches[0].format;
}

static bool has_column_map(const Config *config) {
    for (size_t i = 0; i < csv_options.count; i++) {
        if (config_source(config, csv_options.options[i].name) != SOURCE_DEFAULT) {
            return true;
        }
    }
    return false;
}

static const Format *detect(TraceSource *source, const char *head) {
    const Format *const format =
        has_column_map(source->config) ? &format_csv : best_match(source, head);
    if (format) {
        return format;
    }
    Sample sample = {.rest = head, .separator = '\n'};
    if (!sample_next(&sample)) {
        return &format_ssdsim; /* only comments so far */
    }
    const char *const first = sample.fields.items[0];
    if (strchr("-0123456789", *first) && strchr(" \t", fields_separator(head))) {
        return &format_ssdsim; /* whose reader will say what is wrong with the line */
    }
    source_refuse(source, sample.line,
                  "cannot tell the trace format from \"%.60s\"; name it with --format (%s), or "
                  "give its columns with the csv_* options",
                  first, all_names(source->diag->arena));
    return NULL;
}

const Format *format_choose(TraceSource *source, const char *name) {
    const Format *const format = name ? named(source->diag, name) : NULL;
    const char *const head = name && !format ? NULL : lines_head(source->lines);
    if (!head) {
        return NULL;
    }
    const LineBlock first = lines_peek(source->lines);
    if (first.start == first.end) {
        source_refuse(source, 1, "the file is empty; give a trace with at least one request");
        return NULL;
    }
    return format ? format : detect(source, head);
}
