#include "app/sweep/table.h"

#include "app/simulation.h"
#include "app/sweep/input.h"
#include "app/sweep/sameness.h"
#include "app/sweep/sample.h"
#include "core/quantity.h"
#include "core/trace/workload/keys.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

typedef struct {
    const char *key;
    const char *title;
} Heading;

/* Figures this near each other read as a change of 0.0%. */
#define SAME_SHARE 0.0005

enum { USUAL_IOPS = 2, USUAL_BYTE_AMPLIFICATION, USUAL_WRITE_AMPLIFICATION };

/* Shown unless --show names others, each only if some cell has it. */
static const Heading usual[] = {
    {"latency_ns.all.mean", "mean latency"},
    {"latency_ns.all.p99", "p99 latency"},
    [USUAL_IOPS] = {"throughput.iops", "IOPS"},
    [USUAL_BYTE_AMPLIFICATION] = {"ssd.byte_amplification", "byte amp."},
    [USUAL_WRITE_AMPLIFICATION] = {"ssd.write_amplification", "write amp."},
    {"host_cache.hit_ratio", "cache hits"},
    {"host_cache.io_cost", "I/O cost"},
    {"hybrid.ssd_hit_ratio", "SSD hit ratio"},
    {"launch.time_ns", "launch time"},
    {"tiers.q", "tiers.q"},
};

typedef struct {
    Heading heading;
    double *values; /* for each cell; NaN where there is none */
    bool found;
    const char *nearest; /* of the keys seen, while it is not found */
} Measure;

struct Table {
    Arena *arena;
    const Grid *grid;
    const char *const *labels[MAX_AXES];
    bool chosen; /* by --show */
    bool varies_host_cache;
    bool sets_pace; /* the workload is varied, or a replay is closed: IOPS are then a finding */
    Sameness *sameness;
    uint32_t done_count;
    Measure *measures;
    uint32_t measure_count;
    bool *done;
    uint32_t seed_axis;
    uint32_t compared_axis;
};

/* Fields row by row, to be aligned once all are known. */
typedef struct {
    Arena *arena;
    Names fields;
    uint32_t columns;
    uint32_t left_columns; /* the labels; figures are flush right */
} Page;

static uint32_t compared_axis(const Grid *grid, uint32_t seed_axis) {
    for (uint32_t axis = TRACE_AXIS + 1; axis < grid->axis_count; axis++) {
        if (axis != seed_axis && grid->axes[axis].count > 1) {
            return axis;
        }
    }
    return NO_INDEX;
}

static const char *const *labels_of(Arena *arena, const Axis *axis) {
    const bool paths = !strcmp(axis->key, "trace") || !strcmp(axis->key, "parameters") ||
                       !strcmp(axis->key, "include") || key_names_file(axis->key);
    return paths ? names_shorten(arena, axis->labels, axis->count) : axis->labels;
}

static bool of_host_cache(const char *key) {
    return strncmp(key, "host_", strlen("host_")) == 0;
}

static bool of_workload(Arena *arena, const char *key) {
    const char *const name = option_declared_name(arena, key);
    return !option_find(&all_options, name) && workload_has_key(name);
}

Table *table_open(Arena *arena, const Experiment *experiment) {
    const Grid *const grid = &experiment->grid;
    const Names *const shown = &experiment->shown;
    Table *const table = ARENA_NEW(arena, Table);
    *table = (Table){.arena = arena,
                     .grid = grid,
                     .sameness = sameness_open(arena, grid),
                     .chosen = shown->count > 0,
                     .measure_count = shown->count > 0 ? shown->count : COUNT_OF(usual),
                     .done = ARENA_ARRAY(arena, bool, grid->cell_count),
                     .seed_axis = grid_find(grid, "seed")};
    table->compared_axis = compared_axis(grid, table->seed_axis);
    for (uint32_t axis = 0; axis < grid->axis_count; axis++) {
        table->labels[axis] = labels_of(arena, &grid->axes[axis]);
        table->varies_host_cache |= of_host_cache(grid->axes[axis].key);
        table->sets_pace |= of_workload(arena, grid->axes[axis].key);
    }
    table->measures = ARENA_ARRAY(arena, Measure, table->measure_count);
    for (uint32_t i = 0; i < table->measure_count; i++) {
        Measure *const measure = &table->measures[i];
        measure->heading = table->chosen ? (Heading){shown->items[i], shown->items[i]} : usual[i];
        measure->values = ARENA_ARRAY(arena, double, grid->cell_count);
        for (uint32_t cell = 0; cell < grid->cell_count; cell++) {
            measure->values[cell] = (double)NAN;
        }
    }
    return table;
}

/* A key that holds the word is nearer than one that does not, and a usual one is nearest. */
static uint64_t remoteness(const char *word, const char *key) {
    if (!strstr(key, word)) {
        return (uint64_t)UINT32_MAX + edit_distance(word, key);
    }
    for (size_t i = 0; i < COUNT_OF(usual); i++) {
        if (strcmp(key, usual[i].key) == 0) {
            return i;
        }
    }
    return COUNT_OF(usual) + edit_distance(word, key);
}

static const char *nearest_number(Arena *arena, const Results *results, const char *key) {
    const char *nearest = "";
    for (uint32_t i = 0; i < results->count; i++) {
        const Figure *const figure = &results->figures[i];
        if (figure->kind == FIGURE_REAL &&
            (!*nearest || remoteness(key, figure->key) < remoteness(key, nearest))) {
            nearest = figure->key;
        }
    }
    return arena_text(arena, nearest, strlen(nearest));
}

void table_add(Table *table, uint32_t cell, const CellRecord *record) {
    table->done[cell] = true;
    table->done_count++;
    sameness_add(table->sameness, cell, record);
    const Figure *const replay = results_find(&record->results, "config.replay");
    table->sets_pace |= replay && replay->text && strcmp(replay->text, "closed") == 0;
    /* A hybrid's host cache is only part of its rig, unless the sweep varies it. */
    const bool omits_cache = !table->chosen && !table->varies_host_cache &&
                             results_find(&record->results, "hybrid.ssd_hit_ratio");
    for (uint32_t i = 0; i < table->measure_count; i++) {
        Measure *const measure = &table->measures[i];
        if (omits_cache && of_host_cache(measure->heading.key)) {
            continue;
        }
        const Figure *const figure = results_find(&record->results, measure->heading.key);
        if (figure && figure->kind != FIGURE_TEXT) {
            measure->values[cell] = figure->real;
            measure->found |= table->chosen || !isnan(figure->real);
        } else if (table->chosen && !measure->nearest) {
            measure->nearest = nearest_number(table->arena, &record->results, measure->heading.key);
        }
    }
}

/* Records hold bare numbers; the name of a key tells its unit. */
static Unit unit_of(const char *key) {
    if (strstr(key, "_ns.") || (strlen(key) > 3 && strcmp(key + strlen(key) - 3, "_ns") == 0)) {
        return UNIT_NS;
    }
    return strstr(key, "_ratio") || strstr(key, "_share") ? UNIT_SHARE : UNIT_NONE;
}

static uint32_t seed_count(const Table *table) {
    return grid_length(table->grid, table->seed_axis);
}

static uint32_t with_seed(const Table *table, uint32_t cell, uint32_t seed) {
    return cell + seed * grid_stride(table->grid, table->seed_axis);
}

static const char *value_text(Arena *arena, const Table *table, const Measure *measure,
                              uint32_t cell) {
    Sample sample = {0};
    for (uint32_t seed = 0; seed < seed_count(table); seed++) {
        sample_add(&sample, measure->values[with_seed(table, cell, seed)]);
    }
    if (sample.count == 0) {
        return "-";
    }
    const Unit unit = unit_of(measure->heading.key);
    const QuantityText mean = quantity_text(unit, sample.mean);
    return sample.count == 1 ? arena_format(arena, "%s", mean.text)
                             : arena_format(arena, "%s +/- %s", mean.text,
                                            quantity_text(unit, sample_margin(&sample)).text);
}

/* Of `weight` * the cell's value + `base_weight` * the baseline's, over the seeds that both have.
 */
static Sample paired(const Table *table, const Measure *measure, uint32_t cell, double weight,
                     uint32_t baseline, double base_weight) {
    Sample sample = {0};
    for (uint32_t seed = 0; seed < seed_count(table); seed++) {
        sample_add(&sample, weight * measure->values[with_seed(table, cell, seed)] +
                                base_weight * measure->values[with_seed(table, baseline, seed)]);
    }
    return sample;
}

/* The ratio of two means. Its interval is the ratio estimator's, from the residuals of cells paired
 * by seed, so what a seed does to both cancels. */
static const char *change_text(Arena *arena, const Table *table, const Measure *measure,
                               uint32_t cell, uint32_t baseline) {
    const Sample base = paired(table, measure, cell, 0, baseline, 1);
    if (cell == baseline || base.mean == 0) {
        return "";
    }
    const double ratio = paired(table, measure, cell, 1, baseline, 0).mean / base.mean;
    const Sample residuals = paired(table, measure, cell, 1, baseline, -ratio);
    return base.count == 1 ? arena_format(arena, "%+.1f%%", 100 * (ratio - 1))
                           : arena_format(arena, "%+.1f%% +/- %.1f", 100 * (ratio - 1),
                                          100 * sample_margin(&residuals) / fabs(base.mean));
}

static const char *remark_text(Arena *arena, const Table *table, uint32_t cell) {
    uint32_t done = 0;
    for (uint32_t seed = 0; seed < seed_count(table); seed++) {
        done += table->done[with_seed(table, cell, seed)];
    }
    if (done == seed_count(table)) {
        return "";
    }
    return done == 0
               ? "no result"
               : arena_format(arena, "%" PRIu32 " of %" PRIu32 " seeds", done, seed_count(table));
}

static void add_field(Page *page, const char *text) {
    names_add(page->arena, &page->fields, text);
}

/* A cell's labels, or for NO_INDEX their keys. The compared key goes next to the figures. */
static void add_labels(Page *page, const Table *table, uint32_t cell) {
    const Grid *const grid = table->grid;
    for (uint32_t i = 0; i <= grid->axis_count; i++) {
        const uint32_t axis = i < grid->axis_count ? i : table->compared_axis;
        if (axis != NO_INDEX && i != table->seed_axis && i != table->compared_axis) {
            add_field(page, cell == NO_INDEX
                                ? grid->axes[axis].key
                                : table->labels[axis][grid_position(grid, cell, axis)]);
        }
    }
}

static void add_header(Page *page, const Table *table) {
    add_labels(page, table, NO_INDEX);
    page->left_columns = page->fields.count;
    for (uint32_t i = 0; i < table->measure_count; i++) {
        if (table->measures[i].found) {
            add_field(page, table->measures[i].heading.title);
            add_field(page, table->compared_axis == NO_INDEX ? "" : "change");
        }
    }
    add_field(page, "");
    page->columns = page->fields.count;
}

static void add_row(Page *page, const Table *table, uint32_t cell, uint32_t baseline) {
    add_labels(page, table, cell);
    for (uint32_t i = 0; i < table->measure_count; i++) {
        const Measure *const measure = &table->measures[i];
        if (measure->found) {
            add_field(page, value_text(page->arena, table, measure, cell));
            add_field(page, change_text(page->arena, table, measure, cell, baseline));
        }
    }
    add_field(page, remark_text(page->arena, table, cell));
}

/* In characters of UTF-8. */
static uint32_t width_of(const char *text) {
    uint32_t width = 0;
    for (; *text; text++) {
        width += ((unsigned char)*text & 0xc0) != 0x80;
    }
    return width;
}

static void print_row(const Page *page, const char *const *fields, const uint32_t *widths,
                      FILE *file) {
    uint32_t blanks = 0; /* held back, so that no line ends in them */
    for (uint32_t column = 0; column < page->columns; column++) {
        const uint32_t padding = widths[column] - width_of(fields[column]);
        const bool left = column < page->left_columns;
        blanks += left ? 0 : padding;
        if (*fields[column]) {
            fprintf(file, "%*s%s", (int)blanks, "", fields[column]);
            blanks = 0;
        }
        blanks += (left ? padding : 0) + (widths[column] > 0 ? 2 : 0);
    }
    fputc('\n', file);
}

static void print_page(const Page *page, FILE *file) {
    uint32_t *const widths = ARENA_ARRAY(page->arena, uint32_t, page->columns);
    for (uint32_t i = 0; i < page->fields.count; i++) {
        uint32_t *const width = &widths[i % page->columns];
        *width = max_u32(*width, width_of(page->fields.items[i]));
    }
    for (uint32_t i = 0; i < page->fields.count; i += page->columns) {
        print_row(page, &page->fields.items[i], widths, file);
    }
}

static bool makes_no_difference(const Table *table, uint32_t axis) {
    const Grid *const grid = table->grid;
    for (uint32_t i = 0; i < table->measure_count; i++) {
        const double *const values = table->measures[i].values;
        for (uint32_t cell = 0; table->measures[i].found && cell < grid->cell_count; cell++) {
            const double base =
                values[cell - grid_position(grid, cell, axis) * grid_stride(grid, axis)];
            if (!isnan(base) != !isnan(values[cell]) ||
                fabs(values[cell] - base) > SAME_SHARE * fabs(base)) {
                return false;
            }
        }
    }
    return grid_length(grid, axis) > 1 && table->done_count == grid->cell_count;
}

static void print_legend(const Table *table, FILE *file) {
    fputc('\n', file);
    if (table->compared_axis != NO_INDEX) {
        const Axis *const axis = &table->grid->axes[table->compared_axis];
        fprintf(file, "Changes are from %s=%s, all else equal.\n", axis->key,
                table->labels[table->compared_axis][0]);
    }
    if (seed_count(table) > 1) {
        fprintf(file, "Figures are means of %" PRIu32 " seeds, +/- their 95%% intervals.\n",
                seed_count(table));
    }
    for (uint32_t axis = TRACE_AXIS + 1; axis < table->grid->axis_count; axis++) {
        if (makes_no_difference(table, axis)) {
            const char *const reason = sameness_reason(table->sameness, axis);
            fprintf(file, "Every %s gives the same figures%s%s.\n", table->grid->axes[axis].key,
                    reason ? ": " : "", reason ? reason : "");
        }
    }
}

/* Records from before bytes were counted have only the amplification in pages. */
static void narrow_usual(Table *table) {
    Measure *const bytes = &table->measures[USUAL_BYTE_AMPLIFICATION];
    Measure *const pages = &table->measures[USUAL_WRITE_AMPLIFICATION];
    for (uint32_t cell = 0; cell < table->grid->cell_count; cell++) {
        bytes->found &= !isnan(bytes->values[cell]) || isnan(pages->values[cell]);
    }
    pages->found &= !bytes->found;
    table->measures[USUAL_IOPS].found &= table->sets_pace;
}

static bool check_shown(Diag *diag, const Table *table) {
    bool any_found = false;
    for (uint32_t i = 0; i < table->measure_count; i++) {
        any_found |= table->measures[i].found;
    }
    for (uint32_t i = 0; i < table->measure_count; i++) {
        const Measure *const measure = &table->measures[i];
        if (measure->found || !measure->nearest) {
            continue;
        }
        const char *const key = measure->heading.key;
        const char *const message =
            arena_format(table->arena, "--show %s: no cell has such a number%s", key,
                         strstr(measure->nearest, key)
                             ? arena_format(table->arena, "; did you mean %s?", measure->nearest)
                             : suggestion(table->arena, key, measure->nearest));
        if (!any_found) {
            return diag_bad_input(diag, "%s", message);
        }
        diag_warn(diag, "%s", message);
    }
    return true;
}

bool table_print(Diag *diag, Table *table, FILE *file) {
    if (!check_shown(diag, table)) {
        return false;
    }
    if (!table->chosen) {
        narrow_usual(table);
    }
    const Grid *const grid = table->grid;
    Page page = {.arena = arena_child(table->arena)};
    add_header(&page, table);
    for (uint32_t baseline = 0; baseline < grid->cell_count; baseline++) {
        if (grid_position(grid, baseline, table->seed_axis) > 0 ||
            grid_position(grid, baseline, table->compared_axis) > 0) {
            continue;
        }
        for (uint32_t i = 0; i < grid_length(grid, table->compared_axis); i++) {
            add_row(&page, table, baseline + i * grid_stride(grid, table->compared_axis), baseline);
        }
    }
    print_page(&page, file);
    print_legend(table, file);
    arena_close(page.arena);
    return true;
}
