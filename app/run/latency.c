#include "app/run/latency.h"

#include <math.h>

Latencies *latencies_create(Arena *arena) {
    Latencies *const latencies = ARENA_NEW(arena, Latencies);
    latencies->first_arrival_ns = TIME_NEVER;
    return latencies;
}

static void report_distribution(Results *results, const char *name, const char *label,
                                const Histogram *histogram) {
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
    if (label) {
        results_line(results, label, "{mean:10}{p50:11}{p99:11}{p999:11}{max:11}");
    }
    results_leave(results, outer);
}

static void report_throughput(const Latencies *latencies, uint64_t completed, Results *results) {
    const uint64_t elapsed_ns =
        completed ? latencies->last_finish_ns - latencies->first_arrival_ns : 0;
    const double seconds = (double)elapsed_ns / (double)SECOND;
    const uint64_t read = latencies->by_op[OP_READ].sectors * SECTOR_BYTES;
    const uint64_t written = latencies->by_op[OP_WRITE].sectors * SECTOR_BYTES;
    results_count(results, "elapsed_ns", UNIT_NS, elapsed_ns);
    results_count(results, "bytes.read", UNIT_BYTES, read);
    results_count(results, "bytes.written", UNIT_BYTES, written);
    results_ratio(results, "throughput.iops", UNIT_NONE, (double)completed, seconds);
    results_ratio(results, "throughput.bytes_per_second", UNIT_BYTES, (double)(read + written),
                  seconds);
    results_line(
        results, "Throughput",
        "{throughput.iops} requests/s, {throughput.bytes_per_second}/s, over {elapsed_ns}");
}

void latencies_report(const Latencies *latencies, Results *results) {
    const OpTotals *const by_op = latencies->by_op;
    Histogram *const all = ARENA_NEW(results->arena, Histogram);
    for (Op op = OP_READ; op <= OP_TRIM; op++) {
        histogram_merge(all, &by_op[op].latency);
    }
    results_count(results, "requests.reads", UNIT_NONE, by_op[OP_READ].submitted);
    results_count(results, "requests.writes", UNIT_NONE, by_op[OP_WRITE].submitted);
    results_count(results, "requests.trims", UNIT_NONE, by_op[OP_TRIM].submitted);
    results_count(results, "requests.flushes", UNIT_NONE, by_op[OP_FLUSH].submitted);
    results_count(results, "requests.completed", UNIT_NONE, all->count);
    const bool flushed = by_op[OP_FLUSH].submitted > 0;
    results_line(results, "Requests",
                 arena_format(results->arena,
                              "{requests.reads} reads ({bytes.read}), {requests.writes} writes "
                              "({bytes.written}), {requests.trims} trims%s",
                              flushed ? ", {requests.flushes} flushes" : ""));
    results_line(results, "Latency", "      mean        p50        p99      p99.9        max");
    report_distribution(results, "all", "  all", all);
    report_distribution(results, "read", "  read", &by_op[OP_READ].latency);
    report_distribution(results, "write", "  write", &by_op[OP_WRITE].latency);
    report_distribution(results, "flush", flushed ? "  flush" : NULL, &by_op[OP_FLUSH].latency);
    report_throughput(latencies, all->count, results);
    arena_release(results->arena, all);
}
