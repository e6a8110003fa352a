/* Feeds a trace to the host: at its own times, scaled, or in a closed loop. */
#ifndef APP_RUN_REPLAY_H
#define APP_RUN_REPLAY_H

#include "app/run/addressing.h"
#include "app/run/demerit.h"
#include "app/run/host.h"
#include "core/trace/trace.h"

typedef enum { REPLAY_TIMED, REPLAY_CLOSED } ReplayMode;

typedef struct {
    ReplayMode replay;
    double time_scale;
    uint64_t repeat;
    uint64_t warmup;

    Config *config;
    Addressing addressing;
    Host *host;
    Trace *trace;
    const TraceInfo *info;
    Progress progress;
    uint32_t depth;
    uint64_t shift_ns; /* from the trace's clock to the replay's, in this pass; it may wrap */
    uint64_t think_until_ns;
    uint64_t wrapped; /* in one pass */
    Demerit demerit;
} Replay;

extern const OptionTable replay_options;

bool replay_init(Replay *replay, Config *config, Host *host);

/* Settles the options that depend on the trace, and shows it to the devices. */
bool replay_survey(Replay *replay, Trace *trace, Progress progress);

/* Submits every request. */
bool replay_run(Replay *replay);

void replay_report(const Replay *replay, Results *results);

#endif
