/* A load whose jobs or tenants each have a queue: the engine issues their requests, and the host
 * fetches them as the drive has slots. */
#ifndef APP_RUN_QUEUES_H
#define APP_RUN_QUEUES_H

#include "app/run/replay_state.h"

/* Shows the devices the traces' requests and the workloads' ranges. False after an error. */
bool queues_survey(Replay *replay);

/* Submits every request, and waits for all to complete. False after an error. */
bool queues_run(Replay *replay);

#endif
