#include "app/sweep/cell.h"

#include "app/report.h"
#include "app/sweep/record.h"

#include <stdlib.h>
#include <string.h>

Cell cell_of(Arena *arena, const Experiment *experiment, uint32_t index) {
    const Grid *const grid = &experiment->grid;
    Cell cell = {.parameters = experiment->parameters,
                 .format = experiment->format,
                 .verify = experiment->verify};
    Names overrides = {0};
    for (uint32_t i = 0; i < experiment->overrides.count; i++) {
        names_add(arena, &overrides, experiment->overrides.items[i]);
    }
    for (uint32_t axis = 0; axis < grid->axis_count; axis++) {
        const char *const key = grid->axes[axis].key;
        const char *const value = grid->axes[axis].values[grid_position(grid, index, axis)];
        if (axis == TRACE_AXIS) {
            cell.trace = value;
        } else if (strcmp(key, "parameters") == 0) {
            cell.parameters = value;
        } else {
            names_add(arena, &overrides, arena_format(arena, "%s=%s", key, value));
        }
    }
    cell.overrides = overrides.items;
    return cell;
}

typedef struct {
    const Cell *cell;
    Diag *diag;
    Progress progress;
    Simulation *simulation;
    Results *results;
} Attempt;

static bool open_simulation(void *context) {
    Attempt *const attempt = context;
    const Cell *const cell = attempt->cell;
    attempt->simulation =
        simulation_open(attempt->diag, cell->parameters, cell->overrides, cell->verify);
    return attempt->simulation != NULL;
}

bool cell_check(Diag *diag, const Cell *cell, uint64_t *reserved_bytes) {
    const uint64_t before = diag->arena->bytes;
    const bool good = diag_guard(diag, open_simulation, &(Attempt){.cell = cell, .diag = diag});
    *reserved_bytes = diag->arena->bytes - before;
    return good;
}

static const char *shell_word(Arena *arena, const char *text) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789_-+./:%=";
    if (*text && *text != '=' && !text[strspn(text, plain)]) {
        return text;
    }
    char *const word = arena_alloc(arena, strlen(text) + 1, 4);
    char *end = stpcpy(word, "'");
    for (; *text; text++) {
        end = stpcpy(end, *text == '\'' ? "'\\''" : (char[]){*text, '\0'});
    }
    *end = '\'';
    return word;
}

static const char *shell_path(Arena *arena, const char *path) {
    return shell_word(arena, *path == '-' ? arena_format(arena, "./%s", path) : path);
}

const char *cell_command(Arena *arena, const Cell *cell, const char *program) {
    const char *text =
        arena_format(arena, "%s %s %s", shell_word(arena, program),
                     shell_path(arena, cell->parameters), shell_path(arena, cell->trace));
    if (cell->format) {
        text = arena_format(arena, "%s --format %s", text, shell_word(arena, cell->format));
    }
    for (const char *const *setting = cell->overrides; setting && *setting; setting++) {
        text = arena_format(arena, "%s --set %s", text, shell_word(arena, *setting));
    }
    return cell->verify ? arena_format(arena, "%s --verify", text) : text;
}

static bool simulate(void *context) {
    Attempt *const attempt = context;
    const Cell *const cell = attempt->cell;
    arena_favour_speed(attempt->diag->arena);
    if (!open_simulation(attempt) ||
        !(cell->loaded ? simulation_run_loaded(attempt->simulation, cell->loaded, attempt->progress)
                       : simulation_run(attempt->simulation, cell->trace, cell->format,
                                        attempt->progress))) {
        return false;
    }
    attempt->results = simulation_results(attempt->simulation);
    return true;
}

static void write_record(FILE *file, const Cell *cell, Results *results, const Diag *diag) {
    record_annotate(results, cell_command(results->arena, cell, "ssdsim"), diag);
    report_json(file, results);
}

void cell_run(const Cell *cell, Progress progress, FILE *record) {
    Arena arena = {0};
    Diag diag = {.arena = &arena};
    Attempt attempt = {.cell = cell, .diag = &diag, .progress = progress};
    if (diag_guard(&diag, simulate, &attempt)) {
        write_record(record, cell, attempt.results, &diag);
    } else {
        arena_close(&arena); /* memory may be what ran out */
        diag.warning_count = 0;
        write_record(record, cell, &(Results){.arena = &arena}, &diag);
    }
    arena_close(&arena);
}

const char *cell_lost_record(Arena *arena, const Cell *cell, const char *error) {
    char *text = NULL;
    size_t length = 0;
    FILE *const file = open_memstream(&text, &length);
    if (file) {
        Diag diag = {.arena = arena};
        diag_failed(&diag, "%s", error);
        write_record(file, cell, &(Results){.arena = arena}, &diag);
        fclose(file);
    }
    const char *const record = arena_text(arena, text ? text : "", length);
    free(text);
    return record;
}
