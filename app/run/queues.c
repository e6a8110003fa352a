#include "app/run/queues.h"

#include "core/trace/workload/rehearsal.h"
#include "core/trace/workload/workload.h"

enum { REQUESTS_PER_PROGRESS = 1 << 12 };

/* One job for the tenant, or one for each of its groups; none for those that are left out. */
static void add_trace(const Replay *replay, Engine *engine, const Tenant *tenant, TracePace pace,
                      const bool *left_out, bool by_group) {
    const Streams *const streams = &replay->streams;
    const uint32_t end = tenant->first_stream + tenant->info->stream_count;
    for (uint32_t group = 0; group < (by_group ? streams->count : 1); group++) {
        for (uint32_t i = tenant->first_stream; i < end; i++) {
            if ((!left_out || !left_out[i]) && (!by_group || streams->group_of[i] == group)) {
                trace_job_add(engine, tenant, pace, by_group ? streams->group_of : NULL, i);
                break;
            }
        }
    }
}

static bool order_is_known(const Replay *replay) {
    const Load *const load = &replay->load;
    if (load->count == 1 && load->workloads == 1) {
        return load->tenants->workload->has_fixed_order;
    }
    bool is_open = !replay->pace.is_closed && load->workloads == 0;
    for (uint32_t i = 0; i < load->count; i++) {
        is_open &= load->tenants[i].info->pacing == PACING_TIMED;
    }
    return is_open && replay->streams.arbitration == ARBITRATION_FIFO && replay->repeat == 1;
}

bool queues_survey(Replay *replay) {
    Load *const load = &replay->load;
    Device *const device = replay->host->device;
    Diag *const diag = device->sim->diag;
    const bool looks_ahead = device->sim->looks_ahead;
    if (looks_ahead && !order_is_known(replay)) {
        return diag_bad_input(diag,
                              "%s: the policy opt must know the order of the requests ahead, but "
                              "here that depends on the drive; choose another, or replay what "
                              "`ssdsim convert` prints",
                              load->info->name);
    }
    const EngineSetup setup = {.left_out = load->addressing.left_out};
    Rehearsal rehearsal = {.engine = engine_create(diag, &setup)};
    TracePace once = replay->pace;
    once.repeat = 1;
    for (const Tenant *tenant = load->tenants; tenant < load->tenants + load->count; tenant++) {
        if (!tenant->workload) {
            add_trace(replay, rehearsal.engine, tenant, once, setup.left_out, false);
        } else if (looks_ahead) {
            tenant->workload->start(tenant->workload, rehearsal.engine, tenant->first_stream);
        }
    }
    if (!looks_ahead || device->ops->fill) {
        load_fill(load, device); /* as a survey, it would be taken for requests to come */
    }
    for (Issued issued; rehearsal_next(&rehearsal, &issued);) {
        replay_survey_record(replay, &issued.record, &(Request){0});
    }
    return diag_ok(diag);
}

static const bool *left_out_of_run(const Replay *replay, Arena *arena) {
    const Load *const load = &replay->load;
    if (replay->alone == NO_INDEX) {
        return load->addressing.left_out;
    }
    bool *const left_out = ARENA_ARRAY(arena, bool, load->info->stream_count);
    for (uint32_t i = 0; i < load->info->stream_count; i++) {
        left_out[i] =
            !addressing_keeps(&load->addressing, i) || replay->streams.group_of[i] != replay->alone;
    }
    return left_out;
}

static Engine *start_jobs(const Replay *replay, Diag *diag) {
    const Load *const load = &replay->load;
    const EngineSetup setup = {.arbitration = replay->streams.arbitration,
                               .burst = (uint32_t)replay->streams.arbitration_burst,
                               .weights = replay->streams.weights,
                               .left_out = left_out_of_run(replay, diag->arena)};
    Engine *const engine = engine_create(diag, &setup);
    for (const Tenant *tenant = load->tenants; tenant < load->tenants + load->count; tenant++) {
        if (tenant->workload) {
            tenant->workload->start(tenant->workload, engine, tenant->first_stream);
        } else {
            add_trace(replay, engine, tenant, replay->pace, setup.left_out, load->count == 1);
        }
    }
    return engine;
}

static void completed(void *context, const Completion *completion) {
    engine_complete(context, completion->job, completion->finish_ns);
}

/* The devices' own figures start with the first request that is measured. */
static void submit(Replay *replay, const Issued *issued) {
    Host *const host = replay->host;
    if (host->sim->warming && host->submitted >= replay->warmup && !issued->warmup) {
        sim_end_warmup(host->sim);
    }
    Arrival arrival = replay_arrival(replay, &issued->record, issued->record.time_ns);
    arrival.job = issued->job;
    arrival.warmup = issued->warmup;
    host->sim->warming |= host->submitted == 0 && issued->warmup;
    host_submit(host, &arrival);
    if (host->submitted % REQUESTS_PER_PROGRESS == 0) {
        replay_show_progress(replay);
    }
}

bool queues_run(Replay *replay) {
    Host *const host = replay->host;
    Engine *const engine = start_jobs(replay, host->sim->diag);
    host_observe(host, (Observer){completed, engine});
    for (bool good = true; good;) {
        const uint64_t now_ns = host_now(host);
        Issued issued;
        while (host->outstanding < host->device->depth && engine_fetch(engine, now_ns, &issued)) {
            submit(replay, &issued);
        }
        engine_advance(engine, now_ns);
        const uint64_t due_ns = engine_due_ns(engine);
        if (due_ns != JOB_OVER) {
            good = host_run_to_completion(host, due_ns);
        } else {
            good = host->outstanding > 0 && host_wait_for_room(host, host->outstanding);
        }
    }
    return diag_ok(host->sim->diag);
}
