#include "app/run/replay.h"

#include "core/quantity.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { BATCH = 512 };

static const Option options[] = {
    {OPTION(Replay, replay, OPTION_CHOICE, "timed"), .choices = "timed|closed",
     .help = "Requests arrive at the trace's times, or queue_length of them are kept outstanding"},
    {OPTION(Replay, time_scale, OPTION_REAL, "1"), .min = 1e-6, .max = 1e9,
     .help = "2 makes arrivals twice as dense, 0.5 half"},
    {OPTION(Replay, repeat, OPTION_COUNT, "1"), .min = 1, .max = 1e9,
     .help = "Times through the trace, each following the last by the mean gap between arrivals"},
    {OPTION(Replay, warmup, OPTION_COUNT, "0"),
     .help = "Requests at the start that are run but left out of the results"},
};

static const OptionTable *const parts[] = {&addressing_options, NULL};

const OptionTable replay_options = {"Replay", options, COUNT_OF(options), parts};

bool replay_init(Replay *replay, Config *config, Host *host) {
    *replay = (Replay){.config = config, .host = host, .demerit.arena = host->sim->arena};
    return config_read(config, &replay_options, replay) &&
           addressing_read(&replay->addressing, config);
}

static bool settle_pacing(Replay *replay) {
    Config *const config = replay->config;
    const Pacing pacing = replay->info->pacing;
    if (pacing != PACING_TIMED && replay->replay == REPLAY_TIMED) {
        config_no_effect(config, "replay", "the trace has no arrival times");
        config_derived(config, "replay", "closed");
        replay->replay = REPLAY_CLOSED;
    }
    replay->depth = replay->host->device->depth;
    if (replay->replay == REPLAY_TIMED || pacing == PACING_THINK) {
        return true;
    }
    config_no_effect(config, "time_scale", "the replay is closed");
    return queue_length_read(config, &replay->depth);
}

static uint64_t period_of(const Replay *replay) {
    const uint64_t span = replay->info->last_ns - replay->info->first_ns;
    return span + span / max_u64(replay->addressing.requests - 1, 1);
}

static bool check_length(const Replay *replay) {
    const TraceInfo *const info = replay->info;
    const double requests = (double)replay->addressing.requests * (double)replay->repeat;
    if ((double)replay->warmup >= requests) {
        return config_refuse(replay->config, "warmup",
                             "the run has only %.0f requests, so none would be measured; lower it "
                             "or raise repeat",
                             requests);
    }
    const double span = (double)(info->last_ns - info->first_ns) * (double)replay->repeat;
    if (replay->replay == REPLAY_TIMED &&
        2 * span / fmin(replay->time_scale, 1) >= (double)TIME_LIMIT) {
        return diag_bad_input(config_diag(replay->config),
                              "%s: the replay would last over 70 simulated years; check "
                              "time_unit, time_scale and repeat",
                              info->name);
    }
    return true;
}

static void show_progress(const Replay *replay, const char *phase, uint64_t done, uint64_t total) {
    if (replay->progress.show) {
        replay->progress.show(replay->progress.context, phase, done, total);
    }
}

static uint32_t read_batch(const Replay *replay, Record *records) {
    return addressing_read_trace(&replay->addressing, replay->trace, records, BATCH);
}

static void survey_records(Replay *replay) {
    Device *const device = replay->host->device;
    Record records[BATCH];
    Request request = {0};
    uint64_t seen = 0;
    for (uint32_t count; (count = read_batch(replay, records)) > 0;) {
        for (const Record *record = records; record < records + count; record++) {
            request.sector = addressing_place(&replay->addressing, record);
            request.sectors = record->sectors;
            request.op = record->op;
            request.stream = record->stream;
            device_survey(device, &request);
        }
        show_progress(replay, "placing data", seen += count, replay->addressing.requests);
    }
}

bool replay_survey(Replay *replay, Trace *trace, Progress progress) {
    Sim *const sim = replay->host->sim;
    replay->trace = trace;
    replay->progress = progress;
    sim->trace = replay->info = trace_info(trace);
    sim->repeats = replay->repeat;
    if (!addressing_plan(&replay->addressing, replay->config, trace_info(trace),
                         replay->host->device) ||
        !settle_pacing(replay) || !check_length(replay)) {
        return false;
    }
    survey_records(replay);
    replay->wrapped = replay->addressing.wrapped;
    addressing_warn(&replay->addressing, replay->info, sim->diag);
    return diag_ok(sim->diag);
}

static uint64_t scaled(const Replay *replay, uint64_t time_ns) {
    if (replay->time_scale == 1) {
        return time_ns;
    }
    const double exact = (double)time_ns / replay->time_scale + 0.5;
    return exact < (double)TIME_LIMIT ? (uint64_t)exact : TIME_LIMIT;
}

static INLINE void submit(Replay *replay, const Record *record, uint64_t arrival_ns) {
    Host *const host = replay->host;
    if (RARELY(host->sim->warming) && host->submitted == replay->warmup) {
        sim_end_warmup(host->sim);
    }
    host_submit(host, &(Arrival){.arrival_ns = arrival_ns,
                                 .device = replay->info->streams[record->stream].id,
                                 .sector = record->sector,
                                 .device_sector = addressing_place(&replay->addressing, record),
                                 .sectors = record->sectors,
                                 .stream = record->stream,
                                 .op = record->op,
                                 .fua = record->fua});
}

static INLINE bool play_timed(Replay *replay, const Record *record) {
    const uint64_t arrival_ns = scaled(replay, record->time_ns + replay->shift_ns);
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
                              replay->info->name);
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
    replay->think_until_ns = host_now(host) + min_u64(scaled(replay, record->time_ns), TIME_LIMIT);
    return true;
}

static bool play(Replay *replay, const Record *record) {
    if (replay->replay == REPLAY_TIMED) {
        return play_timed(replay, record);
    }
    return replay->info->pacing == PACING_THINK ? play_with_think_time(replay, record)
                                                : play_closed(replay, record);
}

static void announce(const Replay *replay, const Record *record) {
    Device *const device = replay->host->device;
    if (device->ops->prefetch) {
        device->ops->prefetch(device,
                              replay->info->streams[record->stream].base_sector + record->sector);
    }
}

static bool play_pass(Replay *replay) {
    Record records[BATCH];
    trace_rewind(replay->trace);
    for (uint32_t count; (count = read_batch(replay, records)) > 0;) {
        for (const Record *record = records; record < records + count; record++) {
            if (records + count - record > PREFETCH_LEAD) {
                announce(replay, record + PREFETCH_LEAD);
            }
            if (!play(replay, record)) {
                return false;
            }
        }
        show_progress(replay, "simulating", replay->host->submitted,
                      replay->addressing.requests * replay->repeat);
    }
    return diag_ok(replay->host->sim->diag);
}

bool replay_run(Replay *replay) {
    replay->host->sim->warming = replay->warmup > 0;
    for (uint64_t pass = 0; pass < replay->repeat; pass++) {
        replay->shift_ns = pass * period_of(replay) - replay->info->first_ns;
        if (!play_pass(replay)) {
            return false;
        }
    }
    return true;
}

/* What was assumed in reading the trace, for the summary. */
static const char *unit_remark(const TraceInfo *info, Arena *arena) {
    if (strcmp(info->format, "pages") == 0) {
        const double page_bytes = (double)info->largest_sectors * SECTOR_BYTES;
        return arena_format(arena, ", taken as %s each (host_page)",
                            quantity_text(UNIT_BYTES, page_bytes).text);
    }
    return info->time_unit && !info->synthetic ? ", times in {time_unit}" : "";
}

void replay_report(const Replay *replay, Results *results) {
    const TraceInfo *const info = replay->info;
    const char *const outer = results_enter(results, "trace");
    results_text(results, "file", info->name);
    results_text(results, "format", info->format);
    results_text(results, "time_unit", info->time_unit);
    results_count(results, "requests", UNIT_NONE, replay->addressing.requests);
    results_count(results, "devices", UNIT_NONE, info->stream_count);
    results_count(results, "wrapped", UNIT_NONE, replay->wrapped);
    results_line(results, "Trace",
                 arena_format(results->arena, "{file}: {requests} requests, %s%s",
                              info->synthetic ? "synthetic" : "{format} format",
                              unit_remark(info, results->arena)));
    results_leave(results, outer);
}
