/* fio's latency logs (write_lat_log, with log_offset=1): time in ms, latency, direction, bytes,
 * byte offset, priority and, with log_issue_time, the issue time in ns. Older versions have no
 * priority. Its bandwidth and IOPS logs have the same rows with another value, so the value is not
 * used: without an issue time, a request arrives in the millisecond in which it was logged. */
#include "core/trace/formats/table.h"

#include <string.h>

enum { AT_VALUE = 1, AT_DIRECTION, AT_BYTES, AT_OFFSET, AT_ISSUE = 6, MOST_COLUMNS = 8 };
enum { SAMPLED_ROWS = 256, TITLE_LINES = 4 };

/* More milliseconds than a run lasts, and fewer than a date has: a date in seconds, as Tencent's.
 */
#define FIRST_DATE_S UINT64_C(1000000000)
#define LAST_DATE_S UINT64_C(10000000000)

static const char synopsis[] =
    "time in ms, latency, op (0 read, 1 write, 2 trim), bytes, byte offset, priority";

static const Layout layout = {
    .synopsis = synopsis,
    .separator = ',',
    .columns = {[ROLE_TIME] = 1, [ROLE_OP] = 3, [ROLE_SIZE] = 4, [ROLE_ADDRESS] = 5},
    .address_bytes = 1,
    .size_bytes = 1,
    .time_unit = TIME_MS,
    .write_code = ONE_WRITES,
    .codes = {[OP_TRIM] = "2"},
    .own_sizes = true,
};

/* What the first rows show. */
typedef struct {
    uint32_t rows;
    uint32_t others; /* after the first row */
    uint32_t columns;
    uint64_t first_line;
    bool spaced; /* by fio's own ", " */
    bool dated;
    uint64_t size_bits;
    bool has_offsets;
    bool has_issue_times;
} Look;

static bool parse_row(const Fields *fields, uint64_t values[MOST_COLUMNS]) {
    for (uint32_t i = 0; i < min_u32(fields->count, MOST_COLUMNS); i++) {
        if (number_whole(fields->items[i], &values[i]) != NUMBER_OK) {
            return false;
        }
    }
    return fields->count > AT_BYTES && fields->count <= MOST_COLUMNS;
}

/* With log_window_value=both a second value follows the first, and the rest is 0. */
static bool is_row(const uint64_t values[MOST_COLUMNS], uint32_t count) {
    const bool two_values = count > 5 && values[AT_BYTES] <= 2 && values[AT_OFFSET] == 0 &&
                            values[AT_DIRECTION] >= values[AT_VALUE] && values[5] == 0;
    return values[AT_DIRECTION] <= 2 ? values[AT_BYTES] == 0 || values[AT_BYTES] > 2 : two_values;
}

static Look look_at(const char *head) {
    Look look = {0};
    Sample sample = {.rest = head, .separator = fields_separator(head)};
    for (uint32_t seen = 0;
         seen < SAMPLED_ROWS && (look.rows > 0 || look.others == 0) && sample_next(&sample);
         seen++) {
        uint64_t values[MOST_COLUMNS] = {0};
        const uint32_t count = sample.fields.count;
        if (!parse_row(&sample.fields, values) || !is_row(values, count) ||
            (look.rows == 0 && values[AT_VALUE] == 0)) {
            look.others +=
                look.rows > 0 || seen >= TITLE_LINES || number_like(sample.fields.items[0]);
            continue;
        }
        if (look.rows++ == 0) {
            const char *const time = sample.fields.items[0];
            look.first_line = sample.line;
            look.columns = count;
            look.spaced =
                sample.separator == ',' && sample.fields.items[1] == time + strlen(time) + 2;
            look.dated = values[0] >= FIRST_DATE_S && values[0] < LAST_DATE_S;
        }
        look.size_bits |= values[AT_DIRECTION] <= 2 ? values[AT_BYTES] : 0;
        /* Of five columns, the last is the offset in old logs and the priority in new ones. */
        look.has_offsets |= count > 5 || (values[AT_OFFSET] > 1 &&
                                          strncmp(sample.fields.items[AT_OFFSET], "0x", 2) != 0);
        look.has_issue_times |= values[AT_ISSUE] > 0;
    }
    return look;
}

/* Replay tools log five such columns with 1 for a read, but without fio's blanks. */
static bool detect(const char *head) {
    const Look look = look_at(head);
    const bool in_sectors = look.size_bits > 0 && look.size_bits % SECTOR_BYTES == 0;
    const bool unlike_others = look.rows > 1 && (look.columns > 5 || !look.has_offsets);
    return look.rows > look.others * 8 && !look.dated &&
           (look.spaced ? in_sectors || look.size_bits == 0 || look.size_bits >= SECTOR_BYTES
                        : in_sectors && unlike_others && fields_separator(head) != ' ');
}

static bool read_trace(TraceSource *source) {
    const Look look = look_at(lines_head(source->lines));
    if (look.rows > 0 && look.size_bits == 0) {
        return source_refuse(source, look.first_line,
                             "this fio log holds averages, not requests; record it again with "
                             "log_offset=1 and without log_avg_msec");
    }
    if (look.rows > 0 && !look.has_offsets) {
        return source_refuse(source, look.first_line,
                             "this fio log has no offsets, so it does not say where its requests "
                             "went; record it again with log_offset=1, or with write_iolog");
    }
    Layout timed = layout;
    if (look.has_issue_times) {
        timed.columns[ROLE_TIME] = AT_ISSUE + 1;
        timed.time_unit = TIME_NS;
    } else {
        source->tick_ns = MILLISECOND;
    }
    return table_read(source, &timed);
}

const Format format_fio_lat = {
    .name = "fio_lat", .summary = synopsis, .detect = detect, .read = read_trace};
