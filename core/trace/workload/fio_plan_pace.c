#include "core/trace/workload/fio_plan.h"

#include <string.h>

#define MOST_COUNT (UINT64_C(1) << 40)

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
    spec->think_every_ns = fio_duration(section, "thinktime_iotime", SECOND);
    const bool by_time_alone = spec->think_every_ns && !fio_find(section, "thinktime_blocks");
    spec->think_blocks =
        by_time_alone ? 0 : max_u64(fio_count(section, "thinktime_blocks", 1, 0, MOST_COUNT), 1);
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

/* Requests can race only if several are in flight, and some change data. */
static void check_overlap(const FioSection *section, const FioSpec *spec) {
    if (fio_switch(section, "serialize_overlap", false) && spec->depth > 1 &&
        (fio_spec_uses(spec, OP_WRITE) || fio_spec_uses(spec, OP_TRIM))) {
        fio_refuse(section, fio_find(section, "serialize_overlap"),
                   "this key changes the I/O, and ssdsim does not model holding back requests "
                   "that overlap; remove it");
    }
}

bool fio_plan_pace(const FioSection *section, FioSpec *spec) {
    plan_rates(section, spec);
    plan_thinking(section, spec);
    plan_durability(section, spec);
    check_verify(section, spec);
    check_overlap(section, spec);
    spec->time_based = fio_switch(section, "time_based", false);
    spec->runtime_ns = fio_duration(section, "runtime", SECOND);
    spec->ramp_ns = fio_duration(section, "ramp_time", SECOND);
    spec->loops = max_u64(fio_count(section, "loops", 1, 0, UINT32_MAX), 1);
    const uint64_t number_ios = fio_count(section, "number_ios", 0, 0, MOST_COUNT);
    spec->number_ios = spec->time_based ? 0 : number_ios;
    if (spec->time_based && !spec->runtime_ns) {
        fio_refuse(section, fio_find(section, "time_based"),
                   "without a runtime the job would never end; add runtime=10s or the like");
    }
    return diag_ok(section->diag);
}
