/* DiskSim's default ASCII trace. Flags other than the read bit are left out. */
#include "core/trace/formats/layout.h"

static const char synopsis[] =
    "time in ms, device, sector, sectors, hexadecimal flags (bit 0 set for a read)";

static const Layout layout = {
    .synopsis = synopsis,
    .separator = ' ',
    .columns =
        {[ROLE_TIME] = 1, [ROLE_DEVICE] = 2, [ROLE_ADDRESS] = 3, [ROLE_SIZE] = 4, [ROLE_OP] = 5},
    .address_bytes = SECTOR_BYTES,
    .size_bytes = SECTOR_BYTES,
    .time_unit = TIME_MS,
    .time_style = TIMES_DECIMAL,
    .codes = {[OP_READ] = "r,read", [OP_WRITE] = "w,write"},
    .write_code = ZERO_WRITES,
    .op_is_flags = true,
    .of_disks = true,
};

const Format format_disksim = {.name = "disksim", .summary = synopsis, .layout = &layout};
