#include "hybrid/mining/copy.h"

#include "hybrid/disk/disk.h"

enum { CHUNK_SECTORS = 256 };

/* One chunk at a time is read, then written. */
typedef struct {
    const File *const *file;
    uint64_t offset;
    Device *disk;
    Device *ssd;
    Request request;
    Stamp stamps[CHUNK_SECTORS];
} Copier;

static Request chunk_of(const File *file, uint64_t offset, Op op) {
    return (Request){.sector =
                         op == OP_READ ? file_disk_sector(file, offset) : file->ssd_sector + offset,
                     .sectors = (uint32_t)min_u64(CHUNK_SECTORS, file_run(file, offset)),
                     .op = op};
}

static void survey_copy(const File *file, Device *disk, Device *ssd) {
    for (uint64_t offset = 0; offset < file->sectors;) {
        const Request read = chunk_of(file, offset, OP_READ);
        const Request write = chunk_of(file, offset, OP_WRITE);
        device_survey(disk, &read);
        device_survey(ssd, &write);
        offset += read.sectors;
    }
}

const File *const *copy_plan(Files *files, const bool *picked, Device *disk, Device *ssd) {
    const Order order = files_by_address(files, files->arena);
    const File **const plan = ARENA_ARRAY(files->arena, const File *, order.count + UINT64_C(1));
    uint64_t sector = 0;
    for (uint32_t i = 0, count = 0; i < order.count; i++) {
        if (picked[order.entries[i].item]) {
            File *const file = &files->items[order.entries[i].item];
            file->ssd_sector = sector;
            sector += file_aligned(file->sectors);
            survey_copy(file, disk, ssd);
            plan[count++] = file;
        }
    }
    arena_release(files->arena, order.entries);
    return plan;
}

static void chunk_done(Request *request);

static void transfer(Copier *copier, Op op) {
    const Sim *const sim = copier->disk->sim;
    Request *const request = &copier->request;
    *request = chunk_of(*copier->file, copier->offset, op);
    request->arrival_ns = sim->events.now;
    request->stamps = sim->verify ? copier->stamps : NULL;
    request->done = chunk_done;
    request->owner = copier;
    device_submit(op == OP_READ ? copier->disk : copier->ssd, request);
}

static void chunk_done(Request *request) {
    Copier *const copier = request->owner;
    if (request->op == OP_READ) {
        transfer(copier, OP_WRITE);
        return;
    }
    copier->offset += request->sectors;
    if (copier->offset == (*copier->file)->sectors) {
        copier->file++;
        copier->offset = 0;
    }
    if (*copier->file) {
        transfer(copier, OP_READ);
    }
}

static void ignore(Request *request) {
    (void)request;
}

/* Brings the head and the platter back to where a fresh disk has them. Otherwise the first access
 * of the launch would depend on how the copy happened to end. */
static void park(Copier *copier) {
    Device *const disk = copier->disk;
    Sim *const sim = disk->sim;
    copier->request = (Request){.sectors = 1,
                                .op = OP_READ,
                                .arrival_ns = sim->events.now,
                                .stamps = sim->verify ? copier->stamps : NULL,
                                .done = ignore};
    device_submit(disk, &copier->request);
    if (sim_drain(sim)) {
        const uint64_t revolution = 2 * disk_rotation_ns(disk);
        request_finish_after(sim, &copier->request, revolution - sim->events.now % revolution);
        sim_drain(sim);
    }
}

uint64_t copy_run(const File *const *plan, Device *disk, Device *ssd) {
    Sim *const sim = disk->sim;
    if (!*plan) {
        return 0;
    }
    Copier *const copier = ARENA_NEW(sim->arena, Copier);
    *copier = (Copier){.file = plan, .disk = disk, .ssd = ssd};
    const uint64_t began = sim->events.now;
    sim->warming = true;
    transfer(copier, OP_READ);
    const bool copied = sim_drain(sim);
    const uint64_t time_ns = sim->events.now - began;
    if (copied && device_is_disk(disk)) {
        park(copier);
    }
    sim_end_warmup(sim);
    return time_ns;
}
