#include "app/run/replay.h"

#include "app/run/playback.h"
#include "app/run/queues.h"
#include "core/trace/workload/workload.h"

#include <math.h>

static const Option options[] = {
    {OPTION(Replay, replay, OPTION_CHOICE, "timed"), .choices = "timed|closed",
     .help = "timed: requests arrive at the trace's own times. closed: the times are ignored, and "
             "queue_length requests are kept outstanding"},
    {OPTION(Replay, time_scale, OPTION_REAL, "1"), .min = 1e-6, .max = 1e9,
     .help = "Speeds up the trace: 2 makes requests arrive twice as fast, and 0.5 half as fast"},
    {OPTION(Replay, repeat, OPTION_COUNT, "1"), .min = 1, .max = 1e9,
     .help = "How many times the trace is run. Each pass follows the last after the mean gap "
             "between arrivals"},
    {OPTION(Replay, warmup, OPTION_COUNT, "0"),
     .help = "Requests at the start that are run but left out of the results"},
};

static const OptionTable *const parts[] = {&addressing_options, &tenant_options, &stream_options,
                                           NULL};

const OptionTable replay_options = {"Replay", options, COUNT_OF(options), parts};

bool replay_init(Replay *replay, Config *config, Host *host) {
    *replay = (Replay){
        .config = config, .host = host, .alone = NO_INDEX, .demerit.arena = host->sim->arena};
    return config_read(config, &replay_options, replay) &&
           addressing_read(&replay->load.addressing, config);
}

bool replay_target(const Replay *replay, TraceTarget *target) {
    const Device *const device = replay->host->device;
    const uint64_t shift = replay->load.addressing.address_shift / SECTOR_BYTES;
    *target = (TraceTarget){.repeat = replay->repeat, .looks_ahead = device->sim->looks_ahead};
    if (device->sectors < DEVICE_UNBOUNDED) {
        target->sectors = device->sectors - min_u64(shift, device->sectors);
    }
    return replay->replay == REPLAY_TIMED ||
           queue_length_read(replay->config, &target->closed_depth);
}

static bool shares_depth(const Load *load) {
    for (uint32_t i = 0; i < load->count; i++) {
        if (load->tenants[i].workload && load->tenants[i].workload->shares_depth) {
            return true;
        }
    }
    return false;
}

static uint32_t traces_paced(const Load *load, Pacing pacing) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < load->count; i++) {
        count += !load->tenants[i].workload && load->tenants[i].info->pacing == pacing;
    }
    return count;
}

static bool settle_pacing(Replay *replay) {
    static const char own_pace[] = "each job has its own pace and length";
    Config *const config = replay->config;
    const Load *const load = &replay->load;
    const uint32_t timed = traces_paced(load, PACING_TIMED);
    const bool has_own_pace = load->workloads == load->count && !shares_depth(load);
    if (has_own_pace) {
        config_no_effect(config, "replay", own_pace);
        config_no_effect(config, "repeat", own_pace);
        replay->repeat = 1;
    } else if (timed == 0 && replay->replay == REPLAY_TIMED) {
        config_no_effect(config, "replay", "the trace has no arrival times");
    }
    if (timed == 0 && replay->replay == REPLAY_TIMED) {
        config_derived(config, "replay", "closed");
        replay->replay = REPLAY_CLOSED;
    }
    TracePace *const pace = &replay->pace;
    *pace = (TracePace){.is_closed = replay->replay == REPLAY_CLOSED,
                        .time_scale = replay->time_scale,
                        .repeat = replay->repeat};
    if (pace->is_closed && traces_paced(load, PACING_THINK) == 0) {
        config_no_effect(config, "time_scale", has_own_pace ? own_pace : "the replay is closed");
    }
    const bool needs_depth = traces_paced(load, PACING_UNTIMED) || (timed && pace->is_closed);
    return !needs_depth || queue_length_read(config, &pace->closed_depth);
}

static bool check_length(const Replay *replay) {
    const Load *const load = &replay->load;
    const double requests = (double)load->addressing.requests * (double)replay->repeat;
    if (load->workloads == 0 && (double)replay->warmup >= requests) {
        return config_refuse(replay->config, "warmup",
                             "the run has only %.0f requests, so none would be measured; lower it "
                             "or raise repeat",
                             requests);
    }
    const double span =
        (double)(load->info->last_ns - load->info->first_ns) * (double)replay->repeat;
    if (replay->replay == REPLAY_TIMED &&
        2 * span / fmin(replay->time_scale, 1) >= (double)TIME_LIMIT) {
        return diag_bad_input(config_diag(replay->config),
                              "%s: the replay would last over 70 simulated years; check "
                              "time_unit, time_scale and repeat",
                              load->info->name);
    }
    return true;
}

static bool check_streams(Replay *replay) {
    Streams *const streams = &replay->streams;
    const Load *const load = &replay->load;
    const bool has_one_queue =
        load->count == 1 && (shares_depth(load) || load->info->pacing == PACING_THINK);
    if (has_one_queue) {
        config_no_effect(replay->config, "arbitration", "the streams share one depth");
        streams->arbitration = ARBITRATION_FIFO;
    }
    if (streams->slowdown && has_one_queue && load->workloads) {
        return config_refuse(replay->config, "slowdown",
                             "under replay=closed the jobs share one depth, and none can run "
                             "alone; give them iodepth instead");
    }
    return !streams->slowdown || !replay->host->sim->looks_ahead ||
           config_refuse(replay->config, "slowdown",
                         "the policy opt cannot foresee a stream alone; choose another");
}

bool replay_plan(Replay *replay, Progress progress) {
    replay->progress = progress;
    return load_lay_out(&replay->load, replay->config, replay->host->device) &&
           settle_pacing(replay) && check_length(replay) &&
           streams_init(&replay->streams, replay->config, &replay->load) && check_streams(replay);
}

void replay_plan_alone(Replay *replay, const Replay *shared, uint32_t group) {
    replay->repeat = shared->repeat;
    replay->progress = shared->progress;
    replay->load = shared->load;
    replay->streams = shared->streams;
    replay->pace = shared->pace;
    replay->alone = group;
    replay->warmup = shared->warmup ? shared->host->latencies->groups[group].warmed : 0;
}

static bool has_queues(const Replay *replay) {
    return replay->load.count > 1 || replay->load.workloads > 0 || replay->alone != NO_INDEX ||
           replay->streams.arbitration != ARBITRATION_FIFO;
}

static void note_wrapping(Replay *replay) {
    Addressing *const addressing = &replay->load.addressing;
    replay->wrapped = addressing->wrapped;
    addressing_warn(addressing, replay->load.info, replay->host->sim->diag);
}

bool replay_survey(Replay *replay) {
    Host *const host = replay->host;
    host->sim->trace = replay->load.info;
    host->sim->repeats = replay->repeat;
    latencies_divide(host->latencies, replay->streams.group_of, replay->streams.count);
    if (!(has_queues(replay) ? queues_survey(replay) : playback_survey(replay))) {
        return false;
    }
    if (replay->load.workloads == 0) {
        note_wrapping(replay);
    }
    replay->load.addressing.wrapped = replay->load.addressing.straddling = 0;
    return true;
}

static void warn_of_unmeasured(const Replay *replay) {
    for (uint32_t i = 0; i < replay->streams.count; i++) {
        const Latencies *const latencies = replay->host->latencies;
        if (latencies->groups[i].warmed && isnan(latencies_mean_ns(latencies, i))) {
            diag_warn(replay->host->sim->diag,
                      "%s: %s ended within its ramp_time or the warmup, so none of it is "
                      "measured; lengthen it",
                      replay->load.info->name, replay->streams.groups[i].name);
            return;
        }
    }
}

bool replay_run(Replay *replay) {
    replay->host->sim->warming = replay->warmup > 0;
    if (!(has_queues(replay) ? queues_run(replay) : playback_run(replay))) {
        return false;
    }
    if (replay->load.workloads > 0) {
        note_wrapping(replay);
        warn_of_unmeasured(replay);
    }
    return true;
}

void replay_report(const Replay *replay, Results *results) {
    const Load *const load = &replay->load;
    load_report(load, load->workloads ? replay->host->submitted : load->addressing.requests,
                replay->wrapped, results);
    if (load->info->synthetic && load->workloads == 0 && replay->replay == REPLAY_TIMED) {
        results_line(
            results, "",
            "at its own rate; --set iodepth=N or replay=closed finds what the drive can do");
    }
}
