/* The traces of Florida International University (Koller and Rangaswami, "I/O Deduplication"). The
 * process and the hash of the data are left out. */
#include "core/trace/formats/layout.h"

#include <string.h>

enum { COLUMNS = 9, AT_PROCESS = 2, AT_OP = 5, AFTER_OP = COLUMNS - 1 - AT_OP };

static const char synopsis[] =
    "time in ns, pid, process, sector, sectors, R or W, major, minor, hash";

static bool is_op(const char *text) {
    return text[0] && !text[1] && strchr("RWrw", text[0]);
}

/* A process's name may be of several words, or of none. */
static void line_up(Fields *fields) {
    uint32_t op = AT_OP - 1;
    while (op < fields->count && !(is_op(fields->items[op]) && number_like(fields->items[op - 1]) &&
                                   number_like(fields->items[op - 2]))) {
        op++;
    }
    if (op < fields->count && op != AT_OP) {
        const uint32_t kept = min_u32(fields->count - op, AFTER_OP + 1) + 2;
        memmove(&fields->items[AT_PROCESS + 1], &fields->items[op - 2],
                kept * sizeof *fields->items);
        fields->count = AT_PROCESS + 1 + kept;
    }
}

static bool is_row(const Fields *fields) {
    const char *const hash = fields_at(fields, COLUMNS - 1);
    const bool has_hash = *hash && !hash[strspn(hash, "0123456789abcdefABCDEF")];
    /* Some copies drop the hash, to save room. */
    return (has_hash ||
            (fields->count == COLUMNS - 1 && !number_like(fields->items[AT_PROCESS]))) &&
           number_like(fields->items[1]);
}

static const Layout layout = {
    .synopsis = synopsis,
    .separator = ' ',
    .columns =
        {[ROLE_TIME] = 1, [ROLE_ADDRESS] = 4, [ROLE_SIZE] = 5, [ROLE_OP] = 6, [ROLE_DEVICE] = 7},
    .minor_column = 8,
    .address_bytes = SECTOR_BYTES,
    .size_bytes = SECTOR_BYTES,
    .time_unit = TIME_NS,
    .time_style = TIMES_WHOLE,
    .codes = {[OP_READ] = "r", [OP_WRITE] = "w"},
    .line_up = line_up,
    .is_row = is_row,
};

const Format format_fiu = {.name = "fiu", .summary = synopsis, .layout = &layout};
