#include "hybrid/flat.h"

#include "core/probe.h"

typedef struct {
    Device device;
    const char *name;
    uint64_t cost_ns[OP_KINDS];
    uint64_t requests[OP_KINDS];
    StampStore contents;
    uint32_t part; /* the probe's */
} Flat;

static void submit(Device *device, Request *request) {
    Flat *const flat = (Flat *)device;
    flat->requests[request->op]++;
    if (device->sim->verify) {
        stamp_store_apply(&flat->contents, request->op, request->sector, request->sectors,
                          request->stamps);
    }
    if (device->sim->probe) {
        probe_spend(device->sim->probe, request, flat->part, flat->cost_ns[request->op]);
    }
    request_finish_after(device->sim, request, flat->cost_ns[request->op]);
}

static void report(const Device *device, Results *results) {
    const Flat *const flat = (const Flat *)device;
    const char *const outer = results_enter(results, "%s.flat", flat->name);
    results_count(results, "reads", UNIT_NONE, flat->requests[OP_READ]);
    results_count(results, "writes", UNIT_NONE, flat->requests[OP_WRITE]);
    results_count(results, "trims", UNIT_NONE, flat->requests[OP_TRIM]);
    results_count(results, "read_ns", UNIT_NS, flat->cost_ns[OP_READ]);
    results_count(results, "write_ns", UNIT_NS, flat->cost_ns[OP_WRITE]);
    results_line(results, arena_format(results->arena, "Flat %s", flat->name),
                 "{reads} reads at {read_ns}, {writes} writes at {write_ns}");
    results_leave(results, outer);
}

static void watch(Device *device, Probe *probe) {
    Flat *const flat = (Flat *)device;
    Arena *const arena = device->sim->arena;
    flat->part = probe_add_part(probe, (PartName){arena_format(arena, "flat_%s", flat->name),
                                                  arena_format(arena, "flat %s", flat->name)});
}

Device *flat_create(Sim *sim, const char *name, uint64_t read_ns, uint64_t write_ns) {
    static const DeviceOps ops = {.submit = submit, .report = report, .watch = watch};
    Flat *const flat = ARENA_NEW(sim->arena, Flat);
    *flat = (Flat){.name = name, .cost_ns = {[OP_READ] = read_ns, [OP_WRITE] = write_ns}};
    device_init(&flat->device, sim, &ops, DEVICE_UNBOUNDED);
    stamp_store_init(&flat->contents, sim->arena);
    sim_add_counters(sim, flat->requests, sizeof flat->requests);
    return &flat->device;
}
