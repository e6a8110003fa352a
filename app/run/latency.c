#include "app/run/latency.h"

#include <math.h>

Latencies *latencies_create(Arena *arena) {
    static const uint32_t only_group = 0;
    Latencies *const latencies = ARENA_NEW(arena, Latencies);
    /* A histogram is touched here and there, so it should not lie on the run's huge pages. */
    latencies->arena = arena_child(arena);
    latencies_divide(latencies, &only_group, 1);
    return latencies;
}

void latencies_divide(Latencies *latencies, const uint32_t *group_of, uint32_t group_count) {
    latencies->group_of = group_of;
    latencies->groups = ARENA_ARRAY(latencies->arena, GroupTotals, group_count);
    latencies->group_count = group_count;
}

OpTotals *latencies_new_totals(const Latencies *latencies) {
    OpTotals *const totals = ARENA_NEW(latencies->arena, OpTotals);
    totals->first_arrival_ns = TIME_NEVER;
    return totals;
}

double latencies_mean_ns(const Latencies *latencies, uint32_t group) {
    double sum = 0;
    uint64_t count = 0;
    for (Op op = OP_READ; op <= OP_TRIM; op++) {
        const OpTotals *const totals = latencies->groups[group].by_op[op];
        sum += totals ? totals->latency.sum : 0;
        count += totals ? totals->latency.count : 0;
    }
    return count ? sum / (double)count : (double)NAN;
}

/* Some groups together. */
typedef struct {
    uint64_t submitted[OP_KINDS];
    uint64_t sectors[OP_KINDS];
    uint64_t first_arrival_ns;
    uint64_t last_finish_ns;
    Histogram by_op[OP_KINDS];
    Histogram all; /* but the flushes */
} Sum;

static Sum *add_up(const GroupTotals *groups, uint32_t count, Arena *arena) {
    Sum *const sum = ARENA_NEW(arena, Sum);
    sum->first_arrival_ns = TIME_NEVER;
    for (uint32_t i = 0; i < count * OP_KINDS; i++) {
        const uint32_t op = i % OP_KINDS;
        const OpTotals *const totals = groups[i / OP_KINDS].by_op[op];
        if (totals) {
            sum->submitted[op] += totals->submitted;
            sum->sectors[op] += totals->sectors;
            sum->first_arrival_ns = min_u64(sum->first_arrival_ns, totals->first_arrival_ns);
            sum->last_finish_ns = max_u64(sum->last_finish_ns, totals->last_finish_ns);
            histogram_merge(&sum->by_op[op], &totals->latency);
        }
    }
    for (Op op = OP_READ; op <= OP_TRIM; op++) {
        histogram_merge(&sum->all, &sum->by_op[op]);
    }
    return sum;
}

static void report_distribution(Results *results, const char *name, const Histogram *histogram) {
    static const struct {
        const char *key;
        uint32_t permille;
    } points[] = {{"p50", 500}, {"p99", 990}, {"p999", 999}, {"max", 1000}};
    const char *const outer = results_enter(results, "latency_ns.%s", name);
    results_ratio(results, "mean", UNIT_NS, histogram->sum, (double)histogram->count);
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        if (histogram->count) {
            results_count(results, points[i].key, UNIT_NS,
                          histogram_permille(histogram, points[i].permille));
        } else {
            results_real(results, points[i].key, UNIT_NS, NAN);
        }
    }
    results_leave(results, outer);
}

static void report_throughput(const Sum *sum, Results *results) {
    const uint64_t completed = sum->all.count;
    const uint64_t elapsed_ns = completed ? sum->last_finish_ns - sum->first_arrival_ns : 0;
    const double seconds = (double)elapsed_ns / (double)SECOND;
    const uint64_t read = sum->sectors[OP_READ] * SECTOR_BYTES;
    const uint64_t written = sum->sectors[OP_WRITE] * SECTOR_BYTES;
    results_count(results, "elapsed_ns", UNIT_NS, elapsed_ns);
    results_count(results, "bytes.read", UNIT_BYTES, read);
    results_count(results, "bytes.written", UNIT_BYTES, written);
    results_ratio(results, "throughput.iops", UNIT_NONE, (double)completed, seconds);
    results_ratio(results, "throughput.bytes_per_second", UNIT_BYTES, (double)(read + written),
                  seconds);
}

/* Returns whether there were flushes. */
static bool report_figures(const GroupTotals *groups, uint32_t count, Results *results) {
    Sum *const sum = add_up(groups, count, results->arena);
    results_count(results, "requests.reads", UNIT_NONE, sum->submitted[OP_READ]);
    results_count(results, "requests.writes", UNIT_NONE, sum->submitted[OP_WRITE]);
    results_count(results, "requests.trims", UNIT_NONE, sum->submitted[OP_TRIM]);
    results_count(results, "requests.flushes", UNIT_NONE, sum->submitted[OP_FLUSH]);
    results_count(results, "requests.completed", UNIT_NONE, sum->all.count);
    report_distribution(results, "all", &sum->all);
    report_distribution(results, "read", &sum->by_op[OP_READ]);
    report_distribution(results, "write", &sum->by_op[OP_WRITE]);
    report_distribution(results, "flush", &sum->by_op[OP_FLUSH]);
    report_throughput(sum, results);
    const bool flushed = sum->submitted[OP_FLUSH] > 0;
    arena_release(results->arena, sum);
    return flushed;
}

void latencies_report_group(const Latencies *latencies, uint32_t group, Results *results) {
    report_figures(&latencies->groups[group], 1, results);
}

void latencies_report(const Latencies *latencies, Results *results) {
    static const char *const rows[] = {"all", "read", "write", "flush"};
    const bool flushed = report_figures(latencies->groups, latencies->group_count, results);
    results_line(results, "Requests",
                 arena_format(results->arena,
                              "{requests.reads} reads ({bytes.read}), {requests.writes} writes "
                              "({bytes.written}), {requests.trims} trims%s",
                              flushed ? ", {requests.flushes} flushes" : ""));
    results_line(results, "Latency", "      mean        p50        p99      p99.9        max");
    for (size_t i = 0; i < COUNT_OF(rows) - !flushed; i++) {
        const char *const outer = results_enter(results, "latency_ns.%s", rows[i]);
        results_line(results, arena_format(results->arena, "  %s", rows[i]),
                     "{mean:10}{p50:11}{p99:11}{p999:11}{max:11}");
        results_leave(results, outer);
    }
    results_line(
        results, "Throughput",
        "{throughput.iops} requests/s, {throughput.bytes_per_second}/s, over {elapsed_ns}");
}
