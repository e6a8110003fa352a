/* SSDSim's ASCII trace, which MQSim reads too. The code for a trim and the letters are ours:
 * with F for a flush and WF for a write with FUA, it holds all that a record does. */
#include "core/trace/formats/table.h"

#include <string.h>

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
    .codes = {[OP_READ] = "r,read",
              [OP_WRITE] = "w,write",
              [OP_TRIM] = "2,t,trim",
              [OP_FLUSH] = "f,flush"},
    .write_code = ZERO_WRITES,
    .fua_codes = "wf",
};

static bool read_trace(TraceSource *source) {
    const char *const head = lines_head(source->lines);
    const char *const remark = strstr(head, STARTS_EMPTY_LINE);
    source->info->starts_empty = remark && (remark == head || remark[-1] == '\n');
    return table_read(source, &layout);
}

const Format format_ssdsim = {
    .name = "ssdsim", .summary = synopsis, .read = read_trace, .layout = &layout};
