#include "core/trace/workload/workload.h"

#include "core/trace/workload/rehearsal.h"

static const Option options[] = {
    {.name = "tenant_addresses",
     .type = OPTION_CHOICE,
     .fallback = "separate",
     .choices = "separate|shared",
     .help =
         "Several trace files, and the files of a fio job file, lie end to end on the drive, or "
         "all start at its first sector"},
};

const OptionTable tenant_options = {"Tenants", options, COUNT_OF(options), NULL};

bool tenant_addresses_read(Config *config, TenantAddresses *addresses) {
    return config_read(config, &tenant_options, addresses);
}

static uint32_t stream_numbered(TraceInfo *info, Arena *arena, uint64_t id) {
    for (uint32_t i = 0; i < info->stream_count; i++) {
        if (info->streams[i].id == id) {
            return i;
        }
    }
    ARENA_GROW(arena, info->streams, info->stream_count + 1);
    info->streams[info->stream_count].id = id;
    return info->stream_count++;
}

uint32_t workload_add_range(Workload *workload, Arena *arena, uint64_t id, uint64_t sector,
                            uint64_t sectors, uint64_t line) {
    const uint32_t index = stream_numbered(&workload->info, arena, id);
    Stream *const stream = &workload->info.streams[index];
    if (sector + sectors > stream->end_sector) {
        stream->end_sector = sector + sectors;
        stream->end_line = line;
    }
    ARENA_GROW(arena, workload->ranges, workload->range_count + 1);
    workload->ranges[workload->range_count++] = (JobRange){index, sector, sectors};
    return index;
}

void workload_add_size(Workload *workload, uint32_t sectors, uint64_t line) {
    if (sectors > workload->info.largest_sectors) {
        workload->info.largest_sectors = sectors;
        workload->info.largest_line = line;
    }
}

FLATTENED static bool emit_all(const Workload *workload, const TraceSource *source) {
    Rehearsal rehearsal = {.engine = engine_create(source->diag, &(EngineSetup){0})};
    workload->start(workload, rehearsal.engine, 0);
    for (Issued issued; rehearsal_next(&rehearsal, &issued);) {
        const Record *const record = &issued.record;
        const Stream *const stream = &workload->info.streams[record->stream];
        const uint64_t base = record->op == OP_FLUSH ? 0 : stream->base_sector;
        const Parsed request = {.time_ns = record->time_ns,
                                .device = stream->id,
                                .sector = base + record->sector,
                                .sectors = record->sectors,
                                .op = record->op,
                                .fua = record->fua,
                                .handle = record->handle};
        if (!loader_emit(source->loader, &request,
                         engine_job(rehearsal.engine, issued.job)->line)) {
            return false;
        }
    }
    return diag_ok(source->diag);
}

bool workload_deliver(Workload *workload, TraceSource *source) {
    TraceInfo *const info = source->info;
    info->pacing = PACING_TIMED;
    info->time_unit = "ns";
    info->synthetic = true;
    info->handles = workload->info.handles;
    if (workload->is_closed && source->target) {
        info->streams = workload->info.streams;
        info->stream_count = workload->info.stream_count;
        info->largest_sectors = workload->info.largest_sectors;
        info->largest_line = workload->info.largest_line;
        source->workload = workload;
        return true;
    }
    if (workload->is_closed) {
        diag_warn(source->diag,
                  "%s: its jobs wait for completions, and there is no drive here; each request is "
                  "taken to last 100 us",
                  info->name);
    }
    return emit_all(workload, source);
}
