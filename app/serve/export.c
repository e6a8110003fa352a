#include "app/serve/export.h"

#include "core/quantity.h"

#include <math.h>
#include <string.h>

enum { WARNINGS_OF_A_KIND = 10 };
static const double tolerable_lateness = 0.05; /* as a share of the simulated latency */

void export_note_drop(Export *export, const char *reason) {
    if (++export->dropped <= WARNINGS_OF_A_KIND) {
        diag_warn(export->diag, "a client was dropped: %s", reason);
    }
}

void export_note_image_error(Export *export, int error) {
    if (++export->image_errors == 1) {
        diag_warn(export->diag, "%s: %s; the requests that this fails get an error",
                  export->image->name, strerror(error));
    }
}

static void report_lateness(const Export *export, Results *results) {
    const Histogram *const lateness = &export->lateness;
    const char *const outer = results_enter(results, "lateness_ns");
    results_ratio(results, "mean", UNIT_NS, lateness->sum, (double)lateness->count);
    static const struct {
        const char *key;
        uint32_t permille;
    } points[] = {{"p50", 500}, {"p99", 990}, {"p999", 999}, {"max", 1000}};
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        results_real(results, points[i].key, UNIT_NS,
                     lateness->count ? (double)histogram_permille(lateness, points[i].permille)
                                     : NAN);
    }
    if (lateness->count) {
        results_line(results, "Replies late", "mean {mean}, p50 {p50}, p99 {p99}, max {max}");
    }
    results_leave(results, outer);
}

static void warn_if_late(const Export *export) {
    const Histogram *const lateness = &export->lateness;
    if (lateness->sum > tolerable_lateness * export->held_ns) {
        diag_warn(export->diag,
                  "this machine did not keep up: replies were %s late on average, on top of the "
                  "%s that they were held, so clients saw a slower drive; raise --slow",
                  quantity_text(UNIT_NS, lateness->sum / (double)lateness->count).text,
                  quantity_text(UNIT_NS, export->held_ns / (double)lateness->count).text);
    }
}

void export_report(const Export *export, Results *results) {
    const double slowdown = export->pacer.slowdown;
    const char *const outer = results_enter(results, "serve");
    results_count(results, "bytes", UNIT_BYTES, export->image->bytes);
    results_real(results, "slowdown", UNIT_NONE, slowdown == UNPACED ? NAN : slowdown);
    results_count(results, "connections", UNIT_NONE, export->connections);
    results_count(results, "dropped", UNIT_NONE, export->dropped);
    results_count(results, "refused", UNIT_NONE, export->refused);
    results_count(results, "image_errors", UNIT_NONE, export->image_errors);
    results_line(results, "Served",
                 arena_format(results->arena, "{bytes} %s; connections: {connections}",
                              slowdown == UNPACED ? "unpaced"
                              : slowdown == 1     ? "in real time"
                                                  : "with the clock slowed {slowdown} times"));
    if (export->dropped || export->refused || export->image_errors) {
        results_line(results, "",
                     "clients dropped: {dropped}; invalid requests: {refused}; "
                     "image errors: {image_errors}");
    }
    report_lateness(export, results);
    results_leave(results, outer);
    warn_if_late(export);
}
