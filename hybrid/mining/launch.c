/* An application's launch from a disk and a small SSD, after Informed Mining (Lee, Won and Hong,
 * "Mining-based File Caching in a Hybrid Storage System"): a scheme chooses files, they are copied
 * to the SSD in idle time, and the launch then finds them there.
 *
 * It leaves out the processor's time between accesses and, on a trace of files, file-system
 * metadata and fragmentation. A relocated file is also written on the SSD alone, and never moves
 * back. */
#include "hybrid/mining/launch.h"

#include "core/quantity.h"
#include "hybrid/drives.h"
#include "hybrid/mining/choice.h"
#include "hybrid/mining/copy.h"
#include "hybrid/mining/layout.h"
#include "hybrid/mining/route.h"
#include "hybrid/mining/scatter.h"
#include "hybrid/mining/training.h"

#include <inttypes.h>

enum { DEFAULT_WINDOW = 100, DEFAULT_MAX_GAP = 2 };

/* A flat drive has no size, but a copy to it has to end. */
#define FLAT_SSD_SECTORS (4 * TIB / SECTOR_BYTES)

typedef struct {
    const char *launch_layout;
    const char *launch_training;
    uint64_t launch_extent;
    Misfit launch_misfit;
} LaunchOptions;

typedef struct {
    Device device;
    Config *config;
    HybridSetup setup;
    LaunchOptions options;
    const FileScheme *scheme;
    Files files;
    Accesses accesses;
    Router router;
    Choice choice;
    uint32_t measured_files; /* they come first; the rest belong to the other launch */
    uint64_t footprint_bytes;
    uint64_t allowed_bytes;
    uint64_t relocation_ns;
} Launch;

static const Option options[] = {
    {OPTION(LaunchOptions, launch_layout, OPTION_PATH, NULL),
     .help = "A file of NAME SECTOR SIZE lines that places files on the disk; the seed scatters "
             "any others. On a block trace it says which blocks belong to which file"},
    {OPTION(LaunchOptions, launch_training, OPTION_PATH, NULL),
     .help = "The trace of another launch, on which the files are chosen. Unset: the one measured"},
    {OPTION(LaunchOptions, launch_extent, OPTION_BYTES, "64KiB"), .min = 4096, .max = 1 << 30,
     .help = "On a block trace without a layout, the size of the extents that stand in for files"},
    {OPTION(LaunchOptions, launch_misfit, OPTION_CHOICE, "skip"), .choices = "skip|stop",
     .help = "At a file too large for the space left, go on to the next, or stop as the paper's "
             "examples do"},
};

static const OptionTable *const parts[] = {&mining_options, NULL};

const OptionTable launch_options = {"Application launch", options, COUNT_OF(options), parts};

static void survey(Device *device, const Request *request) {
    Launch *const launch = (Launch *)device;
    const Sim *const sim = device->sim;
    if (diag_ok(sim->diag) &&
        (launch->files.trace ||
         files_attach(&launch->files, launch->config, sim->trace, launch->options.launch_layout))) {
        files_record(&launch->files, sim->diag, &launch->accesses, request);
    }
}

static bool is_baseline(const Launch *launch) {
    return launch->scheme->room != ROOM_GIVEN;
}

static bool scatter(Launch *launch) {
    const Sim *const sim = launch->device.sim;
    return scatter_files(&launch->files, sim->seed) || files_refuse_disk(&launch->files, sim->diag);
}

static bool lay_out(Launch *launch) {
    const char *const layout = launch->options.launch_layout;
    if (launch->files.map) {
        config_no_effect(launch->config, "launch_extent", "the layout names the files");
        if (files_movable(&launch->files, launch->files.count) == 0) {
            diag_warn(launch->device.sim->diag,
                      "%s: the trace touches none of its files, so nothing is relocated; give the "
                      "sectors as the trace has them",
                      layout);
        }
    }
    if (launch->files.extent_sectors) {
        return true;
    }
    config_no_effect(launch->config, "launch_extent", "the trace names its files");
    return (!layout || layout_read(&launch->files, launch->device.sim->diag, layout)) &&
           scatter(launch);
}

static bool gather_accesses(Launch *launch) {
    const char *const training = launch->options.launch_training;
    if (!training || is_baseline(launch)) {
        launch->choice.accesses = launch->accesses;
        return true;
    }
    return training_record(&launch->files, launch->config, &launch->choice.accesses, training);
}

/* What the SSD surely holds, whichever files are chosen and then aligned. */
static uint64_t ssd_bytes(const Launch *launch) {
    const Device *const ssd = launch->router.ssd;
    uint64_t sectors = ssd->sectors == DEVICE_UNBOUNDED ? FLAT_SSD_SECTORS : ssd->sectors;
    for (uint32_t file = 0; file < launch->files.count; file++) {
        const uint64_t size =
            launch->files.items[file].pinned ? 0 : launch->files.items[file].sectors;
        sectors -= min_u64(sectors, file_aligned(size) - size);
    }
    return sectors * SECTOR_BYTES;
}

static bool allow_space(Launch *launch) {
    const Room room = launch->scheme->room;
    const uint64_t wanted = room == ROOM_NONE ? 0
                            : room == ROOM_ALL
                                ? launch->footprint_bytes
                                : hybrid_ssd_bytes(&launch->setup, launch->footprint_bytes);
    const uint64_t needed =
        min_u64(wanted, files_total_sectors(&launch->files, launch->files.count) * SECTOR_BYTES);
    const uint64_t held = ssd_bytes(launch);
    launch->allowed_bytes = needed > held ? held : wanted;
    if (needed > held && room == ROOM_ALL) {
        return config_refuse(launch->config, "placement",
                             "the trace's %s do not fit on an SSD that holds %s; raise capacity",
                             quantity_text(UNIT_BYTES, (double)wanted).text,
                             quantity_text(UNIT_BYTES, (double)held).text);
    }
    if (needed > held) {
        diag_warn(launch->device.sim->diag,
                  "%s: that is %s, but the SSD holds only %s; raise capacity to use it all",
                  config_where(launch->config, "ssd_space"),
                  quantity_text(UNIT_BYTES, (double)wanted).text,
                  quantity_text(UNIT_BYTES, (double)held).text);
    }
    return true;
}

static bool choose(Launch *launch) {
    Files *const files = &launch->files;
    launch->measured_files = files->count;
    if (!gather_accesses(launch) || !lay_out(launch)) {
        return false;
    }
    launch->footprint_bytes = files_total_sectors(files, launch->measured_files) * SECTOR_BYTES;
    if (!allow_space(launch)) {
        return false;
    }
    Choice *const choice = &launch->choice;
    choice->files = files->items;
    choice->file_count = files->count;
    choice->room = launch->allowed_bytes / SECTOR_BYTES;
    return scheme_choose(launch->scheme, choice);
}

static bool start(Device *device) {
    Launch *const launch = (Launch *)device;
    Device *const disk = launch->router.disk;
    Device *const ssd = launch->router.ssd;
    if (!launch->files.trace) {
        return config_refuse(launch->config, "placement",
                             "files are chosen from a trace, and there is none; give one");
    }
    if (!choose(launch)) {
        return false;
    }
    const File *const *const plan = copy_plan(&launch->files, launch->choice.picked, disk, ssd);
    router_survey(&launch->router, &launch->accesses);
    if (!device_start(disk) || !device_start(ssd)) {
        return false;
    }
    launch->relocation_ns = copy_run(plan, disk, ssd);
    return diag_ok(device->sim->diag);
}

static void submit(Device *device, Request *request) {
    router_submit(&((Launch *)device)->router, request);
}

/* Returns their size in bytes. */
static uint64_t report_relocated(const Launch *launch, Results *results) {
    uint64_t sectors = 0;
    for (uint32_t i = 0; i < launch->choice.pick_count; i++) {
        const File *const file = &launch->files.items[launch->choice.picks[i]];
        results_text(results, arena_format(results->arena, "launch.relocated[%" PRIu32 "]", i),
                     file->name ? file->name
                                : arena_format(results->arena, "%" PRIu64 "+%" PRIu64,
                                               file->disk_sector, file->sectors));
        sectors += file->sectors;
    }
    if (launch->choice.pick_count == 0) {
        results_empty_list(results, "launch.relocated");
    }
    return sectors * SECTOR_BYTES;
}

static void summarise(const Launch *launch, Results *results) {
    results_line(results, "Launch",
                 "{launch.time_ns} in storage; {hybrid.ssd_hit_ratio} of requests on the SSD");
    results_line(
        results, "Relocated",
        arena_format(
            results->arena,
            "{hybrid.migrations_to_ssd} of %s %s, "
            "{launch.relocated_bytes} of the {launch.ssd_space_bytes} allowed, in "
            "{launch.relocation_ns}",
            quantity_text(UNIT_NONE, files_movable(&launch->files, launch->files.count)).text,
            launch->files.extent_sectors && !launch->files.map ? "extents" : "files"));
}

static void report(const Device *device, Results *results) {
    const Launch *const launch = (const Launch *)device;
    const RouteCounts *const counts = &launch->router.counts;
    results_count(results, "launch.time_ns", UNIT_NS, counts->busy_ns);
    results_count(results, "launch.files", UNIT_NONE,
                  files_movable(&launch->files, launch->measured_files));
    results_count(results, "launch.footprint_bytes", UNIT_BYTES, launch->footprint_bytes);
    results_count(results, "launch.ssd_space_bytes", UNIT_BYTES, launch->allowed_bytes);
    results_count(results, "launch.relocation_ns", UNIT_NS, launch->relocation_ns);
    results_count(results, "launch.relocated_bytes", UNIT_BYTES, report_relocated(launch, results));
    results_ratio(results, "hybrid.ssd_hit_ratio", UNIT_SHARE, (double)counts->ssd_hits,
                  (double)counts->requests);
    results_count(results, "hybrid.migrations_to_ssd", UNIT_NONE, launch->choice.pick_count);
    results_count(results, "hybrid.migrations_to_hdd", UNIT_NONE, 0);
    summarise(launch, results);
    if (launch->scheme->mines) {
        mined_report(&launch->choice.mined, results);
    }
    device_report(launch->router.ssd, results);
    device_report(launch->router.disk, results);
}

static bool read_options(Launch *launch) {
    Config *const config = launch->config;
    if (!config_read(config, &launch_options, &launch->options)) {
        return false;
    }
    if (file_aligned(launch->options.launch_extent / SECTOR_BYTES) * SECTOR_BYTES !=
        launch->options.launch_extent) {
        return config_refuse(config, "launch_extent", "not whole blocks; give a multiple of 4KiB");
    }
    if (!launch->scheme->ranks) {
        config_no_effect(config, "launch_misfit", "the placement takes no files from a ranking");
    }
    if (is_baseline(launch)) {
        config_no_effect(config, "launch_training", "the placement chooses nothing");
        config_no_effect(config, "ssd_space", "the placement chooses nothing");
    }
    launch->choice.misfit = launch->options.launch_misfit;
    launch->choice.mining = (MiningOptions){.window = DEFAULT_WINDOW, .max_gap = DEFAULT_MAX_GAP};
    return !launch->scheme->mines || mining_options_read(config, &launch->choice.mining);
}

/* All of a request's time is spent at the drives. */
static void watch(Device *device, Probe *probe) {
    (void)device;
    (void)probe;
}

Device *launch_create(Sim *sim, Config *config, const HybridSetup *setup) {
    static const DeviceOps ops = {.survey = survey,
                                  .start = start,
                                  .submit = submit,
                                  .flush = submit,
                                  .report = report,
                                  .watch = watch};
    Launch *const launch = ARENA_NEW(sim->arena, Launch);
    *launch = (Launch){.config = config,
                       .setup = *setup,
                       .scheme = setup->placement->files,
                       .choice = {.sim = sim, .config = config, .arena = sim->arena}};
    Device *const disk = read_options(launch) ? drive_create(sim, config, DRIVE_HDD) : NULL;
    Device *const ssd = disk ? drive_create(sim, config, DRIVE_SSD) : NULL;
    if (!ssd) {
        return NULL;
    }
    files_init(&launch->files, sim->arena, disk->sectors, launch->options.launch_extent);
    router_init(&launch->router, ssd, disk, &launch->files);
    device_init(&launch->device, sim, &ops, disk->sectors);
    launch->device.depth = 1;
    launch->device.separates_streams = true;
    return &launch->device;
}
