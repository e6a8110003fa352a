#include "app/sweep/folder.h"

#include "app/output.h"
#include "app/report.h"
#include "app/sweep/json.h"
#include "app/sweep/record.h"
#include "core/index_map.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { FINGERPRINT_DIGITS = 16 };

static const char *plan_path(Arena *arena, const char *folder) {
    return arena_format(arena, "%s/sweep.json", folder);
}

static const char *pending_path(Arena *arena, const char *folder) {
    return arena_format(arena, "%s/pending.json", folder);
}

bool folder_holds(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

static const char *record_path(Arena *arena, const char *folder, uint64_t fingerprint) {
    return arena_format(arena, "%s/cells/%016" PRIx64 ".json", folder, fingerprint);
}

static const char *read_whole(Arena *arena, const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return NULL;
    }
    char *const text = arena_alloc(arena, (uint64_t)status.st_size + 1, 1);
    FILE *const file = fopen(path, "rb");
    if (!file) {
        return NULL;
    }
    text[fread(text, 1, (size_t)status.st_size, file)] = '\0';
    fclose(file);
    return text;
}

static bool refuse_plan(Diag *diag, const char *path) {
    return diag_bad_input(diag, "%s: damaged, or not a sweep's; remove it, or give another --out",
                          path);
}

static bool parse_plan(Diag *diag, const char *path, const char *text, Results *plan) {
    const Figure *const format = json_read(text, plan) ? results_find(plan, "format") : NULL;
    if (format && format->real > SWEEP_FORMAT) {
        return diag_bad_input(diag,
                              "%s: format %s is from a later ssdsim, and this one reads up to %d; "
                              "upgrade, or give another --out",
                              path, format->text, SWEEP_FORMAT);
    }
    return (format && format->real == SWEEP_FORMAT && results_find(plan, "cells[0]")) ||
           refuse_plan(diag, path);
}

bool folder_check(Diag *diag, const char *folder) {
    struct stat status;
    if (!*folder || strcmp(folder, "-") == 0 ||
        (stat(folder, &status) == 0 && !S_ISDIR(status.st_mode))) {
        return diag_bad_input(diag, "--out %s: not a folder; name a folder, which may be new",
                              folder);
    }
    Arena *const scratch = arena_child(diag->arena);
    const char *const paths[] = {plan_path(scratch, folder), pending_path(scratch, folder)};
    bool good = true;
    for (size_t i = 0; good && i < COUNT_OF(paths); i++) {
        const char *const text = read_whole(scratch, paths[i]);
        good = !text || parse_plan(diag, paths[i], text, &(Results){.arena = scratch});
    }
    arena_close(scratch);
    return good;
}

bool folder_create(Diag *diag, const char *folder) {
    const char *const whole = arena_format(diag->arena, "%s/cells/", folder);
    for (const char *slash = whole; (slash = strchr(slash + 1, '/'));) {
        const char *const path = arena_text(diag->arena, whole, (size_t)(slash - whole));
        if (mkdir(path, 0777) != 0 && errno != EEXIST) {
            return diag_failed(diag, "%s: cannot make this folder: %s; give another --out", path,
                               strerror(errno));
        }
    }
    return true;
}

static const char *item_key(Arena *arena, const char *list, uint32_t index) {
    return arena_format(arena, "%s[%" PRIu32 "]", list, index);
}

static void report_axis(Results *plan, const Axis *axis, uint32_t index) {
    const char *const outer = results_enter(plan, "axes[%" PRIu32 "]", index);
    results_text(plan, "key", axis->key);
    for (uint32_t i = 0; i < axis->count; i++) {
        results_text(plan, item_key(plan->arena, "values", i), axis->labels[i]);
    }
    results_leave(plan, outer);
}

static bool write_plan(Diag *diag, const char *path, const Plan *source) {
    const Grid *const grid = source->grid;
    Arena *const arena = diag->arena;
    Results plan = {.arena = arena};
    results_count(&plan, "format", UNIT_NONE, SWEEP_FORMAT);
    results_text(&plan, "version", SSDSIM_VERSION);
    for (uint32_t axis = 0; axis < grid->axis_count; axis++) {
        report_axis(&plan, &grid->axes[axis], axis);
    }
    for (uint32_t cell = 0; cell < grid->cell_count; cell++) {
        results_text(&plan, item_key(arena, "cells", cell),
                     arena_format(arena, "%016" PRIx64, source->fingerprints[cell]));
    }
    Output *const output = output_open(diag, path, source->inputs);
    if (output) {
        report_json(output_file(output), &plan);
    }
    return output && output_commit(output);
}

/* Takes a plan's texts in the order they were written. */
typedef struct {
    const Results *plan;
    uint32_t next;
} Cursor;

static const char *take_text(Cursor *cursor, const char *key) {
    const Results *const plan = cursor->plan;
    if (cursor->next == plan->count || strcmp(plan->figures[cursor->next].key, key) != 0) {
        return NULL;
    }
    return plan->figures[cursor->next++].text;
}

/* Without values past the last axis. */
static Axis take_axis(Arena *arena, Cursor *cursor, uint32_t index) {
    const char *const name = item_key(arena, "axes", index);
    Axis axis = {.key = take_text(cursor, arena_format(arena, "%s.key", name))};
    const char *const values = arena_format(arena, "%s.values", name);
    for (const char *label;
         axis.key && (label = take_text(cursor, item_key(arena, values, axis.count)));) {
        axis_add(arena, &axis, label, label);
    }
    return axis;
}

static uint64_t *take_fingerprints(Arena *arena, Cursor *cursor, uint32_t count) {
    uint64_t *const fingerprints = ARENA_ARRAY(arena, uint64_t, count);
    for (uint32_t cell = 0; cell < count; cell++) {
        const char *const digits = take_text(cursor, item_key(arena, "cells", cell));
        if (!digits || strspn(digits, "0123456789abcdef") != FINGERPRINT_DIGITS) {
            return NULL;
        }
        fingerprints[cell] = strtoull(digits, NULL, 16);
    }
    return count > 0 && cursor->next == cursor->plan->count ? fingerprints : NULL;
}

static uint64_t *read_plan(Diag *diag, const char *path, Grid *grid) {
    Arena *const arena = diag->arena;
    const char *const text = read_whole(arena, path);
    Results plan = {.arena = arena};
    if (!text) {
        diag_bad_input(diag, "%s: not found; give --collect the arguments that --cell had", path);
    }
    if (!text || !parse_plan(diag, path, text, &plan)) {
        return NULL;
    }
    Cursor cursor = {&plan, 0};
    take_text(&cursor, "format");
    take_text(&cursor, "version");
    for (Axis axis; (axis = take_axis(arena, &cursor, grid->axis_count)).count > 0;) {
        if (!grid_set(diag, grid, axis, path)) {
            return NULL;
        }
    }
    uint64_t *const fingerprints = take_fingerprints(arena, &cursor, grid->cell_count);
    if (!fingerprints) {
        refuse_plan(diag, path);
    }
    return fingerprints;
}

/* Without fingerprints if the file is absent or damaged. */
static Plan stored_plan(Arena *arena, const char *folder, const char *path) {
    Plan plan = {.folder = folder, .grid = ARENA_NEW(arena, Grid)};
    plan.fingerprints = read_plan(&(Diag){.arena = arena}, path, plan.grid);
    return plan;
}

static bool is_finished(Arena *scratch, const char *folder, uint64_t fingerprint) {
    CellRecord record;
    const bool finished =
        record_parse(scratch, folder_read_record(scratch, folder, fingerprint), &record) &&
        !record.error;
    arena_close(scratch);
    return finished;
}

bool folder_displaces(Arena *arena, const Plan *plan) {
    Arena *const work = arena_child(arena);
    Arena *const scratch = arena_child(work);
    const Plan old = stored_plan(work, plan->folder, plan_path(work, plan->folder));
    IndexMap named;
    index_map_init(&named, work);
    for (uint32_t cell = 0; old.fingerprints && cell < plan->grid->cell_count; cell++) {
        index_map_put(&named, plan->fingerprints[cell], cell);
    }
    bool displaces = false;
    for (uint32_t cell = 0; old.fingerprints && !displaces && cell < old.grid->cell_count; cell++) {
        displaces = index_map_get(&named, old.fingerprints[cell]) == NO_INDEX &&
                    is_finished(scratch, plan->folder, old.fingerprints[cell]);
    }
    arena_close(work);
    return displaces;
}

bool folder_announce(Diag *diag, const Plan *plan) {
    return folder_displaces(diag->arena, plan)
               ? write_plan(diag, pending_path(diag->arena, plan->folder), plan)
               : folder_write_plan(diag, plan);
}

static bool same_plan(const Plan *a, const Plan *b) {
    const Grid *const grid = a->grid;
    bool same = a->fingerprints && grid->axis_count == b->grid->axis_count &&
                grid->cell_count == b->grid->cell_count &&
                memcmp(a->fingerprints, b->fingerprints, grid->cell_count * sizeof(uint64_t)) == 0;
    for (uint32_t axis = 0; same && axis < grid->axis_count; axis++) {
        const Axis *const other = &b->grid->axes[axis];
        same = grid->axes[axis].count == other->count;
        for (uint32_t i = 0; same && i < other->count; i++) {
            same = strcmp(grid->axes[axis].labels[i], other->labels[i]) == 0;
        }
    }
    return same;
}

static bool is_stored(Arena *arena, const Plan *plan, const char *path) {
    Arena *const scratch = arena_child(arena);
    const Plan stored = stored_plan(scratch, plan->folder, path);
    const bool same = same_plan(&stored, plan);
    arena_close(scratch);
    return same;
}

/* A plan that is there already keeps the version of the release that ran it. */
bool folder_write_plan(Diag *diag, const Plan *plan) {
    const char *const path = plan_path(diag->arena, plan->folder);
    const char *const pending = pending_path(diag->arena, plan->folder);
    if (!is_stored(diag->arena, plan, path) && !write_plan(diag, path, plan)) {
        return false;
    }
    if (is_stored(diag->arena, plan, pending)) {
        remove(pending);
    }
    return true;
}

static bool has_finished(Arena *scratch, const Plan *plan) {
    bool all = true;
    for (uint32_t cell = 0; all && cell < plan->grid->cell_count; cell++) {
        all = is_finished(scratch, plan->folder, plan->fingerprints[cell]);
    }
    return all;
}

bool folder_read_plan(Diag *diag, Plan *plan) {
    Arena *const arena = diag->arena;
    const char *const path = pending_path(arena, plan->folder);
    const Plan pending = stored_plan(arena, plan->folder, path);
    if (pending.fingerprints && has_finished(arena_child(arena), &pending)) {
        *plan->grid = *pending.grid;
        plan->fingerprints = pending.fingerprints;
        return true;
    }
    if (pending.fingerprints) {
        diag_warn(diag,
                  "%s: a later sweep is unfinished, so these are the results from before it; "
                  "give --collect its arguments to see what it lacks",
                  path);
    }
    plan->fingerprints = read_plan(diag, plan_path(arena, plan->folder), plan->grid);
    return plan->fingerprints != NULL;
}

bool folder_write_record(Diag *diag, const char *folder, uint64_t fingerprint, const char *record) {
    Output *const output = output_open(diag, record_path(diag->arena, folder, fingerprint), NULL);
    if (output) {
        fputs(record, output_file(output));
    }
    return output && output_commit(output);
}

const char *folder_read_record(Arena *arena, const char *folder, uint64_t fingerprint) {
    return read_whole(arena, record_path(arena, folder, fingerprint));
}
