#include "ssd/collector.h"

#include <string.h>

/* Program units for each lane of a superblock: one being read, one queued and one programming. */
enum { PIPELINE_PROGRAMS = 3 };

typedef struct {
    FlashOp flash;
    Collector *collector;
    uint32_t group;
} Erase;

void collector_init(Collector *collector, ReadPath *reads, WritePath *writes) {
    Ftl *const ftl = writes->ftl;
    const Layout *const layout = &ftl->layout;
    const uint32_t points = ftl->groups->shape.points;
    const uint32_t programs = layout->has_superblocks ? PIPELINE_PROGRAMS * layout->lanes : 1;
    *collector = (Collector){.ftl = ftl,
                             .reads = reads,
                             .writes = writes,

                             .groups = ARENA_ARRAY(ftl->arena, Copying, layout->groups),
                             .depth = programs * layout->program_slots,
                             .copies_back = timing_allows(writes->timing, COMMAND_COPYBACK) &&
                                            !reads->minds_blocks && !layout->has_superblocks &&
                                            layout_is_page_mapped(layout)};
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
        scan_commit(collector->ftl, batch_copies(batch)[i], batch->at, i);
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

/* Moves the copies of `from` into their points' batches, or all into that of `shared` unless it is
 * NO_INDEX, and sends those that fill up. */
static void pack(Collector *collector, Batch *from, uint32_t shared) {
    const Layout *const layout = &collector->ftl->layout;
    for (uint32_t i = 0; i < from->count; i++) {
        const uint32_t point = shared != NO_INDEX ? shared : batch_copies(from)[i].point;
        Batch **const packing = &collector->groups[from->queue].packing[point];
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
        const Collection *const collection = &collector->ftl->collections[group];
        pack(collector, batch, collection->shares_point ? collection->point : NO_INDEX);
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
                        .count = unit_sectors,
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
    batch->count = scan_take(ftl, group, batch_copies(batch));
    if (!batch->count) {
        batch_discard(batch);
    } else if (collector->copies_back) {
        batch->is_unread = true;
        batch->point = batch_copies(batch)->point;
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
        if (batch && !will_fill && scan_is_stale(ftl, *batch_copies(batch)) &&
            pace_can_spare(ftl, group, ftl->layout.program_slots)) {
            pace_pad(collector->ftl, group, batch->count);
            send_packed(collector, group, point);
        }
    }
}

static void merge_points(Collector *collector, uint32_t group) {
    const uint32_t shared = collector->ftl->gc_point;
    Batch **const packing = collector->groups[group].packing;
    for (uint32_t point = 0; point < collector->ftl->groups->shape.points; point++) {
        if (point != shared && packing[point]) {
            pack(collector, packing[point], shared);
            packing[point] = NULL;
        }
    }
}

/* There may be room for only one padded batch, so all write points share it. */
static void pad_all(Collector *collector, uint32_t group) {
    const uint32_t shared = collector->ftl->gc_point;
    merge_points(collector, group);
    const Batch *const batch = collector->groups[group].packing[shared];
    if (batch) {
        pace_pad(collector->ftl, group, batch->count);
        send_packed(collector, group, shared);
    }
}

static void erased(FlashOp *op) {
    Erase *const erase = (Erase *)op;
    Collector *const collector = erase->collector;
    const uint32_t group = erase->group;
    collection_erased(collector->ftl, group, op->at.block);
    read_path_note_erase(collector->reads, op);
    collector->total_erases += op->planes;
    pool_give(&collector->erases, erase);
    collector_run(collector, group);
}

bool collector_is_erasing_slc(const FlashOp *op) {
    const Erase *const erase = (const Erase *)op;
    return erase->collector->ftl->groups[erase->group].blocks[op->at.block].mode != MODE_DENSE;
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
        (collector->ftl->collections[group].shares_point ? merge_points : pad_stale)(collector,
                                                                                     group);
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

OUT_OF_LINE void collector_run(void *context, uint32_t group) {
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

static void rewrite_disturbed(void *context) {
    Collector *const collector = context;
    for (uint32_t group = 0; group < collector->ftl->layout.groups; group++) {
        if (collector->ftl->collections[group].disturbed != NO_INDEX) {
            collector_run(collector, group);
        }
    }
    flash_dispatch(collector->writes->flash);
}

/* From an event, since the read that did it is still being put together. */
void collector_note_disturbed(void *context, uint32_t group, uint32_t block) {
    Collector *const collector = context;
    if (collection_note_disturbed(collector->ftl, group, block)) {
        events_after(collector->writes->events, 0, rewrite_disturbed, collector);
    }
}
