#include "core/trace/workload/fio_workload.h"

#include "core/trace/workload/fio_job.h"

#include <string.h>

enum { FILE_ALIGNMENT = 2048 };

typedef struct FioRun FioRun;

typedef struct {
    FioJob fio;
    FioRun *run;
    bool has_ended;
} Member;

struct FioRun {
    const FioWorkload *workload;
    Member *members;
    uint32_t ended; /* all the jobs numbered below this have */
};

static bool may_start(const FioRun *run, const FioEntry *entry) {
    for (uint32_t i = entry->waits_for_first; i < entry->waits_for_end; i++) {
        if (!run->members[i].has_ended) {
            return false;
        }
    }
    return run->ended >= entry->after;
}

/* As in fio, a delay counts from the start of the whole run. */
static void wake_those_that_may_start(const FioRun *run, uint64_t now_ns) {
    for (uint32_t i = 0; i < run->workload->count; i++) {
        const FioEntry *const entry = &run->workload->entries[i];
        Job *const job = &run->members[i].fio.job;
        if (job->due_ns == JOB_ASLEEP && may_start(run, entry)) {
            job->due_ns = max_u64(now_ns, entry->spec.delay_ns);
        }
    }
}

static bool stops(const FioEntry *ended, const FioEntry *other, const FioJob *others_job) {
    return ended->stops == STOPS_ALL ||
           (ended->stops == STOPS_GROUP && other->group == ended->group) ||
           (ended->stops == STOPS_RUNNING && others_job->step != STEP_START);
}

static void finished(Job *job, uint64_t now_ns) {
    Member *const member = (Member *)job;
    FioRun *const run = member->run;
    const FioWorkload *const workload = run->workload;
    member->has_ended = true;
    while (run->ended < workload->count && run->members[run->ended].has_ended) {
        run->ended++;
    }
    fio_walk_close(&member->fio.walk);
    const FioEntry *const entry = &workload->entries[member - run->members];
    const bool has_run = member->fio.step != STEP_START;
    for (uint32_t i = 0; i < workload->count && workload->exits_all && has_run; i++) {
        if (stops(entry, &workload->entries[i], &run->members[i].fio)) {
            fio_job_stop(&run->members[i].fio, now_ns);
        }
    }
    wake_those_that_may_start(run, now_ns);
    engine_reschedule(job->engine);
}

static void start(const Workload *workload, Engine *engine, uint32_t first_stream) {
    const FioWorkload *const fio = (const FioWorkload *)workload;
    Arena *const arena = engine_diag(engine)->arena;
    FioRun *const run = ARENA_NEW(arena, FioRun);
    *run = (FioRun){.workload = fio, .members = ARENA_ARRAY(arena, Member, fio->count)};
    for (uint32_t i = 0; i < fio->count; i++) {
        const FioEntry *const entry = &fio->entries[i];
        Member *const member = &run->members[i];
        fio_job_init(&member->fio, &entry->spec, first_stream + i);
        member->run = run;
        member->fio.job.finished = finished;
        member->fio.job.name = arena_format(arena, "%s: the job %s", fio->name, entry->name);
        member->fio.job.line = entry->line;
        engine_add(engine, &member->fio.job);
    }
    wake_those_that_may_start(run, 0);
}

FioWorkload *fio_workload_create(Arena *arena, const char *name) {
    FioWorkload *const fio = ARENA_NEW(arena, FioWorkload);
    *fio = (FioWorkload){.workload = {.start = start, .is_closed = true, .has_fixed_order = true},
                         .name = name};
    return fio;
}

/* Under a rate, the direction that goes next may turn on how soon the last request completed. */
static bool has_fixed_order(const FioEntry *entry, uint32_t number) {
    const FioSpec *const spec = &entry->spec;
    const bool rates_choose = spec->mix == MIX_READ_WRITE && spec->depth > 0 &&
                              spec->directions[OP_READ].rate + spec->directions[OP_WRITE].rate > 0;
    return entry->after == number && !spec->runtime_ns && !(spec->ramp_ns && spec->number_ios) &&
           !rates_choose;
}

void fio_workload_add(FioWorkload *fio, Arena *arena, const FioEntry *entry) {
    Workload *const workload = &fio->workload;
    const FioSpec *const spec = &entry->spec;
    const uint32_t stream =
        workload_add_range(workload, arena, fio->count, spec->offset, spec->size, entry->line);
    workload->info.streams[stream].name = entry->name;
    for (Op op = OP_READ; op <= OP_TRIM; op++) {
        if (fio_spec_uses_sizes(spec, op)) {
            workload_add_size(workload, (uint32_t)min_u64(spec->directions[op].most, spec->size),
                              entry->line);
        }
    }
    for (uint32_t i = 0; i < spec->handle_count && fio_spec_uses(spec, OP_WRITE); i++) {
        workload->info.handles = max_u32(workload->info.handles, spec->handles[i] + 1U);
    }
    workload->has_fixed_order &= has_fixed_order(entry, fio->count);
    ARENA_GROW(arena, fio->entries, fio->count + 1);
    fio->entries[fio->count++] = *entry;
}

static bool share_file(const FioEntry *a, const FioEntry *b) {
    return strcmp(a->file, b->file) == 0;
}

/* A file of which some job takes the whole drive is the drive, and stays where it is. */
static bool is_drive(const FioWorkload *fio, const FioEntry *entry) {
    for (const FioEntry *other = fio->entries; other < fio->entries + fio->count; other++) {
        if (other->takes_drive && share_file(entry, other)) {
            return true;
        }
    }
    return false;
}

static bool overlap(const FioSpec *a, const FioSpec *b) {
    return a->offset < b->offset + b->size && b->offset < a->offset + a->size;
}

static bool files_collide(const FioWorkload *fio, const bool *stays, Diag *diag) {
    bool collide = false;
    for (uint32_t i = 0; i < fio->count; i++) {
        for (uint32_t j = 0; j < i; j++) {
            const FioEntry *const a = &fio->entries[i];
            const FioEntry *const b = &fio->entries[j];
            if (share_file(a, b) || !overlap(&a->spec, &b->spec)) {
                continue;
            }
            collide |= !stays[i] && !stays[j];
            if ((stays[i] || stays[j]) && a->file_is_named && b->file_is_named) {
                diag_warn(diag,
                          "%s: its files overlap on the one drive that is simulated; give each "
                          "job a size to keep them apart",
                          fio->name);
            }
        }
    }
    return collide;
}

void fio_workload_separate_files(FioWorkload *fio, Diag *diag) {
    Stream *const streams = fio->workload.info.streams;
    bool *const is_placed = ARENA_ARRAY(diag->arena, bool, fio->count);
    for (uint32_t i = 0; i < fio->count; i++) {
        is_placed[i] = is_drive(fio, &fio->entries[i]);
    }
    if (!files_collide(fio, is_placed, diag)) {
        return;
    }
    uint64_t base = 0;
    for (uint32_t i = 0; i < fio->count; i++) {
        uint64_t end = 0;
        for (uint32_t j = i; j < fio->count; j++) {
            if (!is_placed[j] && share_file(&fio->entries[i], &fio->entries[j])) {
                is_placed[j] = true;
                streams[j].base_sector = base;
                end = max_u64(end, streams[j].end_sector);
            }
        }
        base += divide_up(end, FILE_ALIGNMENT) * FILE_ALIGNMENT;
    }
}
