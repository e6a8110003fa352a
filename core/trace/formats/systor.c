/* The SYSTOR '17 traces (Lee et al., "Understanding Storage Traffic Characteristics on Enterprise
 * Virtual Desktop Infrastructure"). The response time is left out. So is a row without an op:
 * the capture lost its response. */
#include "core/trace/formats/layout.h"

static const char synopsis[] = "time in s, response time, R or W, LUN, byte offset, bytes";

/* Unix seconds. */
static bool has_marks(const Fields *fields, const Parsed *request) {
    (void)fields;
    return is_date_in(request->time_ns, 1);
}

static const Layout layout = {
    .synopsis = synopsis,
    .separator = ',',
    .columns =
        {[ROLE_TIME] = 1, [ROLE_OP] = 3, [ROLE_DEVICE] = 4, [ROLE_ADDRESS] = 5, [ROLE_SIZE] = 6},
    .address_bytes = 1,
    .size_bytes = 1,
    .time_unit = TIME_S,
    .codes = {[OP_READ] = "r", [OP_WRITE] = "w"},
    .blank_op = BLANK_SKIPPED,
    .header = "Timestamp",
    .own_names = "timestamp,response,iotype,lun,offset,size",
    .has_marks = has_marks,
};

const Format format_systor = {.name = "systor", .summary = synopsis, .layout = &layout};
