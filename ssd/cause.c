#include "ssd/cause.h"

#include "ssd/writeback.h"

/* GC and folding share write points, so a batch may hold both kinds of copy. Its first decides. */
static bool is_folded(const Batch *batch) {
    const Ftl *const ftl = batch->path->ftl;
    const Copy *const first = (const Copy *)(batch + 1);
    const SlotPlace from = layout_split(&ftl->layout, first->from);
    return ftl->groups[from.group].blocks[from.block].mode != MODE_DENSE;
}

static const char *cause_of_program(const Batch *batch) {
    switch (batch->writer) {
    case WRITER_GC:
        return is_folded(batch) ? "fold" : "GC";
    case WRITER_PARITY:
        return "parity";
    case WRITER_MAP:
        return "map";
    default:
        return NULL;
    }
}

const char *ssd_cause_of(const FlashOp *op) {
    if (op->kind == FLASH_PROGRAM || op->kind == FLASH_COPYBACK) {
        return cause_of_program((const Batch *)op);
    }
    if (op->is_background) {
        const bool is_slc = op->kind == FLASH_ERASE ? collector_is_erasing_slc(op) : op->is_slc;
        return is_slc ? "fold" : "GC";
    }
    return translation_is_loading(op) || writeback_is_reading_map(op) ? "map" : NULL;
}
