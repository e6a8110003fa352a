#include "hybrid/mining/training.h"

#include "core/trace/trace.h"

enum { BATCH = 256 };

/* Devices are matched by number; a lone device stands for any. NO_INDEX if none matches. */
static uint32_t same_device(const Files *files, const TraceInfo *other, uint32_t stream) {
    const bool lone = files->trace->stream_count == 1 && other->stream_count == 1;
    return lone ? 0 : index_map_get(&files->by_device, other->streams[stream].id);
}

/* Addresses wrap around the disk, as in the replay. */
static bool record_by_address(Files *files, Diag *diag, Accesses *accesses, uint32_t stream,
                              const Record *record) {
    const uint64_t address = files->trace->streams[stream].base_sector + record->sector;
    const uint64_t sectors = min_u64(record->sectors, files->disk_sectors);
    const Request request = {
        .sector = min_u64(address % files->disk_sectors, files->disk_sectors - sectors),
        .sectors = (uint32_t)sectors,
        .op = record->op,
        .stream = stream};
    return files_record(files, diag, accesses, &request);
}

static bool record_other(Files *files, Diag *diag, Accesses *accesses, const TraceInfo *other,
                         const Record *record) {
    if (record->op == OP_TRIM || record->op == OP_FLUSH) {
        return true;
    }
    if (other->has_files) {
        return files_record_by_name(files, diag, accesses, &other->streams[record->stream], record);
    }
    const uint32_t stream = same_device(files, other, record->stream);
    return stream == NO_INDEX || record_by_address(files, diag, accesses, stream, record);
}

static bool touches_any(const Accesses *accesses, uint32_t first_files) {
    for (uint32_t i = 0; i < accesses->count; i++) {
        if (accesses->items[i].file < first_files) {
            return true;
        }
    }
    return false;
}

static bool record_all(Files *files, Diag *diag, Accesses *accesses, Trace *trace) {
    Record records[BATCH];
    for (uint32_t count; (count = trace_read(trace, records, BATCH)) > 0;) {
        for (uint32_t i = 0; i < count; i++) {
            if (!record_other(files, diag, accesses, trace_info(trace), &records[i])) {
                return false;
            }
        }
    }
    return diag_ok(diag);
}

bool training_record(Files *files, Config *config, Accesses *accesses, const char *path) {
    Diag *const diag = config_diag(config);
    Trace *const trace = trace_load(config, path, NULL, (Progress){0});
    if (!trace) {
        return false;
    }
    const TraceInfo *const other = trace_info(trace);
    if (other->has_files != files->trace->has_files) {
        return diag_bad_input(diag, "%s: only one of this and %s names files; give two of a kind",
                              other->name, files->trace->name);
    }
    const uint32_t measured_files = files->count;
    if (!record_all(files, diag, accesses, trace)) {
        return false;
    }
    if (accesses->count == 0) {
        return diag_bad_input(diag, "%s: no read or write on a device of %s; give another launch",
                              other->name, files->trace->name);
    }
    if (!touches_any(accesses, measured_files)) {
        diag_warn(diag, "%s: it shares no %s with %s, so nothing that is relocated will be used",
                  other->name, other->has_files ? "file name" : "extent", files->trace->name);
    }
    return true;
}
