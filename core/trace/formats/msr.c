/* The MSR Cambridge traces (Narayanan, Donnelly and Rowstron, "Write Off-Loading"). Times are
 * Windows file times. The host name and the response time are left out. */
#include "core/trace/formats/layout.h"

static const char synopsis[] =
    "time in 100 ns, host, disk, Read or Write, byte offset, bytes, response time";

/* Windows counts 100 ns from 1601. */
static bool has_marks(const Fields *fields, const Parsed *request) {
    (void)fields;
    return request->time_ns >= UINT64_C(116444736000000000) &&
           request->time_ns < UINT64_C(200000000000000000);
}

static const Layout layout = {
    .synopsis = synopsis,
    .separator = ',',
    .columns =
        {[ROLE_TIME] = 1, [ROLE_DEVICE] = 3, [ROLE_OP] = 4, [ROLE_ADDRESS] = 5, [ROLE_SIZE] = 6},
    .address_bytes = 1,
    .size_bytes = 1,
    .time_unit = TIME_100NS,
    .codes = {[OP_READ] = "read", [OP_WRITE] = "write"},
    .own_names = "timestamp,hostname,disknumber,type,offset,size",
    .has_marks = has_marks,
};

const Format format_msr = {.name = "msr", .summary = synopsis, .layout = &layout};
