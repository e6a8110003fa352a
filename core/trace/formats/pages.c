/* Page references without times, as buffer studies use them: the LIRS traces and Flash-DBSim's. */
#include "core/trace/formats/table.h"

static const char synopsis[] = "page number and, optionally, op (0 read, 1 write)";

static const Layout layout = {
    .synopsis = synopsis,
    .separator = ' ',
    .columns = {[ROLE_ADDRESS] = 1, [ROLE_OP] = 2},
    .pacing = PACING_UNTIMED,
    .codes = {[OP_READ] = "r,read", [OP_WRITE] = "w,write"},
    .write_code = ONE_WRITES,
    .blank_op = BLANK_READS,
    .nothing_more = true,
    .marker = "*",
};

/* One page of the trace is one page of the host cache, which declares the option. */
static bool read_pages(TraceSource *source) {
    uint64_t bytes = 4 * KIB;
    if (config_source(source->config, "host_page") != SOURCE_DEFAULT &&
        !config_read_one(source->config, "host_page", &bytes)) {
        return false;
    }
    Layout sized = layout;
    sized.address_bytes = sized.size_bytes = (uint32_t)bytes;
    return table_read(source, &sized);
}

const Format format_pages = {
    .name = "pages", .summary = synopsis, .read = read_pages, .layout = &layout};
