/* Tencent's Cloud Block Storage traces. Unlike SSDSim's, their code 1 is a write. */
#include "core/trace/formats/layout.h"

static const char synopsis[] = "time in s, sector, sectors, op (0 read, 1 write), volume";

static const Layout layout = {
    .synopsis = synopsis,
    .separator = ',',
    .columns =
        {[ROLE_TIME] = 1, [ROLE_ADDRESS] = 2, [ROLE_SIZE] = 3, [ROLE_OP] = 4, [ROLE_DEVICE] = 5},
    .address_bytes = SECTOR_BYTES,
    .size_bytes = SECTOR_BYTES,
    .time_unit = TIME_S,
    .codes = {[OP_READ] = "0", [OP_WRITE] = "1"},
};

const Format format_tencent = {.name = "tencent", .summary = synopsis, .layout = &layout};
