#include "core/trace/clock.h"

#include "core/quantity.h"

#include <inttypes.h>

#define LONGEST_SPAN_NS (UINT64_C(36525) * 86400 * SECOND) /* a century */

/* A mean gap outside these bounds, over this many requests, suggests another unit. */
#define SHORTEST_USUAL_GAP_NS 100
#define LONGEST_USUAL_GAP_NS (60 * SECOND)
enum { REQUESTS_TO_JUDGE_UNIT = 500 };

typedef struct {
    TimeUnit time_unit;
    JumpTreatment clock_jumps;
} ClockOptions;

static const Option options[] = {
    {OPTION(ClockOptions, time_unit, OPTION_CHOICE, "auto"), .choices = "auto|ns|100ns|us|ms|s",
     .help = "Unit of the trace's times; auto is the format's own"},
    {OPTION(ClockOptions, clock_jumps, OPTION_CHOICE, "keep"), .choices = "keep|close|error",
     .help = "A wild jump of the trace's clock is kept, closed up or refused"},
};

const OptionTable trace_clock_options = {"Trace times", options, COUNT_OF(options), NULL};

static const char unit_is_fixed[] = "this trace format has no unit of time to choose";

uint64_t source_time_unit(TraceSource *source, TimeUnit own) {
    static const struct {
        const char *name;
        uint64_t ns;
    } units[] = {{NULL, 0},           {"ns", 1},           {"100ns", 100},
                 {"us", MICROSECOND}, {"ms", MILLISECOND}, {"s", SECOND}};
    ClockOptions chosen = {0};
    config_read(source->config, &trace_clock_options, &chosen);
    config_no_effect(source->config, "time_unit", NULL);
    const TimeUnit unit = chosen.time_unit == TIME_AUTO ? own : chosen.time_unit;
    source->info->time_unit = units[unit].name;
    source->unit_given = chosen.time_unit != TIME_AUTO;
    return units[unit].ns;
}

bool trace_clock_open(TraceClock *clock, TraceSource *source) {
    ClockOptions chosen = {0};
    if (!config_read(source->config, &trace_clock_options, &chosen)) {
        return false;
    }
    config_no_effect(source->config, "time_unit", unit_is_fixed); /* until a reader asks for it */
    *clock = (TraceClock){.source = source, .treatment = chosen.clock_jumps};
    return true;
}

static void keep_largest(ClockStep *largest, ClockStep step) {
    if (step.ns > largest->ns) {
        *largest = step;
    }
}

/* An idle night in a week's trace is no jump, so a step forward must also outlast all before it. */
static bool is_jump(const TraceClock *clock, ClockStep step) {
    if (step.back) {
        return step.ns > JUMP_BACK_NS;
    }
    return step.ns > JUMP_FORWARD_NS && step.ns > clock->latest_ns - clock->earliest_ns &&
           !clock->source->info->synthetic;
}

static const char *jump_text(const TraceClock *clock, ClockStep step) {
    return arena_format(clock->source->diag->arena, "the clock jumps %s by %s",
                        step.back ? "back" : "forward",
                        quantity_text(UNIT_NS, (double)step.ns).text);
}

bool trace_clock_tick(TraceClock *clock, uint64_t time_ns, uint64_t line) {
    clock->has_ties |= clock->started && time_ns == clock->written_ns;
    if (!clock->started) {
        clock->started = true;
        clock->written_ns = clock->now_ns = clock->earliest_ns = clock->latest_ns = time_ns;
    }
    const bool back = time_ns < clock->written_ns;
    ClockStep step = {back ? clock->written_ns - time_ns : time_ns - clock->written_ns, line, back};
    if (is_jump(clock, step)) {
        if (clock->treatment == JUMPS_ERROR) {
            return source_refuse(clock->source, line,
                                 "%s; fix the line, or --set clock_jumps=keep or close",
                                 jump_text(clock, step));
        }
        clock->source->info->clock_jumps++;
        keep_largest(&clock->jump, step);
        step.ns = clock->treatment == JUMPS_CLOSE ? 0 : step.ns;
    }
    clock->written_ns = time_ns;
    clock->now_ns = back ? clock->now_ns - min_u64(step.ns, clock->now_ns)
                         : clock->now_ns + min_u64(step.ns, UINT64_MAX - clock->now_ns);
    if (clock->now_ns < clock->latest_ns) {
        clock->source->info->reordered++;
        keep_largest(&clock->lag, (ClockStep){clock->latest_ns - clock->now_ns, line, true});
    }
    clock->earliest_ns = min_u64(clock->earliest_ns, clock->now_ns);
    clock->latest_ns = max_u64(clock->latest_ns, clock->now_ns);
    return clock->latest_ns - clock->earliest_ns <= LONGEST_SPAN_NS ||
           source_refuse(clock->source, line,
                         "%s, so the trace spans over a century; fix the line, check time_unit, or "
                         "--set clock_jumps=close",
                         jump_text(clock, step));
}

bool trace_clock_pause(TraceClock *clock, const Parsed *request, uint64_t line) {
    clock->now_ns +=
        min_u64(request->time_ns, LONGEST_SPAN_NS) + min_u64(request->measured_ns, LONGEST_SPAN_NS);
    return clock->now_ns < LONGEST_SPAN_NS ||
           source_refuse(clock->source, line,
                         "the service times and pauses add up to a century; fix the line, or check "
                         "time_unit");
}

static void warn_of_jumps(const TraceClock *clock) {
    const TraceInfo *const info = clock->source->info;
    const char *const kept =
        clock->jump.back
            ? "sorted by time, so what follows is replayed earlier; --set clock_jumps=close joins "
              "the parts end to end"
            : "kept as idle time; --set clock_jumps=close removes it";
    diag_warn(clock->source->diag, "%s:%" PRIu64 ": %s (%" PRIu64 " jump%s in all); %s", info->name,
              clock->jump.line, jump_text(clock, clock->jump), info->clock_jumps,
              info->clock_jumps == 1 ? "" : "s",
              clock->treatment == JUMPS_CLOSE ? "closed up" : kept);
}

static void doubt_unit(const TraceSource *source) {
    const TraceInfo *const info = source->info;
    const uint64_t count = trace_request_count(info);
    const uint64_t span = info->last_ns - info->first_ns;
    if (count >= REQUESTS_TO_JUDGE_UNIT && span > 0 &&
        (span / count < SHORTEST_USUAL_GAP_NS || span / count > LONGEST_USUAL_GAP_NS)) {
        diag_warn(source->diag,
                  "%s: with times in %s, %" PRIu64 " requests span %s, which is unlikely; "
                  "--set time_unit=ns, us, ms or s says what the unit is",
                  info->name, info->time_unit, count, quantity_text(UNIT_NS, (double)span).text);
    }
}

/* Rows in a hurry are not ticked, so their ties show only in there being more of them than ticks.
 */
static void warn_of_bunching(const TraceClock *clock) {
    const TraceSource *const source = clock->source;
    const TraceInfo *const info = source->info;
    const uint64_t ticks = (info->last_ns - info->first_ns) / source->tick_ns + 1;
    if (clock->has_ties || trace_request_count(info) > ticks) {
        diag_warn(source->diag,
                  "%s: its times are whole %s, so requests arrive in bunches, and queue as they "
                  "did not when recorded; --set replay=closed ignores the times%s",
                  info->name, source->tick_ns == SECOND ? "seconds" : "milliseconds",
                  info->has_files ? ", and strace -ttt records finer ones" : "");
    }
}

void trace_clock_close(const TraceClock *clock) {
    const TraceSource *const source = clock->source;
    TraceInfo *const info = source->info;
    if (info->pacing != PACING_TIMED) {
        config_no_effect(source->config, "clock_jumps", "the trace has no arrival times");
        return;
    }
    info->first_ns = clock->earliest_ns;
    info->last_ns = clock->latest_ns;
    if (info->reordered > 0) {
        diag_warn(source->diag,
                  "%s:%" PRIu64 ": %" PRIu64 " request%s out of time order, by up to %s on this "
                  "line; sorted",
                  info->name, clock->lag.line, info->reordered,
                  info->reordered == 1 ? " is" : "s are",
                  quantity_text(UNIT_NS, (double)clock->lag.ns).text);
    }
    if (source->tick_ns > 0 && !source->unit_given) {
        warn_of_bunching(clock);
    }
    if (info->clock_jumps > 0) {
        warn_of_jumps(clock);
    } else if (info->time_unit && !info->synthetic && !info->has_files && !source->unit_given) {
        doubt_unit(source);
    }
}
