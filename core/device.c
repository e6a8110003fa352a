#include "core/device.h"

#include <string.h>

enum { LAYER_DEPTH = 1024 };

struct Counters {
    Counters *next;
    void *start;
    size_t size;
};

typedef struct {
    uint64_t queue_length;
} QueueOptions;

static const Option options[] = {
    {OPTION(QueueOptions, queue_length, OPTION_COUNT, "5"), .min = 1, .max = 1 << 20,
     .help = "Requests that an SSD works on at once, and that a closed replay keeps outstanding"},
};

const OptionTable queue_options = {"Host queue", options, COUNT_OF(options), NULL};

bool queue_length_read(Config *config, uint32_t *queue_length) {
    QueueOptions values = {0};
    const bool read = config_read(config, &queue_options, &values);
    *queue_length = (uint32_t)values.queue_length;
    return read;
}

void sim_init(Sim *sim, Diag *diag, uint64_t seed) {
    *sim = (Sim){.arena = diag->arena, .diag = diag, .seed = seed, .repeats = 1};
    events_init(&sim->events, diag->arena);
}

void sim_add_counters(Sim *sim, void *counters, size_t size) {
    Counters *const entry = ARENA_NEW(sim->arena, Counters);
    *entry = (Counters){sim->counters, counters, size};
    sim->counters = entry;
}

void sim_end_warmup(Sim *sim) {
    sim->warming = false;
    sim->counted_since_ns = sim->events.now;
    for (const Counters *entry = sim->counters; entry; entry = entry->next) {
        memset(entry->start, 0, entry->size);
    }
}

void sim_report_utilisation(const Sim *sim, Results *results, const char *key, double busy_ns,
                            uint32_t count) {
    results_ratio(results, arena_format(results->arena, "utilisation.%s", key), UNIT_SHARE, busy_ns,
                  (double)(sim->events.now - sim->counted_since_ns) * count);
}

bool sim_drain(Sim *sim) {
    while (events_busy(&sim->events) && diag_ok(sim->diag)) {
        events_step(&sim->events);
    }
    return diag_ok(sim->diag);
}

bool sim_audit(const Sim *sim) {
    for (const Device *device = sim->devices; device; device = device->next) {
        if (device->ops->audit && !device->ops->audit(device)) {
            return false;
        }
    }
    return true;
}

Gauges sim_sample(const Sim *sim) {
    Gauges gauges = {0};
    for (const Device *device = sim->devices; device; device = device->next) {
        if (device->ops->sample) {
            device->ops->sample(device, &gauges);
        }
    }
    return gauges;
}

void device_init(Device *device, Sim *sim, const DeviceOps *ops, uint64_t sectors) {
    *device = (Device){
        .ops = ops, .sim = sim, .sectors = sectors, .depth = LAYER_DEPTH, .next = sim->devices};
    sim->devices = device;
}

static void finish(void *context) {
    Request *const request = context;
    request->done(request);
}

void request_finish_after(Sim *sim, Request *request, uint64_t delay) {
    events_after(&sim->events, delay, finish, request);
}
