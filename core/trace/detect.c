#include "core/trace/detect.h"

#include "core/trace/formats.h"
#include "core/trace/formats/fit.h"
#include "core/trace/formats/guess.h"

#include <string.h>
#include <strings.h>

extern const Format format_csv;
extern const Format format_ssdsim;
extern const OptionTable csv_options;

enum { SSDSIM_COLUMNS = 5 };

typedef struct {
    const Format *format; /* NULL if there is none */
    Fit fit;
} Match;

typedef struct {
    Match best;
    Match next;
    const Format *foreign; /* its rows fit and its columns are in order, under another header */
    Units disputed;        /* by that header */
} Ranking;

static void rank_table(Ranking *ranking, const Format *format, const char *head, char separator,
                       Units given) {
    if (separator == ' ' && format->layout->separator != ' ') {
        return; /* else a faulty SSDSim trace could pass for a good Tencent one */
    }
    const Match match = {format, fit_measure(format->layout, head, separator)};
    if (match.fit.score == 0 || (match.fit.belied && !given.write_code)) {
        return;
    }
    if (fit_is_foreign(format->layout, &match.fit, given)) {
        if (!ranking->foreign && !match.fit.header.other_order) {
            ranking->foreign = format;
            ranking->disputed = fit_disputed(format->layout, &match.fit, given);
        }
    } else if (fit_is_better(&match.fit, &ranking->best.fit)) {
        ranking->next = ranking->best;
        ranking->best = match;
    } else if (fit_is_better(&match.fit, &ranking->next.fit)) {
        ranking->next = match;
    }
}

static void warn_of_doubt(const TraceSource *source, const Ranking *ranking, char separator,
                          Units given) {
    Arena *const arena = source->diag->arena;
    const Format *const best = ranking->best.format;
    const Format *const next = ranking->next.format;
    const Fit *const fit = &ranking->best.fit;
    const char *doubt = NULL;
    if (next && fit_is_close(fit, &ranking->next.fit)) {
        doubt = arena_format(arena, "though it fits %s (%s) as well", next->name, next->summary);
    } else if (!fit->familiar && best->layout->separator == ' ' &&
               best->layout->pacing == PACING_TIMED) {
        doubt = arena_format(arena, "despite its '%c' separators", separator);
    } else if (!fit->marked && !fit->header.is_own && !given.time_unit &&
               !fit->header.stated.time_unit) {
        doubt = "by the order of its columns alone, for its times are not as the publisher wrote "
                "them, and time_unit may be another";
    } else if (fit_is_presumed(best->layout, fit, given)) {
        doubt = "by its rows, though its header is not the publisher's";
    }
    if (doubt) {
        diag_warn(source->diag, "%s: taken for %s (%s) %s; --format confirms or changes that",
                  source->info->name, best->name, best->summary, doubt);
    }
}

/* Before any ending of compression, as in P6.lis.zst. */
static bool has_suffix(const char *name, const char *suffix) {
    const char *const slash = strrchr(name, '/');
    const char *const found = suffix ? strstr(slash ? slash : name, suffix) : NULL;
    return found && (!found[strlen(suffix)] || found[strlen(suffix)] == '.');
}

/* For the end of a refusal of the file as a table of the user's own. */
static const char *foreign_hint(Arena *arena, const Ranking *ranking) {
    const Format *const format = ranking->foreign;
    if (units_any(ranking->disputed)) {
        return format->layout->has_marks
                   ? NULL
                   : arena_format(arena,
                                  "\n  or, if it is in the %s format (%s) but for what its header "
                                  "states, say so with %s",
                                  format->name, format->summary,
                                  units_as_options(arena, ranking->disputed));
    }
    return arena_format(arena, "\n  or, if it is in the %s format (%s), say so with --format %s",
                        format->name, format->summary, format->name);
}

/* The first format that knows the file by its marks, unless a table before it fits some rows: then
 * the table that fits best. */
static const Format *best_match(TraceSource *source, const char *head) {
    if (fields_is_separator_hint(head)) {
        head = strchr(head, '\n') + 1;
    }
    const char separator = fields_separator(head);
    const Units given = units_set(source->config);
    Ranking ranking = {0};
    const Format *format = NULL;
    for (size_t i = 0; (format = format_at(i)) != NULL; i++) {
        if (format->detect && !ranking.best.format &&
            (format->detect(head) || has_suffix(source->info->name, format->suffix))) {
            break;
        }
        if (format->layout && !format->detect) {
            rank_table(&ranking, format, head, separator, given);
        }
    }
    if (ranking.foreign) {
        source->hint = foreign_hint(source->diag->arena, &ranking);
    }
    if (ranking.best.format) {
        warn_of_doubt(source, &ranking, separator, given);
    }
    return format ? format : ranking.best.format;
}

static bool has_column_map(const Config *config) {
    for (size_t i = 0; i < csv_options.count; i++) {
        if (config_source(config, csv_options.options[i].name) != SOURCE_DEFAULT) {
            return true;
        }
    }
    return false;
}

static const char *all_names(Arena *arena) {
    const char *names = format_at(0)->name;
    for (size_t i = 1; format_at(i); i++) {
        names = arena_format(arena, "%s, %s", names, format_at(i)->name);
    }
    return names;
}

/* What keeps a row of five fields from being SSDSim's, if that is only its op; else "". */
static const char *near_miss(Arena *arena, const char *head) {
    Sample sample = {.rest = head, .separator = ' '};
    sample_next(&sample);
    const bool only_op = sample.fields.count == SSDSIM_COLUMNS &&
                         layout_parse(format_ssdsim.layout, &sample.fields, 1).bad_role == ROLE_OP;
    return only_op ? arena_format(arena, "the op \"%.40s\" in column 5 is none of ssdsim's, so ",
                                  sample.fields.items[SSDSIM_COLUMNS - 1])
                   : "";
}

static void refuse_unknown(const TraceSource *source, const char *head, const Sample *first) {
    Arena *const arena = source->diag->arena;
    const char *const options = guess_options(arena, head);
    const char *const table =
        options ? arena_format(arena,
                               "if it is a table of requests, name its columns and their units, "
                               "of which this is only a guess:\n  %s\n",
                               options)
                : "give its columns with --set csv_columns=time_us,sector,bytes,op or the like, ";
    const char *const miss = near_miss(arena, head);
    source_refuse(source, first->line,
                  "%s%s the trace format from \"%.60s\": no known format fits; %sor name the "
                  "format with --format (%s)",
                  miss, *miss ? "we cannot tell" : "cannot tell", first->fields.items[0], table,
                  all_names(arena));
}

static const Format *detect_format(TraceSource *source, const char *head) {
    const Format *const format =
        has_column_map(source->config) ? &format_csv : best_match(source, head);
    if (format) {
        return format;
    }
    Sample first = {.rest = head, .separator = '\n'};
    if (!sample_next(&first)) {
        return &format_ssdsim; /* only comments so far */
    }
    refuse_unknown(source, head, &first);
    return NULL;
}

static const Format *named(Diag *diag, const char *name) {
    for (size_t i = 0; format_at(i); i++) {
        if (strcasecmp(format_at(i)->name, name) == 0) {
            return format_at(i);
        }
    }
    const char *list = "";
    for (size_t i = 0; format_at(i); i++) {
        list = arena_format(diag->arena, "%s\n  %-12s %s", list, format_at(i)->name,
                            format_at(i)->summary);
    }
    diag_bad_input(diag, "--format %.40s: unknown trace format; give one of%s", name, list);
    return NULL;
}

static const Format *binary_format(const unsigned char *start) {
    for (size_t i = 0; format_at(i); i++) {
        if (format_at(i)->detect_binary && format_at(i)->detect_binary(start)) {
            return format_at(i);
        }
    }
    return NULL;
}

const Format *format_choose(TraceSource *source, const char *name) {
    const Format *format = name ? named(source->diag, name) : NULL;
    const unsigned char *const start =
        name && !format ? NULL : input_peek(lines_input(source->lines));
    if (!start) {
        return NULL;
    }
    source->format_given = format != NULL;
    format = format ? format : binary_format(start);
    source->binary = format && format->detect_binary;
    if (source->binary) {
        return format;
    }
    const char *const head = lines_head(source->lines);
    if (!head) {
        return NULL;
    }
    const LineBlock first = lines_peek(source->lines);
    if (first.start == first.end) {
        source_refuse(source, 1, "the file is empty; give a trace with at least one request");
        return NULL;
    }
    return format ? format : detect_format(source, head);
}
