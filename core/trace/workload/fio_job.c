#include "core/trace/workload/fio_job.h"

#include "core/trace/workload/engine.h"
#include "core/trace/workload/gen_draw.h"

#include <math.h>

static void wait_until(FioJob *fio, uint64_t time_ns) {
    fio->job.due_ns = min_u64(time_ns, fio->end_ns);
}

static void after_draining(FioJob *fio, FioStep step) {
    fio->step = step;
    fio->job.depth = min_u32(fio->spec->depth, 1);
}

static void start(FioJob *fio, uint64_t now_ns) {
    const FioSpec *const spec = fio->spec;
    fio_walk_open(&fio->walk, spec, engine_diag(fio->job.engine)->arena);
    fio->start_ns = fio->thought_at_ns = now_ns;
    fio->end_ns = JOB_ASLEEP - 1;
    if (spec->runtime_ns && !spec->ramp_requests) {
        fio->end_ns = min_u64(now_ns + spec->ramp_ns + spec->runtime_ns, fio->end_ns);
    }
    fio->job.warming = spec->ramp_ns > 0 || spec->ramp_requests > 0;
    fio->step = STEP_ISSUE;
}

static uint64_t bytes_a_loop(const FioSpec *spec) {
    return spec->io_bytes ? spec->io_bytes : spec->size * SECTOR_BYTES;
}

static bool has_done_enough(const FioJob *fio) {
    const FioSpec *const spec = fio->spec;
    if (spec->number_ios && fio->counted / spec->loops >= spec->number_ios &&
        !(spec->time_based && fio->job.warming)) {
        return true;
    }
    return !spec->time_based && fio->bytes / spec->loops >= bytes_a_loop(spec);
}

/* A pass is as long as the range, unless nothing keeps random requests from going on. fio does not
 * count a synchronous engine's bytes here, so its pass lasts as long as there is a next address. */
static bool pass_is_over(const FioJob *fio) {
    const FioSpec *const spec = fio->spec;
    const bool goes_on = spec->is_random && spec->repeats == REPEATS_ALLOWED;
    return !spec->time_based && !spec->is_synchronous &&
           fio->pass_bytes >= max_u64(spec->size * SECTOR_BYTES, goes_on ? spec->io_bytes : 0);
}

/* After its loops, fio makes further passes for what is left of io_size. */
static bool wants_another_pass(const FioJob *fio, uint64_t now_ns) {
    const FioSpec *const spec = fio->spec;
    if (now_ns >= fio->end_ns || has_done_enough(fio) || fio->pass_bytes == 0) {
        return false;
    }
    uint64_t largest = 0;
    for (Op op = OP_READ; op <= OP_TRIM; op++) {
        largest = max_u64(largest, (uint64_t)spec->directions[op].most * SECTOR_BYTES);
    }
    return fio->passes < spec->loops || fio->bytes + largest <= spec->io_bytes;
}

static void end_pass(FioJob *fio) {
    const bool flushes =
        fio->spec->ends_with_flush && fio_spec_uses(fio->spec, OP_WRITE) && !fio->just_flushed;
    after_draining(fio, flushes ? STEP_END_FLUSH : STEP_NEXT_PASS);
}

static void next_pass(FioJob *fio, uint64_t now_ns) {
    fio->passes++;
    if (!wants_another_pass(fio, now_ns)) {
        fio->job.due_ns = JOB_OVER;
        return;
    }
    fio_walk_restart(&fio->walk, fio->spec->same_each_pass);
    if (fio->spec->same_each_pass) {
        fio->choices = random_seeded(fio->spec->seed, "directions");
    }
    fio->pass_bytes = 0;
    fio->step = STEP_ISSUE;
}

/* Asked once for each request, as soon as the job has room for another. */
static bool should_think(FioJob *fio, uint64_t now_ns) {
    const FioSpec *const spec = fio->spec;
    const uint64_t completed = fio->job.completed - min_u64(fio->flushes, fio->job.completed);
    const uint64_t blocks = spec->think_counts_issues ? fio->issued : completed;
    const bool by_count =
        spec->think_blocks && blocks >= fio->thought_at_blocks + spec->think_blocks;
    const bool by_time =
        spec->think_every_ns && now_ns - fio->thought_at_ns >= spec->think_every_ns;
    const bool thinks = fio->may_think && (by_count || by_time);
    fio->may_think = false;
    fio->thought_at_blocks = thinks ? blocks : fio->thought_at_blocks;
    return thinks;
}

static void think(FioJob *fio, uint64_t now_ns) {
    const FioSpec *const spec = fio->spec;
    fio->thought_at_ns = now_ns + spec->think_ns;
    wait_until(fio, fio->thought_at_ns);
    for (Op op = OP_READ; op <= OP_TRIM && spec->rate_ignores_thinking; op++) {
        /* As in fio, a pause that is long enough stands for the gap before the next request. */
        const Direction *const direction = &spec->directions[op];
        const double pause_ns = (double)spec->think_ns;
        const double gap_ns = direction->rate > 0 && !spec->is_poisson
                                  ? direction->least * (double)SECOND / direction->rate
                                  : 0;
        fio->excused_ns[op] += pause_ns - (gap_ns <= pause_ns ? gap_ns : 0);
    }
    fio->step = STEP_ISSUE;
}

static uint64_t allowed_at(const FioJob *fio, Op op) {
    const double time_ns = fio->allowed_ns[op] + 0.5;
    return time_ns < (double)JOB_ASLEEP ? fio->start_ns + (uint64_t)time_ns : JOB_ASLEEP;
}

/* A direction that is held back by its rate gives way to the other, so rates outrank the mix. */
static Op choose_op(FioJob *fio, uint64_t now_ns) {
    const FioSpec *const spec = fio->spec;
    if (spec->mix != MIX_READ_WRITE) {
        return spec->mix == MIX_TRIM_WRITE ? OP_WRITE : (Op)spec->mix;
    }
    const Op op = random_unit(&fio->choices) < spec->read_share ? OP_READ : OP_WRITE;
    const Op other = op == OP_READ ? OP_WRITE : OP_READ;
    const uint64_t own_ns = allowed_at(fio, op);
    return own_ns > now_ns && fio_spec_uses(spec, other) && allowed_at(fio, other) < own_ns ? other
                                                                                            : op;
}

static void pace(FioJob *fio, const Record *record) {
    const Direction *const direction = &fio->spec->directions[record->op];
    if (direction->rate > 0) {
        const double sectors = fio->spec->is_poisson
                                   ? direction->least * draw_exponential(&fio->timing)
                                   : record->sectors;
        fio->allowed_ns[record->op] +=
            sectors * (double)SECOND / direction->rate + fio->excused_ns[record->op];
        fio->excused_ns[record->op] = 0;
    }
}

static bool divides(uint64_t period, uint64_t count) {
    return period && count % period == 0;
}

static uint8_t choose_handle(FioJob *fio) {
    const FioSpec *const spec = fio->spec;
    if (spec->handle_count == 0) {
        return 0;
    }
    return spec->handles[spec->draws_handles ? random_below(&fio->placing, spec->handle_count)
                                             : fio->writes % spec->handle_count];
}

static void account(FioJob *fio, Record *record) {
    const FioSpec *const spec = fio->spec;
    fio->issued++;
    fio->just_flushed = false;
    fio->may_think = spec->think_ns > 0;
    pace(fio, record);
    if (spec->mix == MIX_TRIM_WRITE && record->op == OP_TRIM) {
        fio->trimmed = *record;
        return;
    }
    fio->counted++;
    fio->bytes += (uint64_t)record->sectors * SECTOR_BYTES;
    fio->pass_bytes += (uint64_t)record->sectors * SECTOR_BYTES;
    if (record->op == OP_WRITE) {
        record->fua = spec->fua;
        record->handle = choose_handle(fio);
        fio->writes++;
        fio->owes_flush = divides(spec->fsync_writes, fio->writes) ||
                          divides(spec->fdatasync_writes, fio->writes);
    }
}

static bool find_place(FioJob *fio, Record *record) {
    if (fio->spec->mix == MIX_TRIM_WRITE && fio->trimmed.sectors) {
        record->sector = fio->trimmed.sector;
        record->sectors = fio->trimmed.sectors;
        fio->trimmed.sectors = 0;
        return true;
    }
    record->op = fio->spec->mix == MIX_TRIM_WRITE ? OP_TRIM : record->op;
    if (fio_walk_next(&fio->walk, record)) {
        return true;
    }
    if (!fio->spec->time_based) {
        return false;
    }
    fio_walk_restart(&fio->walk, false);
    return fio_walk_next(&fio->walk, record);
}

static bool flush(FioJob *fio, Record *record) {
    record->op = OP_FLUSH;
    fio->flushes++;
    fio->owes_flush = false;
    fio->just_flushed = true;
    return true;
}

static void watch_ramp(FioJob *fio, uint64_t now_ns) {
    if (fio->job.warming && now_ns - fio->start_ns >= fio->spec->ramp_ns &&
        fio->issued >= fio->spec->ramp_requests) {
        fio->job.warming = false;
        fio->counted = 0;
        /* A closed job does not make up for what it fell behind its rate during the ramp. */
        for (Op op = OP_READ; op <= OP_TRIM && fio->spec->depth; op++) {
            fio->allowed_ns[op] = fmax(fio->allowed_ns[op], (double)(now_ns - fio->start_ns));
        }
        if (fio->spec->runtime_ns && fio->spec->ramp_requests) {
            fio->end_ns = now_ns + fio->spec->runtime_ns;
        }
    }
}

static bool issue(FioJob *fio, uint64_t now_ns, Record *record) {
    watch_ramp(fio, now_ns);
    if (now_ns < fio->end_ns && should_think(fio, now_ns)) {
        after_draining(fio, STEP_THINK);
        return false;
    }
    if (now_ns >= fio->end_ns || has_done_enough(fio) || pass_is_over(fio)) {
        end_pass(fio);
        return false;
    }
    if (fio->owes_flush) {
        return flush(fio, record);
    }
    record->op = choose_op(fio, now_ns);
    if (allowed_at(fio, record->op) > now_ns) {
        wait_until(fio, allowed_at(fio, record->op));
        return false;
    }
    if (!find_place(fio, record)) {
        end_pass(fio);
        return false;
    }
    account(fio, record);
    return true;
}

static bool next(Job *job, uint64_t now_ns, Record *record) {
    FioJob *const fio = (FioJob *)job;
    const FioSpec *const spec = fio->spec;
    job->due_ns = now_ns;
    job->depth = spec->depth;
    record->stream = job->stream;
    switch (fio->step) {
    case STEP_START:
        start(fio, now_ns);
        return false;
    case STEP_THINK:
        think(fio, now_ns);
        return false;
    case STEP_END_FLUSH:
        after_draining(fio, STEP_NEXT_PASS);
        return flush(fio, record);
    case STEP_NEXT_PASS:
        next_pass(fio, now_ns);
        return false;
    case STEP_ISSUE:
        break;
    }
    const bool issued = issue(fio, now_ns, record);
    if (issued && job->outstanding + 1 == spec->depth) {
        job->depth = spec->refill_depth;
    }
    return issued;
}

void fio_job_init(FioJob *fio, const FioSpec *spec, uint32_t stream) {
    *fio = (FioJob){.job = {.next = next,
                            .due_ns = JOB_ASLEEP,
                            .depth = spec->depth,
                            .stream = stream,
                            .ends_by_time = spec->time_based && !spec->number_ios},
                    .spec = spec,
                    .choices = random_seeded(spec->seed, "directions"),
                    .timing = random_seeded(spec->seed, "arrivals"),
                    .placing = random_seeded(spec->seed, "handles")};
}

void fio_job_stop(FioJob *fio, uint64_t now_ns) {
    fio->end_ns = now_ns;
    if (fio->job.due_ns != JOB_OVER) {
        fio->job.due_ns = fio->step == STEP_START ? JOB_OVER : now_ns;
    }
}
