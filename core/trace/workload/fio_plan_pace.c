#include "core/trace/workload/fio_plan.h"

#include <string.h>

#define MOST_COUNT (UINT64_C(1) << 40)

enum { MOST_DEPTH = 1 << 20 };

/* The engines that read and write blocks, and whether each can have more than one in flight. */
static const struct {
    const char *name;
    bool queues;
} engines[] = {
    {"psync", false},       {"sync", false},      {"pvsync", false},     {"pvsync2", false},
    {"mmap", false},        {"splice", false},    {"libzbc", false},     {"libpmem", false},
    {"dev-dax", false},     {"libcufile", false}, {"libhipfile", false}, {"gfapi", false},
    {"libhdfs", false},     {"ime_psync", false}, {"libaio", true},      {"io_uring", true},
    {"io_uring_cmd", true}, {"posixaio", true},   {"solarisaio", true},  {"windowsaio", true},
    {"null", true},         {"sg", true},         {"xnvme", true},       {"libblkio", true},
    {"nbd", true},          {"libiscsi", true},   {"nfs", true},         {"rbd", true},
    {"rados", true},        {"dfs", true},        {"gfapi_async", true}, {"ime_aio", true}};

bool fio_plan_depth(const FioSection *section, FioSpec *spec) {
    const char *const name = fio_text(section, "ioengine", engines[0].name);
    size_t i = 0;
    while (i < COUNT_OF(engines) && strcmp(engines[i].name, name) != 0) {
        i++;
    }
    if (i == COUNT_OF(engines)) {
        return fio_refuse(section, fio_find(section, "ioengine"),
                          "not an engine that ssdsim knows to issue plain block I/O; give libaio, "
                          "io_uring or psync");
    }
    uint64_t depth = fio_count(section, "iodepth", 1, 1, MOST_DEPTH);
    if (depth > 1 && !engines[i].queues) {
        diag_warn(section->diag,
                  "%s: iodepth has no effect, and the depth is 1, because the engine %s is "
                  "synchronous; set ioengine=libaio",
                  setting_origin(section->diag->arena, &fio_find(section, "iodepth")->setting),
                  name);
        depth = 1;
    }
    const uint64_t low = fio_count(section, "iodepth_low", 0, 0, MOST_DEPTH);
    const uint64_t batch = fio_count(section, "iodepth_batch_complete_min", 1, 0, MOST_DEPTH);
    spec->depth = (uint32_t)depth;
    spec->refill_depth =
        (uint32_t)min_u64(low ? low + 1 : depth, depth + 1 - min_u64(max_u64(batch, 1), depth));
    return diag_ok(section->diag);
}

static uint64_t rate_in(const FioSection *section, const char *key, Op op) {
    const FioPart part = fio_direction(section, key, op);
    return part.setting ? fio_part_count(section, part, 0, MOST_COUNT) : 0;
}

/* fio counts rate_iops in requests of the least size. */
static void plan_rates(const FioSection *section, FioSpec *spec) {
    bool has_bytes = false;
    bool has_iops = false;
    for (Op op = OP_READ; op <= OP_TRIM; op++) {
        Direction *const direction = &spec->directions[op];
        const uint64_t bytes = rate_in(section, "rate", op);
        const uint64_t iops = rate_in(section, "rate_iops", op);
        direction->rate = (double)bytes / SECTOR_BYTES + (double)iops * direction->least;
        has_bytes |= bytes > 0;
        has_iops |= iops > 0;
    }
    if (has_bytes && has_iops) {
        fio_refuse(section, fio_find_either(section, "rate", "rate_iops"),
                   "rate and rate_iops exclude each other; remove one");
    }
    spec->is_poisson = fio_choice(section, "rate_process", "linear|poisson") == 1;
    spec->rate_ignores_thinking = fio_switch(section, "rate_ignore_thinktime", false);
}

static void plan_thinking(const FioSection *section, FioSpec *spec) {
    spec->think_ns = fio_duration(section, "thinktime", MICROSECOND);
    spec->think_every_ns = fio_duration(section, "thinktime_iotime", MICROSECOND);
    spec->think_blocks =
        fio_count(section, "thinktime_blocks", spec->think_every_ns ? 0 : 1, 1, MOST_COUNT);
    spec->think_counts_issues = fio_choice(section, "thinktime_blocks_type", "complete|issue") == 1;
}

static void plan_durability(const FioSection *section, FioSpec *spec) {
    spec->fsync_writes = fio_count(section, "fsync", 0, 0, MOST_COUNT);
    spec->fdatasync_writes = fio_count(section, "fdatasync", 0, 0, MOST_COUNT);
    spec->ends_with_flush =
        fio_switch(section, "end_fsync", false) || fio_switch(section, "fsync_on_close", false);
    spec->fua = fio_choice(section, "sync", "none|0|sync|1|dsync") >= 2 ||
                fio_switch(section, "writefua", false);
}

static void check_verify(const FioSection *section, const FioSpec *spec) {
    if (strcmp(fio_text(section, "verify", "0"), "0") != 0 && fio_spec_uses(spec, OP_WRITE) &&
        fio_switch(section, "do_verify", true)) {
        fio_refuse(section, fio_find(section, "verify"),
                   "this key changes the I/O, and ssdsim does not model reading back what was "
                   "written; add do_verify=0, and check the simulated data with --verify");
    }
}

bool fio_plan_pace(const FioSection *section, FioSpec *spec) {
    plan_rates(section, spec);
    plan_thinking(section, spec);
    plan_durability(section, spec);
    check_verify(section, spec);
    spec->time_based = fio_switch(section, "time_based", false);
    spec->runtime_ns = fio_duration(section, "runtime", SECOND);
    spec->ramp_ns = fio_duration(section, "ramp_time", SECOND);
    spec->loops = fio_count(section, "loops", 1, 1, UINT32_MAX);
    const uint64_t number_ios = fio_count(section, "number_ios", 0, 0, MOST_COUNT);
    spec->number_ios = spec->time_based ? 0 : number_ios;
    if (spec->time_based && !spec->runtime_ns) {
        fio_refuse(section, fio_find(section, "time_based"),
                   "without a runtime the job would never end; add runtime=10s or the like");
    }
    return diag_ok(section->diag);
}
