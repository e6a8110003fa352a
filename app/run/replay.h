/* Feeds a load to the host. A lone trace goes in its own order (playback.c), and anything else
 * through a queue for each job (queues.c). */
#ifndef APP_RUN_REPLAY_H
#define APP_RUN_REPLAY_H

#include "app/run/replay_state.h"

extern const OptionTable replay_options;

bool replay_init(Replay *replay, Config *config, Host *host);

/* The drive and the replay, as a workload needs to know them. False after an error. */
bool replay_target(const Replay *replay, TraceTarget *target);

/* Once the load has its tenants: lays them out, and settles the options that depend on them. */
bool replay_plan(Replay *replay, Progress progress);

/* Makes `replay`, on other devices, a run of one group of the finished run `shared`. */
void replay_plan_alone(Replay *replay, const Replay *shared, uint32_t group);

/* Shows the load to the devices. */
bool replay_survey(Replay *replay);

/* Submits every request. */
bool replay_run(Replay *replay);

void replay_report(const Replay *replay, Results *results);

#endif
