/* A timed trace that asks for more than the drive can do builds a queue that only grows. Its
 * latencies then measure the trace's length, not the drive, and a wrong unit of time is the usual
 * cause. */
#ifndef APP_RUN_BACKLOG_H
#define APP_RUN_BACKLOG_H

#include "app/run/replay_state.h"

/* Call once every request has completed. */
void backlog_warn(const Replay *replay);

#endif
