/* A maker's data sheet, in parameter syntax. Each figure becomes a point, under the load that
 * makers use for it. A key that is an option of the simulator fixes that option. */
#include "app/fit/readers.h"
#include "app/simulation.h"
#include "core/quantity.h"

#include <math.h>
#include <string.h>
#include <strings.h>

/* "At the best depth": deep enough to keep any drive busy. */
enum { RANDOM_DEPTH = 512, SEQUENTIAL_DEPTH = 128, SMALL = 4096, LARGE = 128 * 1024 };

/* Of the sequential write rate. A client drive leaves under a tenth of its flash spare. */
#define MOST_STEADY_SHARE 0.65
#define MOST_CLIENT_SHARE 0.3
#define CLIENT_FILL 0.9

typedef struct {
    const char *key;
    Metric metric;
    Point load;
} Claim;

#define LOAD(reads, bytes, queue, drive_state)                                                     \
    {                                                                                              \
        .is_stated = true, .is_sequential = (bytes) == LARGE, .read_share = (reads),               \
        .block_bytes = (bytes), .depth = (queue), .state = (drive_state), .used_share = 1          \
    }

static const Claim claims[] = {
    {"sequential_read", METRIC_IOPS, LOAD(1, LARGE, SEQUENTIAL_DEPTH, STATE_SEQUENTIAL)},
    {"sequential_write", METRIC_IOPS, LOAD(0, LARGE, SEQUENTIAL_DEPTH, STATE_FRESH)},
    {"sustained_write", METRIC_IOPS, LOAD(0, LARGE, SEQUENTIAL_DEPTH, STATE_FRESH)},
    {"random_read", METRIC_IOPS, LOAD(1, SMALL, RANDOM_DEPTH, STATE_SEQUENTIAL)},
    {"random_write", METRIC_IOPS, LOAD(0, SMALL, RANDOM_DEPTH, STATE_STEADY)},
    {"read_latency", METRIC_READ_MEAN, LOAD(1, SMALL, 1, STATE_SEQUENTIAL)},
    {"write_latency", METRIC_WRITE_MEAN, LOAD(0, SMALL, 1, STATE_FRESH)},
};

static bool refuse(const Evidence *evidence, const Setting *setting, const char *wanted) {
    return diag_bad_input(evidence->diag, "%s: %s = %.40s: give %s",
                          setting_origin(evidence->diag->arena, setting), setting->key,
                          setting->value, wanted);
}

/* Sizes count in thousands, as rates do. */
static bool parse_size(Arena *arena, const char *text, uint64_t *bytes) {
    return parse_count(text, bytes) || parse_bytes(arena_format(arena, "%s/s", text), bytes);
}

/* "530000", "530,000", "530K" or "1.5M IOPS". */
static bool parse_iops(Arena *arena, const char *text, uint64_t *iops) {
    char *const bare = arena_alloc(arena, strlen(text) + 1, 1);
    for (char *to = bare; *text && strcasecmp(text, "iops") != 0; text++) {
        const bool parts_thousands = *text == ',' && strspn(text + 1, "0123456789") == 3;
        if (!parts_thousands && *text != ' ') {
            *to++ = *text;
        }
    }
    return parse_size(arena, arena_format(arena, "%sB", bare), iops);
}

static bool read_claim(Evidence *evidence, const Setting *setting, const Claim *claim) {
    Arena *const arena = evidence->diag->arena;
    Point point = claim->load;
    uint64_t value = 0;
    double unit = 1;
    if (claim->metric != METRIC_IOPS) {
        unit = MICROSECOND;
        if (!parse_time(setting->value, &value) || value < MICROSECOND || value > SECOND) {
            return refuse(evidence, setting, "a time with its unit, such as 80us");
        }
    } else if (point.is_sequential) {
        unit = LARGE;
        if (!strchr(setting->value, '/') || !parse_bytes(setting->value, &value) || value < MIB) {
            return refuse(evidence, setting, "a rate with its unit, such as 6800MB/s");
        }
    } else if (!parse_iops(arena, setting->value, &value) || value < 10 || value > SECOND) {
        return refuse(evidence, setting, "requests a second, such as 530000 or 530K");
    }
    point.is_past_cache = strcmp(claim->key, "sustained_write") == 0;
    point.origin = setting_origin(arena, setting);
    point.measured[claim->metric] = (double)value / unit;
    return evidence_add_point(evidence, &point);
}

static bool read_capacity(Evidence *evidence, const Setting *setting) {
    uint64_t bytes = 0;
    if (!parse_size(evidence->diag->arena, setting->value, &bytes) || bytes < GIB ||
        bytes > 128 * TIB) {
        return refuse(evidence, setting, "a size from 2GB to 128TB, such as 960GB");
    }
    if (evidence->host_bytes && evidence->host_bytes != bytes) {
        return refuse(evidence, setting, "one drive at a time; another sheet has another capacity");
    }
    evidence->host_bytes = bytes;
    return true;
}

static bool read_option(Evidence *evidence, const Setting *setting, const Option *option) {
    Arena *const arena = evidence->diag->arena;
    const char *value = setting->value;
    uint64_t bytes = 0;
    if (option->type == OPTION_BYTES && !strchr(value, 'i') && parse_size(arena, value, &bytes)) {
        value = arena_format(arena, "%.0f", (double)bytes);
    }
    Amount room; /* the largest of an option's values */
    if (!option_parse(option, value, &room)) {
        char wanted[200];
        option_describe(option, wanted, sizeof wanted);
        return refuse(evidence, setting, wanted);
    }
    ARENA_GROW(arena, evidence->options, evidence->option_count + 1);
    evidence->options[evidence->option_count++] = arena_format(arena, "%s=%s", setting->key, value);
    return true;
}

static bool read_setting(Evidence *evidence, const Setting *setting) {
    Arena *const arena = evidence->diag->arena;
    const char *nearest = "capacity";
    if (strcmp(setting->key, nearest) == 0) {
        return read_capacity(evidence, setting);
    }
    for (size_t i = 0; i < COUNT_OF(claims); i++) {
        if (strcmp(setting->key, claims[i].key) == 0) {
            return read_claim(evidence, setting, &claims[i]);
        }
        if (edit_distance(setting->key, claims[i].key) < edit_distance(setting->key, nearest)) {
            nearest = claims[i].key;
        }
    }
    const Option *const option = option_find(&all_options, setting->key);
    if (option) {
        return read_option(evidence, setting, option);
    }
    diag_warn(evidence->diag, "%s: %s is not used%s", setting_origin(arena, setting), setting->key,
              suggestion(arena, setting->key, nearest));
    return true;
}

/* No flash drive keeps up most of its sequential rate while it collects, so such a figure is a
 * client drive's, of writes to its empty cache. */
static void check_random_writes(Evidence *evidence, uint32_t first) {
    Point *random = NULL;
    double sequential_bytes = HUGE_VAL;
    for (Point *point = evidence->points + first; point < evidence->points + evidence->count;
         point++) {
        if (point_collects(point)) {
            random = point;
        } else if (point_writes(point) && point->is_sequential) {
            sequential_bytes = fmin(sequential_bytes, point->measured[METRIC_IOPS] * LARGE);
        }
    }
    const double host = (double)evidence->host_bytes;
    const bool is_client = host > 0 && host > CLIENT_FILL * exp2(ceil(log2(host)));
    const double most = (is_client ? MOST_CLIENT_SHARE : MOST_STEADY_SHARE) * sequential_bytes;
    if (random && random->measured[METRIC_IOPS] * SMALL > most) {
        random->state = STATE_FRESH;
        diag_warn(evidence->diag,
                  "%s: random write is too near sequential write for a drive that collects "
                  "garbage; assuming a fresh drive",
                  random->origin);
    }
}

bool evidence_read_sheet(Evidence *evidence, Lines *lines) {
    Settings settings = {.diag = evidence->diag};
    const uint32_t first = evidence->count;
    bool good = settings_read_lines(&settings, lines);
    for (uint32_t i = 0; good && i < settings.count; i++) {
        good = read_setting(evidence, &settings.items[i]);
    }
    if (evidence->count > first) {
        check_random_writes(evidence, first);
    }
    return good;
}
