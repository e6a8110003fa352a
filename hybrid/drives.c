#include "hybrid/drives.h"

#include "core/random.h"
#include "hybrid/disk/disk.h"
#include "hybrid/flat.h"
#include "ssd/ssd.h"

#include <math.h>

typedef enum { MODEL_FULL, MODEL_FLAT } Model;

typedef struct {
    Model device_model;
} ModelOptions;

/* TIME_NEVER where the user gave none. */
typedef struct {
    uint64_t read;
    uint64_t write;
} GivenCosts;

enum { FLAT_ACCESS_SECTORS = 8, PROBES = 1024 };
#define COST(key, field)                                                                           \
    .name = (key), .type = OPTION_TIME, .offset = offsetof(GivenCosts, field), .min = 1,           \
    .max = 100e9

static const Option ssd_costs[] = {
    {COST("ssd_read_cost", read),
     .help = "The time of a read on a flat SSD, and what the host's policies take one to cost. "
             "Unset: it is measured on the full model"},
    {COST("ssd_write_cost", write), .help = "The time of a write on a flat SSD; see ssd_read_cost"},
};

static const Option hdd_costs[] = {
    {COST("hdd_read_cost", read),
     .help = "The time of a read on a flat disk, and what the host's policies take one to cost. "
             "Unset: it is measured on the full model"},
    {COST("hdd_write_cost", write),
     .help = "The time of a write on a flat disk; see hdd_read_cost"},
};

static const OptionTable cost_options[] = {
    [DRIVE_SSD] = {"Flat SSD costs", ssd_costs, COUNT_OF(ssd_costs), NULL},
    [DRIVE_HDD] = {"Flat disk costs", hdd_costs, COUNT_OF(hdd_costs), NULL},
};

static const Option options[] = {
    {OPTION(ModelOptions, device_model, OPTION_CHOICE, "full"), .choices = "full|flat",
     .help =
         "full simulates a drive's insides. flat charges a constant time for each read and write"},
};

static const OptionTable *const parts[] = {&cost_options[DRIVE_SSD], &cost_options[DRIVE_HDD],
                                           &ssd_options, &disk_options, NULL};

const OptionTable drive_options = {"Drive model", options, COUNT_OF(options), parts};

bool drives_are_flat(Config *config) {
    ModelOptions values;
    return config_read(config, &drive_options, &values) && values.device_model == MODEL_FLAT;
}

/* The platter's own times, as under load, when a write-back cache no longer hides them. */
static bool estimate_disk(Config *config, uint32_t sectors, DriveCosts *costs) {
    Sim *const scratch = ARENA_NEW(config_diag(config)->arena, Sim);
    sim_init(scratch, config_diag(config), 0);
    const Device *const disk = disk_create(scratch, config);
    if (!disk) {
        return false;
    }
    Random random = random_seeded(0, "drive costs");
    sectors = (uint32_t)min_u64(sectors, disk->sectors);
    uint64_t total = 0;
    for (uint64_t i = 0, from = 0; i < PROBES; i++) {
        const uint64_t to = random_below(&random, disk->sectors - sectors + 1);
        total += disk_seek_ns(disk, from, to) + disk_rotation_ns(disk) +
                 disk_transfer_ns(disk, to, sectors);
        from = to;
    }
    costs->read = (double)total / PROBES + (double)disk_overhead_ns(disk, OP_READ);
    costs->write = (double)total / PROBES + (double)disk_overhead_ns(disk, OP_WRITE);
    return true;
}

bool drive_costs(Config *config, DriveKind kind, uint32_t sectors, DriveCosts *costs) {
    GivenCosts given = {TIME_NEVER, TIME_NEVER};
    if (!config_read(config, &cost_options[kind], &given)) {
        return false;
    }
    sectors = drives_are_flat(config) ? FLAT_ACCESS_SECTORS : sectors;
    DriveCosts own = {0, 0};
    if ((given.read == TIME_NEVER || given.write == TIME_NEVER) &&
        !(kind == DRIVE_SSD ? ssd_idle_costs(config, sectors, &own.read, &own.write)
                            : estimate_disk(config, sectors, &own))) {
        return false;
    }
    costs->read = given.read == TIME_NEVER ? fmax(own.read, 1) : (double)given.read;
    costs->write = given.write == TIME_NEVER ? fmax(own.write, 1) : (double)given.write;
    return true;
}

Config *drive_open_part(Config *parent, const char *name, const char *path, DriveKind *kind) {
    Config *const part = config_open_part(parent, name, path);
    if (!part) {
        return NULL;
    }
    config_pass_down(parent, part, "device_model");
    Storage storage = STORAGE_SSD;
    if (!config_read_one(part, "storage", &storage)) {
        return NULL;
    }
    if (storage > STORAGE_HDD) {
        config_refuse(part, "storage", "%s must be one drive; name a file for an ssd or an hdd",
                      name);
        return NULL;
    }
    *kind = storage == STORAGE_SSD ? DRIVE_SSD : DRIVE_HDD;
    return part;
}

Device *drive_create(Sim *sim, Config *config, DriveKind kind) {
    if (!drives_are_flat(config)) {
        return kind == DRIVE_SSD ? ssd_create(sim, config) : disk_create(sim, config);
    }
    config_set_aside(config, kind == DRIVE_SSD ? &ssd_options : &disk_options, "device_model");
    config_set_aside(config, &queue_options, "device_model");
    DriveCosts costs;
    if (!drive_costs(config, kind, FLAT_ACCESS_SECTORS, &costs)) {
        return NULL;
    }
    return flat_create(sim, kind == DRIVE_SSD ? "ssd" : "hdd", (uint64_t)llround(costs.read),
                       (uint64_t)llround(costs.write));
}
