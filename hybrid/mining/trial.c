#include "hybrid/mining/trial.h"

#include <math.h>

enum { SMALL_SECTORS = 8, LARGE_SECTORS = 512 };

bool trial_init(Trial *trial, const Choice *choice) {
    DriveCosts small;
    DriveCosts large;
    if (!drive_costs(choice->config, DRIVE_SSD, SMALL_SECTORS, &small) ||
        !drive_costs(choice->config, DRIVE_SSD, LARGE_SECTORS, &large)) {
        return false;
    }
    const DriveCosts slope = {(large.read - small.read) / (LARGE_SECTORS - SMALL_SECTORS),
                              (large.write - small.write) / (LARGE_SECTORS - SMALL_SECTORS)};
    *trial = (Trial){.choice = choice,
                     .ssd_fixed = {small.read - slope.read * SMALL_SECTORS,
                                   small.write - slope.write * SMALL_SECTORS},
                     .ssd_per_sector = slope,
                     .arena = arena_child(choice->arena),
                     .times = ARENA_ARRAY(choice->arena, double, choice->accesses.count)};
    return true;
}

double trial_ssd_ns(const Trial *trial, const Access *access) {
    const double ns = access->op == OP_READ
                          ? trial->ssd_fixed.read + trial->ssd_per_sector.read * access->sectors
                          : trial->ssd_fixed.write + trial->ssd_per_sector.write * access->sectors;
    return fmax(ns, 0);
}

static void note_done(Request *request) {
    *(bool *)request->owner = true;
}

/* Returns how long the request took. */
static double await(Sim *sim, Request *request, Device *disk, double delay) {
    const uint64_t began = sim->events.now;
    bool done = false;
    request->arrival_ns = began;
    request->done = note_done;
    request->owner = &done;
    if (disk) {
        device_submit(disk, request);
    } else {
        request_finish_after(sim, request, (uint64_t)delay);
    }
    while (!done && diag_ok(sim->diag)) {
        events_step(&sim->events);
    }
    request->owner = NULL;
    return (double)(sim->events.now - began);
}

/* The extents of a request go to the disk together and share its time. Returns the next access. */
static uint32_t run_on_disk(Trial *trial, const bool *on_ssd, uint32_t first) {
    const Accesses *const accesses = &trial->choice->accesses;
    const Access *const access = &accesses->items[first];
    Request request = {.sector =
                           file_disk_sector(&trial->choice->files[access->file], access->offset),
                       .sectors = access->sectors,
                       .op = access->op};
    uint32_t end = first + 1;
    while (end < accesses->count && accesses->items[end].continues &&
           !on_ssd[accesses->items[end].file]) {
        request.sectors += accesses->items[end++].sectors;
    }
    const double time = await(&trial->sim, &request, trial->disk, 0);
    for (uint32_t i = first; i < end; i++) {
        trial->times[i] = time * accesses->items[i].sectors / request.sectors;
    }
    return end;
}

static bool fresh_disk(Trial *trial) {
    const Choice *const choice = trial->choice;
    arena_close(trial->arena);
    sim_init(&trial->sim, choice->sim->diag, choice->sim->seed);
    trial->sim.arena = trial->arena;
    events_init(&trial->sim.events, trial->arena);
    trial->disk = drive_create(&trial->sim, choice->config, DRIVE_HDD);
    return trial->disk && device_start(trial->disk);
}

double trial_run(Trial *trial, const bool *on_ssd) {
    const Accesses *const accesses = &trial->choice->accesses;
    if (!fresh_disk(trial)) {
        return 0;
    }
    for (uint32_t i = 0; i < accesses->count && diag_ok(trial->sim.diag);) {
        const Access *const access = &accesses->items[i];
        if (on_ssd[access->file]) {
            trial->times[i++] =
                await(&trial->sim, &(Request){0}, NULL, trial_ssd_ns(trial, access));
        } else {
            i = run_on_disk(trial, on_ssd, i);
        }
    }
    return (double)trial->sim.events.now;
}
