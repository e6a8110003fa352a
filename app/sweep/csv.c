#include "app/sweep/csv.h"

#include "app/report.h"
#include "app/sweep/fingerprint.h"
#include "app/sweep/record.h"
#include "app/sweep/sample.h"
#include "core/index_map.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const char not_run[] = "not run";

typedef struct {
    const char *key;
    uint32_t next;
    bool measured;        /* a number in some cell, and no option */
    const Figure *figure; /* in the row being written */
    Sample sample;        /* likewise */
} Column;

/* Column 0 heads a ring of the others, in the order they are written. */
typedef struct {
    Arena *arena;
    Arena *scratch; /* holds one record at a time */
    const char *folder;
    const Grid *grid;
    const uint64_t *fingerprints;
    Column *columns;
    IndexMap by_key;
    bool incomplete; /* some cell has no results */
    FILE *file;
} Sheet;

#define EACH_COLUMN(column, sheet)                                                                 \
    for (Column * (column) = &(sheet)->columns[(sheet)->columns[0].next];                          \
         (column) != (sheet)->columns; (column) = &(sheet)->columns[(column)->next])

static CellRecord load(const Sheet *sheet, uint32_t cell) {
    arena_close(sheet->scratch);
    CellRecord record;
    const char *const text =
        folder_read_record(sheet->scratch, sheet->folder, sheet->fingerprints[cell]);
    return record_parse(sheet->scratch, text, &record) ? record : (CellRecord){.error = not_run};
}

/* A key that is new goes after `previous`, so that a section's columns stay together. */
static uint32_t column_of(Sheet *sheet, const char *key, uint32_t previous) {
    const uint32_t known = sheet->by_key.count;
    const uint32_t index = index_map_intern(&sheet->by_key, hash_text(0, key)) + 1;
    if (index > known) {
        ARENA_GROW(sheet->arena, sheet->columns, index + 1);
        sheet->columns[index] = (Column){.key = arena_text(sheet->arena, key, strlen(key)),
                                         .next = sheet->columns[previous].next};
        sheet->columns[previous].next = index;
    }
    return index;
}

static bool is_measured(const Figure *figure) {
    return figure->kind == FIGURE_REAL && strcmp(figure->key, "schema") != 0 &&
           strncmp(figure->key, "config.", strlen("config.")) != 0;
}

/* Puts each figure of a record in its column. */
static void lay_out(Sheet *sheet, const CellRecord *record) {
    EACH_COLUMN(column, sheet) {
        column->figure = NULL;
    }
    uint32_t index = 0;
    for (uint32_t i = 0; i < record->results.count; i++) {
        const Figure *const figure = &record->results.figures[i];
        index = column_of(sheet, figure->key, index);
        sheet->columns[index].figure = figure;
        sheet->columns[index].measured |= is_measured(figure);
    }
}

/* RFC 4180, and an apostrophe before text that a spreadsheet would take for a formula. */
static void put_text(FILE *file, const char *text) {
    const char *const quote = strpbrk(text, ",\"\r\n") || *text == '#' ? "\"" : "";
    fputs(quote, file);
    if (*text && strchr("=+-@\t\r'", *text)) {
        fputc('\'', file);
    }
    for (; *text; text++) {
        if (*text == '"') {
            fputc('"', file);
        }
        fputc(*text, file);
    }
    fputs(quote, file);
}

static void put_field(FILE *file, const char *text) {
    fputc(',', file);
    put_text(file, text ? text : "");
}

static void put_figure(FILE *file, const Figure *figure) {
    if (figure && figure->kind == FIGURE_REAL) {
        fprintf(file, ",%s", figure->text);
    } else {
        put_field(file, figure ? figure->text : NULL);
    }
}

/* A cell's labels, or for NO_INDEX their keys. */
static void put_labels(const Sheet *sheet, uint32_t cell, uint32_t skipped_axis) {
    const Grid *const grid = sheet->grid;
    for (uint32_t axis = 0; axis < grid->axis_count; axis++) {
        if (axis != skipped_axis) {
            fputs(axis > 0 ? "," : "", sheet->file);
            put_text(sheet->file,
                     cell == NO_INDEX ? grid->axes[axis].key : grid_label(grid, cell, axis));
        }
    }
}

static void put_results(Sheet *sheet) {
    put_labels(sheet, NO_INDEX, NO_INDEX);
    EACH_COLUMN(column, sheet) {
        put_field(sheet->file, column->key);
    }
    fputs(sheet->incomplete ? ",error\n" : "\n", sheet->file);
    for (uint32_t cell = 0; cell < sheet->grid->cell_count; cell++) {
        const CellRecord record = load(sheet, cell);
        lay_out(sheet, &record);
        put_labels(sheet, cell, NO_INDEX);
        EACH_COLUMN(column, sheet) {
            put_figure(sheet->file, column->figure);
        }
        if (sheet->incomplete) {
            put_field(sheet->file, record.error);
        }
        fputc('\n', sheet->file);
    }
}

static void put_real(FILE *file, double value) {
    fputc(',', file);
    if (isfinite(value)) {
        report_number(file, &(Figure){.kind = FIGURE_REAL, .real = value});
    }
}

/* The row for `first` and the cells that differ from it only in their seed. */
static void put_mean_row(Sheet *sheet, uint32_t first, uint32_t seed_axis) {
    uint32_t seeds = 0;
    for (uint32_t i = 0; i < grid_length(sheet->grid, seed_axis); i++) {
        const CellRecord record = load(sheet, first + i * grid_stride(sheet->grid, seed_axis));
        seeds += !record.error;
        lay_out(sheet, &record);
        EACH_COLUMN(column, sheet) {
            sample_add(&column->sample, column->figure ? column->figure->real : (double)NAN);
        }
    }
    put_labels(sheet, first, seed_axis);
    fprintf(sheet->file, ",%" PRIu32, seeds);
    EACH_COLUMN(column, sheet) {
        if (column->measured) {
            put_real(sheet->file, sample_mean(&column->sample));
            put_real(sheet->file, sample_margin(&column->sample));
        }
        column->sample = (Sample){0};
    }
    fputc('\n', sheet->file);
}

static void put_means(Sheet *sheet) {
    const uint32_t seed_axis = grid_find(sheet->grid, "seed");
    put_labels(sheet, NO_INDEX, seed_axis);
    put_field(sheet->file, "seeds");
    EACH_COLUMN(column, sheet) {
        if (column->measured) {
            put_field(sheet->file, column->key);
            put_field(sheet->file, arena_format(sheet->scratch, "%s.ci95", column->key));
        }
    }
    fputc('\n', sheet->file);
    for (uint32_t cell = 0; cell < sheet->grid->cell_count; cell++) {
        if (grid_position(sheet->grid, cell, seed_axis) == 0) {
            put_mean_row(sheet, cell, seed_axis);
        }
    }
}

/* Cells may still be finishing on other machines. A record that came after the header was written
 * could add a column to later rows, so the file is kept only if the columns held still. */
static Output *draft(Diag *diag, Sheet *sheet, const char *name, void (*put)(Sheet *),
                     const char *const *inputs) {
    const char *const path = arena_format(diag->arena, "%s/%s", sheet->folder, name);
    Output *const output = output_open(diag, path, inputs);
    if (!output) {
        return NULL;
    }
    const uint32_t columns = sheet->by_key.count;
    sheet->file = output_file(output);
    put(sheet);
    if (sheet->by_key.count != columns) {
        diag_failed(diag, "%s: cells finished while it was written; collect again", path);
        return NULL;
    }
    return output_flush(output) ? output : NULL;
}

bool csv_draft(Diag *diag, const Plan *plan, Tables *tables) {
    Arena *const arena = diag->arena;
    Sheet sheet = {.arena = arena,
                   .scratch = arena_child(arena),
                   .folder = plan->folder,
                   .grid = plan->grid,
                   .fingerprints = plan->fingerprints,
                   .columns = ARENA_NEW(arena, Column)};
    index_map_init(&sheet.by_key, arena);
    *tables = (Tables){0};
    for (uint32_t cell = 0; cell < plan->grid->cell_count; cell++) {
        const CellRecord record = load(&sheet, cell);
        lay_out(&sheet, &record);
        tables->finished += !record.error;
        tables->unrun += record.error == not_run;
    }
    sheet.incomplete = tables->finished < plan->grid->cell_count;
    tables->results = draft(diag, &sheet, "results.csv", put_results, plan->inputs);
    if (tables->results && grid_find(plan->grid, "seed") != NO_INDEX) {
        tables->means = draft(diag, &sheet, "means.csv", put_means, plan->inputs);
    }
    return diag_ok(diag);
}
