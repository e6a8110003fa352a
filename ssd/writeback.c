#include "ssd/writeback.h"

#include "ftl/points.h"

#include <string.h>

void writeback_init(Writeback *writeback, Collector *collector, Waits *waits,
                    Translation *translation, WriteAck write_ack) {
    Ftl *const ftl = collector->ftl;
    Arena *const arena = ftl->arena;
    const uint32_t points = ftl->groups->shape.points;
    const uint32_t count = collector->writes->host_queue_count * points;
    *writeback = (Writeback){.write_ack = write_ack,
                             .ftl = ftl,
                             .path = collector->writes,
                             .collector = collector,
                             .waits = waits,
                             .translation = translation,
                             .packing = ARENA_ARRAY(arena, Batch *, count),
                             .packing_count = count,
                             .points = points};
    writeback->blank =
        collector->writes->verify ? ARENA_ARRAY(arena, Stamp, ftl->layout.unit_sectors) : NULL;
    newest_reserve(&writeback->newest, arena, 0);
}

static void release(Writeback *writeback, UnitWrite *write) {
    write->newer = writeback->unused;
    writeback->unused = write;
}

RARELY_CALLED static void add_unused(Writeback *writeback) {
    Arena *const arena = writeback->ftl->arena;
    UnitWrite *const write = ARENA_NEW(arena, UnitWrite);
    write->writeback = writeback;
    write->data = writeback->path->verify
                      ? ARENA_ARRAY(arena, Stamp, writeback->ftl->layout.unit_sectors)
                      : NULL;
    newest_reserve(&writeback->newest, arena, ++writeback->write_count);
    release(writeback, write);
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
    if (batch) {
        job_charge_flash(job, &batch->flash, write->delay, batch->throttled_ns);
    } else {
        job_charge(job, write->delay, job->front->sim->events.now - job->began_ns);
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
            newest_remove(&writeback->newest, write);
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
        if (RARELY(write->newer) && !write->newer->awaits_map) {
            proceed(writeback, write->newer);
        }
        if (writeback->write_ack == ACK_TRANSFER) {
            release_room(writeback, write, batch);
        }
    }
    collector_check(writeback->collector, batch->at.group);
}

RARELY_CALLED static void copy_data(const Layout *layout, Batch *batch) {
    for (uint32_t i = 0; i < batch->count; i++) {
        const UnitWrite *const write = batch_writes(batch)[i];
        memcpy(batch->data + (size_t)i * layout->unit_sectors, write->data,
               layout->unit_sectors * sizeof(Stamp));
    }
}

/* `packing` is the batch's place among those that are not full. */
static INLINE void send(Writeback *writeback, Batch **packing) {
    const Layout *const layout = &writeback->ftl->layout;
    Batch *const batch = *packing;
    *packing = NULL;
    if (RARELY(batch->data)) {
        copy_data(layout, batch);
    }
    /* As in SSDSim, a page of its own crosses the channel without its empty sectors. */
    if (layout_is_page_mapped(layout)) {
        batch->flash.sectors = mask_count(((const UnitWrite *)*batch_writes(batch))->sectors);
    }
    batch->flash.transferred = transferred;
    batch->flash.done = programmed;
    write_path_submit(writeback->path, batch);
}

void writeback_pad(Writeback *writeback) {
    for (uint32_t i = 0; i < writeback->packing_count; i++) {
        if (writeback->packing[i]) {
            send(writeback, &writeback->packing[i]);
        }
    }
}

void writeback_list_packing(const Writeback *writeback, IndexMap *units) {
    for (uint32_t i = 0; i < writeback->packing_count; i++) {
        Batch *const batch = writeback->packing[i];
        for (uint32_t at = 0; batch && at < batch->count; at++) {
            index_map_intern(units, ((const UnitWrite *)batch_writes(batch)[at])->unit);
        }
    }
}

static bool awaits_company(const Writeback *writeback, const UnitWrite *write) {
    const Batch *const batch = write->batch;
    return write->state == WRITE_PACKED &&
           writeback->packing[batch->queue * writeback->points + batch->point] == batch;
}

/* If `write` is in a batch that is not yet sent, the unit's newer writes become part of it. */
OUT_OF_LINE static void absorb_newer(Writeback *writeback, UnitWrite *write) {
    while (write->newer && !write->newer->awaits_map && awaits_company(writeback, write)) {
        UnitWrite *const newer = write->newer;
        if (write->data) {
            stamps_merge(write->data, newer->data, newer->sectors);
        }
        write->sectors = mask_or(write->sectors, newer->sectors);
        write->newer = newer->newer;
        if (write->newer) {
            write->newer->older = write;
        } else {
            newest_put(&writeback->newest, write);
        }
        writeback->counters.merged_units++;
        release_room(writeback, newer, NULL);
        waits_count(writeback->waits, STAGE_PACKED, newer->number);
        waits_count(writeback->waits, STAGE_DURABLE, newer->number);
        release(writeback, newer);
    }
}

static void pack(Writeback *writeback, UnitWrite *write) {
    Ftl *const ftl = writeback->ftl;
    const bool is_map = write->unit >= ftl->logical_units;
    const uint32_t queue = write_path_queue_of(writeback->path, write->unit);
    const uint32_t point =
        is_map ? ftl->map_point : points_for_write(ftl, write->unit, write->handle);
    Batch **const packing = &writeback->packing[queue * writeback->points + point];
    if (!*packing) {
        *packing = batch_create(writeback->path, is_map ? WRITER_MAP : WRITER_HOST, point, queue,
                                writeback);
    }
    Batch *const batch = *packing;
    batch_writes(batch)[batch->count++] = write;
    write->state = WRITE_PACKED;
    write->batch = batch;
    if (batch->count == writeback->ftl->layout.program_slots) {
        send(writeback, packing);
    } else {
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

bool writeback_is_reading_map(const FlashOp *op) {
    if (op->done != old_page_is_read) {
        return false;
    }
    const UnitWrite *const write = page_read_owner(op);
    return write->unit >= write->writeback->ftl->logical_units;
}

OUT_OF_LINE static void read_old_data(Writeback *writeback, UnitWrite *write) {
    ReadPath *const reads = writeback->collector->reads;
    Reader reader = {.done = old_page_is_read, .owner = write, .is_in_order = true};
    read_path_add(reads, &reader,
                  &(UnitRead){.slot = ftl_locate(writeback->ftl, write->mapping, write->unit),
                              .is_scattered = ftl_is_scattered(writeback->ftl, write->mapping),
                              .count = mask_count(write->from_old),
                              .moved = write->from_old,
                              .wanted = write->from_old,
                              .to = write->data});
    write->reading = read_path_close(reads, &reader);
    *(write->unit < writeback->ftl->logical_units ? &writeback->counters.rmw_reads
                                                  : &writeback->translation->flash_reads) +=
        write->reading;
}

static void proceed(Writeback *writeback, UnitWrite *write) {
    if (mask_any(write->from_old)) {
        read_old_data(writeback, write);
    } else {
        pack(writeback, write);
    }
}

static INLINE UnitWrite *create(Writeback *writeback, Job *job, uint32_t unit, SectorMask sectors,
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
    write->delay = mask_any(write->from_old) ? PART_RMW : PART_DIE_WAIT;
    write->is_superseded = write->awaits_map = false;
    write->newer = NULL;
    map_set_stored(map, write->mapping, mask_or(write->from_old, sectors));
    if (RARELY(stamps)) {
        fill_data(write, stamps);
    }
    if (job) {
        job->pending++;
    }
    write->older = newest_put(&writeback->newest, write);
    if (write->older) {
        write->older->newer = write;
    }
    return write;
}

static INLINE void take_turn(Writeback *writeback, UnitWrite *write) {
    if (!write->older || write->older->state == WRITE_TRANSFERRED) {
        proceed(writeback, write);
    } else {
        absorb_newer(writeback, write->older);
    }
}

static void write_map_page(Writeback *writeback, Job *job, MapWriteback page) {
    const Ftl *const ftl = writeback->ftl;
    UnitWrite *const write =
        create(writeback, job, ftl->map_cache.first_unit + page.page,
               page.needs_read ? MASK_NONE : ftl->map.whole_unit, writeback->blank);
    write->delay = PART_MAP;
    take_turn(writeback, write);
}

OUT_OF_LINE MapLoad *writeback_look_up(Writeback *writeback, Job *job, uint32_t unit,
                                       bool is_write) {
    MapWriteback evicted;
    MapLoad *const load = translation_look_up(writeback->translation, unit, is_write, &evicted);
    if (evicted.page != NO_INDEX) {
        write_map_page(writeback, job, evicted);
    }
    return load;
}

OUT_OF_LINE void writeback_stale_map(Writeback *writeback, Job *job, uint32_t sectors) {
    enum { PAGES_PER_UNIT = 8 };
    Ftl *const ftl = writeback->ftl;
    for (uint64_t left = PAGES_PER_UNIT * divide_up(sectors, ftl->layout.unit_sectors); left;
         left--) {
        const MapWriteback page = map_cache_take_stale(&ftl->map_cache);
        if (page.page == NO_INDEX) {
            return;
        }
        write_map_page(writeback, job, page);
    }
}

static MapWaiter *map_is_loaded(MapWaiter *waiter) {
    UnitWrite *const write = (UnitWrite *)waiter;
    MapWaiter *const next = waiter->next;
    write->awaits_map = false;
    take_turn(write->writeback, write);
    return next;
}

void writeback_start(Writeback *writeback, Job *job, uint32_t unit, uint32_t handle,
                     SectorMask sectors, const Stamp *stamps) {
    MapLoad *const load = RARELY(writeback->ftl->map_cache.map_cache)
                              ? writeback_look_up(writeback, job, unit, true)
                              : NULL;
    UnitWrite *const write = create(writeback, job, unit, sectors, stamps);
    write->handle = handle;
    if (!load) {
        take_turn(writeback, write);
        return;
    }
    write->awaits_map = true;
    write->delay = write->delay == PART_RMW ? PART_RMW : PART_MAP;
    write->waiter.resume = map_is_loaded;
    map_load_await(load, &write->waiter);
}
