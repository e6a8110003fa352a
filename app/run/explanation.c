#include "app/run/explanation.h"

#include "core/histogram.h"
#include "core/quantity.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { SLOWEST = 10, NAMED_CAUSES = 2, TAIL_ONE_IN = 100 };

/* Of some requests. An overloaded run can pass 2^64 ns. */
typedef struct {
    double count;
    double ns[MAX_PARTS];
} Sums;

typedef struct {
    Completion completion;
    Parts parts;
} Slow;

struct Explanation {
    Arena *arena;
    const Probe *probe;
    uint64_t requests;
    Sums *by_latency[HISTOGRAM_BUCKETS]; /* NULL where there is none */
    Slow slowest[SLOWEST];               /* slowest first; of equals, the first to complete */
    uint32_t slow_count;
};

static uint64_t latency_of(const Completion *completion) {
    return completion->finish_ns - completion->arrival_ns;
}

static void rank(Explanation *explanation, const Completion *completion) {
    Slow *const slowest = explanation->slowest;
    uint32_t place = explanation->slow_count;
    while (place > 0 && latency_of(&slowest[place - 1].completion) < latency_of(completion)) {
        place--;
    }
    if (place < SLOWEST) {
        explanation->slow_count = min_u32(explanation->slow_count + 1, SLOWEST);
        memmove(slowest + place + 1, slowest + place,
                (explanation->slow_count - 1 - place) * sizeof *slowest);
        slowest[place] = (Slow){*completion, *completion->parts};
    }
}

static void completed(void *context, const Completion *completion) {
    Explanation *const explanation = context;
    if (completion->warmup || completion->op == OP_FLUSH) {
        return;
    }
    Sums **const sums = &explanation->by_latency[histogram_bucket(latency_of(completion))];
    *sums = *sums ? *sums : ARENA_NEW(explanation->arena, Sums);
    (*sums)->count++;
    for (uint32_t part = 0; part < probe_part_count(explanation->probe); part++) {
        (*sums)->ns[part] += (double)completion->parts->ns[part];
    }
    explanation->requests++;
    rank(explanation, completion);
}

Explanation *explanation_open(Host *host) {
    Explanation *const explanation = ARENA_NEW(host->sim->arena, Explanation);
    explanation->arena = host->sim->arena;
    explanation->probe = host->sim->probe;
    host_observe(host, (Observer){completed, explanation});
    return explanation;
}

/* The last bucket may be wanted in part. Its requests, within 0.4% of each other, share alike. */
static Sums sum_slowest(const Explanation *explanation, uint64_t count) {
    Sums sums = {0};
    for (size_t bucket = HISTOGRAM_BUCKETS; bucket-- > 0 && sums.count < (double)count;) {
        const Sums *const more = explanation->by_latency[bucket];
        if (more) {
            const double taken = fmin(more->count, (double)count - sums.count);
            sums.count += taken;
            for (uint32_t part = 0; part < MAX_PARTS; part++) {
                sums.ns[part] += more->ns[part] * (taken / more->count);
            }
        }
    }
    return sums;
}

static double total_of(const Sums *sums) {
    double total = 0;
    for (uint32_t part = 0; part < MAX_PARTS; part++) {
        total += sums->ns[part];
    }
    return total;
}

static void report_means(const Probe *probe, Results *results, const char *scope,
                         const Sums *sums) {
    const char *const outer = results_enter(results, "%s", scope);
    results_count(results, "requests", UNIT_NONE, (uint64_t)sums->count);
    results_ratio(results, "latency_ns", UNIT_NS, total_of(sums), sums->count);
    results_enter(results, "parts_ns");
    for (uint32_t part = 0; part < probe_part_count(probe); part++) {
        results_ratio(results, probe_part_name(probe, part).key, UNIT_NS, sums->ns[part],
                      sums->count);
    }
    results_leave(results, outer);
}

static double percent(const Sums *sums, uint32_t part) {
    return sums->ns[part] > 0 ? 100 * sums->ns[part] / total_of(sums) : 0;
}

/* Parts that no request had are left out. */
static void summarise_means(const Probe *probe, Results *results, const Sums *all,
                            const Sums *tail) {
    results_line(results, "Causes", "                      mean of all    of the slowest 1%");
    for (uint32_t part = 0; part < probe_part_count(probe); part++) {
        const PartName name = probe_part_name(probe, part);
        if (all->ns[part] > 0) {
            results_line(
                results, "",
                arena_format(results->arena,
                             "%-18s{all.parts_ns.%s:10} %3.0f%%{tail.parts_ns.%s:16} %3.0f%%",
                             name.words, name.key, percent(all, part), name.key,
                             percent(tail, part)));
        }
    }
    results_line(results, "", "latency           {all.latency_ns:10}{tail.latency_ns:21}");
}

/* The largest parts by name, and then the rest together. */
static const char *causes_text(const Probe *probe, Arena *arena, const Slow *slow) {
    Parts parts = slow->parts;
    uint64_t left = latency_of(&slow->completion);
    const char *text = "";
    for (uint32_t named = 0; left && named < NAMED_CAUSES; named++) {
        uint32_t largest = 0;
        for (uint32_t part = 1; part < probe_part_count(probe); part++) {
            largest = parts.ns[part] > parts.ns[largest] ? part : largest;
        }
        const PartName name = probe_part_name(probe, largest);
        text = arena_format(arena, "%s %c %s {parts_ns.%s}", text, named ? '+' : '=', name.words,
                            name.key);
        left -= parts.ns[largest];
        parts.ns[largest] = 0;
    }
    return left ? arena_format(arena, "%s + rest %s", text,
                               quantity_text(UNIT_NS, (double)left).text)
                : text;
}

static void report_slow(const Probe *probe, Results *results, const Slow *slow) {
    static const char *const letters[OP_KINDS] = {
        [OP_READ] = "R", [OP_WRITE] = "W", [OP_TRIM] = "T"};
    const Completion *const request = &slow->completion;
    results_count(results, "arrival_ns", UNIT_NS, request->arrival_ns);
    results_count(results, "device", UNIT_NONE, request->device);
    results_count(results, "sector", UNIT_NONE, request->sector);
    results_count(results, "bytes", UNIT_BYTES, (uint64_t)request->sectors * SECTOR_BYTES);
    results_text(results, "op", letters[request->op]);
    results_count(results, "latency_ns", UNIT_NS, latency_of(request));
    const char *const outer = results_enter(results, "parts_ns");
    for (uint32_t part = 0; part < probe_part_count(probe); part++) {
        results_count(results, probe_part_name(probe, part).key, UNIT_NS, slow->parts.ns[part]);
    }
    results_leave(results, outer);
    results_line(
        results,
        arena_format(results->arena, "%11.6f s", (double)request->arrival_ns / (double)SECOND),
        arena_format(results->arena, "{op} {bytes:8} {latency_ns:8}%s",
                     causes_text(probe, results->arena, slow)));
}

/* A window of the request's own length, and a quarter of that on each side. */
static void suggest_window(Results *results, const Completion *request) {
    const uint64_t margin_us = latency_of(request) / MICROSECOND / 4 + 1;
    const uint64_t arrival_us = request->arrival_ns / MICROSECOND;
    results_line(results, "See the first",
                 arena_format(results->arena,
                              "--perfetto FILE --set perfetto_start=%" PRIu64
                              "us --set perfetto_length=%" PRIu64 "us",
                              arrival_us - min_u64(arrival_us, margin_us), 6 * margin_us));
}

void explanation_report(const Explanation *explanation, Results *results) {
    const Probe *const probe = explanation->probe;
    const Sums all = sum_slowest(explanation, explanation->requests);
    const Sums tail = sum_slowest(explanation, divide_up(explanation->requests, TAIL_ONE_IN));
    const char *const outer = results_enter(results, "explain");
    report_means(probe, results, "all", &all);
    report_means(probe, results, "tail", &tail);
    if (!explanation->requests) {
        results_empty_list(results, "slowest");
        results_line(results, "Causes", "no read, write or trim was measured");
        results_leave(results, outer);
        return;
    }
    summarise_means(probe, results, &all, &tail);
    results_line(results, "Slowest, at", "      size  latency");
    for (uint32_t i = 0; i < explanation->slow_count; i++) {
        const char *const list = results_enter(results, "slowest[%" PRIu32 "]", i);
        report_slow(probe, results, &explanation->slowest[i]);
        results_leave(results, list);
    }
    suggest_window(results, &explanation->slowest->completion);
    results_leave(results, outer);
}
