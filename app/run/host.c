#include "app/run/host.h"

#include <inttypes.h>

void host_init(Host *host, Sim *sim, Device *device) {
    *host = (Host){.sim = sim,
                   .device = device,
                   .latencies = latencies_create(sim->arena),
                   .is_watched = sim->verify};
    host->verifier = sim->verify ? verifier_create(sim->arena) : NULL;
    pool_init(&host->requests, sim->arena, sizeof(HostRequest));
}

void host_observe(Host *host, Observer observer) {
    ARENA_GROW(host->sim->arena, host->observers, host->observer_count + 1);
    host->observers[host->observer_count++] = observer;
    host->is_watched = true;
}

bool host_start(Host *host) {
    const bool started = device_start(host->device);
    host->origin_ns = host->sim->events.now;
    if (host->sim->probe && probe_activity(host->sim->probe)) {
        activity_begin(probe_activity(host->sim->probe));
    }
    host->at_origin = sim_sample(host->sim);
    return started && diag_ok(host->sim->diag);
}

static void show_completion(const Host *host, HostRequest *held) {
    Request *const request = &held->request;
    Probe *const probe = host->sim->probe;
    Parts parts;
    Completion completion = {.number = held->number,
                             .arrival_ns = request->arrival_ns - host->origin_ns,
                             .start_ns = request->start_ns - host->origin_ns,
                             .finish_ns = host_now(host),
                             .device = held->trace_device,
                             .sector = held->trace_sector,
                             .sectors = request->sectors,
                             .job = held->job,
                             .op = request->op,
                             .warmup = !held->totals};
    if (probe) {
        parts = probe_parts(probe, request);
        completion.parts = &parts;
        completion.links = probe_links(probe, request);
        probe_forget(probe, request);
    }
    if (host->verifier) {
        verifier_complete(host->verifier, request, held->number);
    }
    for (uint32_t i = 0; i < host->observer_count; i++) {
        host->observers[i].completed(host->observers[i].context, &completion);
    }
}

void host_request_done(Request *request) {
    Host *const host = request->owner;
    OpTotals *const totals = ((HostRequest *)request)->totals;
    host->outstanding--;
    if (totals) {
        latencies_add(totals, request, host->sim->events.now);
    }
    pool_give(&host->requests, request);
}

static void watched_completed(Request *request) {
    show_completion(request->owner, (HostRequest *)request);
    host_request_done(request);
}

void host_watch_request(const Host *host, HostRequest *held, Arrival arrival) {
    held->request.done = watched_completed;
    held->number = host->submitted;
    held->trace_device = arrival.device;
    held->trace_sector = arrival.sector;
    held->job = arrival.job;
    if (host->verifier) {
        verifier_submit(host->verifier, &held->request);
    }
}

bool host_run_until(Host *host, uint64_t time_ns) {
    Events *const events = &host->sim->events;
    const Diag *const diag = host->sim->diag;
    const uint64_t until = host->origin_ns + time_ns;
    while (diag_ok(diag) && events_next_time(events) <= until) {
        events_step(events);
    }
    events->now = max_u64(events->now, until);
    return diag_ok(diag);
}

bool host_run_to_completion(Host *host, uint64_t time_ns) {
    Events *const events = &host->sim->events;
    const uint64_t outstanding = host->outstanding;
    while (diag_ok(host->sim->diag) && events_next_time(events) <= host->origin_ns + time_ns) {
        events_step(events);
        if (host->outstanding < outstanding) {
            return diag_ok(host->sim->diag);
        }
    }
    return host_run_until(host, time_ns);
}

bool host_wait_for_room(Host *host, uint64_t depth) {
    Sim *const sim = host->sim;
    while (host->outstanding >= depth && diag_ok(sim->diag)) {
        if (!events_busy(&sim->events)) {
            return diag_failed(sim->diag,
                               "stalled at %" PRIu64 " ns: %" PRIu64 " of the %" PRIu64
                               " requests submitted never completed; this is a fault in a model",
                               host_now(host), host->outstanding, host->submitted);
        }
        if (sim->events.now > 2 * TIME_LIMIT) {
            return diag_failed(sim->diag, "the simulated clock has passed 290 years; check the "
                                          "units of the times in the parameter file");
        }
        events_step(&sim->events);
    }
    return diag_ok(sim->diag);
}

bool host_finish(Host *host) {
    Sim *const sim = host->sim;
    sim->ending = host_wait_for_room(host, 1);
    host->finished = sim->ending && sim_drain(sim);
    sim->ending = false;
    return host->finished &&
           (!host->verifier || (verifier_verdict(host->verifier, sim->diag) && sim_audit(sim)));
}
