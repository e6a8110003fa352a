#include "app/sweep/publish.h"

#include "app/sweep/csv.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char *in(Arena *arena, const char *folder, const char *name) {
    return arena_format(arena, "%s/%s", folder, name);
}

/* Between commas, so that any column can be looked for as ",NAME,". */
static const char *header_of(Arena *arena, const char *path) {
    FILE *const file = folder_holds(path) ? fopen(path, "rb") : NULL;
    char *line = NULL;
    const bool read = file && getline(&line, &(size_t){0}, file) > 0;
    const char *const header =
        read ? arena_format(arena, ",%.*s,", (int)strcspn(line, "\n"), line) : "";
    free(line);
    if (file) {
        fclose(file);
    }
    return header;
}

static bool has_gaps(const char *header) {
    const size_t length = strlen(header);
    return length > strlen(",error,") &&
           strcmp(header + length - strlen(",error,"), ",error,") == 0;
}

static bool is_results(const char *header) {
    return strstr(header, ",trace,") == header &&
           (strstr(header, ",schema,version,") || has_gaps(header));
}

static bool is_means(const char *header) {
    const char *const seeds = strstr(header, ",seeds,");
    return strstr(header, ",trace,") == header && seeds &&
           (strstr(seeds, ".ci95,") || strcmp(seeds, ",seeds,") == 0);
}

static bool check_file(Diag *diag, const char *folder, const char *name,
                       bool (*is_ours)(const char *)) {
    Arena *const arena = diag->arena;
    const char *const path = in(arena, folder, name);
    return !folder_holds(path) ||
           (folder_holds(in(arena, folder, "sweep.json")) && is_ours(header_of(arena, path))) ||
           diag_bad_input(
               diag,
               "%s: no sweep in this folder wrote it, and it would be replaced; move it, "
               "or give another --out",
               path);
}

bool publish_check(Diag *diag, const char *folder, const Grid *grid) {
    return check_file(diag, folder, "results.csv", is_results) &&
           (grid_find(grid, "seed") == NO_INDEX || check_file(diag, folder, "means.csv", is_means));
}

/* A row has results if there is no column of errors, or its field there is empty. */
static uint32_t count_finished(const char *path, bool gaps) {
    FILE *const file = folder_holds(path) ? fopen(path, "rb") : NULL;
    if (!file) {
        return 0;
    }
    uint32_t finished = 0;
    bool quoted = false;
    bool in_header = true;
    for (int c, last = 0; (c = getc_unlocked(file)) != EOF; last = c) {
        quoted ^= c == '"';
        if (c == '\n' && !quoted) {
            finished += !in_header && (!gaps || last == ',');
            in_header = false;
        }
    }
    fclose(file);
    return finished;
}

static bool same_bytes(const char *path, const char *other_path) {
    FILE *const file = fopen(path, "rb");
    FILE *const other = other_path ? fopen(other_path, "rb") : NULL;
    bool same = file && other;
    for (int c = 0; same && c != EOF;) {
        c = getc_unlocked(file);
        same = c == getc_unlocked(other);
    }
    if (file) {
        fclose(file);
    }
    if (other) {
        fclose(other);
    }
    return same;
}

/* Moves the tables and their plan to earlier/N. */
static bool set_aside(Diag *diag, const char *folder) {
    Arena *const arena = diag->arena;
    const char *const shelf = in(arena, folder, "earlier");
    mkdir(shelf, 0777);
    const char *place = NULL;
    uint32_t number = 0;
    bool made = false;
    do {
        place = arena_format(arena, "%s/%" PRIu32, shelf, ++number);
        made = mkdir(place, 0777) == 0;
    } while (!made && errno == EEXIST);
    static const char *const names[] = {"results.csv", "means.csv", "sweep.json"};
    for (size_t i = 0; made && i < COUNT_OF(names); i++) {
        const char *const path = in(arena, folder, names[i]);
        if (strcmp(names[i], "means.csv") != 0 || is_means(header_of(arena, path))) {
            made = rename(path, in(arena, place, names[i])) == 0 || errno == ENOENT;
        }
    }
    return made ||
           diag_failed(diag, "%s: cannot keep the earlier results there: %s; give another --out",
                       place, strerror(errno));
}

static bool commit(Diag *diag, const Plan *plan, const Tables *tables) {
    if (!folder_write_plan(diag, plan) || !output_commit(tables->results)) {
        return false;
    }
    if (tables->means) {
        return output_commit(tables->means);
    }
    /* The means of an earlier sweep would pass for those of this one. */
    const char *const means = in(diag->arena, plan->folder, "means.csv");
    if (is_means(header_of(diag->arena, means))) {
        remove(means);
    }
    return true;
}

bool publish(Diag *diag, const Plan *plan, bool *written) {
    Tables tables;
    if (!publish_check(diag, plan->folder, plan->grid) || !csv_draft(diag, plan, &tables)) {
        return false;
    }
    const char *const path = in(diag->arena, plan->folder, "results.csv");
    const bool had_gaps = has_gaps(header_of(diag->arena, path));
    const uint32_t had = count_finished(path, had_gaps);
    const bool displaces = folder_displaces(diag->arena, plan);
    *written = tables.finished == plan->grid->cell_count ||
               (tables.finished >= had && !(displaces && tables.unrun > 0));
    if (!*written) {
        diag_warn(diag,
                  "%s holds finished results that these cells lack, perhaps from another build or "
                  "other inputs, so its tables are left as they were. To replace them, finish this "
                  "sweep; to see them, write ssdsim sweep --collect --out %s",
                  plan->folder, plan->folder);
        return true;
    }
    const bool loses =
        displaces || (had > 0 && !had_gaps && !same_bytes(path, output_draft(tables.results)));
    return (!loses || set_aside(diag, plan->folder)) && commit(diag, plan, &tables);
}
