/* Tencent's Cloud Block Storage traces. Unlike SSDSim's, their code 1 is a write. */
#include "core/trace/formats/layout.h"

static const char synopsis[] = "time in s, sector, sectors, op (0 read, 1 write), volume";

/* Unix seconds; or, if a copy counts them from 0, volumes that are not numbered 0, 1, 2, 3. */
static bool has_marks(const Fields *fields, const Parsed *request) {
    (void)fields;
    return is_date_in(request->time_ns, 1) || request->device > 3;
}

static const Layout layout = {
    .synopsis = synopsis,
    .separator = ',',
    .columns =
        {[ROLE_TIME] = 1, [ROLE_ADDRESS] = 2, [ROLE_SIZE] = 3, [ROLE_OP] = 4, [ROLE_DEVICE] = 5},
    .address_bytes = SECTOR_BYTES,
    .size_bytes = SECTOR_BYTES,
    .time_unit = TIME_S,
    .write_code = ONE_WRITES,
    .own_names = "timestamp,offset,size,iotype,volumeid",
    .has_marks = has_marks,
};

const Format format_tencent = {.name = "tencent", .summary = synopsis, .layout = &layout};
