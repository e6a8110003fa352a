/* Everything that stores is a device: submit a request, get a completion. Devices stack.
 *
 * Life of a device: create (reads options; cheap, and knows no trace), survey, start, submit...,
 * audit, report. A layer passes survey, start and report on to the devices under it. */
#ifndef CORE_DEVICE_H
#define CORE_DEVICE_H

#include "core/config.h"
#include "core/events.h"
#include "core/fifo.h"
#include "core/stamps.h"
#include "core/trace/record.h"

typedef struct Device Device;
typedef struct Probe Probe; /* core/probe.h */
typedef struct Request Request;

/* The submitter owns a request and its stamps, and leaves them alone until `done` is called. */
struct Request {
    uint64_t sector;
    uint32_t sectors; /* at least 1, and within the device; 0 for a flush */
    Op op;
    bool fua;            /* force unit access: a write is done once it would survive a power cut */
    uint8_t handle;      /* placement handle, below MAX_HANDLES */
    uint32_t stream;     /* index into the trace's streams: its device, application or file */
    uint64_t arrival_ns; /* now, or earlier if the submitter held it back */
    uint64_t start_ns;   /* when service began: device_submit() sets now, a queue may set later */
    Stamp *stamps;       /* one per sector under --verify, else NULL; NULL for a trim or flush */
    void (*done)(Request *request);
    void *owner;   /* the submitter's */
    Request *next; /* the device's, while it holds the request */
};

/* Totals since the start, summed over all flash devices, for --timeline. */
typedef struct {
    uint64_t host_programs;
    uint64_t gc_programs;
    uint64_t erases;
    uint64_t free_pages;
    uint64_t pages;
} Gauges;

enum { PREFETCH_LEAD = 12 };

typedef struct {
    /* Optional. The first pass: each request that is expected, in order, before time starts.
     * Only sector, sectors, op, handle and stream are set, and flushes are left out. Without a
     * trace there is no such pass. */
    void (*survey)(Device *device, const Request *request);

    /* Optional. Part of that pass: the range holds data from the start. Ranges may overlap. */
    void (*fill)(Device *device, uint64_t sector, uint64_t sectors);

    /* Optional. Time is about to start. It may do I/O and run the clock, to set itself up; the
     * trace then starts at whatever the time is. False after an error. */
    bool (*start)(Device *device);

    /* Takes any number of requests. Whatever order they finish in, they take effect in the order
     * submitted: a read brings back the writes and trims submitted before it, and none after.
     * `done` is called once, from a later event, never from inside submit. It may submit again. */
    void (*submit)(Device *device, Request *request);

    /* Optional. Takes each flush in place of `submit`, and finishes it once the writes that were
     * done before it would survive a power cut. Without it, a flush takes no time. */
    void (*flush)(Device *device, Request *request);

    /* Optional, for speed alone. A request at `sector` will come about PREFETCH_LEAD from now. */
    void (*prefetch)(Device *device, uint64_t sector);

    void (*report)(const Device *device, Results *results);

    /* Optional. Under --verify, once all is quiet: checks this device's own invariants, and says
     * what broke through diag_failed(). */
    bool (*audit)(const Device *device);

    /* Optional. Adds this device's own totals. */
    void (*sample)(const Device *device, Gauges *gauges);

    /* Optional. Before the start, if the run has a probe: names this device's own parts of latency
     * and its tracks. Without it, its time is the part "other". */
    void (*watch)(Device *device, Probe *probe);
} DeviceOps;

typedef struct Counters Counters;

/* What the devices of one run share. Set it up with sim_init(). */
typedef struct {
    Events events;
    Arena *arena;
    Diag *diag; /* recording an error here stops the run */
    uint64_t seed;
    bool verify;
    bool warming;           /* requests submitted now are left out of the results */
    bool ending;            /* the last request has completed, so no idle work should start */
    bool looks_ahead;       /* a device needs the survey to be exactly the requests to come */
    const TraceInfo *trace; /* from the survey on; NULL when a program submits its own requests */
    uint64_t repeats;       /* the surveyed requests will be submitted this many times over */
    Device *devices;
    Counters *counters;
    uint64_t counted_since_ns; /* when they were last zeroed */
    Probe *probe;              /* NULL unless the run is to be explained */
} Sim;

#define DEVICE_UNBOUNDED (UINT64_C(1) << 62)

/* A model's struct starts with a Device. */
struct Device {
    const DeviceOps *ops;
    Sim *sim;
    uint64_t sectors; /* capacity, or DEVICE_UNBOUNDED */
    /* On top of the stack: the replay keeps at most this many requests inside the device, and
     * the rest wait in the trace, which bounds memory when arrivals outrun it. */
    uint32_t depth;
    /* On top of the stack: unless `devices` says otherwise, each stream gets its own addresses. */
    bool separates_streams;
    uint32_t handles; /* the placement handles that it tells apart, once started; 0 ignores them */
    bool skips_survey[OP_KINDS]; /* on top of the stack: such requests tell it nothing */
    Device *next;
};

void sim_init(Sim *sim, Diag *diag, uint64_t seed);

/* Has the `size` bytes at `counters` zeroed when the warm-up ends. */
void sim_add_counters(Sim *sim, void *counters, size_t size);
void sim_end_warmup(Sim *sim);

/* Reports "utilisation.KEY": the share of the measured time, which runs from the end of the warm-up
 * to now, for which `count` things with this much work between them were busy. */
void sim_report_utilisation(const Sim *sim, Results *results, const char *key, double busy_ns,
                            uint32_t count);

/* Runs events until only timers are left. False after an error. */
bool sim_drain(Sim *sim);

bool sim_audit(const Sim *sim);
Gauges sim_sample(const Sim *sim);

/* Sets the depth to a default that suits a layer. */
void device_init(Device *device, Sim *sim, const DeviceOps *ops, uint64_t sectors);

static inline void device_survey(Device *device, const Request *request) {
    if (device->ops->survey && request->op != OP_FLUSH) {
        device->ops->survey(device, request);
    }
}

static inline bool device_start(Device *device) {
    return !device->ops->start || device->ops->start(device);
}

/* Calls the request's `done` after `delay`, which may be 0. */
void request_finish_after(Sim *sim, Request *request, uint64_t delay);

static inline void device_submit(Device *device, Request *request) {
    request->start_ns = device->sim->events.now;
    if (request->op != OP_FLUSH) {
        device->ops->submit(device, request);
    } else if (device->ops->flush) {
        device->ops->flush(device, request);
    } else {
        request_finish_after(device->sim, request, 0);
    }
}

static inline void device_report(const Device *device, Results *results) {
    device->ops->report(device, results);
}

/* First in, first out, linked through Request.next. Zeroed is empty. */
typedef struct {
    Request *head;
    Request *tail;
} RequestQueue;

static inline void request_queue_push(RequestQueue *queue, Request *request) {
    FIFO_PUSH(queue, request, next);
}

/* NULL when empty. */
static inline Request *request_queue_pop(RequestQueue *queue) {
    Request *const request = queue->head;
    if (request) {
        queue->head = request->next;
    }
    return request;
}

/* `queue_length`: a drive's slots for host requests, and the depth of a closed replay. */
extern const OptionTable queue_options;
bool queue_length_read(Config *config, uint32_t *queue_length);

#endif
