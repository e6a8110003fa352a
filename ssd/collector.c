#include "ssd/collector.h"

#include <string.h>

/* Program units for each lane of a superblock: one being read, one queued and one programming. */
enum { PIPELINE_PROGRAMS = 3 };

typedef struct {
    FlashOp flash;
    Collector *collector;
    uint32_t group;
} Erase;

void collector_init(Collector *collector, ReadPath *reads, WritePath *writes, const Front *front) {
    Ftl *const ftl = writes->ftl;
    const Layout *const layout = &ftl->layout;
    const uint32_t points = ftl->groups->shape.points;
    const uint32_t programs = layout->has_superblocks ? PIPELINE_PROGRAMS * layout->lanes : 1;
    *collector =
        (Collector){.ftl = ftl,
                    .reads = reads,
                    .writes = writes,
                    .front = front,
                    .groups = ARENA_ARRAY(ftl->arena, Copying, layout->groups),
                    .depth = programs * layout->program_slots,
                    .copies_back = timing_allows(writes->timing, COMMAND_COPYBACK) &&
                                   !layout->has_superblocks && layout_is_page_mapped(layout)};
    Batch **const packing = ARENA_ARRAY(ftl->arena, Batch *, (uint64_t)layout->groups * points);
    for (uint32_t group = 0; group < layout->groups; group++) {
        collector->groups[group].packing = packing + (size_t)group * points;
    }
    pool_init(&collector->erases, ftl->arena, sizeof(Erase));
}

static void programmed(FlashOp *op) {
    Batch *const batch = (Batch *)op;
    Collector *const collector = batch->owner;
    for (uint32_t i = 0; i < batch->count; i++) {
        collection_commit(collector->ftl, batch_copies(batch)[i], batch->at, i);
    }
    collector->groups[batch->queue].moving -= batch->count;
    collector->counters.reads += batch->is_unread;
    batch_settle(batch);
}

static void send(Collector *collector, Batch *batch) {
    collector->groups[batch->queue].moving += batch->count;
    batch->flash.done = programmed;
    write_path_submit(collector->writes, batch);
}

static void send_packed(Collector *collector, uint32_t group, uint32_t point) {
    Batch **const packing = &collector->groups[group].packing[point];
    Batch *const batch = *packing;
    *packing = NULL;
    send(collector, batch);
}

/* Moves the copies of `from` into the point's batches, and sends those that fill up. */
static void pack(Collector *collector, Batch *from, uint32_t point) {
    const Layout *const layout = &collector->ftl->layout;
    Batch **const packing = &collector->groups[from->queue].packing[point];
    for (uint32_t i = 0; i < from->count; i++) {
        if (!*packing) {
            *packing = batch_create(collector->writes, WRITER_GC, point, from->queue, collector);
        }
        Batch *const to = *packing;
        if (RARELY(to->data)) {
            memcpy(to->data + (size_t)to->count * layout->unit_sectors,
                   from->data + (size_t)i * layout->unit_sectors,
                   layout->unit_sectors * sizeof(Stamp));
        }
        batch_copies(to)[to->count++] = batch_copies(from)[i];
        if (to->count == layout->program_slots) {
            send_packed(collector, from->queue, point);
        }
    }
    batch_discard(from);
}

static void page_is_read(FlashOp *op) {
    Batch *const batch = page_read_owner(op);
    page_read_end(op);
    if (--batch->reading == 0) {
        Collector *const collector = batch->owner;
        const uint32_t group = batch->queue;
        collector->groups[group].reading -= batch->count;
        collector->groups[group].moving -= batch->count;
        pack(collector, batch, batch->point);
        collector_run(collector, group);
    }
}

void collector_read_first(void *context, Batch *batch) {
    Collector *const collector = context;
    const SectorMask whole = collector->ftl->map.whole_unit;
    const uint32_t unit_sectors = collector->ftl->layout.unit_sectors;
    Reader reader = {
        .done = page_is_read, .owner = batch, .is_background = true, .is_in_order = true};
    for (uint32_t i = 0; i < batch->count; i++) {
        const Copy copy = batch_copies(batch)[i];
        read_path_add(
            collector->reads, &reader,
            &(UnitRead){.slot = copy.from,
                        .is_scattered = copy.unit == NO_INDEX,
                        .moved = whole,
                        .wanted = whole,
                        .to = batch->data ? batch->data + (size_t)i * unit_sectors : NULL});
    }
    batch->reading = read_path_close(collector->reads, &reader);
    collector->counters.reads += batch->reading;
    collector->groups[batch->queue].reading += batch->count;
}

static void take_copies(Collector *collector, uint32_t group) {
    Ftl *const ftl = collector->ftl;
    Batch *const batch =
        batch_create(collector->writes, WRITER_GC, ftl->collections[group].point, group, collector);
    batch->count = collection_take(ftl, group, batch_copies(batch));
    if (!batch->count) {
        batch_discard(batch);
    } else if (collector->copies_back) {
        batch->is_unread = true;
        batch->flash.from = layout_locate(&ftl->layout, batch_copies(batch)->from, 0).page;
        send(collector, batch);
    } else {
        collector->groups[group].moving += batch->count;
        collector_read_first(collector, batch);
    }
}

/* Copies that have waited through a whole later victim would keep their own from being erased. */
static void pad_stale(Collector *collector, uint32_t group) {
    const Ftl *const ftl = collector->ftl;
    for (uint32_t point = 0; point < ftl->groups->shape.points; point++) {
        Batch *const batch = collector->groups[group].packing[point];
        const bool will_fill =
            point == ftl->collections[group].point && collector->groups[group].reading;
        if (batch && !will_fill && collection_is_stale(ftl, *batch_copies(batch)) &&
            collection_can_spare_padding(ftl, group)) {
            collection_pad(collector->ftl, group, batch->count);
            send_packed(collector, group, point);
        }
    }
}

/* There may be room for only one padded batch, so all write points share it. */
static void pad_all(Collector *collector, uint32_t group) {
    const uint32_t shared = collector->ftl->gc_point;
    Batch **const packing = collector->groups[group].packing;
    for (uint32_t point = 0; point < collector->ftl->groups->shape.points; point++) {
        if (point != shared && packing[point]) {
            pack(collector, packing[point], shared);
            packing[point] = NULL;
        }
    }
    if (packing[shared]) {
        collection_pad(collector->ftl, group, packing[shared]->count);
        send_packed(collector, group, shared);
    }
}

static void erased(FlashOp *op) {
    Erase *const erase = (Erase *)op;
    Collector *const collector = erase->collector;
    const uint32_t group = erase->group;
    collection_erased(collector->ftl, group, op->at.block);
    collector->total_erases += op->planes;
    pool_give(&collector->erases, erase);
    collector_run(collector, group);
}

static void erase_victim(Collector *collector, uint32_t group) {
    const Layout *const layout = &collector->ftl->layout;
    const uint32_t block = collection_take_emptied(collector->ftl, group);
    for (uint32_t lane = 0; lane < layout->lanes; lane++) {
        Erase *const erase = pool_take(&collector->erases);
        *erase = (Erase){.flash = {.kind = FLASH_ERASE,
                                   .is_background = true,
                                   .at = layout_address(layout, group, block, lane),
                                   .planes = layout->lane_planes,
                                   .done = erased},
                         .collector = collector,
                         .group = group};
        flash_erase(collector->writes->flash, &erase->flash);
    }
}

/* False when there is no more to do for now. */
static bool take_step(Collector *collector, uint32_t group) {
    const Copying *const copying = &collector->groups[group];
    switch (collection_step(collector->ftl, group)) {
    case GC_ERASE:
        erase_victim(collector, group);
        return true;
    case GC_BEGAN:
        pad_stale(collector, group);
        return true;
    case GC_COPY:
        if (copying->moving >= collector->depth) {
            return false;
        }
        take_copies(collector, group);
        return true;
    case GC_PAD:
        /* What still moves may free a victim, and so make room for the next. */
        if (!copying->moving) {
            pad_all(collector, group);
        }
        return false;
    default:
        return false;
    }
}

void collector_run(void *context, uint32_t group) {
    Collector *const collector = context;
    while (take_step(collector, group)) {
    }
    write_path_reconsider(collector->writes, group);
}

void collector_check_all(Collector *collector) {
    for (uint32_t group = 0; group < collector->ftl->layout.groups; group++) {
        collector_check(collector, group);
    }
}

static void idle_timer(void *context) {
    Collector *const collector = context;
    Sim *const sim = collector->front->sim;
    const uint64_t due = collector->idle_since + collector->ftl->gc.idle_gc_delay;
    const bool is_idle = front_is_idle(collector->front) && !sim->ending;
    collector->is_timing_idle = is_idle && sim->events.now < due;
    if (collector->is_timing_idle) {
        events_timer(&sim->events, due, idle_timer, collector);
    } else if (is_idle) {
        collection_set_idle(collector->ftl, true);
        collector_check_all(collector);
        flash_dispatch(collector->writes->flash);
    }
}

void collector_note_idle(Collector *collector) {
    Events *const events = &collector->front->sim->events;
    collector->idle_since = events->now;
    if (collector->ftl->gc.idle_gc && !collector->is_timing_idle) {
        collector->is_timing_idle = true;
        events_timer(events, events->now + collector->ftl->gc.idle_gc_delay, idle_timer, collector);
    }
}
