#include "test/fuzz/harness.h"

#include "app/simulation.h"
#include "core/mqsim/xml.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define REQUIRE(condition) ((condition) ? (void)0 : broken(#condition))

enum { MOST_OVERRIDES = 16 };

typedef struct {
    const char *parser;
    char *overrides[MOST_OVERRIDES + 1];
    Diag diag;
    bool cut_short;
} Feed;

static char input_path[4096];
static int input_file = -1;

static _Noreturn void broken(const char *promise) {
    fprintf(stderr, "broken promise: %s\n", promise);
    abort();
}

static void remove_input(void) {
    unlink(input_path);
}

static void write_input(const char *text, size_t size) {
    if (input_file < 0) {
        const char *const folder = getenv("TMPDIR");
        snprintf(input_path, sizeof input_path, "%s/ssdsim-fuzz-XXXXXX", folder ? folder : "/tmp");
        input_file = mkstemp(input_path);
        atexit(remove_input);
    }
    REQUIRE(pwrite(input_file, text, size, 0) == (ssize_t)size);
    REQUIRE(ftruncate(input_file, (off_t)size) == 0);
}

/* Leading lines of the form @KEY=VALUE are --set options. Returns where the file itself starts. */
static char *take_overrides(Feed *feed, char *text) {
    for (size_t i = 0; i < MOST_OVERRIDES && *text == '@' && strchr(text, '\n'); i++) {
        feed->overrides[i] = text + 1;
        text = strchr(text, '\n');
        *text++ = '\0';
    }
    return text;
}

/* A few bytes of a workload file may ask for billions of requests. */
static void stop_long_trace(void *context, const char *phase, uint64_t done, uint64_t total) {
    (void)phase, (void)done, (void)total;
    Feed *const feed = context;
    feed->cut_short = true;
    longjmp(*feed->diag.arena->escape, 1);
}

static void check_records(Trace *trace) {
    const TraceInfo *const info = trace_info(trace);
    uint64_t requests[OP_KINDS] = {0};
    uint64_t sectors[OP_KINDS] = {0};
    uint64_t last_ns = info->first_ns;
    for (Record record; trace_read(trace, &record, 1) == 1;) {
        REQUIRE(record.op <= OP_FLUSH && record.stream < info->stream_count);
        REQUIRE((record.sectors == 0) == (record.op == OP_FLUSH));
        REQUIRE(!record.fua || record.op == OP_WRITE);
        REQUIRE(record.sectors <= info->largest_sectors);
        REQUIRE(record.sector + record.sectors <= info->streams[record.stream].end_sector);
        REQUIRE(info->streams[record.stream].end_sector <= MAX_SECTOR);
        REQUIRE(info->pacing != PACING_TIMED || record.time_ns >= last_ns);
        last_ns = record.time_ns;
        requests[record.op]++;
        sectors[record.op] += record.sectors;
    }
    REQUIRE(info->pacing != PACING_TIMED || last_ns == info->last_ns);
    REQUIRE(info->largest_sectors <= MAX_REQUEST_SECTORS);
    REQUIRE(memcmp(requests, info->requests, sizeof requests) == 0);
    REQUIRE(memcmp(sectors, info->sectors, sizeof sectors) == 0);
}

static bool parse(void *context) {
    Feed *const feed = context;
    const bool parameters = strcmp(feed->parser, "parameters") == 0;
    Config *const config = config_open(&feed->diag, &all_options, parameters ? input_path : NULL,
                                       (const char *const *)feed->overrides);
    if (config && !parameters) {
        const char *const format = strcmp(feed->parser, "detect") == 0 ? NULL : feed->parser;
        Trace *const trace =
            trace_load(config, input_path, format, (Progress){stop_long_trace, feed});
        REQUIRE(!trace == !diag_ok(&feed->diag));
        if (trace) {
            check_records(trace);
        }
    }
    REQUIRE(config || !diag_ok(&feed->diag));
    if (diag_ok(&feed->diag)) {
        config_warn_unused(config);
    }
    return true;
}

/* Without slashes or variables, an `include` cannot name a file outside the scratch folder. */
static void confine_includes(const char *parser, char *text, size_t size) {
    const bool includes =
        (strcmp(parser, "parameters") == 0 && !xml_starts(text)) || strcmp(parser, "gen") == 0 ||
        (strcmp(parser, "job") == 0 && strstr(text, "include")) || strcmp(parser, "detect") == 0;
    for (size_t i = 0; i < size; i++) {
        if (includes && (text[i] == '/' || text[i] == '{')) {
            text[i] = '_';
        }
    }
}

bool harness_feed(const char *parser, const uint8_t *data, size_t size) {
    Arena arena = {0};
    Feed feed = {.parser = parser, .diag = {.arena = &arena}};
    char *const text = arena_text(&arena, (const char *)data, size);
    char *const content = take_overrides(&feed, text);
    const size_t length = size - (size_t)(content - text);
    confine_includes(parser, content, length);
    for (char **override = feed.overrides; *override; override++) {
        confine_includes("parameters", *override, strlen(*override));
    }
    write_input(content, length);
    const bool accepted = diag_guard(&feed.diag, parse, &feed);
    REQUIRE(accepted || feed.cut_short ||
            (feed.diag.status == STATUS_BAD_INPUT && *feed.diag.error));
    arena_close(&arena);
    return accepted || feed.cut_short;
}
