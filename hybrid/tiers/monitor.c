/* Intervals and epochs, counted from the first request. At the end of each interval, what the epoch
 * has measured so far becomes the curves and costs that the sizing policy works from. */
#include "hybrid/tiers/model.h"

#include <math.h>
#include <string.h>

static void apply_shares(Tiers *tiers) {
    for (uint32_t i = 0; i < tiers->app_count; i++) {
        App *const app = &tiers->apps[i];
        app->interval.shares = tiers->sizing.shares[i];
        app->interval.predicted = app->stack.seen && !tiers->pool
                                      ? predicted_mean(&tiers->demands[i], app->interval.shares)
                                      : (double)NAN;
    }
    tier_cache_resize(tiers);
    if (tiers->device.sim->verify) {
        tiers_audit_shares(tiers);
    }
}

void monitor_start(Tiers *tiers) {
    tiers->clock = (Clock){TIME_NEVER, TIME_NEVER, TIME_NEVER, 0, false};
    for (uint32_t i = 0; i < tiers->app_count; i++) {
        homes_fit_curves(tiers, i);
    }
    apply_shares(tiers);
}

/* A request's time is split over the levels that served its misses. */
void monitor_record(Tiers *tiers, const Request *request, const Service *service) {
    monitor_touch(tiers);
    if (!is_measured(tiers, request)) {
        return;
    }
    App *const app = &tiers->apps[service->app];
    const double latency = (double)(tiers->device.sim->events.now - request->arrival_ns);
    if (service->counted) {
        app->interval.latency.count++;
        app->interval.latency.sum += latency;
    }
    const double cost = tiers->setup.options.tier_feedback ? latency : service->idle_cost;
    for (uint32_t level = 1; service->missed && level < LEVELS; level++) {
        const double part = (double)service->served[level] / service->missed;
        app->misses[level].count += part;
        app->misses[level].sum += part * cost;
    }
}

Outcome monitor_outcome(const Tiers *tiers, uint32_t app) {
    const Tally latency = tiers->apps[app].interval.latency;
    Outcome outcome = tiers->apps[app].outcome;
    if (latency.count > 0) {
        const double excess = latency.sum / latency.count - tiers->demands[app].target;
        outcome.latency.count += latency.count;
        outcome.latency.sum += latency.sum;
        outcome.intervals++;
        outcome.missed += excess > 0;
        outcome.sparse += latency.count < SPARSE_REQUESTS;
        outcome.excess_ns += fmax(excess, 0);
    }
    return outcome;
}

static void keep_in_history(Tiers *tiers, App *app) {
    const uint64_t limit = tiers->setup.options.tier_history;
    if (tiers->clock.history_count < limit) {
        ARENA_GROW(tiers->device.sim->arena, app->history, app->history_count + 1);
        app->history[app->history_count++] = app->interval;
    } else if (limit && tiers->clock.history_count == limit) {
        diag_warn(tiers->device.sim->diag,
                  "%s: later intervals count in q but are not listed; raise it to list them",
                  config_where(tiers->setup.config, "tier_history"));
    }
    tiers->clock.history_count++;
}

/* F_pop at the shares in force, which are all that matter until the epoch ends, from how the misses
 * have fallen on the levels. Before a first ranking, nothing else is known. */
static void popularity_as_laid_out(Curve *curve, const App *app) {
    const Tally *const misses = app->misses;
    const double total = misses[1].count + misses[2].count + misses[LAST_LEVEL].count;
    const uint32_t *const shares = app->interval.shares.slots;
    for (uint32_t slots = 1; total > 0 && slots <= curve->last; slots++) {
        const double first = slots >= shares[1] ? misses[1].count : 0;
        const double second = slots >= shares[1] + shares[2] ? misses[2].count : 0;
        curve->values[slots] = slots < curve->last ? (first + second) / total : 1;
    }
}

static void update_demand(Demand *demand, const App *app, bool feedback) {
    curve_of_hits(&demand->hits, app->hits, app->arrivals);
    for (uint32_t level = 1; level < LEVELS; level++) {
        if (app->misses[level].count > 0) {
            demand->costs[level] = app->misses[level].sum / app->misses[level].count;
        }
    }
    if (feedback || !app->ranked) {
        popularity_as_laid_out(&demand->popularity, app);
    }
}

/* From the median, because the intervals that wait for moves, or follow a change of phase, err by
 * far more than the rest, and no margin would cover them. */
static void check_prediction(Demand *demand, App *app) {
    static const double median_of_normal = 0.6745; /* of its size, in standard deviations */
    const Interval *const interval = &app->interval;
    if (!(interval->predicted > 0 && interval->latency.sum > 0)) {
        return;
    }
    const double mean = interval->latency.sum / interval->latency.count;
    app->errors[app->error_count++ % ERROR_INTERVALS] = fabs(log(mean / interval->predicted));
    const uint32_t count = (uint32_t)min_u64(app->error_count, ERROR_INTERVALS);
    Keyed sorted[ERROR_INTERVALS];
    for (uint32_t i = 0; i < count; i++) {
        sorted[i] = (Keyed){app->errors[i], i};
    }
    sort_keyed(sorted, count);
    demand->error = (sorted[(count - 1) / 2].key + sorted[count / 2].key) / 2 / median_of_normal;
}

static void close_interval(Tiers *tiers) {
    for (uint32_t i = 0; i < tiers->app_count; i++) {
        App *const app = &tiers->apps[i];
        if (app->interval.latency.count > 0) {
            app->outcome = monitor_outcome(tiers, i);
            keep_in_history(tiers, app);
            check_prediction(&tiers->demands[i], app);
            app->interval.latency = (Tally){0, 0};
        }
        tiers->demands[i].silent = tiers->device.sim->events.now > app->silent_ns;
        if (app->arrivals) {
            update_demand(&tiers->demands[i], app, tiers->setup.options.tier_feedback);
        }
    }
}

/* Ranks the blocks that missed, returns how many they are, and starts the measures afresh. */
static uint32_t rank_app(Tiers *tiers, uint32_t index, Ranked *ranking) {
    App *const app = &tiers->apps[index];
    uint32_t missed = 0;
    for (uint32_t i = 0; i < app->own.blocks.count; i++) {
        const Block *const block = &tiers->blocks[app->own.blocks.items[i]];
        if (block->misses) {
            ranking[missed++] =
                (Ranked){block->misses, block->weight, app->own.blocks.items[i], block->level};
        }
    }
    rank_blocks(ranking, missed);
    if (missed) {
        curve_of_popularity(&tiers->demands[index].popularity, tiers->device.sim->arena,
                            &(Popularity){ranking, missed, app->own.blocks.count,
                                          tiers->setup.slot_blocks,
                                          tiers->setup.options.tier_popularity});
    }
    app->ranked |= missed > 0;
    memset(app->misses, 0, sizeof app->misses);
    memset(app->hits, 0, (tiers->demands[index].hits.last + 1) * sizeof *app->hits);
    app->arrivals = 0;
    return missed;
}

static void close_epoch(Tiers *tiers) {
    Arena *const arena = tiers->device.sim->arena;
    Ranked *const ranking = ARENA_ARRAY(arena, Ranked, tiers->block_count);
    uint32_t *const starts = ARENA_ARRAY(arena, uint32_t, tiers->app_count + 1);
    for (uint32_t i = 0; i < tiers->app_count; i++) {
        starts[i + 1] = starts[i] + rank_app(tiers, i, ranking + starts[i]);
    }
    sizing_run(&tiers->sizing, tiers->setup.policy->epoch);
    mover_forget(tiers);
    if (tiers->pool) {
        starts[1] = starts[tiers->app_count];
        rank_blocks(ranking, starts[1]);
    }
    for (uint32_t i = 0; i < partition_count(tiers); i++) {
        mover_plan(tiers, partition_of(tiers, i), ranking + starts[i], starts[i + 1] - starts[i]);
    }
    for (uint32_t i = 0; i < starts[tiers->app_count]; i++) {
        tiers->blocks[ranking[i].block].misses = 0;
        tiers->blocks[ranking[i].block].weight = 0;
    }
    arena_release(arena, starts);
    arena_release(arena, ranking);
    tiers->counters.epochs++;
    tiers->clock.past_first_epoch = true;
    mover_begin(tiers);
}

/* Closes whatever has ended. A request at the very end may get here before the timer does. */
static void tick(void *context) {
    Tiers *const tiers = context;
    Clock *const clock = &tiers->clock;
    const uint64_t now = tiers->device.sim->events.now;
    if (now < min_u64(clock->interval_end_ns, clock->epoch_end_ns)) {
        return;
    }
    clock->interval_end_ns = TIME_NEVER;
    close_interval(tiers);
    if (now >= clock->epoch_end_ns) {
        clock->epoch_end_ns = TIME_NEVER;
        close_epoch(tiers);
    } else {
        sizing_run(&tiers->sizing, tiers->setup.policy->interval);
    }
    apply_shares(tiers);
}

/* Sets a timer for the end of the current period, and returns that time. */
static uint64_t open_period(Tiers *tiers, uint64_t length) {
    Events *const events = &tiers->device.sim->events;
    const uint64_t end = events->now + length - (events->now - tiers->clock.origin_ns) % length;
    events_timer(events, end, tick, tiers);
    return end;
}

void monitor_catch_up(Tiers *tiers) {
    Clock *const clock = &tiers->clock;
    const uint64_t interval = tiers->setup.options.tier_interval;
    tick(tiers);
    clock->origin_ns = min_u64(clock->origin_ns, tiers->device.sim->events.now);
    clock->interval_end_ns = open_period(tiers, interval);
    if (clock->epoch_end_ns == TIME_NEVER) {
        clock->epoch_end_ns = open_period(tiers, tiers->setup.epoch_ns);
    }
    for (uint32_t i = 0; i < tiers->app_count; i++) {
        tiers->apps[i].interval.start_ns = clock->interval_end_ns - interval - clock->origin_ns;
    }
}
