/* ssdsim serve PARAMS --socket PATH: the simulated storage as a block device, over NBD. */
#include "app/commands.h"
#include "app/output.h"
#include "app/report.h"
#include "app/serve/listener.h"
#include "app/serve/recording.h"
#include "app/serve/server.h"
#include "app/serve/transmission.h"
#include "app/simulation.h"
#include "core/quantity.h"

#include <string.h>
#include <strings.h>
#include <sys/stat.h>

static const Flag flags[] = {
    {"--socket", "PATH", "The Unix socket to listen on"},
    {"--image", "FILE", "Keep the data in this sparse file, made if absent, and not in memory"},
    {"--size", "SIZE", "Serve only this much of the drive, such as 8GiB"},
    {"--slow", "FACTOR", "Slow the simulated clock, for a drive that is faster than the socket"},
    {"--unpaced", NULL, "Reply at once, without waiting for the simulated time"},
    {"--stall-timeout", "TIME", "Drop a client that keeps the server waiting this long (30s)"},
    {"--record", "FILE", "Write the requests as a trace"},
    {"--json", "FILE", "Write the full results; - puts them in place of the summary"},
};

typedef struct {
    const char *socket;
    const char *image;
    uint64_t bytes; /* 0 if not given */
    double slowdown;
    uint64_t stall_timeout_ns;
} Choices;

typedef struct {
    Choices choices;
    Simulation *simulation;
    Output *recording;
    Output *json;
    Export export;
} Job;

static bool read_pace(Choices *choices, Diag *diag, const Arguments *arguments) {
    const char *const slow = arguments_flag(arguments, "--slow");
    const bool unpaced = arguments_flag(arguments, "--unpaced") != NULL;
    choices->slowdown = unpaced ? UNPACED : 1;
    if (slow && unpaced) {
        return diag_bad_input(diag, "--slow and --unpaced contradict each other; give one");
    }
    if (slow && (!parse_real(slow, &choices->slowdown) || choices->slowdown < 1e-3 ||
                 choices->slowdown > 1e6)) {
        return diag_bad_input(diag, "--slow %s: give a factor from 0.001 to 1e6, such as 10", slow);
    }
    return true;
}

static bool read_choices(Choices *choices, Diag *diag, const Arguments *arguments) {
    *choices = (Choices){.socket = arguments_flag(arguments, "--socket"),
                         .image = arguments_flag(arguments, "--image"),
                         .stall_timeout_ns = 30 * SECOND};
    if (!choices->socket) {
        return diag_bad_input(diag, "serve needs a socket to listen on; add --socket PATH");
    }
    const char *const size = arguments_flag(arguments, "--size");
    if (size &&
        (!parse_bytes(size, &choices->bytes) || !choices->bytes || choices->bytes % SECTOR_BYTES)) {
        return diag_bad_input(diag, "--size %s: give whole sectors of 512 bytes, such as 8GiB",
                              size);
    }
    const char *const timeout = arguments_flag(arguments, "--stall-timeout");
    if (timeout && (!parse_time(timeout, &choices->stall_timeout_ns) ||
                    choices->stall_timeout_ns < 200 * MILLISECOND)) {
        return diag_bad_input(diag, "--stall-timeout %s: give 200ms or more, with its unit",
                              timeout);
    }
    const char *const recording = arguments_flag(arguments, "--record");
    return (!recording || recording_check_name(diag, recording)) &&
           read_pace(choices, diag, arguments);
}

static QuantityText size_text(uint64_t bytes) {
    return quantity_text(UNIT_BYTES, (double)bytes);
}

static bool check_image_size(const Image *image, Diag *diag, uint64_t wanted, uint64_t capacity) {
    if (wanted && wanted != image->bytes) {
        return diag_bad_input(diag,
                              "%s: it has %s, and an existing image is never resized; leave "
                              "out --size",
                              image->name, size_text(image->bytes).text);
    }
    return image->bytes <= capacity ||
           diag_bad_input(diag, "%s: it has %s, more than the drive's %s; use a larger drive",
                          image->name, size_text(image->bytes).text, size_text(capacity).text);
}

static Image *open_image(const Choices *choices, Diag *diag, const Device *device) {
    const uint64_t capacity = min_u64(device->sectors, MAX_SECTOR - 1) * SECTOR_BYTES;
    if (choices->bytes > capacity) {
        diag_bad_input(diag, "--size: the drive has only %s; give less, or use a larger drive",
                       size_text(capacity).text);
        return NULL;
    }
    const bool exists = choices->image && stat(choices->image, &(struct stat){0}) == 0;
    if (device->sectors == DEVICE_UNBOUNDED && !choices->bytes && !exists) {
        diag_bad_input(diag, "this storage has no size of its own; add one, such as --size 8GiB");
        return NULL;
    }
    Image *const image =
        image_open(diag, choices->image, choices->bytes ? choices->bytes : capacity);
    return image && check_image_size(image, diag, choices->bytes, capacity) ? image : NULL;
}

static bool is_same_file(const char *path, const char *other) {
    struct stat a;
    struct stat b;
    return stat(path, &a) == 0 && stat(other, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

/* Clients write to the image, and the outputs must spare it. */
static bool add_image_to_inputs(Config *config, const char *image) {
    for (const char *const *input = config_files(config); *input; input++) {
        if (is_same_file(image, *input)) {
            return diag_bad_input(config_diag(config),
                                  "%s: this is an input of the run; name another image", image);
        }
    }
    config_add_file(config, image);
    return true;
}

static bool open_output(Output **output, Config *config, const char *path) {
    *output = path ? output_open(config_diag(config), path, config_files(config)) : NULL;
    return *output || !path;
}

static bool open_files(Job *job, Diag *diag, const Arguments *arguments) {
    Config *const config = simulation_config(job->simulation);
    if (job->choices.image && !add_image_to_inputs(config, job->choices.image)) {
        return false;
    }
    job->export.image = open_image(&job->choices, diag, simulation_host(job->simulation)->device);
    return job->export.image &&
           open_output(&job->recording, config, arguments_flag(arguments, "--record")) &&
           open_output(&job->json, config, arguments_flag(arguments, "--json"));
}

static void warn_if_flash_lacks_data(const Image *image, const Host *host, const Config *config) {
    const char *const storage = config_text(config, "storage");
    const bool flash_is_home = !storage || strcasecmp(storage, "ssd") == 0;
    const Gauges *const flash = &host->at_origin;
    if (image->had_data && flash_is_home && flash->pages && flash->free_pages == flash->pages) {
        diag_warn(host->sim->diag,
                  "%s: it holds data but the simulated SSD starts empty, so reading that data "
                  "takes no flash time; --set aged_ratio=1 --set aging_model=sequential "
                  "starts the SSD full",
                  image->name);
    }
}

static void prepare_export(Job *job, Diag *diag) {
    Host *const host = simulation_host(job->simulation);
    FILE *const recording = job->recording ? output_file(job->recording) : NULL;
    job->export.diag = diag;
    transmission_init(&job->export);
    pacer_init(&job->export.pacer, host, job->choices.slowdown, recording);
    if (recording) {
        recording_begin(recording);
    }
    warn_if_flash_lacks_data(job->export.image, host, simulation_config(job->simulation));
    print_warnings(diag);
}

static bool takes_stdout(const Output *output) {
    return output && output_file(output) == stdout;
}

static bool write_results(const Job *job, Diag *diag) {
    Results *const results = simulation_results(job->simulation);
    export_report(&job->export, results);
    if (job->json) {
        report_json(output_file(job->json), results);
    }
    if (!takes_stdout(job->json) && !takes_stdout(job->recording)) {
        report_summary(stdout, results);
    }
    return output_flush_standard(diag) && (!job->json || output_commit(job->json));
}

static bool sync_image(Image *image, Diag *diag) {
    const int error = image_sync(image);
    return !error || diag_failed(diag,
                                 "%s: cannot write: %s; writes since the last good flush may "
                                 "be lost",
                                 image->name, strerror(error));
}

static bool run(Diag *diag, const Arguments *arguments) {
    Job *const job = ARENA_NEW(diag->arena, Job);
    const Choices *const choices = &job->choices;
    if (!read_choices(&job->choices, diag, arguments)) {
        return false;
    }
    job->simulation = simulation_open(diag, locate_input(diag->arena, arguments->operands[0]),
                                      arguments->overrides, false);
    /* Some stacks know their size only once they have started. */
    if (!job->simulation || !listener_prepare(diag, choices->socket) ||
        !simulation_start(job->simulation) || !open_files(job, diag, arguments)) {
        return false;
    }
    prepare_export(job, diag);
    /* A session cannot be run again, so each of its products is kept whatever befalls the others.
     */
    const bool served = server_run(&job->export, choices->socket, choices->stall_timeout_ns) &&
                        host_finish(simulation_host(job->simulation));
    const bool reported = served && write_results(job, diag);
    const bool recorded =
        !job->recording || (!served && !job->export.connections) || output_commit(job->recording);
    return sync_image(job->export.image, diag) && reported && recorded;
}

const Command command_serve = {"serve",
                               "PARAMS --socket PATH [flags]",
                               "Be a block device for real programs, over NBD",
                               1,
                               1,
                               flags,
                               COUNT_OF(flags),
                               run};
