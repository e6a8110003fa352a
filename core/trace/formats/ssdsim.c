/* SSDSim's ASCII trace, which MQSim reads too. The code for a trim and the letters are ours. */
#include "core/trace/formats/layout.h"

static const char synopsis[] = "time in ns, device, sector, sectors, op (1 read, 0 write, 2 trim)";

static const Layout layout = {
    .synopsis = synopsis,
    .separator = ' ',
    .columns =
        {[ROLE_TIME] = 1, [ROLE_DEVICE] = 2, [ROLE_ADDRESS] = 3, [ROLE_SIZE] = 4, [ROLE_OP] = 5},
    .address_bytes = SECTOR_BYTES,
    .size_bytes = SECTOR_BYTES,
    .time_unit = TIME_NS,
    .time_style = TIMES_WHOLE,
    .codes = {[OP_READ] = "1,r,read", [OP_WRITE] = "0,w,write", [OP_TRIM] = "2,t,trim"},
};

const Format format_ssdsim = {.name = "ssdsim", .summary = synopsis, .layout = &layout};
