#include "hybrid/mining/route.h"

#include "core/probe.h"

/* A request on its way. */
typedef struct {
    Router *router;
    Request *request;
    uint32_t legs;
    bool counts; /* it is not part of the warm-up */
} Journey;

/* A part of a request that is in one piece on one drive, or on none. */
typedef struct {
    Device *drive;
    uint64_t sector;
    uint32_t sectors;
} Stretch;

void router_init(Router *router, Device *ssd, Device *disk, const Files *files) {
    Sim *const sim = disk->sim;
    *router = (Router){.ssd = ssd, .disk = disk, .files = files};
    pool_init(&router->journeys, sim->arena, sizeof(Journey));
    pool_init(&router->legs, sim->arena, sizeof(Request));
    stamp_store_init(&router->beyond_files, sim->arena);
    sim_add_counters(sim, &router->counts, sizeof router->counts);
}

static Stretch stretch_of(const Router *router, const Access *access) {
    const File *const file = &router->files->items[access->file];
    return file->ssd_sector == NOWHERE
               ? (Stretch){router->disk, file_disk_sector(file, access->offset), access->sectors}
               : (Stretch){router->ssd, file->ssd_sector + access->offset, access->sectors};
}

static Stretch stretch_in_file(const Router *router, uint64_t sector, uint32_t sectors) {
    const Access access = files_locate(router->files, sector, sectors);
    if (access.file != NO_INDEX) {
        return stretch_of(router, &access);
    }
    return (Stretch){router->files->extent_sectors ? router->disk : NULL, sector, access.sectors};
}

/* Neighbouring extents that lie side by side make one request to their drive. */
static Stretch first_stretch(const Router *router, uint64_t sector, uint32_t sectors) {
    Stretch stretch = stretch_in_file(router, sector, sectors);
    while (stretch.sectors < sectors) {
        const Stretch next =
            stretch_in_file(router, sector + stretch.sectors, sectors - stretch.sectors);
        if (next.drive != stretch.drive || next.sector != stretch.sector + stretch.sectors) {
            break;
        }
        stretch.sectors += next.sectors;
    }
    return stretch;
}

static void leg_done(Request *leg) {
    Journey *const journey = leg->owner;
    Router *const router = journey->router;
    Request *const request = journey->request;
    if (router->disk->sim->probe) {
        probe_follow(router->disk->sim->probe, request, leg);
    }
    pool_give(&router->legs, leg);
    if (--journey->legs) {
        return;
    }
    if (journey->counts && --router->inside == 0) {
        router->counts.busy_ns += router->disk->sim->events.now - router->busy_since_ns;
    }
    pool_give(&router->journeys, journey);
    request->done(request);
}

static void send_leg(Journey *journey, Stretch stretch, uint32_t before) {
    Router *const router = journey->router;
    Sim *const sim = router->disk->sim;
    const Request *const request = journey->request;
    Request *const leg = pool_take(&router->legs);
    *leg = (Request){.sector = stretch.sector,
                     .sectors = stretch.sectors,
                     .op = request->op,
                     .fua = request->fua,
                     .handle = request->handle,
                     .stream = request->stream,
                     .arrival_ns = sim->events.now,
                     .stamps = request->stamps ? request->stamps + before : NULL,
                     .done = leg_done,
                     .owner = journey};
    journey->legs++;
    if (stretch.drive) {
        device_submit(stretch.drive, leg);
        return;
    }
    if (sim->verify) {
        stamp_store_apply(&router->beyond_files, leg->op, leg->sector, leg->sectors, leg->stamps);
    }
    request_finish_after(sim, leg, 0);
}

void router_submit(Router *router, Request *request) {
    const Sim *const sim = router->disk->sim;
    Journey *const journey = pool_take(&router->journeys);
    *journey = (Journey){.router = router, .request = request, .counts = !sim->warming};
    if (journey->counts && router->inside++ == 0) {
        router->busy_since_ns = sim->events.now;
    }
    if (request->op == OP_FLUSH) {
        send_leg(journey, (Stretch){.drive = router->ssd}, 0);
        send_leg(journey, (Stretch){.drive = router->disk}, 0);
        return;
    }
    bool needs_disk = false;
    for (uint32_t done = 0; done < request->sectors;) {
        const Stretch stretch =
            first_stretch(router, request->sector + done, request->sectors - done);
        send_leg(journey, stretch, done);
        needs_disk |= stretch.drive == router->disk;
        done += stretch.sectors;
    }
    if (request->op != OP_TRIM) {
        router->counts.requests++;
        router->counts.ssd_hits += !needs_disk;
    }
}

void router_survey(const Router *router, const Accesses *accesses) {
    for (uint32_t i = 0; i < accesses->count; i++) {
        const Stretch stretch = stretch_of(router, &accesses->items[i]);
        device_survey(stretch.drive, &(Request){.sector = stretch.sector,
                                                .sectors = stretch.sectors,
                                                .op = accesses->items[i].op});
    }
}
