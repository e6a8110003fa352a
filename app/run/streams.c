#include "app/run/streams.h"

#include "core/quantity.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

/* A trace with more devices is one group: each costs memory, and a column of a sweep's table. */
enum { MOST_DEVICES = 256, MOST_SHOWN = 16, LEAST_COLUMNS = 11, MOST_COLUMNS = 31 };

static const Option options[] = {
    {OPTION(Streams, arbitration, OPTION_CHOICE, "fifo"), .choices = "fifo|round-robin|weighted",
     .help = "When the drive's slots are full it fetches the oldest request next, or takes the "
             "streams' queues in turn, or by stream_weight"},
    {OPTION(Streams, arbitration_burst, OPTION_COUNT, "1"), .min = 1, .max = 1024,
     .help = "Requests fetched from a queue in one turn"},
    {.name = "stream_weight[i]",
     .type = OPTION_TEXT,
     .help =
         "The weight of streams[i], from 1 (the default) to 10000, or urgent: before all others"},
    {OPTION(Streams, slowdown, OPTION_SWITCH, "off"),
     .help = "Also runs each stream alone, to report its slowdown and the fairness"},
};

const OptionTable stream_options = {"Streams", options, COUNT_OF(options), NULL};

static uint32_t add_group(Streams *streams, Arena *arena, const char *name, const char *label) {
    ARENA_GROW(arena, streams->groups, streams->count + 1);
    streams->groups[streams->count] = (Group){.name = name, .label = label, .alone_ns = NAN};
    return streams->count++;
}

static bool has_jobs(const Tenant *tenant) {
    return tenant->workload && tenant->info->streams->name;
}

/* In order of their numbers. */
static Heap kept_streams(const Load *load, const Tenant *tenant, Arena *arena) {
    Heap kept = {.arena = arena};
    for (uint32_t i = 0; i < tenant->info->stream_count; i++) {
        if (addressing_keeps(&load->addressing, tenant->first_stream + i)) {
            heap_push(&kept, tenant->info->streams[i].id, i);
        }
    }
    return kept;
}

static const char *without_folder(const char *path) {
    const char *const slash = strrchr(path, '/');
    return slash && slash[1] ? slash + 1 : path;
}

/* The folder is shown only where it tells two files apart. */
static const char *file_label(const Load *load, const char *path) {
    for (const Tenant *other = load->tenants; other < load->tenants + load->count; other++) {
        const char *const name = other->info->name;
        if (strcmp(name, path) != 0 && strcmp(without_folder(name), without_folder(path)) == 0) {
            return path;
        }
    }
    return without_folder(path);
}

static void group_tenant(Streams *streams, Arena *arena, const Load *load, const Tenant *tenant) {
    const TraceInfo *const info = tenant->info;
    uint32_t *const group_of = streams->group_of + tenant->first_stream;
    const char *const file = file_label(load, info->name);
    Heap kept = kept_streams(load, tenant, arena);
    if (!has_jobs(tenant) && (load->count > 1 || info->has_files || kept.count > MOST_DEVICES)) {
        const uint32_t group = add_group(streams, arena, info->name, file);
        for (uint32_t i = 0; i < info->stream_count; i++) {
            group_of[i] = group;
        }
        kept.count = 0;
    }
    while (kept.count) {
        const uint32_t index = heap_pop(&kept).item;
        const Stream *const stream = &info->streams[index];
        const char *name = stream->name;
        if (!name) {
            name = arena_format(arena, "device %" PRIu64, stream->id);
        } else if (load->count > 1) {
            name = arena_format(arena, "%s in %s", name, file);
        }
        group_of[index] = add_group(streams, arena, name, name);
    }
    arena_release(arena, kept.entries);
}

static bool read_weight(Config *config, uint32_t group, uint32_t *weight) {
    const char *text = "1";
    config_read_indexed(config, "stream_weight", group, &text);
    uint64_t number = WEIGHT_URGENT;
    if (strcasecmp(text, "urgent") != 0 &&
        (!parse_count(text, &number) || number < 1 || number > MAX_WEIGHT)) {
        return config_refuse(config,
                             arena_format(config_diag(config)->arena, "stream_weight[%u]", group),
                             "give a whole number from 1 to %d, or urgent", MAX_WEIGHT);
    }
    *weight = (uint32_t)number;
    return true;
}

static bool read_weights(Streams *streams, Config *config, uint32_t stream_count) {
    Arena *const arena = config_diag(config)->arena;
    if (streams->arbitration != ARBITRATION_WEIGHTED) {
        for (uint32_t i = 0; i < streams->count; i++) {
            config_no_effect(config, arena_format(arena, "stream_weight[%u]", i),
                             "arbitration is not weighted");
        }
        return true;
    }
    uint32_t *const by_group = ARENA_ARRAY(arena, uint32_t, streams->count);
    for (uint32_t i = 0; i < streams->count; i++) {
        if (!read_weight(config, i, &by_group[i])) {
            return false;
        }
    }
    streams->weights = ARENA_ARRAY(arena, uint32_t, stream_count);
    for (uint32_t i = 0; i < stream_count; i++) {
        streams->weights[i] = by_group[streams->group_of[i]];
    }
    return true;
}

bool streams_init(Streams *streams, Config *config, const Load *load) {
    Arena *const arena = config_diag(config)->arena;
    *streams = (Streams){.group_of = ARENA_ARRAY(arena, uint32_t, load->info->stream_count)};
    for (uint32_t i = 0; i < load->count; i++) {
        group_tenant(streams, arena, load, &load->tenants[i]);
    }
    if (!config_read(config, &stream_options, streams)) {
        return false;
    }
    if (streams->count == 1) {
        config_no_effect(config, "arbitration", "there is one stream");
        config_no_effect(config, "slowdown", "there is one stream");
        streams->arbitration = ARBITRATION_FIFO;
        streams->slowdown = false;
    }
    if (streams->arbitration == ARBITRATION_FIFO) {
        config_no_effect(config, "arbitration_burst", "the queues are not taken in turn");
    }
    return read_weights(streams, config, load->info->stream_count);
}

static bool starts_character(char byte) {
    return ((unsigned char)byte & 0xc0) != 0x80;
}

static size_t characters_in(const char *text) {
    size_t count = 0;
    for (; *text; text++) {
        count += starts_character(*text);
    }
    return count;
}

static const char *skip_characters(const char *text, size_t count) {
    while (*text && (!starts_character(*text) || count-- > 0)) {
        text++;
    }
    return text;
}

/* The table's first column is as wide as its names, as far as a line has room. */
static size_t name_columns(const Streams *streams, uint32_t shown) {
    size_t columns = LEAST_COLUMNS;
    for (uint32_t i = 0; i < shown; i++) {
        columns = max_u64(columns, characters_in(streams->groups[i].label));
    }
    return min_u64(columns, MOST_COLUMNS);
}

/* A name that is too long loses its middle, since names tend to differ at either end. */
static const char *fit_label(const char *name, size_t columns, Arena *arena) {
    const size_t length = characters_in(name);
    const size_t kept = (columns - strlen("...")) / 2;
    char *const label =
        length <= columns
            ? arena_format(arena, "  %s%*s", name, (int)(columns - length), "")
            : arena_format(arena, "  %.*s...%s", (int)(skip_characters(name, kept) - name), name,
                           skip_characters(name, length - kept));
    for (char *at = label; *at; at++) {
        *at = (char)((unsigned char)*at < ' ' ? '?' : *at);
    }
    return label;
}

void streams_report(const Streams *streams, const Latencies *latencies, Results *results) {
    const uint32_t shown = streams->count > 1 ? min_u32(streams->count, MOST_SHOWN) : 0;
    const size_t columns = name_columns(streams, shown);
    if (shown) {
        results_line(results, arena_format(results->arena, "%-*s", (int)columns + 2, "Streams"),
                     arena_format(results->arena,
                                  "  requests  requests/s    bytes/s       mean        p99%s",
                                  streams->slowdown ? "   slowdown" : ""));
    }
    double least = NAN;
    double most = NAN;
    for (uint32_t i = 0; i < streams->count; i++) {
        const Group *const group = &streams->groups[i];
        const char *const outer = results_enter(results, "streams[%u]", i);
        results_text(results, "name", group->name);
        latencies_report_group(latencies, i, results);
        const double slowdown = latencies_mean_ns(latencies, i) / group->alone_ns;
        if (streams->slowdown) {
            results_real(results, "alone_ns", UNIT_NS, group->alone_ns);
            results_real(results, "slowdown", UNIT_NONE, slowdown);
            least = fmin(least, slowdown);
            most = fmax(most, slowdown);
        }
        if (i < shown) {
            results_line(results, fit_label(group->label, columns, results->arena),
                         arena_format(results->arena,
                                      "{requests.completed:10} {throughput.iops:11}"
                                      "{throughput.bytes_per_second:11}{latency_ns.all.mean:11}"
                                      "{latency_ns.all.p99:11}%s",
                                      streams->slowdown ? "{slowdown:11}" : ""));
        }
        results_leave(results, outer);
    }
    if (shown && streams->count > shown) {
        results_line(
            results, "",
            arena_format(results->arena, "and %u more, in --json", streams->count - shown));
    }
    if (streams->slowdown) {
        results_real(results, "fairness", UNIT_NONE, least / most);
        results_line(results, "Fairness", "{fairness}, the least slowdown over the greatest");
    }
}
