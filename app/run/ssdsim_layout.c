#include "app/run/ssdsim_layout.h"

#include "app/run/request_log.h"
#include "ssd/ssd.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

struct SsdsimLayout {
    const Host *host;
    FILE *file;
    uint64_t min_sector;
    uint64_t max_sector;
};

/* A line of the block: SSDSim's label, and the figures of ours that add up to it. */
typedef struct {
    const char *label;
    const char *keys[3];
    const char *remark;
} Statistic;

static const Statistic flash_statistics[] = {
    {"read count", {"ssd.flash.host_reads", "ssd.flash.rmw_reads", "ssd.flash.gc_reads"}, ""},
    {"program count",
     {"ssd.flash.host_programs", "ssd.flash.gc_programs"},
     "                        include the flash write count leaded by read requests"},
    {"the read operation leaded by un-covered update count", {"ssd.flash.rmw_reads"}, ""},
    {"erase count", {"ssd.flash.erases"}, ""},
    {"direct erase count", {"ssd.gc.empty_victims"}, ""},
    {"copy back count", {"ssd.flash.copybacks"}, ""},
    {"multi-plane program count", {"ssd.flash.multi_plane_programs"}, ""},
    {"multi-plane read count", {"ssd.flash.multi_plane_reads"}, ""},
    {"interleave write count", {NULL}, ""},
    {"interleave read count", {NULL}, ""},
    {"interleave two plane and one program count", {NULL}, ""},
    {"interleave two plane count", {NULL}, ""},
    {"gc copy back count", {"ssd.flash.copybacks"}, ""},
    {"write flash count", {"ssd.flash.host_programs", "ssd.flash.gc_programs"}, ""},
    {"interleave erase count", {NULL}, ""},
    {"multiple plane erase count", {NULL}, ""},
    {"interleave multiple plane erase count", {NULL}, ""},
    {"read request count", {"requests.reads"}, ""},
    {"write request count", {"requests.writes"}, ""},
};

static const Statistic buffer_statistics[] = {
    {"buffer read hits", {"ssd.buffer.read_hits"}, ""},
    {"buffer read miss", {"ssd.flash.host_reads"}, ""},
    {"buffer write hits", {"ssd.buffer.write_hits"}, ""},
    {"buffer write miss", {"ssd.buffer.write_misses"}, ""},
    {"erase", {"ssd.flash.erases"}, ""},
};

static void write_request(void *context, const Completion *request) {
    static const int codes[OP_KINDS] = {[OP_WRITE] = 0, [OP_READ] = 1, [OP_TRIM] = 2};
    SsdsimLayout *const layout = context;
    /* SSDSim prints its own traces' times as they stand. */
    const TraceInfo *const trace = layout->host->sim->trace;
    const uint64_t origin = strcmp(trace->format, "ssdsim") == 0 ? trace->first_ns : 0;
    layout->min_sector = min_u64(layout->min_sector, request->sector);
    layout->max_sector = max_u64(layout->max_sector, request->sector);
    fprintf(layout->file,
            "%16" PRIu64 " %10" PRIu64 " %6" PRIu32 " %2d %16" PRIu64 " %16" PRIu64 " %10" PRIu64
            "\n",
            origin + request->arrival_ns, request->sector, request->sectors, codes[request->op],
            origin + request->start_ns, origin + request->finish_ns,
            request->finish_ns - request->arrival_ns);
}

SsdsimLayout *ssdsim_layout_open(Host *host, FILE *file) {
    SsdsimLayout *const layout = ARENA_NEW(host->sim->arena, SsdsimLayout);
    *layout = (SsdsimLayout){.host = host, .file = file, .min_sector = UINT64_MAX};
    fputs(
        "\t\t\t\t\t\t\t\t\tOUTPUT\n****************** TRACE INFO ******************\n"
        "      arrive           lsn     size ope     begin time    response time    process time\n",
        file);
    observe_in_order(host, (Observer){write_request, layout});
    return layout;
}

static double value_of(const Results *results, const char *key) {
    const Figure *const figure = key ? results_find(results, key) : NULL;
    return figure && !isnan(figure->real) ? figure->real : 0;
}

static void write_statistics(FILE *file, const Results *results, const Statistic *lines,
                             size_t count) {
    for (const Statistic *line = lines; line < lines + count; line++) {
        double sum = 0;
        for (size_t i = 0; i < COUNT_OF(line->keys); i++) {
            sum += value_of(results, line->keys[i]);
        }
        fprintf(file, "%s: %13.0f%s\n", line->label, sum, line->remark);
    }
}

static void write_plane(void *file, const PlaneErases *plane) {
    fprintf(file,
            "the %" PRIu32 " channel, %" PRIu32 " chip, %" PRIu32 " die, %" PRIu32
            " plane has : %13" PRIu64 " erase operations\n",
            plane->channel, plane->chip, plane->die, plane->plane, plane->erases);
}

static double mean_sectors(const Results *results, const char *bytes, const char *requests) {
    return value_of(results, bytes) / SECTOR_BYTES / fmax(value_of(results, requests), 1);
}

void ssdsim_layout_close(SsdsimLayout *layout, const Results *results) {
    FILE *const file = layout->file;
    for (const Device *device = layout->host->sim->devices; device; device = device->next) {
        ssd_each_plane(device, write_plane, file);
    }
    fputs("\n\n---------------------------statistic data---------------------------\n", file);
    fprintf(file, "min lsn: %13" PRIu64 "\nmax lsn: %13" PRIu64 "\n", layout->min_sector,
            layout->max_sector);
    write_statistics(file, results, flash_statistics, COUNT_OF(flash_statistics));
    fprintf(file, "read request average size: %13f\nwrite request average size: %13f\n",
            mean_sectors(results, "bytes.read", "requests.reads"),
            mean_sectors(results, "bytes.written", "requests.writes"));
    fprintf(file,
            "read request average response time: %.0f\nwrite request average response time: %.0f\n",
            floor(value_of(results, "latency_ns.read.mean")),
            floor(value_of(results, "latency_ns.write.mean")));
    write_statistics(file, results, buffer_statistics, COUNT_OF(buffer_statistics));
}
