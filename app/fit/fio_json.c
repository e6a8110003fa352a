/* fio's JSON output. The jobs of one group ran side by side, and make one point if they are alike.
 * A job's description may give the drive's state, or "prepare" for a job that measures nothing. */
#include "app/fit/readers.h"
#include "app/sweep/json.h"
#include "core/trace/workload/fio_number.h"

#include <math.h>
#include <string.h>

enum { LONGEST_LINE_MIB = 64 };

static const char *const directions[] = {[OP_READ] = "read", [OP_WRITE] = "write"};

/* One entry of "jobs". */
typedef struct {
    const Results *all; /* for "global options" */
    Results own;        /* a view of its figures */
    const char *prefix;
} Entry;

/* The sums over a group. Latencies are weighted by requests. */
typedef struct {
    Point point;
    const char *problem; /* why it is left out */
    uint32_t entries;
    double requests[2];
    double sums[METRICS];
} Tally;

static const Figure *find(const Entry *entry, const char *scope, const char *key) {
    return results_find(&entry->own, arena_format(entry->own.arena, "%s%s%s%s", entry->prefix,
                                                  scope, *scope ? "." : "", key));
}

static double number(const Entry *entry, const char *scope, const char *key) {
    const Figure *const figure = find(entry, scope, key);
    return figure && figure->real > 0 ? figure->real : 0;
}

static const char *option(const Entry *entry, const char *key, const char *fallback) {
    const Figure *figure = find(entry, "job options", key);
    if (!figure) {
        figure = results_find(entry->all, arena_format(entry->own.arena, "global options.%s", key));
    }
    return figure && figure->text ? figure->text : fallback;
}

/* Of a list such as "4k,8k", the item for `op`. 0 if it is no number. */
static double option_number(const Entry *entry, const char *key, const char *fallback, Op op) {
    const char *text = option(entry, key, fallback);
    const char *const comma = strchr(text, ',');
    text = op == OP_WRITE && comma && comma[1] ? comma + 1 : text;
    uint64_t value = 0;
    return fio_number(arena_text(entry->own.arena, text, strcspn(text, ",")), (FioBase){1024, 1000},
                      &value)
               ? (double)value
               : 0;
}

static double first_of(double a, double b) {
    return a > 0 ? a : b;
}

/* fio 2 counted in microseconds. */
static double latency_us(const Entry *entry, Op op, const char *kind, const char *key) {
    Arena *const arena = entry->own.arena;
    return first_of(number(entry, directions[op], arena_format(arena, "%s_ns.%s", kind, key)) / 1e3,
                    number(entry, directions[op], arena_format(arena, "%s.%s", kind, key)));
}

static double requests_of(const Entry *entry, Op op) {
    return number(entry, directions[op], "iops") * number(entry, directions[op], "runtime") / 1e3;
}

static bool is_synchronous(const Entry *entry) {
    static const char *const engines[] = {"sync", "psync", "vsync", "pvsync", "pvsync2", "mmap"};
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(engines); i++) {
        found |= strcmp(option(entry, "ioengine", "psync"), engines[i]) == 0;
    }
    return found;
}

static const char *problem_of(const Entry *entry) {
    static const char *const shaping[] = {"bssplit",   "bsrange",    "thinktime",        "fsync",
                                          "fdatasync", "read_iolog", "percentage_random"};
    for (size_t i = 0; i < COUNT_OF(shaping); i++) {
        if (strcmp(option(entry, shaping[i], "0"), "0") != 0) {
            return arena_format(entry->own.arena, "uses %s", shaping[i]);
        }
    }
    if (strcmp(option(entry, "random_distribution", "random"), "random") != 0) {
        return "uses random_distribution";
    }
    if (number(entry, "", "error") > 0) {
        return "ended with an error";
    }
    if (number(entry, "trim", "iops") > 0) {
        return "trims";
    }
    if (!option(entry, "rw", option(entry, "readwrite", NULL))) {
        return "does not give its rw option";
    }
    return requests_of(entry, OP_READ) + requests_of(entry, OP_WRITE) > 0 ? NULL : "did no I/O";
}

static double block_of(const Entry *entry, Op op) {
    return option_number(entry, "bs", option(entry, "blocksize", "4096"), op);
}

/* With group_reporting, one entry may stand for unlike jobs and show the options of only one. Its
 * bandwidth, in whole KiB a second, then gives it away. */
static bool has_other_size(const Entry *entry, Op op, uint64_t block) {
    const double kib = number(entry, directions[op], "bw");
    const double expected = number(entry, directions[op], "iops") * (double)block / KIB;
    return kib > 0 && fabs(kib - expected) > 0.1 * expected + 1;
}

/* With group_reporting one entry stands for all of a job's clones; without, each has its own. */
static void add_load(Tally *tally, const Entry *entry, bool is_alone) {
    Point *const point = &tally->point;
    const bool reads = requests_of(entry, OP_READ) > 0;
    const bool writes = requests_of(entry, OP_WRITE) > 0;
    const double clones = is_alone ? option_number(entry, "numjobs", "1", OP_READ) : 1;
    const uint64_t block = (uint64_t)block_of(entry, reads ? OP_READ : OP_WRITE);
    const bool is_sequential = !strstr(option(entry, "rw", option(entry, "readwrite", "")), "rand");
    if ((tally->entries &&
         (block != point->block_bytes || is_sequential != point->is_sequential)) ||
        (writes && (uint64_t)block_of(entry, OP_WRITE) != block) ||
        has_other_size(entry, OP_READ, block) || has_other_size(entry, OP_WRITE, block)) {
        tally->problem = "mixes block sizes or patterns";
    }
    point->block_bytes = block;
    point->is_sequential = is_sequential;
    const double depth = is_synchronous(entry) ? 1 : option_number(entry, "iodepth", "1", OP_READ);
    point->depth = (uint32_t)fmin(point->depth + depth * clones, MOST_DEPTH);
    double rate = 0;
    for (Op op = reads ? OP_READ : OP_WRITE; op <= (writes ? OP_WRITE : OP_READ); op++) {
        rate += clones * first_of(option_number(entry, "rate_iops", "0", op),
                                  option_number(entry, "rate", "0", op) / fmax((double)block, 1));
    }
    if (tally->entries && (rate > 0) != (point->rate > 0)) {
        tally->problem = "mixes jobs that have a rate with jobs that have none";
    }
    point->rate += rate;
}

static void add_results(Tally *tally, const Entry *entry) {
    for (Op op = OP_READ; op <= OP_WRITE; op++) {
        const double requests = requests_of(entry, op);
        const char *const p99 = "percentile.99.000000";
        tally->requests[op] += requests;
        tally->sums[METRIC_IOPS] += number(entry, directions[op], "iops");
        tally->sums[METRIC_READ_MEAN + op] += requests * latency_us(entry, op, "lat", "mean");
        tally->sums[METRIC_READ_P99 + op] +=
            requests *
            first_of(latency_us(entry, op, "lat", p99), latency_us(entry, op, "clat", p99));
    }
    tally->entries++;
}

static bool add_point(Evidence *evidence, Tally *tally) {
    Point *const point = &tally->point;
    point->read_share =
        tally->requests[OP_READ] / (tally->requests[OP_READ] + tally->requests[OP_WRITE]);
    point->measured[METRIC_IOPS] = tally->sums[METRIC_IOPS];
    for (Op op = OP_READ; op <= OP_WRITE; op++) {
        const double requests = first_of(tally->requests[op], 1);
        point->measured[METRIC_READ_MEAN + op] = tally->sums[METRIC_READ_MEAN + op] / requests;
        point->measured[METRIC_READ_P99 + op] = tally->sums[METRIC_READ_P99 + op] / requests;
    }
    /* With the queue mostly empty, a rate held the job back, if not the sum of them: in a mix, the
     * direction that reaches its own first holds back the other. */
    if (point_outstanding(point) < 0.5 * point->depth) {
        point->rate = fmin(point->rate, fmax(point->measured[METRIC_IOPS], 1));
    }
    return evidence_add_point(evidence, point);
}

static bool is_direct(const Entry *entry) {
    const char *const engine = option(entry, "ioengine", "");
    return strcmp(option(entry, "direct", "0"), "0") != 0 ||
           strcmp(option(entry, "buffered", "1"), "0") == 0 || strstr(engine, "spdk") ||
           strstr(engine, "nvme") || strstr(engine, "_cmd") || strstr(engine, "nbd");
}

static bool read_group(Evidence *evidence, const char *file, const Entry *entries, uint32_t count) {
    Diag *const diag = evidence->diag;
    const Figure *const name = find(entries, "", "jobname");
    const char *const description = option(entries, "description", "");
    Tally tally = {
        .point = {.origin = arena_format(diag->arena, "%s: job %s", file,
                                         name && name->text ? name->text : "without a name"),
                  .state = evidence->usual_state,
                  .used_share = 1}};
    if (strcmp(description, "prepare") == 0) {
        return true;
    }
    state_parse(description, &tally.point.state);
    for (uint32_t i = 0; i < count && !tally.problem; i++) {
        tally.problem = problem_of(&entries[i]);
        if (!tally.problem) {
            add_load(&tally, &entries[i], count == 1);
            add_results(&tally, &entries[i]);
        }
    }
    if (tally.problem) {
        diag_warn(diag, "%s %s, and is left out", tally.point.origin, tally.problem);
        return true;
    }
    if (!is_direct(entries)) {
        diag_warn(diag, "%s: without direct=1, fio may have measured the page cache", file);
    }
    return add_point(evidence, &tally);
}

/* The figures are in the order of the text, so each entry's are together. */
static Entry *list_entries(const Results *all, uint32_t *count) {
    Entry *entries = NULL;
    for (uint32_t i = 0; i < all->count; i++) {
        const char *const key = all->figures[i].key;
        if (strncmp(key, "jobs[", strlen("jobs[")) != 0) {
            continue;
        }
        const size_t length = strcspn(key, ".") + 1;
        if (!entries || strncmp(key, entries[*count - 1].prefix, length) != 0) {
            ARENA_GROW(all->arena, entries, *count + 1);
            entries[(*count)++] = (Entry){all,
                                          {.arena = all->arena, .figures = &all->figures[i]},
                                          arena_format(all->arena, "%.*s", (int)length, key)};
        }
        entries[*count - 1].own.count++;
    }
    return entries;
}

/* From the line that opens the object to its last brace, without fio's notes around it. */
static const char *read_text(Arena *arena, Lines *lines) {
    char *text = ARENA_NEW(arena, char);
    size_t length = 0;
    lines_allow(lines, LONGEST_LINE_MIB);
    for (Line line; lines_next(lines, &line);) {
        if (length || line.text[strspn(line.text, " \t")] == '{') {
            ARENA_GROW(arena, text, length + line.length + 1);
            memcpy(text + length, line.text, line.length);
            length += line.length;
        }
    }
    char *const last = strrchr(text, '}');
    if (last) {
        last[1] = '\0';
    }
    return text;
}

bool evidence_read_fio(Evidence *evidence, Lines *lines) {
    Diag *const diag = evidence->diag;
    Results all = {.arena = arena_child(diag->arena)};
    const char *const file = lines_name(lines);
    uint32_t count = 0;
    if (!json_read(read_text(all.arena, lines), &all)) {
        return diag_bad_input(diag,
                              "%s: this is not one whole JSON object; give the output of one "
                              "finished run of fio --output-format=json",
                              file);
    }
    const Entry *const entries = list_entries(&all, &count);
    bool good = count || diag_bad_input(diag,
                                        "%s: this JSON has no \"jobs\"; give the output of fio "
                                        "--output-format=json",
                                        file);
    for (uint32_t first = 0, end = 0; good && first < count; first = end) {
        while (end < count &&
               number(&entries[end], "", "groupid") == number(&entries[first], "", "groupid")) {
            end++;
        }
        good = read_group(evidence, file, &entries[first], end - first);
    }
    arena_close(all.arena);
    return good;
}
