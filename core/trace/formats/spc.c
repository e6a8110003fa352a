/* The Storage Performance Council's trace format, as in the UMass Financial and WebSearch traces.
 * Blocks are taken to be 512 bytes. */
#include "core/trace/formats/layout.h"

#include <string.h>

static const char synopsis[] = "ASU, sector, bytes, R or W, time in s";

/* The specification has a decimal point in every time. */
static bool has_marks(const Fields *fields, const Parsed *request) {
    (void)request;
    return strpbrk(fields_at(fields, 4), ".,") != NULL;
}

static const Layout layout = {
    .synopsis = synopsis,
    .separator = ',',
    .columns =
        {[ROLE_DEVICE] = 1, [ROLE_ADDRESS] = 2, [ROLE_SIZE] = 3, [ROLE_OP] = 4, [ROLE_TIME] = 5},
    .address_bytes = SECTOR_BYTES,
    .size_bytes = 1,
    .time_unit = TIME_S,
    .codes = {[OP_READ] = "r", [OP_WRITE] = "w"},
    .own_names = "asu,lba,size,opcode,timestamp",
    .has_marks = has_marks,
};

const Format format_spc = {.name = "spc", .summary = synopsis, .layout = &layout};
