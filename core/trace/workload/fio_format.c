/* fio's job files. What each key means follows fio's HOWTO, and where that is silent, what fio 3.33
 * does. The random numbers are our own. */
#include "core/quantity.h"
#include "core/random.h"
#include "core/trace/workload/fio_plan.h"
#include "core/trace/workload/fio_walk.h"
#include "core/trace/workload/fio_workload.h"

#include <string.h>

typedef struct {
    const TraceSource *source;
    FioWorkload *fio;
    FioSection section;
    uint64_t seed;
    const char **section_names; /* by job */
    uint32_t after;
    uint32_t group;
    uint64_t map_bytes; /* of the jobs since the last stonewall */
} Builder;

static void plan_order(Builder *builder, FioEntry *entry) {
    const FioSection *const section = &builder->section;
    const bool stonewall = fio_switch(section, "stonewall", false);
    builder->after = stonewall ? builder->fio->count : builder->after;
    builder->map_bytes = stonewall ? 0 : builder->map_bytes;
    builder->group += stonewall || fio_switch(section, "new_group", false);
    entry->after = builder->after;
    entry->group = builder->group;
    builder->fio->exits_all |= fio_switch(section, "exitall", false);
    entry->stops = (Stops)fio_choice(section, "exit_what", "group|stonewall|all");
    const char *const awaited = fio_text(section, "wait_for", NULL);
    for (uint32_t i = 0; awaited && i < builder->fio->count; i++) {
        if (strcmp(builder->section_names[i], awaited) == 0) {
            entry->waits_for_first = entry->waits_for_end ? entry->waits_for_first : i;
            entry->waits_for_end = i + 1;
        }
    }
    if (awaited && !entry->waits_for_end) {
        fio_refuse(section, fio_find(section, "wait_for"), "give the name of an earlier job");
    }
}

/* A time, or a range from which each job draws its own. */
static uint64_t delay_of(const FioSection *section, uint64_t seed) {
    FioPart rest = fio_whole(section, "startdelay");
    if (!rest.setting) {
        return 0;
    }
    const FioPart front = fio_part_take(&rest, *rest.text == '(' ? "" : "-:");
    const uint64_t first = fio_part_duration(section, front, SECOND);
    const uint64_t second = rest.text ? fio_part_duration(section, rest, SECOND) : first;
    Random random = random_seeded(seed, "delay");
    return min_u64(first, second) +
           random_below(&random, max_u64(first, second) - min_u64(first, second) + 1);
}

static void warn_of_commands(const FioSection *section) {
    const FioSetting *const command = fio_find_either(section, "exec_prerun", "exec_postrun");
    if (command) {
        diag_warn(section->diag, "%s: ssdsim runs no command, so %s has no effect",
                  setting_origin(section->diag->arena, &command->setting), command->setting.key);
    }
}

static bool check_map_fits(Builder *builder, const FioSpec *spec) {
    const FioSection *const section = &builder->section;
    builder->map_bytes += fio_walk_bytes_at_start(spec);
    return builder->map_bytes <= memory_limit() ||
           fio_refuse(section, NULL,
                      "the jobs' random maps need more than this machine's %s of memory; add "
                      "norandommap, or lower size",
                      quantity_text(UNIT_BYTES, (double)memory_limit()).text);
}

static bool add_clones(Builder *builder, FioEntry *entry) {
    const FioSection *const section = &builder->section;
    const TraceTarget *const target = builder->source->target;
    Arena *const arena = section->diag->arena;
    FioWorkload *const fio = builder->fio;
    const char *const name = fio_text(section, "name", section->heading->name);
    const uint64_t clones = fio_count(section, "numjobs", 1, 1, MAX_FIO_JOBS);
    const uint64_t seed =
        random_mix(builder->seed) + fio_count(section, "randseed", 0, 0, JOB_ASLEEP);
    if (fio->count + clones > MAX_FIO_JOBS) {
        return fio_refuse(section, fio_find(section, "numjobs"),
                          "there would be over %d jobs in all; use fewer, with more depth",
                          MAX_FIO_JOBS);
    }
    for (uint32_t clone = 0; clone < clones; clone++) {
        entry->name = clones > 1 ? arena_format(arena, "%s.%u", name, clone) : name;
        entry->spec.seed = random_mix(seed) + fio->count;
        entry->spec.delay_ns = delay_of(section, entry->spec.seed);
        entry->file = fio_plan_file(section, clone, &entry->file_is_named);
        if (!fio_plan_range(section, &entry->spec, clone, target ? target->sectors : 0,
                            &entry->takes_drive) ||
            !check_map_fits(builder, &entry->spec)) {
            return false;
        }
        builder->section_names[fio->count] = name;
        fio_workload_add(fio, arena, entry);
    }
    return true;
}

static bool add_section(Builder *builder) {
    const FioSection *const section = &builder->section;
    FioEntry entry = {.line = section->heading->line};
    /* The engine comes first, for the keys of one that is refused are not known. */
    if (!fio_plan_depth(section, &entry.spec) || !fio_section_check_keys(section) ||
        !fio_plan_pattern(section, &entry.spec) || !fio_plan_pace(section, &entry.spec) ||
        !fio_plan_handles(section, &entry.spec)) {
        return false;
    }
    plan_order(builder, &entry);
    warn_of_commands(section);
    return add_clones(builder, &entry);
}

static bool read_jobs(TraceSource *source) {
    Arena *const arena = source->diag->arena;
    FioFile file;
    Builder builder = {.source = source,
                       .fio = fio_workload_create(arena, source->info->name),
                       .section.file = source->info->name,
                       .seed = 1,
                       .section_names = ARENA_ARRAY(arena, const char *, MAX_FIO_JOBS)};
    if (!config_read_one(source->config, "seed", &builder.seed) ||
        !fio_file_read(&file, source->diag, source->lines)) {
        return false;
    }
    for (uint32_t i = 0; i < file.include_count; i++) {
        config_add_file(source->config, file.includes[i]);
    }
    for (uint32_t i = 0; i < file.heading_count; i++) {
        fio_section_select(&builder.section, &file, i, source->config);
        if (!add_section(&builder)) {
            return false;
        }
    }
    TenantAddresses addresses = TENANTS_SEPARATE;
    if (builder.fio->count > 1 && tenant_addresses_read(source->config, &addresses) &&
        addresses == TENANTS_SEPARATE) {
        fio_workload_separate_files(builder.fio, source->diag);
    }
    builder.fio->workload.environment = file.environment;
    return workload_deliver(&builder.fio->workload, source);
}

const Format format_job = {
    .name = "job",
    .summary = "a fio job file",
    .detect = fio_file_detect,
    .read = read_jobs,
};
