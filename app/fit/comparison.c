#include "app/fit/comparison.h"

#include "app/report.h"
#include "core/quantity.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { EFFORT = 8, LOAD_COLUMNS = 48 };

static const char *const metric_titles[METRICS] = {"IOPS",     "read mean", "write mean",
                                                   "read p99", "write p99", "amplification"};

/* "rand read 4 KiB, depth 32, steady" */
static const char *point_text(Arena *arena, const Point *point) {
    const char *text = arena_format(arena, "%s %s %s", point->is_sequential ? "seq" : "rand",
                                    !point_writes(point) ? "read"
                                    : point_reads(point) ? "mixed"
                                                         : "write",
                                    quantity_text(UNIT_BYTES, (double)point->block_bytes).text);
    if (point_reads(point) && point_writes(point)) {
        text = arena_format(arena, "%s, %.0f%% reads", text, 100 * point->read_share);
    }
    if (point->depth) {
        text = arena_format(arena, "%s, depth %" PRIu32, text, point->depth);
    }
    if (point->rate > 0) {
        text = arena_format(arena, "%s, %.0f/s", text, point->rate);
    }
    if (point->used_share < 1) {
        text = arena_format(arena, "%s, %.0f%% full", text, 100 * point->used_share);
    }
    return arena_format(arena, "%s, %s%s", text,
                        point->is_past_cache ? "sustained" : state_names[point->state],
                        point->is_stated ? " (sheet)" : "");
}

/* As the sheet has it. */
static bool is_in_bytes(const Point *point, Metric metric) {
    return metric == METRIC_IOPS && point->is_stated && point->is_sequential;
}

static const char *title_of(const ErrorSummary *summary, Metric metric) {
    return !summary->in_bytes                    ? metric_titles[metric]
           : summary->in_bytes == summary->count ? "MB/s"
                                                 : "IOPS and MB/s";
}

/* NaN unless there are both figures. */
static double error_of(const Trial *trial, Metric metric) {
    const double measured = trial->point->measured[metric];
    const double simulated = trial->metrics[metric];
    return measured > 0 && simulated > 0 ? simulated / measured - 1 : (double)NAN;
}

/* Without `counts_cliffs`, it leaves out the figures that a small error in a rate can multiply. */
static void summarise(const Comparison *comparison, ErrorSummary *summaries, bool counts_cliffs) {
    const Trial *const end = comparison->trials + comparison->evidence->count;
    bool has_measurements = false;
    for (const Trial *trial = comparison->trials; trial < end; trial++) {
        has_measurements |= !trial->point->is_stated;
    }
    for (const Trial *trial = comparison->trials; trial < end; trial++) {
        for (Metric metric = 0; metric < METRICS; metric++) {
            ErrorSummary *const summary = &summaries[metric];
            const double error = error_of(trial, metric);
            if (isnan(error) || (trial->point->is_stated && has_measurements) ||
                (!counts_cliffs && point_has_cliff(trial->point, metric))) {
                continue;
            }
            summary->count++;
            summary->in_bytes += is_in_bytes(trial->point, metric);
            summary->mean += (fabs(error) - summary->mean) / summary->count;
            if (fabs(error) >= fabs(summary->worst)) {
                summary->worst = error;
                summary->worst_point = trial->point;
            }
        }
    }
}

bool comparison_run(Comparison *comparison, const Evidence *evidence, const char *parameters,
                    const char *const *settings, uint32_t cores, Progress progress) {
    Diag *const diag = evidence->diag;
    Trial *const trials = ARENA_ARRAY(diag->arena, Trial, evidence->count);
    for (uint32_t i = 0; i < evidence->count; i++) {
        trials[i] = (Trial){.parameters = parameters,
                            .settings = settings,
                            .point = &evidence->points[i],
                            .effort = EFFORT};
    }
    if (!trials_run(diag, trials, evidence->count, cores, progress)) {
        return false;
    }
    for (uint32_t i = 0; i < evidence->count; i++) {
        if (trials[i].error) {
            return diag_bad_input(diag, "%s: the drive cannot run this load: %s",
                                  trials[i].point->origin, trials[i].error);
        }
    }
    *comparison = (Comparison){.evidence = evidence, .trials = trials};
    summarise(comparison, comparison->errors, true);
    return true;
}

const char *comparison_mismatch(const Comparison *comparison) {
    /* Mean errors. The tail of writes is shown, but hangs on a firmware's every pause. */
    static const double limits[METRICS] = {0.1, 0.1, 0.1, 0.3, HUGE_VAL, 0.1};
    Arena *const arena = comparison->evidence->diag->arena;
    ErrorSummary summaries[METRICS] = {{0}};
    summarise(comparison, summaries, false);
    const char *text = NULL;
    double excess = 1;
    for (Metric metric = 0; metric < METRICS; metric++) {
        const ErrorSummary *const summary = &summaries[metric];
        const double over = fmax(summary->mean, fabs(summary->worst) / 3) / limits[metric];
        if (summary->worst_point && over > excess) {
            excess = over;
            text =
                arena_format(arena,
                             "the model cannot match this data: %s is off by %.0f%% on average, "
                             "and by %+.0f%% at %s. %s",
                             title_of(summary, metric), 100 * summary->mean, 100 * summary->worst,
                             point_text(arena, summary->worst_point),
                             point_is_read_ahead(summary->worst_point)
                                 ? "A real drive reads ahead of such a load, and the model does not"
                                 : "Check the drive's state, the units and any --set; or the drive "
                                   "does something that the model lacks");
        }
    }
    return text;
}

static const char *value_text(Arena *arena, const Point *point, Metric metric, double value) {
    if (value <= 0) {
        return "-";
    }
    if (is_in_bytes(point, metric)) {
        return arena_format(arena, "%.0f MB/s", value * (double)point->block_bytes / 1e6);
    }
    if (metric == METRIC_AMPLIFICATION) {
        return arena_format(arena, "%.2f", value);
    }
    return arena_format(arena, "%s",
                        (metric == METRIC_IOPS ? quantity_text(UNIT_NONE, round(value))
                                               : quantity_text(UNIT_NS, value * 1e3))
                            .text);
}

void comparison_print_errors(FILE *file, const Comparison *comparison, const char *prefix) {
    Arena *const arena = comparison->evidence->diag->arena;
    fprintf(file, "%s%-14s %6s %10s %8s\n", prefix, "Figure", "Points", "Mean error", "Worst");
    for (Metric metric = 0; metric < METRICS; metric++) {
        const ErrorSummary *const summary = &comparison->errors[metric];
        if (summary->count) {
            fprintf(file, "%s%-14s %6" PRIu32 " %9.1f%% %+7.1f%%  %s\n", prefix,
                    title_of(summary, metric), summary->count, 100 * summary->mean,
                    100 * summary->worst, point_text(arena, summary->worst_point));
        }
    }
}

void comparison_print(FILE *file, const Comparison *comparison) {
    Arena *const arena = comparison->evidence->diag->arena;
    int width = LOAD_COLUMNS;
    for (uint32_t i = 0; i < comparison->evidence->count; i++) {
        const int length = (int)strlen(point_text(arena, comparison->trials[i].point));
        width = length > width ? length : width;
    }
    fprintf(file, "%-*s %-13s %11s %11s %8s\n", width, "Load", "Figure", "Measured", "Simulated",
            "Error");
    for (uint32_t i = 0; i < comparison->evidence->count; i++) {
        const Trial *const trial = &comparison->trials[i];
        const Point *const point = trial->point;
        const char *load = point_text(arena, point);
        for (Metric metric = 0; metric < METRICS; metric++) {
            const double error = error_of(trial, metric);
            if (point->measured[metric] > 0) {
                fprintf(file, "%-*s %-13s %11s %11s %8s\n", width, load,
                        is_in_bytes(point, metric) ? "rate" : metric_titles[metric],
                        value_text(arena, point, metric, point->measured[metric]),
                        value_text(arena, point, metric, trial->metrics[metric]),
                        isnan(error) ? "-" : arena_format(arena, "%+.1f%%", 100 * error));
                load = "";
            }
        }
    }
    fputc('\n', file);
    comparison_print_errors(file, comparison, "");
}

static double or_null(double value) {
    return value > 0 ? value : (double)NAN;
}

static void report_point(Results *results, const Trial *trial) {
    const Point *const point = trial->point;
    results_text(results, "origin", point->origin);
    results_text(results, "kind", point->is_stated ? "sheet" : "measured");
    results_text(results, "pattern", point->is_sequential ? "seq" : "rand");
    results_real(results, "read_share", UNIT_SHARE, point->read_share);
    results_count(results, "block_bytes", UNIT_BYTES, point->block_bytes);
    results_real(results, "depth", UNIT_NONE, or_null(point->depth));
    results_real(results, "rate", UNIT_NONE, or_null(point->rate));
    results_text(results, "state", state_names[point->state]);
    results_real(results, "used_share", UNIT_SHARE, point->used_share);
    for (Metric metric = 0; metric < METRICS; metric++) {
        const char *const outer = results_enter(results, "%s", metric_names[metric]);
        results_real(results, "measured", UNIT_NONE, or_null(point->measured[metric]));
        results_real(results, "simulated", UNIT_NONE, or_null(trial->metrics[metric]));
        results_real(results, "error", UNIT_SHARE, error_of(trial, metric));
        results_leave(results, outer);
    }
}

void comparison_print_json(FILE *file, const Comparison *comparison) {
    const Evidence *const evidence = comparison->evidence;
    Results results = {.arena = evidence->diag->arena};
    results_count(&results, "schema", UNIT_NONE, 1);
    results_text(&results, "version", SSDSIM_VERSION);
    for (Metric metric = 0; metric < METRICS; metric++) {
        const ErrorSummary *const summary = &comparison->errors[metric];
        const char *const outer = results_enter(&results, "errors.%s", metric_names[metric]);
        results_count(&results, "points", UNIT_NONE, summary->count);
        results_real(&results, "mean", UNIT_SHARE, summary->count ? summary->mean : (double)NAN);
        results_real(&results, "worst", UNIT_SHARE, summary->count ? summary->worst : (double)NAN);
        results_text(&results, "worst_load",
                     summary->count ? point_text(results.arena, summary->worst_point) : NULL);
        results_leave(&results, outer);
    }
    for (uint32_t i = 0; i < evidence->count; i++) {
        const char *const outer = results_enter(&results, "points[%" PRIu32 "]", i);
        report_point(&results, &comparison->trials[i]);
        results_leave(&results, outer);
    }
    report_json(file, &results);
}

void comparison_print_csv(FILE *file, const Comparison *comparison) {
    fputs("pattern,read_share,block_bytes,depth,rate,state,used_share,figure,measured,simulated\n",
          file);
    for (uint32_t i = 0; i < comparison->evidence->count; i++) {
        const Trial *const trial = &comparison->trials[i];
        const Point *const point = trial->point;
        for (Metric metric = 0; metric < METRICS; metric++) {
            if (!isnan(error_of(trial, metric))) {
                fprintf(file, "%s,%g,%" PRIu64 ",%.0" PRIu32 ",%.0" PRIu64 ",%s,%g,%s,%.7g,%.7g\n",
                        point->is_sequential ? "seq" : "rand", point->read_share,
                        point->block_bytes, point->depth, (uint64_t)point->rate,
                        state_names[point->state], point->used_share, metric_names[metric],
                        point->measured[metric], trial->metrics[metric]);
            }
        }
    }
}
