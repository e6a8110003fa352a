/* A read of a unit whose map entry is not at hand. It has taken effect, so under --verify it has
 * its data. Its time is that of reading the unit where it is once the entry has come. */
#include "ssd/drive.h"

typedef struct {
    MapWaiter waiter;
    Ssd *ssd;
    Job *job;
    uint32_t unit;
    SectorMask moved; /* none if the unit has nothing to read */
} DeferredRead;

void deferred_reads_init(Ssd *ssd) {
    pool_init(&ssd->deferred_reads, ssd->ftl.arena, sizeof(DeferredRead));
}

OUT_OF_LINE static void last_page_is_read(FlashOp *op, Job *job) {
    job_charge_flash(job, op, PART_MAP, 0);
    page_read_end(op);
    job_finish(job);
}

void host_page_is_read(FlashOp *op) {
    Job *const job = page_read_owner(op);
    if (job_wake(job)) {
        last_page_is_read(op, job);
    } else {
        page_read_end(op);
    }
}

/* A request's units follow each other, and go together so that they can share pages. */
static MapWaiter *resume(MapWaiter *waiter) {
    Ssd *const ssd = ((DeferredRead *)waiter)->ssd;
    Job *const job = ((DeferredRead *)waiter)->job;
    Reader reader = {.done = host_page_is_read, .owner = job};
    uint32_t units = 0;
    for (; waiter && waiter->resume == resume && ((DeferredRead *)waiter)->job == job; units++) {
        DeferredRead *const read = (DeferredRead *)waiter;
        const Mapping *const mapping = map_peek(&ssd->ftl.map, read->unit);
        if (mapping->place != PLACE_NOWHERE && mask_any(read->moved)) {
            read_path_add(&ssd->reads, &reader,
                          &(UnitRead){.slot = ftl_locate(&ssd->ftl, mapping, read->unit),
                                      .count = mask_count(read->moved),
                                      .moved = read->moved});
        }
        waiter = waiter->next;
        pool_give(&ssd->deferred_reads, read);
    }
    const uint32_t pages = read_path_close(&ssd->reads, &reader);
    ssd->counters.host_reads += pages;
    job->pending += pages + 1 - units;
    if (job_wake(job)) {
        job_charge(job, PART_MAP, ssd->device.sim->events.now - job->began_ns);
        job_finish(job);
    }
    return waiter;
}

OUT_OF_LINE bool deferred_read_start(Ssd *ssd, Job *job, uint32_t unit, SectorMask moved) {
    MapLoad *const load =
        writeback_look_up(&ssd->writeback, waiter_of_evictions(ssd, job), unit, false);
    if (!load) {
        return false;
    }
    DeferredRead *const read = pool_take(&ssd->deferred_reads);
    *read = (DeferredRead){{resume, NULL}, ssd, job, unit, moved};
    map_load_await(load, &read->waiter);
    job->pending++;
    return true;
}
