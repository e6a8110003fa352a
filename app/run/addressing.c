#include "app/run/addressing.h"

#include "core/heap.h"
#include "core/quantity.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

/* Bases keep each stream's alignment to any page. */
enum { DEVICE_ALIGNMENT = 2048, FILE_ALIGNMENT = MAX_PAGE_SECTORS };

static const Option options[] = {
    {OPTION(Addressing, devices, OPTION_TEXT, "merge"),
     .help = "For a trace of several devices. merge lays them over the same addresses. separate "
             "lays them end to end, and is the default for file traces and tiers. A list, such as "
             "0,3 or 8:16, keeps only those devices"},
    {OPTION(Addressing, address_shift, OPTION_BYTES, "0"), .max = (double)(KIB * KIB * TIB),
     .help = "Added to every address, such as 31.5KiB for a partition that starts at sector 63"},
    {OPTION(Addressing, out_of_range, OPTION_CHOICE, "wrap"), .choices = "wrap|error",
     .help = "A request past the drive's end is wrapped round to its start, with a warning, or is "
             "an error"},
};

const OptionTable addressing_options = {"Addresses", options, COUNT_OF(options), NULL};

/* "N", or "MAJOR:MINOR". */
static bool parse_device(char *text, uint64_t *id) {
    char *const colon = strchr(text, ':');
    if (!colon) {
        return parse_count(text, id);
    }
    *colon = '\0';
    uint64_t major = 0;
    const bool parsed = parse_count(text, &major) && parse_count(colon + 1, id);
    if (!parsed || major > UINT32_MAX || *id >> MINOR_BITS) {
        return false;
    }
    *id |= major << MINOR_BITS;
    return true;
}

static bool read_device_list(Addressing *addressing, Arena *arena) {
    const char *at = addressing->devices;
    do {
        at += strspn(at, " ");
        const size_t length = strcspn(at, ",");
        ARENA_GROW(arena, addressing->chosen_ids, addressing->chosen_count + 1);
        if (!parse_device(arena_text(arena, at, length),
                          &addressing->chosen_ids[addressing->chosen_count++])) {
            return false;
        }
        at += length;
    } while (*at++ == ',');
    return true;
}

bool addressing_read(Addressing *addressing, Config *config) {
    if (!config_read(config, &addressing_options, addressing)) {
        return false;
    }
    if (addressing->address_shift % SECTOR_BYTES != 0) {
        return config_refuse(config, "address_shift",
                             "a bare number is bytes; give a multiple of 512 B, such as 31.5KiB");
    }
    if (strcasecmp(addressing->devices, "merge") == 0) {
        addressing->choice = DEVICES_MERGE;
    } else if (strcasecmp(addressing->devices, "separate") == 0) {
        addressing->choice = DEVICES_SEPARATE;
    } else if (read_device_list(addressing, config_diag(config)->arena)) {
        addressing->choice = DEVICES_SOME;
    } else {
        return config_refuse(config, "devices",
                             "give merge, separate or one device's number, or several with commas");
    }
    return true;
}

static uint32_t stream_of(const TraceInfo *trace, uint64_t id) {
    for (uint32_t i = 0; i < trace->stream_count; i++) {
        if (trace->streams[i].id == id) {
            return i;
        }
    }
    return NO_INDEX;
}

/* blktrace writes a device as 8,16. If the trace has that one, the pair is not a list. */
static void join_major_and_minor(Addressing *addressing, const TraceInfo *trace, Arena *arena) {
    const uint64_t *const ids = addressing->chosen_ids;
    if (addressing->chosen_count != 2 || ids[0] == 0 || (ids[0] | ids[1]) >> MINOR_BITS) {
        return;
    }
    const uint64_t id = ids[0] << MINOR_BITS | ids[1];
    if (stream_of(trace, id) != NO_INDEX) {
        addressing->chosen_ids = ARENA_NEW(arena, uint64_t);
        addressing->chosen_ids[0] = id;
        addressing->chosen_count = 1;
    }
}

static bool choose_some(Addressing *addressing, Config *config, const TraceInfo *trace) {
    Diag *const diag = config_diag(config);
    join_major_and_minor(addressing, trace, diag->arena);
    addressing->left_out = ARENA_ARRAY(diag->arena, bool, trace->stream_count);
    memset(addressing->left_out, true, trace->stream_count * sizeof(bool));
    uint64_t kept = 0;
    for (uint32_t i = 0; i < addressing->chosen_count; i++) {
        const uint32_t stream = stream_of(trace, addressing->chosen_ids[i]);
        if (stream == NO_INDEX) {
            return config_refuse(config, "devices",
                                 "%s has no such device as %" PRIu64
                                 "; `ssdsim inspect` lists those that it has",
                                 trace->name, addressing->chosen_ids[i]);
        }
        kept += addressing->left_out[stream] ? trace->streams[stream].requests : 0;
        addressing->left_out[stream] = false;
    }
    if (kept < addressing->requests) {
        diag_warn(diag, "%s: %" PRIu64 " requests of devices other than %s are left out",
                  trace->name, addressing->requests - kept, addressing->devices);
    }
    addressing->requests = kept;
    return true;
}

static bool lay_end_to_end(Config *config, TraceInfo *trace) {
    Heap by_id = {.arena = config_diag(config)->arena};
    for (uint32_t i = 0; i < trace->stream_count; i++) {
        heap_push(&by_id, trace->streams[i].id, i);
    }
    const uint64_t alignment = trace->has_files ? FILE_ALIGNMENT : DEVICE_ALIGNMENT;
    for (uint64_t base = 0; by_id.count;) {
        Stream *const stream = &trace->streams[heap_pop(&by_id).item];
        stream->base_sector = base;
        base += divide_up(stream->end_sector, alignment) * alignment;
        if (base > DEVICE_UNBOUNDED) {
            return diag_bad_input(config_diag(config),
                                  "%s:%" PRIu64 ": the devices, end to end, pass 2^62 sectors; use "
                                  "--set devices=merge",
                                  trace->name, stream->end_line);
        }
    }
    return true;
}

bool addressing_choose(Addressing *addressing, Config *config, TraceInfo *trace, bool separate) {
    addressing->streams = trace->streams;
    addressing->left_out = NULL;
    addressing->requests = trace_request_count(trace);
    if (config_source(config, "devices") == SOURCE_DEFAULT && (separate || trace->has_files)) {
        addressing->choice = DEVICES_SEPARATE;
        config_derived(config, "devices", "separate");
    }
    if ((addressing->choice == DEVICES_SOME && !choose_some(addressing, config, trace)) ||
        (addressing->choice == DEVICES_SEPARATE && !lay_end_to_end(config, trace))) {
        return false;
    }
    for (uint32_t i = 0; i < trace->stream_count; i++) {
        trace->streams[i].base_sector += addressing->address_shift / SECTOR_BYTES;
    }
    return true;
}

uint32_t addressing_read_trace(const Addressing *addressing, Trace *trace, Record *records,
                               uint32_t capacity) {
    if (!addressing->left_out) {
        return trace_read(trace, records, capacity);
    }
    uint32_t kept = 0;
    for (uint32_t count; kept == 0 && (count = trace_read(trace, records, capacity)) > 0;) {
        for (uint32_t i = 0; i < count; i++) {
            records[kept] = records[i];
            kept += !addressing->left_out[records[i].stream];
        }
    }
    return kept;
}

static QuantityText size_text(uint64_t sectors) {
    return quantity_text(UNIT_BYTES, (double)sectors * SECTOR_BYTES);
}

static uint64_t end_of(const Stream *stream) {
    return stream->base_sector + stream->end_sector;
}

static const Stream *furthest_stream(const Addressing *addressing, const TraceInfo *trace) {
    const Stream *furthest = trace->streams;
    uint64_t end = 0;
    for (uint32_t i = 0; i < trace->stream_count; i++) {
        if (addressing_keeps(addressing, i) && end_of(&trace->streams[i]) > end) {
            furthest = &trace->streams[i];
            end = end_of(furthest);
        }
    }
    return furthest;
}

bool addressing_fit(Addressing *addressing, Config *config, const TraceInfo *trace,
                    const Device *device) {
    Diag *const diag = config_diag(config);
    addressing->capacity = device->sectors;
    const bool has_jobs = trace->synthetic && trace->streams->name;
    if (addressing->choice == DEVICES_MERGE && trace->stream_count > 1 && !has_jobs) {
        diag_warn(diag,
                  "%s: %" PRIu32 " devices are merged into one address space; --set "
                  "devices=separate lays them end to end, and devices=N keeps one",
                  trace->name, trace->stream_count);
    }
    if (trace->largest_sectors > device->sectors) {
        return diag_bad_input(diag,
                              "%s:%" PRIu64 ": a request of %s is larger than the drive, %s; use a "
                              "larger drive",
                              trace->name, trace->largest_line,
                              size_text(trace->largest_sectors).text,
                              size_text(device->sectors).text);
    }
    const Stream *const furthest = furthest_stream(addressing, trace);
    addressing->moves_requests = furthest->base_sector > 0 || end_of(furthest) > device->sectors;
    if (addressing->out_of_range == OUT_OF_RANGE_ERROR && end_of(furthest) > device->sectors) {
        return diag_bad_input(diag,
                              "%s:%" PRIu64 ": the request ends at sector %" PRIu64
                              ", past the drive's %" PRIu64
                              " (%s); use a larger drive, or --set out_of_range=wrap",
                              trace->name, furthest->end_line, end_of(furthest), device->sectors,
                              size_text(device->sectors).text);
    }
    return true;
}

void addressing_warn(const Addressing *addressing, const TraceInfo *trace, Diag *diag) {
    if (addressing->wrapped) {
        diag_warn(diag,
                  "%s: %" PRIu64 " requests reach past the drive's %s, up to %s, and wrap round "
                  "(%" PRIu64 " straddle the end, and move back to end there); use a larger "
                  "drive, or --set out_of_range=error",
                  trace->name, addressing->wrapped, size_text(addressing->capacity).text,
                  size_text(end_of(furthest_stream(addressing, trace))).text,
                  addressing->straddling);
    }
}
