#include "app/run/playback.h"

enum { BATCH = 256 };

static uint32_t read_batch(const Replay *replay, Record *records) {
    return addressing_read_trace(&replay->load.addressing, replay->load.tenants->trace, records,
                                 BATCH);
}

bool playback_survey(Replay *replay) {
    const Progress progress = replay->progress;
    Record records[BATCH];
    uint64_t seen = 0;
    Request request = {0};
    for (uint32_t count; (count = read_batch(replay, records)) > 0;) {
        for (const Record *record = records; record < records + count; record++) {
            replay_survey_record(replay, record, &request);
        }
        seen += count;
        if (progress.show) {
            progress.show(progress.context, "placing data", seen, replay->load.addressing.requests);
        }
    }
    return diag_ok(replay->host->sim->diag);
}

static INLINE void submit(Replay *replay, const Record *record, uint64_t arrival_ns) {
    Host *const host = replay->host;
    if (RARELY(host->sim->warming) && host->submitted == replay->warmup) {
        sim_end_warmup(host->sim);
    }
    const Arrival arrival = replay_arrival(replay, record, arrival_ns);
    host_submit(host, &arrival);
}

static inline bool play_timed(Replay *replay, const Record *record) {
    const uint64_t arrival_ns =
        trace_pace_scaled(&replay->pace, record->time_ns + replay->shift_ns);
    Host *const host = replay->host;
    if (!host_run_until(host, arrival_ns) ||
        (RARELY(host->outstanding >= replay->depth) && !host_wait_for_room(host, replay->depth))) {
        return false;
    }
    submit(replay, record, arrival_ns);
    return true;
}

static bool play_closed(Replay *replay, const Record *record) {
    if (!host_wait_for_room(replay->host, replay->depth)) {
        return false;
    }
    submit(replay, record, host_now(replay->host));
    return true;
}

static bool play_with_think_time(Replay *replay, const Record *record) {
    Host *const host = replay->host;
    if (replay->think_until_ns >= TIME_LIMIT) {
        return diag_bad_input(host->sim->diag,
                              "%s: the think times add up to over 140 years; check their unit",
                              replay->load.info->name);
    }
    if (!host_run_until(host, replay->think_until_ns)) {
        return false;
    }
    const uint64_t arrival_ns = host_now(host);
    submit(replay, record, arrival_ns);
    if (!host_wait_for_room(host, 1)) {
        return false;
    }
    if (!host->sim->warming) {
        demerit_add(&replay->demerit, record->measured_ns, host_now(host) - arrival_ns);
    }
    replay->think_until_ns =
        host_now(host) + min_u64(trace_pace_scaled(&replay->pace, record->time_ns), TIME_LIMIT);
    return true;
}

static bool play_untimed(Replay *replay, const Record *record) {
    return replay->load.info->pacing == PACING_THINK ? play_with_think_time(replay, record)
                                                     : play_closed(replay, record);
}

/* While all of a run's tables are small, fetching ahead costs more than it saves. */
static uint32_t count_to_announce(const Host *host, uint32_t count) {
    const bool pays = host->device->ops->prefetch && host->sim->arena->bytes > 8 * MIB;
    return pays && count > PREFETCH_LEAD ? count - PREFETCH_LEAD : 0;
}

static void announce(const Replay *replay, const Record *record) {
    Device *const device = replay->host->device;
    device->ops->prefetch(device,
                          replay->load.info->streams[record->stream].base_sector + record->sector);
}

typedef bool Player(Replay *replay, const Record *record);

static INLINE bool play_batch(Replay *replay, Player *play, const Record *records, uint32_t count) {
    const Record *const unannounced = records + count_to_announce(replay->host, count);
    for (const Record *record = records; record < records + count; record++) {
        if (record < unannounced) {
            announce(replay, record + PREFETCH_LEAD);
        }
        if (!play(replay, record)) {
            return false;
        }
    }
    return true;
}

OUT_OF_LINE static bool play_timed_batch(Replay *replay, const Record *records, uint32_t count) {
    return play_batch(replay, play_timed, records, count);
}

static bool play_pass(Replay *replay) {
    Record records[BATCH];
    trace_rewind(replay->load.tenants->trace);
    for (uint32_t count; (count = read_batch(replay, records)) > 0;) {
        if (!(replay->replay == REPLAY_TIMED ? play_timed_batch(replay, records, count)
                                             : play_batch(replay, play_untimed, records, count))) {
            return false;
        }
        replay_show_progress(replay);
    }
    return diag_ok(replay->host->sim->diag);
}

bool playback_run(Replay *replay) {
    const bool is_counted = replay->pace.is_closed && replay->load.info->pacing != PACING_THINK;
    replay->depth = is_counted ? replay->pace.closed_depth : replay->host->device->depth;
    for (uint64_t pass = 0; pass < replay->repeat; pass++) {
        replay->shift_ns = trace_pass_shift_ns(replay->load.tenants, pass);
        if (!play_pass(replay)) {
            return false;
        }
    }
    if (replay->replay == REPLAY_TIMED) {
        replay->last_arrival_ns =
            trace_pace_scaled(&replay->pace, replay->load.info->last_ns + replay->shift_ns);
    }
    return true;
}
