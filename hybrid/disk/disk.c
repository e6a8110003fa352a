/* A hard disk's controller, in the manner of DiskSim's but with far fewer parameters.
 *
 * A command takes a tag, then the controller's overhead. The cache answers it, or it waits for
 * the arm; its data crosses the bus. Controller, arm and bus each do one thing at a time, and
 * overlap with each other. Only time is modelled: under --verify, data takes effect at submission.
 * Left out: retries, thermal recalibration, power states and shingled recording. */
#include "hybrid/disk/disk.h"

#include "core/pool.h"
#include "hybrid/barrier.h"
#include "hybrid/disk/arm.h"
#include "hybrid/disk/spec.h"
#include "hybrid/disk/watch.h"

typedef struct Disk Disk;

typedef struct Command {
    struct Command *next;
    Disk *disk;
    Request *request;
    Access access;
    Service service;
    uint64_t tagged_ns;
    uint64_t first_data_ns; /* when a read from the platters can start on the bus */
    BarrierWait flush;
    bool sequential;
    bool counted;
} Command;

typedef struct {
    Access access;
    uint64_t ticket;
} WriteBack;

typedef struct {
    Command *head;
    Command *tail;
} CommandQueue;

struct Disk {
    Device device;
    DiskSpec spec;
    Arm arm;
    Scheduler scheduler;
    Access *active; /* what the arm is doing; NULL while it is idle or reads ahead */
    CommandQueue untagged;
    CommandQueue stalled; /* writes that wait for room in the cache */
    Barrier unwritten;    /* write-backs, and the flushes that wait for them */
    uint32_t tagged;
    uint32_t dirty; /* segments not yet written back */
    uint64_t last_end;
    uint64_t controller_free;
    uint64_t bus_free;
    Pool commands;
    Pool write_backs;
    StampStore contents;
    Tally tally;
    DiskWatch watch;
};

static void admit(Disk *disk);
static void run_arm(Disk *disk);
static void write_arrived(void *context);

static void enqueue(CommandQueue *queue, Command *command) {
    FIFO_PUSH(queue, command, next);
}

static uint64_t now_of(const Disk *disk) {
    return disk->device.sim->events.now;
}

static void at(Command *command, uint64_t time, EventHandler handler) {
    events_at(&command->disk->device.sim->events, time, handler, command);
}

static uint64_t bus_time(const DiskSpec *spec, uint32_t sectors) {
    return (uint64_t)(int64_t)(spec->bus_sector_ns * sectors + 0.5);
}

static void complete(void *context) {
    Command *const command = context;
    Disk *const disk = command->disk;
    Request *const request = command->request;
    request->start_ns = now_of(disk) - service_time(&command->service);
    if (command->counted) {
        tally_add(&disk->tally, request, &command->service);
    }
    if (disk->watch.probe) {
        disk_watch_served(&disk->watch, request, &command->service, command->tagged_ns);
    }
    pool_give(&disk->commands, command);
    disk->tagged--;
    admit(disk);
    request->done(request);
}

/* Books the bus for the command's data, from `earliest` on. Returns when it is across. */
static uint64_t book_bus(Disk *disk, const Command *command, uint64_t earliest) {
    const uint64_t work_ns = bus_time(&disk->spec, command->request->sectors);
    disk->bus_free = max_u64(disk->bus_free, earliest) + work_ns;
    disk->tally.bus_busy_ns += work_ns;
    if (disk->watch.activity) {
        disk_watch_step(&disk->watch, DISK_BUS, command->request, disk->bus_free, work_ns);
    }
    return disk->bus_free;
}

static void finish_in_cache(Disk *disk, Command *command, EventHandler handler) {
    command->service.cached = true;
    command->service.motion.transfer_ns = bus_time(&disk->spec, command->request->sectors);
    at(command, book_bus(disk, command, now_of(disk)), handler);
}

static void wait_for_arm(Disk *disk, Access *access, uint64_t earliest) {
    access->ready_ns = max_u64(earliest, now_of(disk) + disk->spec.media_setup_ns);
    access->place = geometry_place(&disk->spec.mechanics.geometry, access->extent.start);
    scheduler_add(&disk->scheduler, access);
    run_arm(disk);
}

static void read_ahead(Disk *disk, const Command *command, uint64_t from) {
    const DiskSpec *const spec = &disk->spec;
    if (!disk->active && (command->sequential || spec->ahead_trigger == AHEAD_ALWAYS)) {
        const uint64_t end = command->access.extent.end + spec->ahead_sectors;
        arm_read_ahead(&disk->arm, from, min_u64(end, spec->sectors), now_of(disk));
    }
}

/* Answers a read from the cache if all of it is there. Gives the first sector that is not. */
static bool try_cache(Disk *disk, Command *command, uint64_t *missing) {
    const Extent extent = command->access.extent;
    *missing = arm_cached_until(&disk->arm, extent.start, now_of(disk));
    if (*missing < extent.end && !scheduler_covering(&disk->scheduler, extent)) {
        return false;
    }
    read_ahead(disk, command, *missing);
    finish_in_cache(disk, command, complete);
    return true;
}

static void note_written(Disk *disk, Extent extent) {
    arm_catch_up(&disk->arm, now_of(disk));
    (disk->spec.keep_written ? segments_add : segments_drop)(&disk->arm.cache, extent);
}

static void release_stalled(Disk *disk) {
    while (disk->stalled.head && disk->dirty < disk->spec.segments) {
        Command *const command = disk->stalled.head;
        disk->stalled.head = command->next;
        disk->dirty++;
        finish_in_cache(disk, command, write_arrived);
    }
}

/* A write is in the cache. It gives up the segment set aside for it if it can join another. */
static void write_arrived(void *context) {
    Command *const command = context;
    Disk *const disk = command->disk;
    const Extent extent = command->access.extent;
    note_written(disk, extent);
    Access *const access = scheduler_joinable(&disk->scheduler, extent, disk->spec.segment_sectors);
    if (access) {
        access->extent.end = max_u64(access->extent.end, extent.end);
        disk->dirty--;
        release_stalled(disk);
    } else {
        WriteBack *const write_back = pool_take(&disk->write_backs);
        *write_back =
            (WriteBack){{.extent = extent, .op = OP_WRITE}, barrier_enter(&disk->unwritten)};
        wait_for_arm(disk, &write_back->access, now_of(disk));
    }
    complete(command);
}

/* The bus has been sending since the first sector was read, and cannot be ahead of the last. */
static void deliver(Disk *disk, Command *command) {
    const uint64_t now = now_of(disk);
    const uint64_t alone =
        max_u64(command->first_data_ns + bus_time(&disk->spec, command->request->sectors),
                now + bus_time(&disk->spec, 1));
    command->service.motion.transfer_ns += alone - now;
    disk->bus_free = max_u64(book_bus(disk, command, command->first_data_ns), alone);
    at(command, disk->bus_free, complete);
}

static void access_done(void *context) {
    Disk *const disk = context;
    Access *const access = disk->active;
    Command *const command = access->command;
    disk->active = NULL;
    if (!command) {
        const uint64_t ticket = ((const WriteBack *)access)->ticket;
        pool_give(&disk->write_backs, access);
        disk->dirty--;
        barrier_leave(&disk->unwritten, ticket);
        run_arm(disk);
        release_stalled(disk);
    } else if (access->op == OP_WRITE) {
        note_written(disk, access->extent);
        run_arm(disk);
        complete(command);
    } else {
        segments_add(&disk->arm.cache, access->extent);
        deliver(disk, command);
        read_ahead(disk, command, access->extent.end);
        run_arm(disk);
    }
}

/* When the first of a read's data is in the cache, if the arm starts now at `from`. */
static uint64_t first_data(const Access *access, const Motion *motion, uint64_t from,
                           uint64_t now) {
    const uint64_t one_sector = access->place.end_ns - access->place.begin_ns;
    return from > access->extent.start ? now
                                       : now + motion_time(motion) - motion->transfer_ns +
                                             min_u64(one_sector, motion->transfer_ns);
}

static void start_access(Disk *disk, Access *access) {
    const uint64_t now = now_of(disk);
    Command *const command = access->command;
    Extent left = access->extent;
    if (access->op == OP_READ && try_cache(disk, command, &left.start)) {
        return;
    }
    const Motion motion = arm_access(&disk->arm, left, access->op, now, access->ready_ns);
    if (command) {
        command->service.motion = motion;
        command->first_data_ns = first_data(access, &motion, left.start, now);
    }
    disk->active = access;
    tally_access(&disk->tally, &motion, !command);
    if (disk->watch.activity) {
        disk_watch_access(&disk->watch, command ? command->request : NULL, left, &motion, now);
    }
    events_after(&disk->device.sim->events, motion_time(&motion), access_done, disk);
}

static void run_arm(Disk *disk) {
    while (!disk->active && disk->scheduler.count > 0) {
        arm_catch_up(&disk->arm, now_of(disk));
        const bool awaited = disk->stalled.head || disk->unwritten.head;
        start_access(disk,
                     scheduler_take(&disk->scheduler, &disk->arm.head, now_of(disk), awaited));
    }
}

static void decode_read(void *context) {
    Command *const command = context;
    Disk *const disk = command->disk;
    uint64_t missing = 0;
    if (!try_cache(disk, command, &missing)) {
        wait_for_arm(disk, &command->access, now_of(disk));
    }
}

/* A write that bypasses the cache starts late enough not to outrun its data. */
static void write_through(Disk *disk, Command *command) {
    const Geometry *const geometry = &disk->spec.mechanics.geometry;
    const Extent extent = command->access.extent;
    const uint64_t before_last = geometry_place(geometry, extent.end - 1).begin_ns -
                                 geometry_place(geometry, extent.start).begin_ns;
    const uint64_t data_in = book_bus(disk, command, now_of(disk));
    wait_for_arm(disk, &command->access, data_in - min_u64(data_in, before_last));
}

static void decode_write(void *context) {
    Command *const command = context;
    Disk *const disk = command->disk;
    const Request *const request = command->request;
    if (disk->spec.write_cache && !request->fua && request->sectors <= disk->spec.segment_sectors) {
        enqueue(&disk->stalled, command);
        release_stalled(disk);
    } else {
        write_through(disk, command);
    }
}

static void decode_flush(void *context) {
    Command *const command = context;
    barrier_wait(&command->disk->unwritten, &command->flush, complete, command);
}

static uint64_t command_overhead(const DiskSpec *spec, Op op, bool sequential) {
    return (op == OP_READ ? spec->read_overhead_ns : spec->write_overhead_ns) +
           (sequential ? 0 : spec->random_overhead_ns);
}

static void admit(Disk *disk) {
    static const EventHandler decoders[OP_KINDS] = {[OP_READ] = decode_read,
                                                    [OP_WRITE] = decode_write,
                                                    [OP_TRIM] = complete,
                                                    [OP_FLUSH] = decode_flush};
    Command *const command = disk->untagged.head;
    if (!command || disk->tagged == disk->spec.queue_depth) {
        return;
    }
    const Access *const access = &command->access;
    disk->untagged.head = command->next;
    disk->tagged++;
    command->tagged_ns = now_of(disk);
    /* A flush has no address, so it neither is scattered nor breaks a run. */
    command->sequential = access->op == OP_FLUSH || access->extent.start == disk->last_end;
    disk->last_end = access->op == OP_FLUSH ? disk->last_end : access->extent.end;
    command->service.overhead_ns = command_overhead(&disk->spec, access->op, command->sequential);
    disk->controller_free =
        max_u64(disk->controller_free, now_of(disk)) + command->service.overhead_ns;
    disk->tally.controller_busy_ns += command->service.overhead_ns;
    if (disk->watch.activity) {
        disk_watch_step(&disk->watch, DISK_CONTROLLER, command->request, disk->controller_free,
                        command->service.overhead_ns);
    }
    at(command, disk->controller_free, decoders[access->op]);
}

static void submit(Device *device, Request *request) {
    Disk *const disk = (Disk *)device;
    if (device->sim->verify && request->op != OP_FLUSH) {
        stamp_store_apply(&disk->contents, request->op, request->sector, request->sectors,
                          request->stamps);
    }
    Command *const command = pool_take(&disk->commands);
    command->disk = disk;
    command->request = request;
    command->access.extent = (Extent){request->sector, request->sector + request->sectors};
    command->access.op = request->op;
    command->access.command = command;
    command->service = (Service){0};
    command->counted = !device->sim->warming;
    enqueue(&disk->untagged, command);
    admit(disk);
}

static void report(const Device *device, Results *results) {
    tally_report(&((const Disk *)device)->tally, device, results);
}

static bool audit(const Device *device) {
    const Disk *const disk = (const Disk *)device;
    const bool quiet = !disk->active && !disk->untagged.head && !disk->stalled.head &&
                       disk->tagged == 0 && disk->dirty == 0 && disk->scheduler.count == 0;
    return quiet || diag_failed(device->sim->diag,
                                "the disk went quiet with %u commands and %u dirty segments left",
                                disk->tagged, disk->dirty);
}

static void watch(Device *device, Probe *probe) {
    disk_watch_init(&((Disk *)device)->watch, probe);
}

static const DeviceOps disk_ops = {
    .submit = submit, .flush = submit, .report = report, .audit = audit, .watch = watch};

Device *disk_create(Sim *sim, Config *config) {
    Disk *const disk = ARENA_NEW(sim->arena, Disk);
    const DiskSpec *const spec = &disk->spec;
    if (!disk_spec_read(config, &disk->spec)) {
        return NULL;
    }
    device_init(&disk->device, sim, &disk_ops, spec->sectors);
    disk->device.depth = spec->queue_depth;
    disk->arm.mechanics = &spec->mechanics;
    disk->arm.cache.limit = spec->segments;
    disk->arm.cache.segment_sectors = spec->segment_sectors;
    disk->scheduler = (Scheduler){
        .schedule = spec->schedule,
        .mechanics = &spec->mechanics,
        .waiting = ARENA_ARRAY(sim->arena, Access *, spec->queue_depth + spec->segments)};
    disk->last_end = UINT64_MAX;
    pool_init(&disk->commands, sim->arena, sizeof(Command));
    pool_init(&disk->write_backs, sim->arena, sizeof(WriteBack));
    stamp_store_init(&disk->contents, sim->arena);
    sim_add_counters(sim, &disk->tally, sizeof disk->tally);
    return &disk->device;
}

bool device_is_disk(const Device *device) {
    return device->ops == &disk_ops;
}

static const DiskSpec *spec_of(const Device *device) {
    return &((const Disk *)device)->spec;
}

uint64_t disk_seek_ns(const Device *device, uint64_t from_sector, uint64_t to_sector) {
    const Mechanics *const mechanics = &spec_of(device)->mechanics;
    const Place from = geometry_place(&mechanics->geometry, from_sector);
    const Place to = geometry_place(&mechanics->geometry, to_sector);
    return mechanics_seek(mechanics, &from, &to, OP_READ);
}

uint64_t disk_rotation_ns(const Device *device) {
    return spec_of(device)->mechanics.geometry.revolution_ns / 2;
}

uint64_t disk_transfer_ns(const Device *device, uint64_t sector, uint32_t sectors) {
    const DiskSpec *const spec = spec_of(device);
    const Place first = geometry_place(&spec->mechanics.geometry, sector);
    const Place last = geometry_place(&spec->mechanics.geometry, sector + sectors - 1);
    return max_u64(first.end_ns + bus_time(spec, sectors), last.end_ns + bus_time(spec, 1)) -
           first.begin_ns;
}

uint64_t disk_overhead_ns(const Device *device, Op op) {
    const DiskSpec *const spec = spec_of(device);
    return command_overhead(spec, op, false) +
           (op == OP_WRITE ? spec->mechanics.write_settle_ns : 0);
}
