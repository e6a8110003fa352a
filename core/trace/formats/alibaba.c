/* Alibaba's block traces of 2020. */
#include "core/trace/formats/layout.h"

static const char synopsis[] = "device, R or W, byte offset, bytes, time in us";

/* Unix microseconds. */
static bool has_marks(const Fields *fields, const Parsed *request) {
    (void)fields;
    return is_date_in(request->time_ns, SECOND / MICROSECOND);
}

static const Layout layout = {
    .synopsis = synopsis,
    .separator = ',',
    .columns =
        {[ROLE_DEVICE] = 1, [ROLE_OP] = 2, [ROLE_ADDRESS] = 3, [ROLE_SIZE] = 4, [ROLE_TIME] = 5},
    .address_bytes = 1,
    .size_bytes = 1,
    .time_unit = TIME_US,
    .codes = {[OP_READ] = "r", [OP_WRITE] = "w"},
    .header = "device_id",
    .own_names = "deviceid,opcode,offset,length,timestamp",
    .has_marks = has_marks,
};

const Format format_alibaba = {.name = "alibaba", .summary = synopsis, .layout = &layout};
