#include "app/run/load.h"

#include "core/quantity.h"
#include "core/trace/workload/workload.h"

#include <string.h>

enum { TENANT_ALIGNMENT = 2048, SURVEYED_SECTORS = 1 << 16 };

void load_add(Load *load, Arena *arena, Tenant tenant) {
    ARENA_GROW(arena, load->tenants, load->count + 1);
    load->tenants[load->count++] = tenant;
    load->workloads += tenant.workload != NULL;
}

/* Moves a tenant's streams up by `base`, and returns where the next tenant may start. */
static uint64_t move_tenant(TraceInfo *info, const Addressing *addressing, uint64_t base) {
    uint64_t end = 0;
    for (uint32_t i = 0; i < info->stream_count; i++) {
        Stream *const stream = &info->streams[i];
        if (addressing_keeps(addressing, i)) {
            end = max_u64(end, stream->base_sector + stream->end_sector);
        }
        stream->base_sector += base;
    }
    end -= addressing->address_shift / SECTOR_BYTES;
    return min_u64(base + divide_up(end, TENANT_ALIGNMENT) * TENANT_ALIGNMENT, DEVICE_UNBOUNDED);
}

static void join(Load *load, Arena *arena, Tenant *tenant, const Addressing *own) {
    TraceInfo *const all = load->info;
    const TraceInfo *const info = tenant->info;
    Addressing *const addressing = &load->addressing;
    tenant->first_stream = all->stream_count;
    all->stream_count += info->stream_count;
    ARENA_GROW(arena, all->streams, all->stream_count);
    ARENA_GROW(arena, addressing->left_out, all->stream_count);
    for (uint32_t i = 0; i < info->stream_count; i++) {
        all->streams[tenant->first_stream + i] = info->streams[i];
        all->streams[tenant->first_stream + i].id = (uint64_t)(tenant - load->tenants);
        addressing->left_out[tenant->first_stream + i] = !addressing_keeps(own, i);
    }
    for (Op op = OP_READ; op <= OP_FLUSH; op++) {
        all->requests[op] += info->requests[op];
        all->sectors[op] += info->sectors[op];
    }
    all->name = all->name ? arena_format(arena, "%s, %s", all->name, info->name) : info->name;
    all->format = !all->format || strcmp(all->format, info->format) == 0 ? info->format : "mixed";
    all->handles = max_u32(all->handles, info->handles);
    all->has_files &= info->has_files;
    all->synthetic &= info->synthetic;
    all->starts_empty &= info->starts_empty;
    all->last_ns = max_u64(all->last_ns, info->last_ns - info->first_ns);
    all->largest_sectors = max_u32(all->largest_sectors, info->largest_sectors);
    addressing->streams = all->streams;
    addressing->capacity = own->capacity;
    addressing->moves_requests |= own->moves_requests;
    addressing->requests += tenant->requests = own->requests;
}

static bool lay_out_several(Load *load, Config *config, const Device *device) {
    Arena *const arena = config_diag(config)->arena;
    const Addressing options = load->addressing;
    TenantAddresses addresses = TENANTS_SEPARATE;
    if (!tenant_addresses_read(config, &addresses)) {
        return false;
    }
    load->info = ARENA_NEW(arena, TraceInfo);
    *load->info = (TraceInfo){.has_files = true, .synthetic = true, .starts_empty = true};
    uint64_t base = 0;
    for (Tenant *tenant = load->tenants; tenant < load->tenants + load->count; tenant++) {
        Addressing own = options;
        if (!addressing_choose(&own, config, tenant->info, device->separates_streams)) {
            return false;
        }
        base = addresses == TENANTS_SEPARATE ? move_tenant(tenant->info, &own, base) : 0;
        if (!addressing_fit(&own, config, tenant->info, device)) {
            return false;
        }
        join(load, arena, tenant, &own);
    }
    return true;
}

bool load_lay_out(Load *load, Config *config, const Device *device) {
    if (load->count > 1) {
        return lay_out_several(load, config, device);
    }
    load->info = load->tenants->info;
    const bool fits =
        addressing_choose(&load->addressing, config, load->info, device->separates_streams) &&
        addressing_fit(&load->addressing, config, load->info, device);
    load->tenants->requests = load->addressing.requests;
    return fits;
}

/* A device that cannot be told of a range is shown reads that cover it. */
static void device_fill(Device *device, uint32_t stream, uint64_t sector, uint64_t sectors) {
    if (device->ops->fill) {
        device->ops->fill(device, sector, sectors);
        return;
    }
    for (const uint64_t end = sector + sectors; device->ops->survey && sector < end;) {
        const uint32_t length = (uint32_t)min_u64(end - sector, SURVEYED_SECTORS);
        device_survey(
            device,
            &(Request){.sector = sector, .sectors = length, .op = OP_READ, .stream = stream});
        sector += length;
    }
}

/* What passes the drive's end wraps round, as the requests will. */
static void fill_range(Device *device, uint32_t stream, uint64_t sector, uint64_t sectors) {
    sector %= device->sectors;
    sectors = min_u64(sectors, device->sectors);
    const uint64_t before_end = min_u64(sectors, device->sectors - sector);
    device_fill(device, stream, sector, before_end);
    if (sectors > before_end) {
        device_fill(device, stream, 0, sectors - before_end);
    }
}

/* Many jobs, or phases, often have one range. */
static bool repeats_last(const Load *load, const Tenant *tenant, const JobRange *range) {
    const Stream *const streams = load->info->streams + tenant->first_stream;
    const JobRange *const last = range - 1;
    return range > tenant->workload->ranges && last->sector == range->sector &&
           last->sectors == range->sectors &&
           streams[last->stream].base_sector == streams[range->stream].base_sector &&
           addressing_keeps(&load->addressing, tenant->first_stream + last->stream);
}

void load_fill(const Load *load, Device *device) {
    for (const Tenant *tenant = load->tenants; tenant < load->tenants + load->count; tenant++) {
        const uint32_t count = tenant->workload ? tenant->workload->range_count : 0;
        for (uint32_t i = 0; i < count; i++) {
            const JobRange *const range = &tenant->workload->ranges[i];
            const uint32_t stream = tenant->first_stream + range->stream;
            if (addressing_keeps(&load->addressing, stream) &&
                (device->separates_streams || !repeats_last(load, tenant, range))) {
                fill_range(device, stream, load->info->streams[stream].base_sector + range->sector,
                           range->sectors);
            }
        }
    }
}

/* What was assumed in reading the trace, for the summary. */
static const char *unit_remark(const TraceInfo *info, Arena *arena) {
    if (strcmp(info->format, "pages") == 0) {
        const double page_bytes = (double)info->largest_sectors * SECTOR_BYTES;
        return arena_format(arena, ", taken as %s each (host_page)",
                            quantity_text(UNIT_BYTES, page_bytes).text);
    }
    return info->time_unit && !info->synthetic ? ", times in {time_unit}" : "";
}

static void report_environment(const Load *load, Results *results) {
    const char *all = NULL;
    for (const Tenant *tenant = load->tenants; tenant < load->tenants + load->count; tenant++) {
        const char *const own = tenant->workload ? tenant->workload->environment : NULL;
        if (own) {
            all = all ? arena_format(results->arena, "%s %s", all, own) : own;
        }
    }
    if (all) {
        results_text(results, "environment", all);
    }
}

void load_report(const Load *load, uint64_t requests, uint64_t wrapped, Results *results) {
    const TraceInfo *const info = load->info;
    const char *const outer = results_enter(results, "trace");
    results_text(results, "file", info->name);
    results_text(results, "format", info->format);
    results_text(results, "time_unit", info->time_unit);
    results_count(results, "requests", UNIT_NONE, requests);
    results_count(results, "devices", UNIT_NONE, info->stream_count);
    results_count(results, "wrapped", UNIT_NONE, wrapped);
    report_environment(load, results);
    results_line(results, "Trace",
                 arena_format(results->arena, "{file}: {requests} requests, %s%s",
                              info->synthetic ? "synthetic" : "{format} format",
                              unit_remark(info, results->arena)));
    results_leave(results, outer);
}
