/* The host queue, and each request from admission to completion. Requests take effect in the
 * order that they are admitted, which is the order submitted. */
#include "ssd/drive.h"

static void admit(Job *job);

static void charge(const Job *job, Part part, uint64_t duration) {
    job->ssd->counters.parts_ns[part] += duration;
}

static bool is_idle(const Ssd *ssd) {
    return ssd->free_slots == ssd->device.depth;
}

static void idle_timer(void *context) {
    Ssd *const ssd = context;
    ssd->idle_timer_set = false;
    if (!is_idle(ssd) || ssd->device.sim->ending) {
        return;
    }
    if (ssd->events->now < ssd->last_done_ns + ssd->ftl.gc.idle_gc_delay) {
        jobs_watch_for_idle(ssd);
        return;
    }
    ftl_set_idle(&ssd->ftl, true);
    for (uint32_t plane = 0; plane < ssd->ftl.geometry.planes; plane++) {
        flash_check_plane(ssd->flash, plane);
    }
    flash_dispatch(ssd->flash);
}

OUT_OF_LINE void jobs_watch_for_idle(Ssd *ssd) {
    if (ssd->ftl.gc.idle_gc && is_idle(ssd) && !ssd->idle_timer_set) {
        ssd->idle_timer_set = true;
        events_timer(ssd->events,
                     max_u64(ssd->events->now, ssd->last_done_ns + ssd->ftl.gc.idle_gc_delay),
                     idle_timer, ssd);
    }
}

OUT_OF_LINE static void admit_next(Ssd *ssd) {
    Job *const job = ssd->waiting.head;
    ssd->waiting.head = job->next;
    job->request->start_ns = ssd->events->now;
    admit(job);
}

static void complete(void *context) {
    Job *const job = context;
    Ssd *const ssd = job->ssd;
    Request *const request = job->request;
    ssd->counters.requests += job->counted;
    ssd->last_done_ns = ssd->events->now;
    pool_give(&ssd->jobs, job);
    if (RARELY(ssd->waiting.head)) {
        admit_next(ssd);
    } else {
        ssd->free_slots++;
        if (RARELY(ssd->ftl.gc.idle_gc)) {
            jobs_watch_for_idle(ssd);
        }
    }
    request->done(request);
}

/* Either way, the data crosses the host link once the drive's own work is done (ours). */
OUT_OF_LINE static uint64_t cross_link(Job *job, uint64_t ready_ns) {
    Ssd *const ssd = job->ssd;
    const Request *const request = job->request;
    if (request->op == OP_TRIM) {
        return ready_ns;
    }
    uint64_t *const free_at = &ssd->link_free_at[request->op];
    *free_at = max_u64(*free_at, ready_ns) +
               divide_up((uint64_t)request->sectors * SECTOR_BYTES * SECOND, ssd->host_link_rate);
    charge(job, PART_LINK, job->counted ? *free_at - ready_ns : 0);
    return *free_at;
}

/* Nothing is pending in flash any more. */
static INLINE void finish(Job *job) {
    Ssd *const ssd = job->ssd;
    const uint64_t ready_ns = max_u64(ssd->events->now, job->dram_done_ns);
    const uint64_t done_ns = RARELY(ssd->host_link_rate) ? cross_link(job, ready_ns) : ready_ns;
    if (job->counted) {
        ssd->counters.host_queue_ns +=
            (double)(int64_t)(job->request->start_ns - job->request->arrival_ns);
        charge(job, PART_DRAM, ready_ns - ssd->events->now);
    }
    events_at(ssd->events, done_ns, complete, job);
}

OUT_OF_LINE static void finish_after(Job *job, const FlashOp *op, Part delayed) {
    if (job->counted) {
        const Spent spent = flash_op_spent(op, job->ssd->events->now);
        uint64_t *const parts_ns = job->ssd->counters.parts_ns;
        parts_ns[delayed] += op->queued_ns - job->request->start_ns;
        parts_ns[PART_DIE_WAIT] += spent.die_wait;
        parts_ns[PART_GC] += spent.gc;
        parts_ns[PART_BUS_WAIT] += spent.bus_wait;
        parts_ns[PART_TRANSFER] += spent.transfer;
        parts_ns[PART_ARRAY] += spent.array;
    }
    finish(job);
}

void job_op_done(Job *job, const FlashOp *op, Part delayed) {
    if (--job->pending == 0) {
        finish_after(job, op, delayed);
    }
}

OUT_OF_LINE static void admit(Job *job) {
    controller_execute(job);
    if (!job->pending) {
        finish(job);
    }
    flash_dispatch(job->ssd->flash);
}

void jobs_submit(Ssd *ssd, Request *request) {
    Job *const job = pool_take(&ssd->jobs);
    *job = (Job){.ssd = ssd, .request = request, .counted = !ssd->device.sim->warming};
    if (RARELY(!ssd->counters.has_begun)) {
        ssd->counters.has_begun = true;
        ssd->counters.since_ns = ssd->events->now;
    }
    if (RARELY(ssd->ftl.gc.idle_gc)) {
        ftl_set_idle(&ssd->ftl, false);
    }
    if (ssd->free_slots) {
        ssd->free_slots--;
        admit(job);
    } else {
        FIFO_PUSH(&ssd->waiting, job, next);
    }
}
