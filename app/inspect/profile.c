#include "app/inspect/profile.h"

#include "app/inspect/footprint.h"
#include "core/heap.h"

#include <inttypes.h>
#include <math.h>

enum { SIZE_CLASSES = 24 }; /* up to 1, 2, 4, ... MAX_REQUEST_SECTORS sectors */
enum { PAGE_SIZES = 4, SMALLEST_PAGE_SECTORS = 4, FOOTPRINT_PAGE_SECTORS = 8 };
enum { SUMMARY_DEVICES = 8, LISTED_DEVICES = 10000 };

typedef struct {
    uint64_t requests[OP_KINDS];
    uint64_t next_sector; /* after its last read or write; 0 before the first */
    Footprint footprint;
} DeviceProfile;

struct Profile {
    Arena *arena;
    const TraceInfo *info;
    DeviceProfile *devices;
    uint64_t total; /* without flushes, as are the span and the rates */
    uint64_t fua_writes;
    uint64_t requests[OP_KINDS];
    uint64_t sectors[OP_KINDS];
    uint64_t first_ns;
    uint64_t last_ns;
    uint64_t in_this_second; /* seconds count from the first arrival */
    uint64_t in_busiest_second;
    uint32_t smallest_sectors;
    uint32_t largest_sectors;
    uint64_t size_classes[SIZE_CLASSES];
    uint64_t sequential;
    uint64_t partial_writes[PAGE_SIZES];
};

Profile *profile_new(Arena *arena, const TraceInfo *info) {
    Profile *const profile = ARENA_NEW(arena, Profile);
    *profile = (Profile){.arena = arena, .info = info, .smallest_sectors = UINT32_MAX};
    profile->devices = ARENA_ARRAY(arena, DeviceProfile, info->stream_count);
    return profile;
}

static void add_arrival(Profile *profile, uint64_t time_ns) {
    if (profile->total++ == 0) {
        profile->first_ns = profile->last_ns = time_ns;
    }
    if ((time_ns - profile->first_ns) / SECOND != (profile->last_ns - profile->first_ns) / SECOND) {
        profile->in_this_second = 0;
    }
    profile->in_busiest_second = max_u64(profile->in_busiest_second, ++profile->in_this_second);
    profile->last_ns = time_ns;
}

static void add_size(Profile *profile, uint32_t sectors) {
    uint32_t size_class = 0;
    while (sectors > 1U << size_class) {
        size_class++;
    }
    profile->size_classes[size_class]++;
    profile->smallest_sectors = min_u32(profile->smallest_sectors, sectors);
    profile->largest_sectors = max_u32(profile->largest_sectors, sectors);
}

void profile_add(Profile *profile, const Record *record) {
    DeviceProfile *const device = &profile->devices[record->stream];
    profile->requests[record->op]++;
    device->requests[record->op]++;
    if (record->op == OP_FLUSH) {
        return;
    }
    add_arrival(profile, record->time_ns);
    add_size(profile, record->sectors);
    profile->sectors[record->op] += record->sectors;
    profile->fua_writes += record->fua;
    if (record->op == OP_TRIM) {
        return;
    }
    profile->sequential += device->next_sector > 0 && device->next_sector == record->sector;
    device->next_sector = record->sector + record->sectors;
    footprint_add(&device->footprint, profile->arena, record->sector, record->sectors);
    for (uint32_t i = 0; record->op == OP_WRITE && i < PAGE_SIZES; i++) {
        const uint64_t page_sectors = (uint64_t)SMALLEST_PAGE_SECTORS << i;
        profile->partial_writes[i] += (record->sector | record->sectors) % page_sectors != 0;
    }
}

static void report_sectors(Results *results, const char *key, uint64_t sectors) {
    if (sectors <= UINT64_MAX / SECTOR_BYTES) {
        results_count(results, key, UNIT_BYTES, sectors * SECTOR_BYTES);
    } else {
        results_real(results, key, UNIT_BYTES, (double)sectors * SECTOR_BYTES);
    }
}

static void report_ops(Results *results, const char *scope, const uint64_t requests[OP_KINDS]) {
    static const char *const keys[OP_KINDS] = {"reads", "writes", "trims", "flushes"};
    for (Op op = OP_READ; op <= OP_FLUSH; op++) {
        results_count(results, arena_format(results->arena, "%s%s", scope, keys[op]), UNIT_NONE,
                      requests[op]);
    }
}

static void report_counts(const Profile *profile, Results *results) {
    report_ops(results, "requests.", profile->requests);
    results_count(results, "requests.total", UNIT_NONE, profile->total);
    results_ratio(results, "requests.read_share", UNIT_SHARE, (double)profile->requests[OP_READ],
                  (double)profile->total);
    results_line(results, "Requests",
                 "{requests.total}: {requests.reads} reads ({requests.read_share}), "
                 "{requests.writes} writes, {requests.trims} trims");
    results_count(results, "requests.fua_writes", UNIT_NONE, profile->fua_writes);
    if (profile->requests[OP_FLUSH] > 0 || profile->fua_writes > 0) {
        results_line(results, "Flushes",
                     "{requests.flushes}, and {requests.fua_writes} writes with FUA");
    }
    report_sectors(results, "bytes.read", profile->sectors[OP_READ]);
    report_sectors(results, "bytes.written", profile->sectors[OP_WRITE]);
    report_sectors(results, "bytes.trimmed", profile->sectors[OP_TRIM]);
    results_line(results, "Data",
                 "{bytes.read} read, {bytes.written} written, {bytes.trimmed} trimmed");
}

static void report_timing(const Profile *profile, Results *results) {
    const bool timed = profile->info->pacing == PACING_TIMED;
    const uint64_t span_ns = timed ? profile->last_ns - profile->first_ns : 0;
    const double seconds = (double)span_ns / (double)SECOND;
    const uint64_t moved = profile->sectors[OP_READ] + profile->sectors[OP_WRITE];
    if (timed) {
        results_count(results, "span_ns", UNIT_NS, span_ns);
    } else {
        results_real(results, "span_ns", UNIT_NS, NAN);
    }
    results_ratio(results, "rate.iops", UNIT_NONE, (double)profile->total, seconds);
    results_ratio(results, "rate.bytes_per_second", UNIT_BYTES, (double)moved * SECTOR_BYTES,
                  seconds);
    results_real(results, "rate.busiest_second", UNIT_NONE,
                 timed ? (double)profile->in_busiest_second : NAN);
    results_line(results, "Span", timed ? "{span_ns}" : "none: the trace has no arrival times");
    if (span_ns > 0) {
        results_line(results, "Rate",
                     "{rate.iops} requests and {rate.bytes_per_second} a second; "
                     "{rate.busiest_second} requests in the busiest");
    }
}

static void report_sizes(const Profile *profile, Results *results) {
    const char *const outer = results_enter(results, "size_bytes");
    results_ratio(results, "mean_read", UNIT_BYTES,
                  (double)profile->sectors[OP_READ] * SECTOR_BYTES,
                  (double)profile->requests[OP_READ]);
    results_ratio(results, "mean_write", UNIT_BYTES,
                  (double)profile->sectors[OP_WRITE] * SECTOR_BYTES,
                  (double)profile->requests[OP_WRITE]);
    report_sectors(results, "min", min_u32(profile->smallest_sectors, profile->largest_sectors));
    report_sectors(results, "max", profile->largest_sectors);
    results_line(results, "Sizes",
                 "{min} to {max}; mean read {mean_read}, mean write {mean_write}");
    results_leave(results, outer);
    for (uint32_t i = 0, listed = 0; i < SIZE_CLASSES; i++) {
        if (profile->size_classes[i] > 0) {
            results_enter(results, "size_bytes.classes[%" PRIu32 "]", listed++);
            report_sectors(results, "up_to", UINT64_C(1) << i);
            results_count(results, "requests", UNIT_NONE, profile->size_classes[i]);
            results_ratio(results, "share", UNIT_SHARE, (double)profile->size_classes[i],
                          (double)profile->total);
            if (profile->size_classes[i] * 20 >= profile->total) {
                results_line(results, "", "up to {up_to:7} {share:7}");
            }
            results_leave(results, outer);
        }
    }
}

static void report_pattern(const Profile *profile, Results *results) {
    const uint64_t writes = profile->requests[OP_WRITE];
    results_ratio(results, "sequential_share", UNIT_SHARE, (double)profile->sequential,
                  (double)(profile->requests[OP_READ] + writes));
    results_line(results, "Sequential",
                 "{sequential_share} start where the device's last request ended");
    for (uint32_t i = 0; i < PAGE_SIZES; i++) {
        results_ratio(results,
                      arena_format(results->arena, "partial_write_share.page_%uk", 2U << i),
                      UNIT_SHARE, (double)profile->partial_writes[i], (double)writes);
    }
    if (writes > 0) {
        const char *const outer = results_enter(results, "partial_write_share");
        results_line(
            results, "Partial pages",
            "{page_2k} of writes at 2 KiB, {page_4k} at 4, {page_8k} at 8, {page_16k} at 16");
        results_leave(results, outer);
    }
}

static bool is_used(const DeviceProfile *device) {
    return device->requests[OP_READ] || device->requests[OP_WRITE] || device->requests[OP_TRIM] ||
           device->requests[OP_FLUSH];
}

static void report_space(Profile *profile, Results *results) {
    uint64_t sectors = 0;
    uint64_t pages = 0;
    uint64_t end_sector = 0;
    for (uint32_t i = 0; i < profile->info->stream_count; i++) {
        const Stream *const stream = &profile->info->streams[i];
        if (is_used(&profile->devices[i])) {
            sectors += footprint_units(&profile->devices[i].footprint, 1);
            pages += footprint_units(&profile->devices[i].footprint, FOOTPRINT_PAGE_SECTORS);
            end_sector = max_u64(end_sector, stream->base_sector + stream->end_sector);
        }
    }
    report_sectors(results, "footprint.bytes", sectors);
    report_sectors(results, "footprint.bytes_in_4k_pages", pages * FOOTPRINT_PAGE_SECTORS);
    results_line(results, "Footprint",
                 "{footprint.bytes}; {footprint.bytes_in_4k_pages} in whole 4 KiB pages");
    report_sectors(results, "smallest_drive_bytes", end_sector);
    results_line(results, "Drive",
                 "{smallest_drive_bytes} or more, as the host sees it, holds every address");
}

static void report_device(Profile *profile, Results *results, uint32_t index, uint32_t place) {
    const Stream *const stream = &profile->info->streams[index];
    const char *const outer = results_enter(results, "devices[%" PRIu32 "]", place);
    results_count(results, "id", UNIT_NONE, stream->id);
    results_text(results, "name", stream->name);
    report_ops(results, "", profile->devices[index].requests);
    report_sectors(results, "footprint_bytes",
                   footprint_units(&profile->devices[index].footprint, 1));
    report_sectors(results, "end_bytes", stream->end_sector);
    if (place < SUMMARY_DEVICES) {
        const char *const label =
            profile->info->kernel_devices
                ? arena_format(results->arena, "%" PRIu64 ",%" PRIu64, device_major(stream->id),
                               device_minor(stream->id))
                : arena_format(results->arena, "%" PRIu64, stream->id);
        results_line(results, "",
                     arena_format(results->arena,
                                  "%3s: {reads:9} reads {writes:9} writes, up to {end_bytes:8}%s",
                                  label, stream->name ? "  {name}" : ""));
    }
    results_leave(results, outer);
}

static void report_devices(Profile *profile, Results *results) {
    Heap by_id = {.arena = profile->arena};
    for (uint32_t i = 0; i < profile->info->stream_count; i++) {
        if (is_used(&profile->devices[i])) {
            heap_push(&by_id, profile->info->streams[i].id, i);
        }
    }
    results_count(results, "device_count", UNIT_NONE, by_id.count);
    results_line(results, profile->info->has_files ? "Files" : "Devices",
                 by_id.count > SUMMARY_DEVICES ? "{device_count}; --json lists more than these"
                                               : "{device_count}");
    for (uint32_t place = 0; by_id.count > 0 && place < LISTED_DEVICES; place++) {
        report_device(profile, results, heap_pop(&by_id).item, place);
    }
}

void profile_report(Profile *profile, Results *results) {
    report_counts(profile, results);
    report_timing(profile, results);
    report_sizes(profile, results);
    report_pattern(profile, results);
    report_space(profile, results);
    report_devices(profile, results);
}
