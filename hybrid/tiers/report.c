/* The results of a tier set. The interval that is still open counts like any other. */
#include "core/quantity.h"
#include "hybrid/tiers/model.h"

#include <inttypes.h>
#include <math.h>

enum { APPS_IN_SUMMARY = 6 };

static uint64_t slot_bytes(const Tiers *tiers, uint32_t slots) {
    return slots * tiers->setup.options.tier_slot;
}

static uint64_t block_bytes(const Tiers *tiers, uint64_t blocks) {
    return blocks * tiers->setup.options.tier_block;
}

/* NaN for an application that completed nothing. */
static double q_of(Outcome outcome) {
    return outcome.intervals
               ? (double)(outcome.intervals - outcome.missed) / (double)outcome.intervals
               : (double)NAN;
}

static void report_interval(const Tiers *tiers, const App *app, const Interval *interval,
                            uint32_t number, Results *results) {
    const char *const outer = results_enter(results, "intervals[%u]", number);
    const uint32_t *const slots = interval->shares.slots;
    const uint64_t data = block_bytes(tiers, app->own.blocks.count);
    results_count(results, "start_ns", UNIT_NS, interval->start_ns);
    results_count(results, "requests", UNIT_NONE, (uint64_t)interval->latency.count);
    results_ratio(results, "mean_ns", UNIT_NS, interval->latency.sum, interval->latency.count);
    results_real(results, "predicted_ns", UNIT_NS, interval->predicted);
    for (uint32_t level = 0; level < LEVELS; level++) {
        const char *const key = arena_format(results->arena, "share_bytes[%u]", level);
        if (tiers->pool) {
            results_real(results, key, UNIT_BYTES, (double)NAN);
        } else {
            results_count(results, key, UNIT_BYTES,
                          level < SIZED_LEVELS
                              ? slot_bytes(tiers, slots[level])
                              : data - min_u64(data, slot_bytes(tiers, slots[1] + slots[2])));
        }
    }
    results_leave(results, outer);
}

static void report_history(const Tiers *tiers, const App *app, Results *results) {
    uint32_t count = 0;
    for (; count < app->history_count; count++) {
        report_interval(tiers, app, &app->history[count], count, results);
    }
    if (app->interval.latency.count > 0 &&
        tiers->clock.history_count < tiers->setup.options.tier_history) {
        report_interval(tiers, app, &app->interval, count++, results);
    }
    if (!count) {
        results_empty_list(results, "intervals");
    }
}

static void report_app(const Tiers *tiers, uint32_t index, Results *results) {
    const App *const app = &tiers->apps[index];
    const Outcome outcome = monitor_outcome(tiers, index);
    const char *const outer = results_enter(results, "apps[%u]", index);
    results_count(results, "device", UNIT_NONE, app->device);
    results_count(results, "data_bytes", UNIT_BYTES, block_bytes(tiers, app->own.blocks.count));
    results_count(results, "target_ns", UNIT_NS, (uint64_t)tiers->demands[index].target);
    results_count(results, "requests", UNIT_NONE, (uint64_t)outcome.latency.count);
    results_ratio(results, "mean_ns", UNIT_NS, outcome.latency.sum, outcome.latency.count);
    results_real(results, "q", UNIT_SHARE, q_of(outcome));
    results_count(results, "active_intervals", UNIT_NONE, outcome.intervals);
    results_count(results, "missed_intervals", UNIT_NONE, outcome.missed);
    results_ratio(results, "missed_by_ns", UNIT_NS, outcome.excess_ns, (double)outcome.missed);
    report_history(tiers, app, results);
    results_leave(results, outer);
}

static void report_level(const Tiers *tiers, uint32_t level, Results *results) {
    const uint64_t *const accesses = tiers->counters.accesses;
    const char *const outer = results_enter(results, "levels[%u]", level);
    results_count(results, "size_bytes", UNIT_BYTES,
                  level == LAST_LEVEL ? block_bytes(tiers, tiers->block_count)
                                      : slot_bytes(tiers, tiers->sizing.sizes.slots[level]));
    results_real(results, "idle_read_ns", UNIT_NS, tiers->setup.costs[level].read);
    results_real(results, "idle_write_ns", UNIT_NS, tiers->setup.costs[level].write);
    results_count(results, "accesses", UNIT_NONE, accesses[level]);
    results_ratio(results, "access_share", UNIT_SHARE, (double)accesses[level],
                  (double)(accesses[0] + accesses[1] + accesses[2] + accesses[3]));
    if (level == CACHE_LEVEL) {
        results_count(results, "writebacks", UNIT_NONE, tiers->counters.writebacks);
    } else {
        results_count(results, "moved_in", UNIT_NONE, tiers->counters.moved_to[level]);
        /* Three drives' summaries would not fit the screen. */
        const uint32_t lines = results->line_count;
        device_report(tiers->setup.drives[level], results);
        results->line_count = lines;
    }
    results_leave(results, outer);
}

/* Weighted like Q: every application counts alike. */
static void report_sparse(const Tiers *tiers, Results *results) {
    Tally sparse = {0, 0};
    for (uint32_t i = 0; i < tiers->app_count; i++) {
        const Outcome outcome = monitor_outcome(tiers, i);
        if (outcome.intervals) {
            sparse.count++;
            sparse.sum += (double)outcome.sparse / (double)outcome.intervals;
        }
    }
    results_ratio(results, "sparse_share", UNIT_SHARE, sparse.sum, sparse.count);
    if (tiers->clock.past_first_epoch && sparse.sum > sparse.count / 4) {
        diag_warn(tiers->device.sim->diag,
                  "%s: %.0f%% of the applications' intervals hold fewer than %d requests, so Q and "
                  "the sizing follow chance; use a denser trace or longer intervals",
                  config_where(tiers->setup.config, "tier_interval"),
                  100 * sparse.sum / sparse.count, SPARSE_REQUESTS);
    }
}

static void report_totals(const Tiers *tiers, Results *results) {
    Tally q = {0, 0};
    uint64_t missing = 0;
    for (uint32_t i = 0; i < tiers->app_count; i++) {
        const Outcome outcome = monitor_outcome(tiers, i);
        missing += outcome.missed > 0;
        q = outcome.intervals ? (Tally){q.count + 1, q.sum + q_of(outcome)} : q;
    }
    const uint64_t *const moved = tiers->counters.moved_to;
    results_ratio(results, "q", UNIT_SHARE, q.sum, q.count);
    results_count(results, "apps_missing_target", UNIT_NONE, missing);
    results_count(results, "epochs", UNIT_NONE, tiers->counters.epochs);
    results_count(results, "moved_bytes", UNIT_BYTES,
                  block_bytes(tiers, moved[1] + moved[2] + moved[3]));
    results_count(results, "inexact_sizings", UNIT_NONE, tiers->sizing.inexact);
}

static void summarise_app(const Tiers *tiers, uint32_t index, Results *results) {
    const char *const label =
        arena_format(results->arena, "Device %" PRIu64, tiers->apps[index].device);
    const char *const outer = results_enter(results, "apps[%u]", index);
    results_line(results, label,
                 monitor_outcome(tiers, index).missed
                     ? "q {q:6}, mean {mean_ns:8}, target {target_ns:8}: missed in "
                       "{missed_intervals} of {active_intervals} intervals, by {missed_by_ns}"
                     : "q {q:6}, mean {mean_ns:8}, target {target_ns:8}");
    results_leave(results, outer);
}

/* The worst off come first, so that those who miss their targets are the ones named. */
static void summarise_apps(const Tiers *tiers, Results *results) {
    Keyed *const order = ARENA_ARRAY(results->arena, Keyed, tiers->app_count);
    uint32_t count = 0;
    for (uint32_t i = 0; i < tiers->app_count; i++) {
        const Outcome outcome = monitor_outcome(tiers, i);
        if (outcome.intervals) {
            order[count++] = (Keyed){q_of(outcome), i};
        }
    }
    sort_keyed(order, count);
    for (uint32_t i = 0; i < min_u32(count, APPS_IN_SUMMARY); i++) {
        summarise_app(tiers, order[i].app, results);
    }
    if (count > APPS_IN_SUMMARY) {
        results_line(results, "",
                     arena_format(results->arena, "and %u more, with no lower q; --json lists all",
                                  count - APPS_IN_SUMMARY));
    }
    arena_release(results->arena, order);
}

/* A trace of minutes under the default epoch gives every policy the same result. */
static void explain_short_run(const Tiers *tiers, Results *results) {
    const Config *const config = tiers->setup.config;
    const char *const reason = arena_format(
        results->arena, "the run ended within the first epoch, of %s; lower tier_epoch",
        quantity_text(UNIT_NS, (double)tiers->setup.options.tier_epoch).text);
    results_line(results, "", arena_format(results->arena, "nothing re-tiered: %s", reason));
    if (config_source(config, "tier_sizing") == SOURCE_OVERRIDE && tiers->setup.policy->epoch) {
        diag_warn(tiers->device.sim->diag, "%s: levels 1 and 2 were never resized, because %s",
                  config_where(config, "tier_sizing"), reason);
    }
}

static void summarise_levels(const Tiers *tiers, Results *results) {
    results_line(results, "Tiers",
                 arena_format(results->arena,
                              "Q {q} under %s sizing; {apps_missing_target} of %s applications "
                              "missed a target at times",
                              tier_setup_policy_name(&tiers->setup),
                              quantity_text(UNIT_NONE, tiers->app_count).text));
    results_line(results, "",
                 "served by cache {levels[0].access_share}, level 1 {levels[1].access_share}, "
                 "level 2 {levels[2].access_share}, level 3 {levels[3].access_share}");
    if (tiers->clock.past_first_epoch) {
        results_line(results, "", "{moved_bytes} re-tiered after {epochs} epochs");
    } else {
        explain_short_run(tiers, results);
    }
}

void tiers_report(const Device *device, Results *results) {
    const Tiers *const tiers = (const Tiers *)device;
    const char *const outer = results_enter(results, "tiers");
    report_totals(tiers, results);
    report_sparse(tiers, results);
    for (uint32_t level = 0; level < LEVELS; level++) {
        report_level(tiers, level, results);
    }
    for (uint32_t i = 0; i < tiers->app_count; i++) {
        report_app(tiers, i, results);
    }
    summarise_levels(tiers, results);
    summarise_apps(tiers, results);
    results_leave(results, outer);
}
