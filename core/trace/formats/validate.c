/* DiskSim's validation trace: requests sent to a real drive one at a time, with what each took. */
#include "core/trace/formats/layout.h"

static const char synopsis[] =
    "R or W, a word, sector, sectors, service time in us, pause before the next in us";

static const Layout layout = {
    .synopsis = synopsis,
    .separator = ' ',
    .columns =
        {[ROLE_OP] = 1, [ROLE_ADDRESS] = 3, [ROLE_SIZE] = 4, [ROLE_MEASURED] = 5, [ROLE_TIME] = 6},
    .address_bytes = SECTOR_BYTES,
    .size_bytes = SECTOR_BYTES,
    .time_unit = TIME_US,
    .pacing = PACING_THINK,
    .own_sizes = true,
    .codes = {[OP_READ] = "r", [OP_WRITE] = "w"},
};

const Format format_validate = {.name = "validate", .summary = synopsis, .layout = &layout};
