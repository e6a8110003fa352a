/* The .lis traces of Megiddo and Modha, "ARC: A Self-Tuning, Low Overhead Replacement Cache": reads
 * of 512-byte blocks, without times. */
#include "core/trace/formats/layout.h"

enum { COLUMNS = 4, DETECTED_LINES = 64, FEWEST_ROWS = 2, TITLE_LINES = 4 };

static const char synopsis[] = "first sector, sectors, an unused number, the request's number";

static const Layout layout = {
    .synopsis = synopsis,
    .separator = ' ',
    .columns = {[ROLE_ADDRESS] = 1, [ROLE_SIZE] = 2},
    .address_bytes = SECTOR_BYTES,
    .size_bytes = SECTOR_BYTES,
    .own_sizes = true,
    .pacing = PACING_UNTIMED,
};

static bool parse_row(const Fields *fields, uint64_t values[COLUMNS]) {
    for (uint32_t i = 0; i < COLUMNS; i++) {
        if (number_whole(fields_at(fields, i), &values[i]) != NUMBER_OK) {
            return false;
        }
    }
    return fields->count == COLUMNS && values[1] > 0;
}

/* The last column counts the requests, but in the OLTP trace, of single blocks, it is always 0. A
 * third column of 0 and 1 is more likely someone's op. */
static bool detect(const char *head) {
    Sample sample = {.rest = head, .separator = fields_separator(head)};
    uint32_t rows = 0;
    uint64_t values[COLUMNS];
    uint64_t first = 0;
    uint64_t unused = 0;
    bool counts = true;
    bool like_oltp = true;
    for (uint32_t seen = 0; seen < DETECTED_LINES && sample_next(&sample); seen++) {
        if (parse_row(&sample.fields, values)) {
            first = rows == 0 ? values[3] : first;
            counts &= values[3] == first + rows++;
            like_oltp &= values[1] == 1 && values[2] == 0 && values[3] == 0;
            unused |= values[2];
        } else if (rows == 0 &&
                   (seen >= TITLE_LINES || fields_find(&sample.fields, "op") != NO_INDEX)) {
            return false;
        }
    }
    return rows >= FEWEST_ROWS + (unused > 0) && (like_oltp || (counts && unused != 1));
}

const Format format_arc = {
    .name = "arc", .summary = synopsis, .detect = detect, .suffix = ".lis", .layout = &layout};
