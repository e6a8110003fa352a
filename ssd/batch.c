/* A batch, from its creation to its address and the end of its program. */
#include "ssd/write_path.h"

static uint32_t entry_bytes(const Layout *layout) {
    return layout->program_slots * (uint32_t)max_u64(sizeof(Copy), sizeof(void *));
}

size_t batch_bytes(const Layout *layout, bool verify) {
    const size_t data_bytes = (size_t)layout->program_slots * layout->unit_sectors * sizeof(Stamp);
    return sizeof(Batch) + entry_bytes(layout) + (verify ? data_bytes : 0);
}

Batch *batch_create(WritePath *path, Writer writer, uint32_t point, uint32_t queue, void *owner) {
    const Layout *const layout = &path->ftl->layout;
    Batch *const batch = pool_take(&path->batches);
    batch->path = path;
    batch->owner = owner;
    batch->writer = writer;
    batch->point = point;
    batch->queue = queue;
    batch->count = 0;
    batch->is_unread = false;
    batch->data =
        path->verify ? (Stamp *)(void *)((char *)(batch + 1) + entry_bytes(layout)) : NULL;
    batch->flash.sectors = layout->page_sectors;
    batch->flash.transferred = NULL;
    batch->flash.retries = 0;
    return batch;
}

void batch_settle(Batch *batch) {
    const WritePath *const path = batch->path;
    const SlotPlace at = batch->at;
    batch_discard(batch);
    ftl_settle(path->ftl, at);
    if (pace_is_watched(path->ftl, at.group)) {
        path->listener.settled(path->listener.context, at.group);
    }
}

static INLINE void queue_program(WritePath *path, Batch *batch, uint32_t position) {
    const Layout *const layout = &path->ftl->layout;
    FlashOp *const op = &batch->flash;
    op->kind = batch->is_unread ? FLASH_COPYBACK : FLASH_PROGRAM;
    op->at = layout_address(layout, batch->at.group, batch->at.block, position);
    op->planes = layout->lane_planes;
    op->pages = layout->row_pages;
    op->data = batch->writer == WRITER_PARITY ? NULL : batch->data;
    path->counters.programs[batch->writer] += (uint64_t)op->planes * op->pages;
    path->totals[batch->writer] += (uint64_t)op->planes * op->pages;
    flash_program(path->flash, op);
}

void batch_place(WritePath *path, Batch *batch, uint32_t group) {
    Ftl *const ftl = path->ftl;
    batch->flash.is_slc =
        RARELY(ftl->slc.exists) && batch_route(path->ftl, batch, group) == ROUTE_CACHE;
    if (batch->flash.is_slc) {
        path->counters.slc_programs += (uint64_t)ftl->layout.lane_planes * ftl->layout.row_pages;
        batch->at = ftl_reserve_cached(ftl, group, batch->point);
    } else {
        if (batch->writer == WRITER_GC) {
            pace_place_copies(ftl, group);
        } else {
            pace_charge(ftl, group);
        }
        batch->at = ftl_reserve(ftl, group, batch->point);
    }
    path->counters.padded_units += ftl->layout.program_slots - batch->count;
    queue_program(path, batch, layout_position(&ftl->layout, batch->at.offset));
}

static void parity_programmed(FlashOp *op) {
    batch_settle((Batch *)op);
}

OUT_OF_LINE void batch_add_parity(WritePath *path, const Batch *data) {
    const uint32_t position = layout_position(&path->ftl->layout, data->at.offset);
    if (!layout_parity_follows(&path->ftl->layout, position)) {
        return;
    }
    Batch *const parity = batch_create(path, WRITER_PARITY, data->point, data->queue, NULL);
    parity->at = data->at;
    parity->flash.is_background = data->flash.is_background;
    parity->flash.is_slc = data->flash.is_slc;
    parity->flash.done = parity_programmed;
    parity->flash.queued_ns = path->events->now;
    parity->flash.behind_ns = 0;
    ftl_reserve_parity(path->ftl, parity->at);
    queue_program(path, parity, position + 1);
}
