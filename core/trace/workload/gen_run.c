#include "core/trace/workload/gen_run.h"

#include "core/trace/workload/gen_job.h"

typedef struct {
    uint64_t start_ns;
    uint64_t end_ns;
    uint64_t requests_left;
    uint32_t stuck_jobs; /* with no arrival and no end to wait for */
} Phase;

typedef struct GenRun GenRun;

typedef struct {
    Job job;
    GenRun *run;
    GenJob draws;
    uint32_t phase;
    uint32_t stream;
} Member;

struct GenRun {
    Job shared; /* stands for all the members when they share a depth */
    const GenWorkload *gen;
    uint32_t first_stream;
    Member *members;
    Phase *phases;
    uint32_t phases_begun;
    uint64_t passes; /* through all the phases */
};

static void plan_member(Member *member, uint32_t phase) {
    const GenRun *const run = member->run;
    const uint32_t index = (uint32_t)(member - run->members);
    gen_plan(&member->draws.plan, run->gen->keys, phase, index);
    member->phase = phase;
    member->stream = run->first_stream + run->gen->streams[phase * run->gen->job_count + index];
}

static Phase phase_from(const GenValues *values, uint64_t start_ns) {
    return (Phase){.start_ns = start_ns,
                   .end_ns = values->duration ? min_u64(start_ns + values->duration, GEN_NEVER)
                                              : GEN_NEVER,
                   .requests_left = values->requests ? values->requests : UINT64_MAX};
}

static void refuse_length(const Member *member) {
    GenKeys *const keys = member->run->gen->keys;
    const GenValues values = gen_keys_select(keys, member->phase, member->run->gen->job_count - 1);
    gen_keys_refuse(keys, values.duration ? "duration" : "rate",
                    "the workload would last over a century; raise the rate or shorten it");
}

static void give(Member *member, Record *record) {
    const Parsed request = gen_job_next(&member->draws);
    *record =
        (Record){.sector = request.sector,
                 .sectors = (uint32_t)request.sectors,
                 .stream = member->stream,
                 .op = request.op,
                 .handle = request.op == OP_WRITE ? (uint8_t)member->draws.plan.values.handle : 0};
}

/* Jobs at their own pace. When a phase ends by time, each moves on as it gets there. */

static uint64_t next_arrival(const Member *member, uint64_t now_ns) {
    return member->job.depth ? now_ns : member->draws.arrival_ns;
}

static void set_due(Member *member, uint64_t now_ns) {
    Phase *const phase = &member->run->phases[member->phase];
    member->job.due_ns = min_u64(next_arrival(member, now_ns), phase->end_ns);
    if (member->job.due_ns == GEN_NEVER && ++phase->stuck_jobs == member->run->gen->job_count) {
        refuse_length(member);
    }
}

/* `start_ns` counts only for the first job to get there. */
static void enter_phase(Member *member, uint32_t phase, uint64_t start_ns) {
    GenRun *const run = member->run;
    if (phase == run->gen->phase_count) {
        member->phase = phase;
        member->job.due_ns = JOB_OVER;
        return;
    }
    plan_member(member, phase);
    const GenValues *const values = &member->draws.plan.values;
    if (phase == run->phases_begun) {
        run->phases[run->phases_begun++] = phase_from(values, start_ns);
    }
    gen_job_start(&member->draws, run->phases[phase].start_ns);
    member->job.depth = values->rate > 0 ? (uint32_t)values->iodepth : 0;
    member->job.stream = member->stream;
    member->job.ends_by_time = !values->requests;
    member->job.line = member->draws.plan.line;
    set_due(member, run->phases[phase].start_ns);
}

/* The next phase starts when another request would have arrived. */
static void end_by_count(GenRun *run, uint32_t phase, uint64_t now_ns) {
    Member *const end = run->members + run->gen->job_count;
    uint64_t end_ns = run->phases[phase].end_ns;
    for (Member *member = run->members; member < end; member++) {
        while (member->phase < phase) {
            enter_phase(member, member->phase + 1, 0);
        }
        end_ns = min_u64(end_ns, next_arrival(member, now_ns));
    }
    for (Member *member = run->members; member < end; member++) {
        if (member->phase == phase) {
            enter_phase(member, phase + 1, end_ns);
        }
    }
}

static bool member_next(Job *job, uint64_t now_ns, Record *record) {
    Member *const member = (Member *)job;
    Phase *const phase = &member->run->phases[member->phase];
    if (now_ns >= phase->end_ns) {
        enter_phase(member, member->phase + 1, phase->end_ns);
        return false;
    }
    give(member, record);
    if (--phase->requests_left > 0) {
        set_due(member, now_ns);
    } else {
        end_by_count(member->run, member->phase, now_ns);
        engine_reschedule(job->engine);
    }
    return true;
}

/* Jobs under one depth. Their arrival times give only the order, so the rates give the mix. */

static void begin_shared_phase(GenRun *run, uint32_t phase, uint64_t now_ns) {
    for (uint32_t i = 0; i < run->gen->job_count; i++) {
        plan_member(&run->members[i], phase);
        gen_job_start(&run->members[i].draws, 0);
    }
    const GenValues *const values = &run->members->draws.plan.values;
    run->phases[0] = phase_from(values, now_ns);
    run->shared.ends_by_time = !values->requests;
}

static Member *earliest(const GenRun *run) {
    Member *first = run->members;
    for (Member *other = first + 1; other < run->members + run->gen->job_count; other++) {
        first = other->draws.arrival_ns < first->draws.arrival_ns ? other : first;
    }
    return first;
}

static bool shared_next(Job *job, uint64_t now_ns, Record *record) {
    GenRun *const run = (GenRun *)job;
    Phase *const phase = run->phases;
    Member *const member = earliest(run);
    if (now_ns >= phase->end_ns || phase->requests_left == 0) {
        const uint32_t next = (member->phase + 1) % run->gen->phase_count;
        run->passes += next == 0;
        job->due_ns = run->passes < run->gen->target.repeat ? now_ns : JOB_OVER;
        begin_shared_phase(run, next, now_ns);
        return false;
    }
    if (member->draws.arrival_ns == GEN_NEVER) {
        job->due_ns = phase->end_ns;
        if (phase->end_ns == GEN_NEVER) {
            refuse_length(member);
        }
        return false;
    }
    give(member, record);
    phase->requests_left--;
    return true;
}

void gen_run_start(const Workload *workload, Engine *engine, uint32_t first_stream) {
    const GenWorkload *const gen = (const GenWorkload *)workload;
    Arena *const arena = engine_diag(engine)->arena;
    GenRun *const run = ARENA_NEW(arena, GenRun);
    *run = (GenRun){.gen = gen,
                    .first_stream = first_stream,
                    .members = ARENA_ARRAY(arena, Member, gen->job_count),
                    .phases = ARENA_ARRAY(arena, Phase, gen->phase_count)};
    for (uint32_t i = 0; i < gen->job_count; i++) {
        Member *const member = &run->members[i];
        member->run = run;
        gen_job_seed(&member->draws, gen->seed, i);
        if (!workload->shares_depth) {
            member->job =
                (Job){.next = member_next, .name = arena_format(arena, "%s: job %u", gen->file, i)};
            enter_phase(member, 0, 0);
            engine_add(engine, &member->job);
        }
    }
    if (workload->shares_depth) {
        begin_shared_phase(run, 0, 0);
        run->shared.next = shared_next;
        run->shared.depth = gen->target.closed_depth;
        run->shared.stream = first_stream;
        run->shared.name = arena_format(arena, "%s: the workload", gen->file);
        engine_add(engine, &run->shared);
    }
}
