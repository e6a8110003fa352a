#include "core/trace/formats/guess.h"

#include "core/trace/date.h"
#include "core/trace/formats/heading.h"

#include <string.h>

enum { SAMPLED_ROWS = 200, MOST_COLUMNS = 16 };

typedef struct {
    bool has_word;
    bool has_other_word; /* than an op's */
    bool has_fraction;
    bool has_date;
    bool falls;
    uint64_t bits;
    uint64_t first;
    uint64_t last;
    uint64_t largest;
    const char *name; /* once guessed */
} Column;

typedef struct {
    Column columns[MOST_COLUMNS];
    uint32_t width;
} Survey;

static void add_field(Column *column, const char *text, bool is_first) {
    uint64_t value = 0;
    const NumberStatus status = number_scaled(text, 1, &value);
    if (status != NUMBER_OK && status != NUMBER_ROUNDED &&
        number_whole(text, &value) != NUMBER_OK) {
        column->has_word = true;
        column->name = strlen(text) == strlen("2024-03-02") && strspn(text, "0123456789") == 4 &&
                               text[4] == '-'
                           ? "date"
                           : column->name;
        column->has_date |= date_parse(text, &value);
        column->has_other_word |= !heading_is(text, "r,w,t,f,read,write,trim,discard,flush");
        return;
    }
    column->has_fraction |= strpbrk(text, ".,") != NULL;
    column->first = is_first ? value : column->first;
    column->falls |= value < column->last;
    column->last = value;
    column->bits |= value;
    column->largest = max_u64(column->largest, value);
}

static Survey survey_rows(const char *head) {
    Survey survey = {0};
    Sample sample = {.rest = head, .separator = fields_separator(head)};
    for (uint32_t rows = 0; rows < SAMPLED_ROWS && sample_next(&sample);) {
        uint32_t numbers = 0;
        for (uint32_t i = 0; i < sample.fields.count; i++) {
            numbers += number_like(sample.fields.items[i]);
        }
        if (numbers < 2 || (rows > 0 && sample.fields.count < survey.width)) {
            continue;
        }
        survey.width = rows == 0 ? min_u32(sample.fields.count, MOST_COLUMNS) : survey.width;
        for (uint32_t i = 0; i < survey.width; i++) {
            add_field(&survey.columns[i], sample.fields.items[i], rows == 0);
        }
        rows++;
    }
    return survey;
}

static bool is_count(const Column *column) {
    return !column->name && !column->has_word && !column->has_fraction;
}

static Column *find_op(Survey *survey) {
    Column *coded = NULL;
    for (Column *column = survey->columns; column < survey->columns + survey->width; column++) {
        if (column->has_word && !column->has_other_word) {
            return column;
        }
        coded = is_count(column) && column->largest == 1 && column->falls ? column : coded;
    }
    return coded;
}

static Column *find_time(Survey *survey) {
    for (Column *column = survey->columns; column < survey->columns + survey->width; column++) {
        if (!column->name && (column->has_date || (!column->has_word && !column->falls &&
                                                   column->last > column->first))) {
            return column;
        }
    }
    return NULL;
}

static Column *find_largest(Survey *survey) {
    Column *best = NULL;
    for (Column *column = survey->columns; column < survey->columns + survey->width; column++) {
        best = is_count(column) && (!best || column->largest > best->largest) ? column : best;
    }
    return best;
}

const char *guess_options(Arena *arena, const char *head) {
    Survey survey = survey_rows(head);
    Column *const op = find_op(&survey);
    if (op) {
        op->name = "op";
    }
    Column *const time = survey.width > 2U + (op != NULL) ? find_time(&survey) : NULL;
    if (time) {
        time->name = time->has_date ? "time" : time->has_fraction ? "time_s" : "time_us";
    }
    Column *const address = find_largest(&survey);
    if (!address) {
        return NULL;
    }
    address->name = address->bits % SECTOR_BYTES == 0 ? "offset_bytes" : "sector";
    Column *const size = find_largest(&survey);
    if (size) {
        size->name = size->bits % SECTOR_BYTES == 0 ? "bytes" : "sectors";
    }
    const char *list = "";
    for (uint32_t i = 0; i < survey.width; i++) {
        const char *const name = survey.columns[i].name;
        list = arena_format(arena, "%s%s%s", list, i ? "," : "", name ? name : "-");
    }
    return arena_format(arena, "--set csv_columns=%s%s%s", list,
                        size ? "" : " --set size_unit=4KiB",
                        op && !op->has_word ? " --set write_code=1" : "");
}
