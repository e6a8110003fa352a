/* The state of a replay, and the steps that both ways of playing it share. */
#ifndef APP_RUN_REPLAY_STATE_H
#define APP_RUN_REPLAY_STATE_H

#include "app/run/demerit.h"
#include "app/run/host.h"
#include "app/run/streams.h"
#include "app/run/trace_job.h"

typedef enum { REPLAY_TIMED, REPLAY_CLOSED } ReplayMode;

typedef struct {
    ReplayMode replay;
    double time_scale;
    uint64_t repeat;
    uint64_t warmup;

    Config *config;
    Host *host;
    Progress progress;
    Load load;
    Streams streams;
    TracePace pace;
    uint32_t alone;   /* the only group that runs, or NO_INDEX */
    uint64_t wrapped; /* in one pass */

    /* Of a lone trace. */
    uint32_t depth;
    uint64_t shift_ns;
    uint64_t last_arrival_ns; /* once a timed replay has ended; else 0 */
    uint64_t think_until_ns;
    Demerit demerit;
} Replay;

/* `request` is scratch, zeroed once. */
static inline void replay_survey_record(Replay *replay, const Record *record, Request *request) {
    request->sector = addressing_place(&replay->load.addressing, record);
    if (replay->host->device->skips_survey[record->op]) {
        return;
    }
    request->sectors = record->sectors;
    request->op = record->op;
    request->handle = record->handle;
    request->stream = record->stream;
    device_survey(replay->host->device, request);
}

static INLINE Arrival replay_arrival(Replay *replay, const Record *record, uint64_t arrival_ns) {
    return (Arrival){.arrival_ns = arrival_ns,
                     .device = RARELY(replay->host->is_watched)
                                   ? replay->load.info->streams[record->stream].id
                                   : 0,
                     .sector = record->sector,
                     .device_sector = addressing_place(&replay->load.addressing, record),
                     .sectors = record->sectors,
                     .stream = record->stream,
                     .op = record->op,
                     .fua = record->fua,
                     .handle = record->handle};
}

/* How many requests a workload makes is not known ahead. */
static inline void replay_show_progress(const Replay *replay) {
    const bool is_known = replay->load.workloads == 0 && replay->alone == NO_INDEX;
    if (replay->progress.show) {
        replay->progress.show(replay->progress.context, "simulating", replay->host->submitted,
                              is_known ? replay->load.addressing.requests * replay->repeat : 0);
    }
}

#endif
