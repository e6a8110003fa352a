#include "core/trace/workload/plain_job.h"

#include "core/random.h"
#include "core/trace/workload/fio_workload.h"

static uint64_t range_of(const PlainJob *job, uint64_t drive_sectors) {
    const uint64_t rest = drive_sectors - min_u64(job->offset_bytes / SECTOR_BYTES, drive_sectors);
    return job->range_bytes ? job->range_bytes / SECTOR_BYTES : rest;
}

static const char *problem_of(const PlainJob *job, uint64_t drive_sectors) {
    const uint64_t block = job->block_bytes / SECTOR_BYTES;
    const uint64_t range = range_of(job, drive_sectors);
    if (block == 0 || block > MAX_REQUEST_SECTORS ||
        (job->block_bytes | job->offset_bytes) % SECTOR_BYTES != 0) {
        return "a block size and an offset of whole sectors";
    }
    if (range < block || range > MAX_SECTOR) {
        return "a range that holds a block";
    }
    if (!(job->read_share >= 0 && job->read_share <= 1)) {
        return "a read share from 0 to 1";
    }
    if (!(job->rate > 0) && (job->depth == 0 || job->rate != 0)) {
        return "a depth or a rate";
    }
    return job->runtime_ns || job->requests ? NULL : "a run time or a number of requests";
}

static FioSpec spec_of(const PlainJob *job, uint64_t drive_sectors, uint64_t seed) {
    const uint32_t block = (uint32_t)(job->block_bytes / SECTOR_BYTES);
    FioSpec spec = {.mix = MIX_READ_WRITE,
                    .read_share = job->read_share,
                    .is_random = !job->is_sequential,
                    .repeats = job->has_random_map ? REPEATS_MAPPED : REPEATS_ALLOWED,
                    .run_length = 1,
                    .seed = seed,
                    .offset = job->offset_bytes / SECTOR_BYTES,
                    .size = range_of(job, drive_sectors),
                    .number_ios = job->requests,
                    .loops = 1,
                    .time_based = true,
                    .runtime_ns = job->runtime_ns,
                    .ramp_ns = job->warmup_ns,
                    .ramp_requests = job->warmup_requests,
                    .depth = job->depth,
                    .refill_depth = job->depth,
                    .is_poisson = true};
    for (Op op = OP_READ; op <= OP_TRIM; op++) {
        const double share = op == OP_READ ? job->read_share : 1 - job->read_share;
        spec.directions[op] = (Direction){.least = block,
                                          .most = block,
                                          .alignment = block,
                                          .random_percent = 100,
                                          .rate = job->rate * share * block};
    }
    return spec;
}

Workload *plain_jobs(Diag *diag, const PlainJob *jobs, uint32_t count, uint64_t drive_sectors,
                     uint64_t seed) {
    FioWorkload *const fio = fio_workload_create(diag->arena, "jobs");
    for (uint32_t i = 0; i < count; i++) {
        const char *const problem = problem_of(&jobs[i], drive_sectors);
        if (problem) {
            diag_bad_input(diag, "job %u needs %s", i, problem);
            return NULL;
        }
        const FioEntry entry = {.spec = spec_of(&jobs[i], drive_sectors, random_mix(seed) + i),
                                .name = arena_format(diag->arena, "%u", i),
                                .line = 1};
        fio_workload_add(fio, diag->arena, &entry);
    }
    TraceInfo *const info = &fio->workload.info;
    info->name = fio->name;
    info->format = "job";
    info->synthetic = true;
    return &fio->workload;
}
