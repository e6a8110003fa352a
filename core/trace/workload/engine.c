#include "core/trace/workload/engine.h"

#include "core/fifo.h"
#include "core/pool.h"

/* Requests of one job at one instant, after which we take it that the clock will never move. */
enum { MOST_IN_NO_TIME = 1 << 22 };

typedef struct Waiting {
    struct Waiting *next;
    Issued issued;
} Waiting;

typedef struct {
    Job *job;
    Waiting *head;
    Waiting *tail;
    bool is_timed;   /* it is in `due` */
    bool is_offered; /* to the arbiter */
    bool is_finished;
    uint64_t last_issue_ns;
    uint64_t issued_then;
} Queue;

struct Engine {
    Diag *diag;
    EngineSetup setup;
    Queue *queues;
    uint32_t count;
    Heap due; /* the jobs that wait only for their time */
    Arbiter arbiter;
    Pool waiting;
    uint64_t now_ns;
    bool is_stale; /* both heaps must be made again */
};

Engine *engine_create(Diag *diag, const EngineSetup *setup) {
    Engine *const engine = ARENA_NEW(diag->arena, Engine);
    *engine = (Engine){.diag = diag, .setup = *setup, .due.arena = diag->arena};
    engine->arbiter = (Arbiter){
        .arbitration = setup->arbitration, .burst = setup->burst, .waiting.arena = diag->arena};
    pool_init(&engine->waiting, diag->arena, sizeof(Waiting));
    return engine;
}

Diag *engine_diag(const Engine *engine) {
    return engine->diag;
}

void engine_add(Engine *engine, Job *job) {
    ARENA_GROW(engine->diag->arena, engine->queues, engine->count + 1);
    engine->queues[engine->count++].job = job;
    arbiter_add_queue(&engine->arbiter);
    job->engine = engine;
    engine->is_stale = true;
}

const Job *engine_job(const Engine *engine, uint32_t number) {
    return engine->queues[number].job;
}

void engine_reschedule(Engine *engine) {
    engine->is_stale = true;
}

static uint32_t weight_of(const Engine *engine, const Job *job) {
    return engine->setup.weights ? engine->setup.weights[job->stream] : 1;
}

static bool is_left_out(const Engine *engine, uint32_t stream) {
    return engine->setup.left_out && engine->setup.left_out[stream];
}

static void offer(Engine *engine, uint32_t number, uint64_t arrival_ns) {
    Queue *const queue = &engine->queues[number];
    queue->is_offered = true;
    arbiter_offer(&engine->arbiter, number, weight_of(engine, queue->job), arrival_ns);
}

/* Puts a job where its state says that it belongs. */
static void place(Engine *engine, uint32_t number) {
    Queue *const queue = &engine->queues[number];
    Job *const job = queue->job;
    if (!queue->is_offered && queue->head) {
        offer(engine, number, queue->head->issued.record.time_ns);
    }
    const bool has_room = job->depth ? job->outstanding < job->depth : !queue->is_offered;
    if (has_room && !queue->is_timed && job->due_ns < JOB_ASLEEP) {
        queue->is_timed = true;
        heap_push(&engine->due, job->due_ns, number);
    }
    if (job->due_ns == JOB_OVER && !job->outstanding && job->finished && !queue->is_finished) {
        queue->is_finished = true;
        job->finished(job, engine->now_ns);
    }
}

static void refresh(Engine *engine) {
    while (engine->is_stale) {
        engine->is_stale = false;
        engine->due.count = engine->arbiter.waiting.count = 0;
        for (uint32_t i = 0; i < engine->count; i++) {
            engine->queues[i].is_timed = engine->queues[i].is_offered = false;
            place(engine, i);
        }
    }
}

static bool draw(Engine *engine, uint32_t number, uint64_t time_ns, Issued *issued) {
    Job *const job = engine->queues[number].job;
    *issued = (Issued){.job = number};
    if (!job->next(job, time_ns, &issued->record) || is_left_out(engine, issued->record.stream)) {
        return false;
    }
    issued->record.time_ns = time_ns;
    issued->warmup = job->warming;
    job->outstanding++;
    return true;
}

static void check_that_time_passes(const Engine *engine, Queue *queue) {
    queue->issued_then = queue->last_issue_ns == engine->now_ns ? queue->issued_then + 1 : 0;
    queue->last_issue_ns = engine->now_ns;
    if (queue->issued_then > MOST_IN_NO_TIME && queue->job->ends_by_time) {
        diag_bad_input(engine->diag,
                       "%s runs for a time, but its requests take none on this storage, so it "
                       "would never end; give it a rate or a number of requests",
                       queue->job->name);
    }
}

static void run_closed(Engine *engine, uint32_t number) {
    Queue *const queue = &engine->queues[number];
    Issued issued;
    if (is_left_out(engine, queue->job->stream)) {
        queue->job->due_ns = JOB_OVER;
    } else if (draw(engine, number, engine->now_ns, &issued)) {
        Waiting *const waiting = pool_take(&engine->waiting);
        *waiting = (Waiting){.issued = issued};
        FIFO_PUSH(queue, waiting, next);
        check_that_time_passes(engine, queue);
    }
    place(engine, number);
}

uint64_t engine_due_ns(Engine *engine) {
    refresh(engine);
    return engine->due.count && diag_ok(engine->diag) ? engine->due.entries[0].key : JOB_OVER;
}

void engine_advance(Engine *engine, uint64_t now_ns) {
    engine->now_ns = now_ns;
    while (engine_due_ns(engine) <= now_ns) {
        const uint32_t number = heap_pop(&engine->due).item;
        Queue *const queue = &engine->queues[number];
        queue->is_timed = false;
        if (queue->job->depth) {
            run_closed(engine, number);
        } else if (!queue->is_offered) {
            offer(engine, number, queue->job->due_ns);
        }
    }
}

static bool take(Engine *engine, uint32_t number, Issued *issued) {
    Queue *const queue = &engine->queues[number];
    Waiting *const head = queue->head;
    if (!head) {
        return draw(engine, number, queue->job->due_ns, issued);
    }
    *issued = head->issued;
    queue->head = head->next;
    pool_give(&engine->waiting, head);
    return true;
}

bool engine_fetch(Engine *engine, uint64_t now_ns, Issued *issued) {
    for (bool taken = false; !taken;) {
        engine_advance(engine, now_ns);
        if (!engine->arbiter.waiting.count || !diag_ok(engine->diag)) {
            return false;
        }
        const uint32_t number = arbiter_choose(&engine->arbiter);
        Queue *const queue = &engine->queues[number];
        const uint32_t weight = weight_of(engine, queue->job);
        queue->is_offered = false;
        taken = take(engine, number, issued);
        if (taken) {
            arbiter_charge(&engine->arbiter, number, weight);
        }
        place(engine, number);
    }
    return true;
}

void engine_complete(Engine *engine, uint32_t job, uint64_t now_ns) {
    engine->now_ns = now_ns;
    engine->queues[job].job->outstanding--;
    engine->queues[job].job->completed++;
    place(engine, job);
}
