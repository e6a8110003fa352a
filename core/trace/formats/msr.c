/* The MSR Cambridge traces (Narayanan, Donnelly and Rowstron, "Write Off-Loading"). Times are
 * Windows file times. The host name and the response time are left out. */
#include "core/trace/formats/layout.h"

static const char synopsis[] =
    "time in 100 ns, host, disk, Read or Write, byte offset, bytes, response time";

static const Layout layout = {
    .synopsis = synopsis,
    .separator = ',',
    .columns =
        {[ROLE_TIME] = 1, [ROLE_DEVICE] = 3, [ROLE_OP] = 4, [ROLE_ADDRESS] = 5, [ROLE_SIZE] = 6},
    .address_bytes = 1,
    .size_bytes = 1,
    .time_unit = TIME_100NS,
    .codes = {[OP_READ] = "read", [OP_WRITE] = "write"},
};

const Format format_msr = {.name = "msr", .summary = synopsis, .layout = &layout};
