/* The top of the stack: submits requests, and accounts for each until it completes. */
#ifndef APP_RUN_HOST_H
#define APP_RUN_HOST_H

#include "app/run/completion.h"
#include "app/run/latency.h"
#include "app/run/verifier.h"
#include "core/pool.h"

typedef struct {
    Sim *sim;
    Device *device;
    Pool requests;
    uint64_t origin_ns; /* the clock at the first arrival */
    Gauges at_origin;   /* what the devices did to set themselves up */
    uint64_t submitted;
    uint64_t outstanding;
    bool finished; /* every request has completed */
    Latencies *latencies;
    Verifier *verifier; /* NULL unless verifying */
    Observer *observers;
    uint32_t observer_count;
    bool is_watched; /* by the verifier or an observer */
} Host;

void host_init(Host *host, Sim *sim, Device *device);
void host_observe(Host *host, Observer observer);

/* Starts the devices, and the host's clock after them. */
bool host_start(Host *host);

static inline uint64_t host_now(const Host *host) {
    return host->sim->events.now - host->origin_ns;
}

/* A request as its trace has it, and where that is on the device. */
typedef struct {
    uint64_t arrival_ns; /* not after host_now() */
    uint64_t device;     /* needed only if the host is watched */
    uint64_t sector;
    uint64_t device_sector;
    uint32_t sectors;
    uint32_t stream;
    uint32_t job; /* handed back with the completion */
    Op op;
    bool fua;
    uint8_t handle;
    bool warmup; /* left out of the results, even after the run's own warm-up */
} Arrival;

/* These three are for host_submit(). */
typedef struct {
    Request request;
    OpTotals *totals; /* NULL in the warm-up */
    uint64_t number;  /* the rest is set only when watched */
    uint64_t trace_device;
    uint64_t trace_sector;
    uint32_t job;
} HostRequest;

void host_request_done(Request *request);
void host_watch_request(const Host *host, HostRequest *held, Arrival arrival);

static INLINE void host_submit(Host *host, const Arrival *arrival) {
    HostRequest *const held = pool_take(&host->requests);
    Request *const request = &held->request;
    request->sector = arrival->device_sector;
    request->sectors = arrival->sectors;
    request->op = arrival->op;
    request->fua = arrival->fua;
    request->handle = arrival->handle;
    request->stream = arrival->stream;
    request->arrival_ns = host->origin_ns + arrival->arrival_ns;
    request->stamps = NULL;
    request->done = host_request_done;
    request->owner = host;
    held->totals =
        latencies_submit(host->latencies, request, host->sim->warming || arrival->warmup);
    if (RARELY(host->is_watched)) {
        host_watch_request(host, held, *arrival);
    }
    host->submitted++;
    host->outstanding++;
    device_submit(host->device, request);
}

/* Each of these runs events, and is false after an error. A request that cannot complete, because
 * nothing more is due, is such an error. */
bool host_run_until(Host *host, uint64_t time_ns);
bool host_run_to_completion(Host *host, uint64_t time_ns); /* or to that time, if it is sooner */
bool host_wait_for_room(Host *host, uint64_t depth);

/* Completes every request, lets the devices go quiet, and gives the verdict of --verify. */
bool host_finish(Host *host);

#endif
