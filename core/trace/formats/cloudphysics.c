/* CloudPhysics's traces of virtual disks (Waldspurger et al., "Efficient MRC Construction with
 * SHARDS"), as the CSV that libCacheSim ships. The op is a SCSI operation code, in hexadecimal. */
#include "core/trace/formats/table.h"

#include <string.h>

/* Times count from the host's start. This many seconds would be over a century. */
#define FEWEST_MICROSECONDS UINT64_C(4000000000)

static const char synopsis[] = "version, time in s or us, SCSI op code, bytes, sector";

static const char *const names[ROLES] = {
    [ROLE_TIME] = "time", [ROLE_ADDRESS] = "lbn", [ROLE_SIZE] = "size", [ROLE_OP] = "op"};

enum { DETECTED_LINES = 16, COLUMNS = 5 };

static const Layout layout = {
    .synopsis = synopsis,
    .separator = ',',
    .columns = {[ROLE_TIME] = 2, [ROLE_OP] = 3, [ROLE_SIZE] = 4, [ROLE_ADDRESS] = 5},
    .address_bytes = SECTOR_BYTES,
    .size_bytes = 1,
    .time_unit = TIME_S,
    /* READ and WRITE of 6, 10, 12 and 16 bytes, WRITE AND VERIFY, and SYNCHRONIZE CACHE. */
    .codes = {[OP_READ] = "28,08,8,a8,88,0x28,0x08,0xa8,0x88",
              [OP_WRITE] = "2a,0a,a,aa,8a,2e,ae,8e,0x2a,0x0a,0xaa,0x8a",
              [OP_FLUSH] = "35,91,0x35,0x91"},
    .header = "version",
};

/* Sets the columns as the header has them. False if the row is not the header. */
static bool follow_header(const Fields *row, Layout *headed) {
    if (fields_find(row, "version") == NO_INDEX) {
        return false;
    }
    Layout found = layout;
    for (Role role = ROLE_TIME; role < ROLE_NONE; role++) {
        found.columns[role] = names[role] ? fields_find(row, names[role]) + 1 : 0;
        if (names[role] && found.columns[role] == 0) {
            return false;
        }
    }
    *headed = found;
    return true;
}

static bool detect(const char *head) {
    Sample sample = {.rest = head, .separator = fields_separator(head)};
    for (uint32_t seen = 0; seen < DETECTED_LINES && sample_next(&sample); seen++) {
        const Row row = layout_parse(&layout, &sample.fields, 1);
        uint64_t version = 0;
        number_whole(sample.fields.items[0], &version);
        if (follow_header(&sample.fields, &(Layout){0}) ||
            (row.fits && sample.separator != ' ' && sample.fields.count == COLUMNS &&
             (version == 1 || version == 2) && row.request.sectors % SECTOR_BYTES == 0)) {
            return true;
        }
    }
    return false;
}

/* The binary traces have microseconds. Some CSV copies keep them, and others cut them to seconds.
 */
static bool read_trace(TraceSource *source) {
    const char *const head = lines_head(source->lines);
    Sample sample = {.rest = head, .separator = fields_separator(head)};
    Layout timed = layout;
    Row row = {0};
    while (!row.fits && sample_next(&sample)) {
        follow_header(&sample.fields, &timed);
        row = layout_parse(&timed, &sample.fields, 1);
    }
    timed.time_unit = row.request.time_ns >= FEWEST_MICROSECONDS ? TIME_US : TIME_S;
    const bool whole = !strpbrk(layout_field(&timed, &sample.fields, ROLE_TIME), ".,");
    source->tick_ns = timed.time_unit == TIME_S && whole ? SECOND : 0;
    return table_read(source, &timed);
}

const Format format_cloudphysics = {
    .name = "cloudphysics", .summary = synopsis, .detect = detect, .read = read_trace};
