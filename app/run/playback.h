/* A lone trace, in its own order: at its times, scaled, or in a closed loop. */
#ifndef APP_RUN_PLAYBACK_H
#define APP_RUN_PLAYBACK_H

#include "app/run/replay_state.h"

/* Shows the devices every request. False after an error. */
bool playback_survey(Replay *replay);

/* Submits every request. False after an error. */
bool playback_run(Replay *replay);

#endif
