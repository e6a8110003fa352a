/* Watches a trace's times go by, in file order: disorder, jumps, and a unit that seems wrong. */
#ifndef CORE_TRACE_CLOCK_H
#define CORE_TRACE_CLOCK_H

#include "core/trace/format.h"

#define JUMP_FORWARD_NS (3600 * SECOND)
#define JUMP_BACK_NS (60 * SECOND)

extern const OptionTable trace_clock_options;

typedef enum { JUMPS_KEEP, JUMPS_CLOSE, JUMPS_ERROR } JumpTreatment;

/* The largest of some steps of the clock, and where it was. */
typedef struct {
    uint64_t ns;
    uint64_t line;
    bool back;
} ClockStep;

typedef struct {
    TraceSource *source;
    JumpTreatment treatment;
    bool started;
    bool has_ties;
    uint64_t written_ns; /* the last time, as the file has it */
    uint64_t now_ns;     /* the same, less the jumps that were closed */
    uint64_t earliest_ns;
    uint64_t latest_ns;
    ClockStep lag; /* behind the latest time so far */
    ClockStep jump;
} TraceClock;

bool trace_clock_open(TraceClock *clock, TraceSource *source);

/* Takes the next time in the file and sets now_ns. False after an error. */
bool trace_clock_tick(TraceClock *clock, uint64_t time_ns, uint64_t line);

/* While the clock is steady, and each time follows the last, trace_clock_set() does for ticks. */
static inline bool trace_clock_is_steady(const TraceClock *clock) {
    return clock->started && clock->written_ns == clock->now_ns &&
           clock->now_ns == clock->latest_ns;
}

static inline bool trace_clock_follows(uint64_t last_ns, uint64_t time_ns) {
    return time_ns >= last_ns && time_ns - last_ns <= JUMP_FORWARD_NS;
}

static inline void trace_clock_set(TraceClock *clock, uint64_t time_ns) {
    clock->written_ns = clock->now_ns = clock->latest_ns = time_ns;
}

/* For PACING_THINK, in place of a tick: checks that the times do not add up to too much. */
bool trace_clock_pause(TraceClock *clock, const Parsed *request, uint64_t line);

/* Completes the TraceInfo and warns of what was seen. */
void trace_clock_close(const TraceClock *clock);

#endif
