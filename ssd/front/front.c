#include "ssd/front/front.h"

#define LONGEST_STEP 10e9

static const Option options[] = {
    {OPTION(Front, host_link_rate, OPTION_BYTES, "0"), .max = 1e13,
     .help = "Bytes a second between host and drive, each way; 0 is no limit"},
    {OPTION(Front, t_command, OPTION_TIME, "0"), .max = LONGEST_STEP,
     .help = "A fixed time for each command, which overlaps with other commands'"},
    {OPTION(Front, t_controller_read, OPTION_TIME, "0"), .max = LONGEST_STEP,
     .help = "The controller's work on a read command. It works on one command at a time"},
    {OPTION(Front, t_controller_write, OPTION_TIME, "0"), .max = LONGEST_STEP,
     .help = "The controller's work on a write, trim or flush"},
    {OPTION(Front, t_controller_unit, OPTION_TIME, "0"), .max = 1e9,
     .help = "The controller's further work on each mapping unit that is read or written"},
    {OPTION(Front, t_controller_round, OPTION_TIME, "0"), .max = LONGEST_STEP,
     .help = "The controller's further work for each round, in which it takes all the commands "
             "that were waiting; they share this time, so a deep queue is served faster"},
    {OPTION(Front, t_controller_spread, OPTION_SHARE, "0"), .max = 1,
     .help = "The share of the controller's time for a command, apart from its units, that is "
             "drawn at random, "
             "exponentially. The mean stays the same"},
};

const OptionTable front_options = {"SSD link and controller", options, COUNT_OF(options), NULL};

bool front_init(Front *front, Sim *sim, Config *config, uint32_t unit_sectors,
                FrontListener listener) {
    *front = (Front){.sim = sim, .listener = listener, .unit_sectors = unit_sectors};
    if (!config_read(config, &front_options, front) || !queue_length_read(config, &front->slots)) {
        return false;
    }
    if (front->host_link_rate && front->host_link_rate < KIB) {
        return config_refuse(config, "host_link_rate",
                             "this is bytes a second; give a rate such as 550MB/s");
    }
    front->takes_time = front->t_command || front->t_controller_read || front->t_controller_write ||
                        front->t_controller_unit || front->t_controller_round;
    if (!front->t_controller_read && !front->t_controller_write) {
        config_no_effect(config, "t_controller_spread",
                         "the controller takes no time for a command");
    }
    front->controller_times = random_seeded(sim->seed, "t_controller");
    front->free_slots = front->slots;
    pool_init(&front->jobs, sim->arena, sizeof(Job));
    sim_add_counters(sim, &front->counters, sizeof front->counters);
    return true;
}

static void execute(void *context) {
    Job *const job = context;
    const FrontListener *const listener = &job->front->listener;
    job->began_ns = job->front->sim->events.now;
    listener->execute(listener->context, job);
}

static uint64_t controller_ns(Front *front, const Request *request) {
    const bool has_data = request->op == OP_READ || request->op == OP_WRITE;
    const uint64_t units = divide_up(request->sector + request->sectors, front->unit_sectors) -
                           request->sector / front->unit_sectors;
    const uint64_t mean_ns =
        request->op == OP_READ ? front->t_controller_read : front->t_controller_write;
    return spread_time(&front->controller_times, mean_ns, front->t_controller_spread) +
           (has_data ? units * front->t_controller_unit : 0);
}

/* A command joins the last round, unless that has begun. */
static uint64_t round_ns(Front *front, uint64_t now) {
    if (!RARELY(front->t_controller_round) || front->round_begins_at > now) {
        return 0;
    }
    front->round_begins_at = max_u64(front->controller_free_at, now);
    return front->t_controller_round;
}

/* The controller is first in, first out and t_command is fixed, so the order is kept. */
OUT_OF_LINE static void pass_controller(Front *front, Job *job) {
    Events *const events = &front->sim->events;
    const uint64_t work_ns = round_ns(front, events->now) + controller_ns(front, job->request);
    front->controller_free_at = max_u64(front->controller_free_at, events->now) + work_ns;
    front->counters.controller_busy_ns += work_ns;
    if (RARELY(job->is_watched)) {
        probe_show(front->watch.probe, job->request, front->watch.controller_track,
                   front->controller_free_at, work_ns);
    }
    const uint64_t ready_ns = front->controller_free_at + front->t_command;
    job_charge(job, PART_CONTROLLER, ready_ns - events->now);
    events_at(events, ready_ns, execute, job);
}

static void admit(Front *front, Job *job) {
    if (front->takes_time) {
        pass_controller(front, job);
    } else {
        execute(job);
    }
}

static INLINE void enter(Front *front, Job *job) {
    if (front->free_slots) {
        front->free_slots--;
        admit(front, job);
    } else {
        FIFO_PUSH(&front->waiting, job, next);
    }
}

OUT_OF_LINE static void enter_unusual(Front *front, Job *job) {
    FrontCounters *const counters = &front->counters;
    counters->since_ns = counters->has_begun ? counters->since_ns : front->sim->events.now;
    counters->has_begun = true;
    job->counted = !front->sim->warming && job->request->op != OP_FLUSH;
    job->parts_ns = job->counted ? counters->parts_ns : front->uncounted_ns;
    if (front->watch.probe) {
        job_watch(job);
    }
    enter(front, job);
}

void front_submit(Front *front, Request *request) {
    Job *const job = pool_take(&front->jobs);
    *job = (Job){
        .front = front, .request = request, .parts_ns = front->counters.parts_ns, .counted = true};
    if (RARELY(front->sim->warming || request->op == OP_FLUSH || !front->counters.has_begun ||
               front->watch.probe)) {
        enter_unusual(front, job);
    } else {
        enter(front, job);
    }
}

static void complete(void *context) {
    Job *const job = context;
    Front *const front = job->front;
    Request *const request = job->request;
    front->counters.requests += job->counted;
    if (RARELY(job->is_watched)) {
        job_hand_over(job);
    }
    pool_give(&front->jobs, job);
    Job *const next = front->waiting.head;
    if (RARELY(next)) {
        front->waiting.head = next->next;
        next->request->start_ns = front->sim->events.now;
        admit(front, next);
    } else if (++front->free_slots == front->slots && RARELY(front->listener.idle)) {
        front->listener.idle(front->listener.context);
    }
    request->done(request);
}

/* Either way, the data crosses the host link once the drive's own work is done (ours). */
OUT_OF_LINE static void cross_link(Job *job, uint64_t ready_ns) {
    Front *const front = job->front;
    const Request *const request = job->request;
    uint64_t *const free_at = &front->link_free_at[request->op];
    const uint64_t work_ns =
        divide_up((uint64_t)request->sectors * SECTOR_BYTES * SECOND, front->host_link_rate);
    *free_at = max_u64(*free_at, ready_ns) + work_ns;
    front->counters.link_busy_ns[request->op] += work_ns;
    if (RARELY(job->is_watched)) {
        probe_show(front->watch.probe, request, front->watch.link_tracks[request->op], *free_at,
                   work_ns);
    }
    job_charge(job, PART_LINK, *free_at - ready_ns);
    events_at(&front->sim->events, *free_at, complete, job);
}

void job_finish(Job *job) {
    Front *const front = job->front;
    const Request *const request = job->request;
    Events *const events = &front->sim->events;
    const uint64_t ready_ns = max_u64(events->now, job->dram_done_ns);
    if (job->counted) {
        front->counters.host_queue_ns += (double)(int64_t)(request->start_ns - request->arrival_ns);
    }
    job_charge(job, PART_DRAM, ready_ns - events->now);
    if (RARELY(front->host_link_rate) && (request->op == OP_READ || request->op == OP_WRITE)) {
        cross_link(job, ready_ns);
    } else {
        events_at(events, ready_ns, complete, job);
    }
}
