#include "app/fit/drive_file.h"

#include <string.h>

enum { LINE_COLUMNS = 100, NOTE_COLUMN = 32 };

/* Lines of words, each line after `lead`. */
typedef struct {
    FILE *file;
    const char *lead;
    size_t used;
} Paragraph;

static void put_word(Paragraph *paragraph, const char *word) {
    if (paragraph->used && paragraph->used + 1 + strlen(word) > LINE_COLUMNS) {
        fputc('\n', paragraph->file);
        paragraph->used = 0;
    }
    paragraph->used +=
        (size_t)fprintf(paragraph->file, "%s%s", paragraph->used ? " " : paragraph->lead, word);
}

static void print_comment(FILE *file, Arena *arena, const char *text) {
    Paragraph paragraph = {file, "# ", 0};
    while (*text) {
        const size_t length = strcspn(text, " \r\n");
        put_word(&paragraph, arena_text(arena, text, length));
        text += length + strspn(text + length, " \r\n");
    }
    fputc('\n', file);
}

static const char *statement_of(Arena *arena, const char *setting) {
    const int length = (int)strcspn(setting, "=");
    return arena_format(arena, "%.*s = %s;", length, setting, setting + length + 1);
}

static void print_settings(FILE *file, Arena *arena, const char *const *settings) {
    Paragraph paragraph = {file, "", 0};
    for (; *settings; settings++) {
        put_word(&paragraph, statement_of(arena, *settings));
    }
    fputc('\n', file);
}

static const char *note_on(Arena *arena, const Fit *fit, KnobId id) {
    const Knob *const knob = &knobs[id];
    const double value = fit->drive.values[id];
    if (knob->kind != KIND_SPREAD && !knob->rungs &&
        (value < 1.001 * knob->least || value > 0.999 * knob->most)) {
        return "at the limit of real parts";
    }
    return fit->findings[id].certainty == CERTAINTY_TIED
               ? arena_format(arena, "with %s", knobs[fit->findings[id].rival].name)
               : NULL;
}

static void print_knobs(FILE *file, Arena *arena, const Fit *fit, const Givens *givens,
                        Certainty certainty) {
    static const char *const headings[CERTAINTIES] = {
        "Determined by the data, given what is assumed below.",
        "Not told apart: the data fixes their joint effect, and other values would match as well.",
        "Assumed: the data says little or nothing of these."};
    bool is_first = true;
    for (KnobId id = 0; id < KNOBS; id++) {
        if (givens->is_fixed[id] || fit->findings[id].certainty != certainty) {
            continue;
        }
        if (is_first) {
            fprintf(file, "\n# %s\n", headings[certainty]);
            is_first = false;
        }
        const char *const note = note_on(arena, fit, id);
        for (const char *const *setting = knob_settings(arena, &fit->drive, id); *setting;
             setting++) {
            fprintf(file, "%-*s%s%s\n", note ? NOTE_COLUMN : 0, statement_of(arena, *setting),
                    note ? "# " : "", note ? note : "");
        }
    }
}

/* What the file cannot vouch for. */
static const char *gaps_of(Arena *arena, const Evidence *evidence) {
    static const char *const kinds[] = {"reads", "writes", "reads beside writes",
                                        "garbage collection", "requests over 16 KiB"};
    bool is_seen[COUNT_OF(kinds)] = {false};
    for (const Point *point = evidence->points; point < evidence->points + evidence->count;
         point++) {
        const bool shows[] = {point_reads(point), point_writes(point),
                              point_reads(point) && point_writes(point), point_collects(point),
                              point->block_bytes > 16 * KIB};
        for (size_t i = 0; i < COUNT_OF(kinds); i++) {
            is_seen[i] |= shows[i];
        }
    }
    const char *text = NULL;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (!is_seen[i]) {
            text = arena_format(arena, "%s%s", text ? arena_format(arena, "%s; ", text) : "",
                                kinds[i]);
        }
    }
    return text ? arena_format(arena, " The data has nothing on: %s.", text) : "";
}

static void print_heading(FILE *file, const Comparison *comparison, const char *const *inputs) {
    Arena *const arena = comparison->evidence->diag->arena;
    const char *names = "";
    for (; *inputs; inputs++) {
        const char *const slash = strrchr(*inputs, '/');
        names =
            arena_format(arena, "%s%s%s", names, *names ? ", " : "", slash ? slash + 1 : *inputs);
    }
    print_comment(file, arena,
                  arena_format(arena, "Made by ssdsim fit from %s.%s Errors on the fitted points:",
                               names, gaps_of(arena, comparison->evidence)));
    comparison_print_errors(file, comparison, "#   ");
    const char *const mismatch = comparison_mismatch(comparison);
    if (mismatch) {
        print_comment(file, arena, arena_format(arena, "Warning: %s.", mismatch));
    }
}

void drive_file_print(FILE *file, const Fit *fit, const Givens *givens,
                      const Comparison *comparison, const char *const *inputs) {
    Arena *const arena = comparison->evidence->diag->arena;
    print_heading(file, comparison, inputs);
    if (fit->doubt) {
        print_comment(file, arena, arena_format(arena, "Warning: %s.", fit->doubt));
    }
    if (*givens->settings) {
        fputs("\n# Given.\n", file);
        print_settings(file, arena, givens->settings);
    }
    for (Certainty certainty = 0; certainty < CERTAINTIES; certainty++) {
        print_knobs(file, arena, fit, givens, certainty);
    }
    fputs("\n# Assumed of every drive.", file);
    if (givens->host_bytes > 0) {
        fprintf(file, " The blocks give the host the sheet's %.0f GB.", givens->host_bytes / 1e9);
    } else if (config_source(givens->config, "capacity") == SOURCE_DEFAULT) {
        fputs(" So is its size: a .sheet with a capacity would set that.", file);
    }
    fputc('\n', file);
    print_settings(file, arena, drive_assumptions(arena, &fit->drive, givens));
}
