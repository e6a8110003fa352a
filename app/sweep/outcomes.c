#include "app/sweep/outcomes.h"

#include "app/command.h"
#include "app/sweep/used_keys.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { MOST_WARNINGS = 12, MOST_FAILURES = 20, MOST_RANGE_BYTES = 1000 };

typedef struct {
    const char *text;
    uint32_t first_cell;
    uint32_t cells;
} Warning;

struct Outcomes {
    Arena *arena;
    const Grid *grid;
    uint32_t first;
    uint32_t end;
    bool *done;
    uint32_t done_count;
    uint32_t failures;
    uint32_t bad_inputs;
    Warning warnings[MOST_WARNINGS];
    uint32_t warning_count;
    uint32_t other_warnings;
    Lexicon used_keys;
    Lexicon told; /* warnings that came before the cells ran, as a cell would word them */
};

Outcomes *outcomes_open(Diag *diag, const Grid *grid, uint32_t first, uint32_t end) {
    Arena *const arena = diag->arena;
    Outcomes *const outcomes = ARENA_NEW(arena, Outcomes);
    *outcomes = (Outcomes){.arena = arena, .grid = grid, .first = first, .end = end};
    outcomes->done = ARENA_ARRAY(arena, bool, end + 1);
    lexicon_init(&outcomes->used_keys, arena, false);
    lexicon_init(&outcomes->told, arena, false);
    for (uint32_t i = 0; i < diag->warning_count; i++) {
        const char *const past_origin = strstr(diag->warnings[i], ": ");
        if (past_origin) {
            lexicon_intern(&outcomes->told, arena_format(arena, "--set %s", past_origin + 2));
        }
    }
    print_warnings(diag);
    return outcomes;
}

static void count_warning(Outcomes *outcomes, uint32_t cell, const char *text) {
    uint32_t at = 0;
    while (at < outcomes->warning_count && strcmp(outcomes->warnings[at].text, text) != 0) {
        at++;
    }
    if (at == MOST_WARNINGS) {
        outcomes->other_warnings++;
        return;
    }
    Warning *const warning = &outcomes->warnings[at];
    if (at == outcomes->warning_count) {
        *warning = (Warning){arena_text(outcomes->arena, text, strlen(text)), cell, 0};
        outcomes->warning_count++;
    }
    warning->first_cell = min_u32(warning->first_cell, cell);
    warning->cells++;
}

void outcomes_add(Outcomes *outcomes, uint32_t cell, const CellRecord *record, Progress progress) {
    for (uint32_t i = 0; i < record->warning_count; i++) {
        if (lexicon_find(&outcomes->told, record->warnings[i].text) == NO_INDEX) {
            count_warning(outcomes, cell, record->warnings[i].text);
        }
    }
    if (!record->error) {
        outcomes->done[cell] = true;
        outcomes->done_count++;
        used_keys_add(&outcomes->used_keys, record);
        return;
    }
    outcomes->bad_inputs += record->status == STATUS_BAD_INPUT;
    if (++outcomes->failures <= MOST_FAILURES) {
        progress_clear(progress);
        fprintf(stderr, "ssdsim: %s failed: %s\n",
                grid_describe(outcomes->arena, outcomes->grid, cell), record->error);
    }
}

/* "3,7-9", as sbatch --array takes it. */
static const char *missing_cells(const Outcomes *outcomes) {
    const char *text = "";
    for (uint32_t cell = outcomes->first; cell < outcomes->end; cell++) {
        if (outcomes->done[cell]) {
            continue;
        }
        if (strlen(text) > MOST_RANGE_BYTES) {
            return arena_format(outcomes->arena, "%s and more", text);
        }
        const uint32_t start = cell;
        while (cell + 1 < outcomes->end && !outcomes->done[cell + 1]) {
            cell++;
        }
        text = arena_format(outcomes->arena, "%s%s%" PRIu32, text, *text ? "," : "", start + 1);
        if (cell > start) {
            text = arena_format(outcomes->arena, "%s-%" PRIu32, text, cell + 1);
        }
    }
    return text;
}

static void pass_on_warnings(Diag *diag, const Outcomes *outcomes) {
    for (uint32_t i = 0; i < outcomes->warning_count; i++) {
        const Warning *const warning = &outcomes->warnings[i];
        const char *const text =
            used_keys_filter(outcomes->arena, &outcomes->used_keys, warning->text);
        if (!text) {
            continue;
        }
        if (warning->cells == 1) {
            diag_warn(diag, "%s (cell %" PRIu32 ")", text, warning->first_cell + 1);
        } else {
            diag_warn(diag, "%s (cell %" PRIu32 " and %" PRIu32 " more)", text,
                      warning->first_cell + 1, warning->cells - 1);
        }
    }
    if (outcomes->other_warnings > 0) {
        diag_warn(diag, "%" PRIu32 " more warnings; --out keeps those of each cell in its record",
                  outcomes->other_warnings);
    }
}

bool outcomes_close(Diag *diag, const Outcomes *outcomes) {
    pass_on_warnings(diag, outcomes);
    const uint32_t cells = outcomes->end - outcomes->first;
    const uint32_t missing = cells - outcomes->done_count;
    if (missing == 0) {
        return true;
    }
    const char *const message = arena_format(
        outcomes->arena,
        "no result for %" PRIu32 " of %" PRIu32 " cells (%" PRIu32 " failed, %" PRIu32
        " not run with these inputs); run these again: %s",
        missing, cells, outcomes->failures, missing - outcomes->failures, missing_cells(outcomes));
    return outcomes->bad_inputs == missing ? diag_bad_input(diag, "%s", message)
                                           : diag_failed(diag, "%s", message);
}
