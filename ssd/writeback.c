#include "ssd/writeback.h"

#include <string.h>

static WritePath *path_of(const Writeback *writeback) {
    return writeback->collector->writes;
}

void writeback_init(Writeback *writeback, Collector *collector, Waits *waits, WriteAck write_ack) {
    Arena *const arena = collector->ftl->arena;
    *writeback =
        (Writeback){.write_ack = write_ack,
                    .ftl = collector->ftl,
                    .collector = collector,
                    .waits = waits,
                    .packing = ARENA_ARRAY(arena, Batch *, collector->writes->host_queue_count)};
    index_map_init(&writeback->newest, arena);
}

static void release(Writeback *writeback, UnitWrite *write) {
    write->newer = writeback->unused;
    writeback->unused = write;
}

RARELY_CALLED static void add_unused(Writeback *writeback) {
    Arena *const arena = writeback->ftl->arena;
    UnitWrite *const write = ARENA_NEW(arena, UnitWrite);
    write->writeback = writeback;
    write->data = path_of(writeback)->verify
                      ? ARENA_ARRAY(arena, Stamp, writeback->ftl->layout.unit_sectors)
                      : NULL;
    write->index = writeback->write_count++;
    ARENA_GROW(arena, writeback->writes, writeback->write_count);
    release(writeback, writeback->writes[write->index] = write);
}

/* What an earlier write left behind could pass for data that this one failed to fetch. */
RARELY_CALLED static void fill_data(const UnitWrite *write, const Stamp *stamps) {
    for (uint32_t i = 0; i < write->writeback->ftl->layout.unit_sectors; i++) {
        write->data[i] = mask_has(write->sectors, i) ? stamps[i] : STAMP_GARBAGE;
    }
}

void job_charge_flash(const Job *job, const FlashOp *op, Part before, uint64_t throttled_ns) {
    const Spent spent = flash_op_spent(op, job->front->sim->events.now);
    job_charge(job, before, op->queued_ns - throttled_ns - job->began_ns);
    job_charge(job, PART_DIE_WAIT, spent.die_wait);
    job_charge(job, PART_GC, spent.background + throttled_ns);
    job_charge(job, PART_BUS_WAIT, spent.bus_wait);
    job_charge(job, PART_TRANSFER, spent.transfer);
    job_charge(job, PART_ARRAY, spent.array);
}

/* `batch` is NULL if the write did not have to wait for its program. */
static INLINE void acknowledge(UnitWrite *write, const Batch *batch) {
    Job *const job = write->job;
    write->job = NULL;
    if (!job || !job_wake(job)) {
        return;
    }
    const Part before = mask_any(write->from_old) ? PART_RMW : PART_DIE_WAIT;
    if (batch) {
        job_charge_flash(job, &batch->flash, before, batch->throttled_ns);
    } else {
        job_charge(job, before, job->front->sim->events.now - job->began_ns);
    }
    job_finish(job);
}

void writeback_unmap_if_empty(Writeback *writeback, Mapping *mapping, uint32_t unit) {
    if (!mask_any(map_stored(&writeback->ftl->map, mapping)) && !writeback_find(writeback, unit)) {
        const uint32_t group = ftl_unmap(writeback->ftl, mapping, unit);
        writeback->counters.trimmed_units += group != NO_INDEX;
        collector_check(writeback->collector, group);
    }
}

static INLINE void release_room(Writeback *writeback, UnitWrite *write, const Batch *batch) {
    acknowledge(write, batch);
    waits_count(writeback->waits, STAGE_RELEASED, write->number);
}

static void programmed(FlashOp *op) {
    Batch *const batch = (Batch *)op;
    Writeback *const writeback = batch->owner;
    for (uint32_t i = 0; i < batch->count; i++) {
        UnitWrite *const write = batch_writes(batch)[i];
        if (writeback->write_ack == ACK_PROGRAM) {
            release_room(writeback, write, batch);
        }
        if (write->newer) {
            write->newer->older = NULL;
        } else if (!write->is_superseded) {
            index_map_remove(&writeback->newest, write->unit);
            writeback_unmap_if_empty(writeback, write->mapping, write->unit);
        }
        waits_count(writeback->waits, STAGE_DURABLE, write->number);
        release(writeback, write);
    }
    batch_settle(batch);
}

static void proceed(Writeback *writeback, UnitWrite *write);

static void transferred(FlashOp *op) {
    Batch *const batch = (Batch *)op;
    Writeback *const writeback = batch->owner;
    for (uint32_t i = 0; i < batch->count; i++) {
        UnitWrite *const write = batch_writes(batch)[i];
        const uint32_t vacated = ftl_unmap(writeback->ftl, write->mapping, write->unit);
        ftl_commit(writeback->ftl, write->mapping, write->unit, batch->at, i);
        collector_check(writeback->collector, vacated == batch->at.group ? NO_INDEX : vacated);
        write->state = WRITE_TRANSFERRED;
        /* It now has all that the older write had, and may finish programming first. */
        if (write->older) {
            write->older->is_superseded = true;
            write->older->newer = NULL;
            write->older = NULL;
        }
        if (write->newer) {
            proceed(writeback, write->newer);
        }
        if (writeback->write_ack == ACK_TRANSFER) {
            release_room(writeback, write, batch);
        }
    }
    collector_check(writeback->collector, batch->at.group);
}

static INLINE void send(Writeback *writeback, Batch *batch) {
    const Layout *const layout = &writeback->ftl->layout;
    writeback->packing[batch->queue] = NULL;
    for (uint32_t i = 0; i < batch->count; i++) {
        UnitWrite *const write = batch_writes(batch)[i];
        write->state = WRITE_SENT;
        if (RARELY(write->data)) {
            memcpy(batch->data + (size_t)i * layout->unit_sectors, write->data,
                   layout->unit_sectors * sizeof(Stamp));
        }
        /* As in SSDSim, a page of its own crosses the channel without its empty sectors. */
        if (layout_is_page_mapped(layout)) {
            batch->flash.sectors = mask_count(write->sectors);
        }
    }
    batch->flash.transferred = transferred;
    batch->flash.done = programmed;
    write_path_submit(path_of(writeback), batch);
}

void writeback_pad(Writeback *writeback) {
    for (uint32_t queue = 0; queue < path_of(writeback)->host_queue_count; queue++) {
        if (writeback->packing[queue]) {
            send(writeback, writeback->packing[queue]);
        }
    }
}

uint32_t writeback_packing_units(const Writeback *writeback) {
    uint32_t units = 0;
    for (uint32_t queue = 0; queue < path_of(writeback)->host_queue_count; queue++) {
        units += writeback->packing[queue] ? writeback->packing[queue]->count : 0;
    }
    return units;
}

/* The unit's newer writes become part of `write`, which is in a batch that is not full. */
static void absorb_newer(Writeback *writeback, UnitWrite *write) {
    while (write->newer && write->state == WRITE_PACKING) {
        UnitWrite *const newer = write->newer;
        if (write->data) {
            stamps_merge(write->data, newer->data, newer->sectors);
        }
        write->sectors = mask_or(write->sectors, newer->sectors);
        write->newer = newer->newer;
        if (write->newer) {
            write->newer->older = write;
        } else {
            index_map_put(&writeback->newest, write->unit, write->index);
        }
        writeback->counters.merged_units++;
        release_room(writeback, newer, NULL);
        waits_count(writeback->waits, STAGE_PACKED, newer->number);
        waits_count(writeback->waits, STAGE_DURABLE, newer->number);
        release(writeback, newer);
    }
}

static void pack(Writeback *writeback, UnitWrite *write) {
    const uint32_t queue = write_path_queue_of(path_of(writeback), write->unit);
    if (!writeback->packing[queue]) {
        writeback->packing[queue] =
            batch_create(path_of(writeback), WRITER_HOST, HOST_POINT, queue, writeback);
    }
    Batch *const batch = writeback->packing[queue];
    batch_writes(batch)[batch->count++] = write;
    if (batch->count == writeback->ftl->layout.program_slots) {
        send(writeback, batch);
    } else {
        write->state = WRITE_PACKING;
        acknowledge(write, NULL);
        absorb_newer(writeback, write);
    }
    waits_count(writeback->waits, STAGE_PACKED, write->number);
}

static void old_page_is_read(FlashOp *op) {
    UnitWrite *const write = page_read_owner(op);
    page_read_end(op);
    if (--write->reading == 0) {
        write->sectors = mask_or(write->sectors, write->from_old);
        pack(write->writeback, write);
    }
}

static void proceed(Writeback *writeback, UnitWrite *write) {
    if (!mask_any(write->from_old)) {
        pack(writeback, write);
        return;
    }
    ReadPath *const reads = writeback->collector->reads;
    Reader reader = {.done = old_page_is_read, .owner = write, .is_in_order = true};
    read_path_add(reads, &reader,
                  &(UnitRead){.slot = ftl_locate(writeback->ftl, write->mapping, write->unit),
                              .is_scattered = ftl_is_scattered(writeback->ftl, write->mapping),
                              .moved = write->from_old,
                              .wanted = write->from_old,
                              .to = write->data});
    write->reading = read_path_close(reads, &reader);
    writeback->counters.rmw_reads += write->reading;
}

void writeback_start(Writeback *writeback, Job *job, uint32_t unit, SectorMask sectors,
                     const Stamp *stamps) {
    UnitMap *const map = &writeback->ftl->map;
    if (!writeback->unused) {
        add_unused(writeback);
    }
    UnitWrite *const write = writeback->unused;
    writeback->unused = write->newer;
    write->job = job;
    write->unit = unit;
    write->mapping = map_at(map, unit);
    write->number = waits_start_unit(writeback->waits);
    write->sectors = sectors;
    write->from_old = mask_without(map_stored(map, write->mapping), sectors);
    write->state = WRITE_UNPACKED;
    write->is_superseded = false;
    write->newer = NULL;
    map_set_stored(map, write->mapping, mask_or(write->from_old, sectors));
    if (RARELY(stamps)) {
        fill_data(write, stamps);
    }
    if (job) {
        job->pending++;
    }
    const uint32_t older = index_map_put(&writeback->newest, unit, write->index);
    write->older = older == NO_INDEX ? NULL : writeback->writes[older];
    if (write->older) {
        write->older->newer = write;
    }
    if (!write->older || write->older->state == WRITE_TRANSFERRED) {
        proceed(writeback, write);
    } else {
        absorb_newer(writeback, write->older);
    }
}
