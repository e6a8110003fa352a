/* Pages on their way to flash. One that lacks sectors which flash holds reads them first: a
 * read-modify-write. Writes of one page go in order, each once the one before is in its die. */
#include "ssd/drive.h"

RARELY_CALLED static void add_free_op(Ssd *ssd) {
    Arena *const arena = ssd->device.sim->arena;
    PageOp *const op = ARENA_NEW(arena, PageOp);
    /* The second page is where a write's read lands. */
    op->flash.stamps = op->data =
        ssd->device.sim->verify ? ARENA_ARRAY(arena, Stamp, 2 * (size_t)ssd->page_sectors) : NULL;
    op->slot = ssd->op_count++;
    ARENA_GROW(arena, ssd->ops, ssd->op_count);
    page_op_release(ssd, ssd->ops[op->slot] = op);
}

/* What an earlier operation left behind could pass for data that this one failed to fetch. */
RARELY_CALLED static void spoil_data(const Ssd *ssd, const PageOp *op) {
    for (uint32_t i = 0; i < 2 * ssd->page_sectors; i++) {
        op->data[i] = STAMP_GARBAGE;
    }
}

PageOp *page_op_take(Ssd *ssd, Job *job, bool is_write) {
    if (RARELY(!ssd->free_ops)) {
        add_free_op(ssd);
    }
    PageOp *const op = ssd->free_ops;
    ssd->free_ops = op->newer;
    op->job = job;
    op->is_write = is_write;
    if (RARELY(op->data)) {
        spoil_data(ssd, op);
    }
    job->pending++;
    return op;
}

void page_op_release(Ssd *ssd, PageOp *op) {
    op->newer = ssd->free_ops;
    ssd->free_ops = op;
}

static void program(Ssd *ssd, PageOp *op) {
    op->flash.sectors = mask_count(op->sectors);
    flash_write(ssd->flash, &op->flash);
}

static void proceed(Ssd *ssd, PageOp *op) {
    if (!op->needs_rmw) {
        program(ssd, op);
        return;
    }
    op->flash.stamps = op->data ? op->data + ssd->page_sectors : NULL;
    page_op_read(ssd, op, op->flash.mapping, op->flash.page, mask_count(op->from_old));
}

void writeback_start(Job *job, uint32_t page, SectorMask sectors, const Stamp *stamps) {
    Ssd *const ssd = job->ssd;
    PageMap *const map = &ssd->ftl.map;
    PageOp *const op = page_op_take(ssd, job, true);
    Mapping *const mapping = map_at(map, page);
    op->flash.page = page;
    op->flash.mapping = mapping;
    op->sectors = sectors;
    op->from_old = mask_without(map_stored(map, mapping), sectors);
    op->needs_rmw = mask_any(op->from_old);
    op->is_transferred = op->is_superseded = false;
    op->newer = NULL;
    op->older = page_op_at(ssd, index_map_put(&ssd->in_flight, page, op->slot));
    if (stamps) {
        stamps_merge(op->data, stamps, sectors);
    }
    map_set_stored(map, mapping, mask_or(op->from_old, sectors));
    ssd->counters.rmw_reads += op->needs_rmw;
    if (op->older) {
        op->older->newer = op;
    }
    if (!op->older || op->older->is_transferred) {
        proceed(ssd, op);
    }
}

void writeback_read_done(Ssd *ssd, PageOp *op) {
    if (op->data) {
        stamps_merge(op->data, op->flash.stamps, op->from_old);
        op->flash.stamps = op->data;
    }
    op->sectors = mask_or(op->sectors, op->from_old);
    program(ssd, op);
}

static void acknowledge(PageOp *op) {
    job_op_done(op->job, &op->flash, op->needs_rmw ? PART_RMW : PART_DIE_WAIT);
    op->job = NULL;
}

void writeback_transferred(void *context, FlashOp *flash_op) {
    Ssd *const ssd = context;
    PageOp *const op = (PageOp *)flash_op;
    op->is_transferred = true;
    /* It now has all that the older write had, and may finish programming first. */
    if (op->older) {
        op->older->is_superseded = true;
        op->older->newer = NULL;
        op->older = NULL;
    }
    if (op->newer) {
        proceed(ssd, op->newer);
    }
    if (ssd->write_ack == ACK_TRANSFER) {
        acknowledge(op);
    }
}

void writeback_unmap_if_empty(Ssd *ssd, Mapping *mapping, uint32_t page) {
    if (!mask_any(map_stored(&ssd->ftl.map, mapping)) && !writeback_find(ssd, page)) {
        const uint32_t plane = ftl_unmap(&ssd->ftl, mapping, page);
        ssd->counters.trimmed_pages += plane != NO_INDEX;
        flash_check_plane(ssd->flash, plane);
    }
}

void writeback_programmed(void *context, FlashOp *flash_op) {
    Ssd *const ssd = context;
    PageOp *const op = (PageOp *)flash_op;
    if (op->job) {
        acknowledge(op);
    }
    if (op->newer) {
        op->newer->older = NULL;
    } else if (!op->is_superseded) {
        index_map_remove(&ssd->in_flight, flash_op->page);
        writeback_unmap_if_empty(ssd, flash_op->mapping, flash_op->page);
    }
    page_op_release(ssd, op);
}
