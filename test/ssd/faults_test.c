/* Plants faults between the product's own functions, with the linker's --wrap, and shows that each
 * is caught. The product has no hooks for this. */
#include "ssd/drive.h"
#include "test/rig.h"

typedef enum {
    NO_FAULT,
    GC_SKIPS_COPY,
    GC_SWAPS_UNITS,
    STALE_RMW,
    SKIPPED_RMW,
    LEAKED_UNIT,
    LOST_REQUEST,
    SKIPPED_PAGE,
    SKIPPED_ERASE,
    WRONG_PLANES,
    READ_OF_FREE_BLOCK,
    EARLY_FLUSH,
    FLUSH_WITHOUT_PADDING
} Fault;

static Fault fault;
static uint32_t older_slot; /* the last that was vacated */

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names */
void __real_scan_commit(Ftl *ftl, Copy copy, SlotPlace to, uint32_t index);
uint32_t __real_ftl_unmap(Ftl *ftl, Mapping *mapping, uint32_t unit);
void __real_flash_program(Flash *flash, FlashOp *op);
void __real_flash_read(Flash *flash, FlashOp *op);
void __real_flash_erase(Flash *flash, FlashOp *op);
void __real_read_path_add(ReadPath *path, Reader *reader, const UnitRead *unit);
void __real_waits_add_barrier(Waits *waits, Job *job, uint64_t mark);
void __real_writeback_pad(Writeback *writeback);

void __wrap_scan_commit(Ftl *ftl, Copy copy, SlotPlace to, uint32_t index) {
    __real_scan_commit(ftl, copy, to, index ^ (fault == GC_SWAPS_UNITS));
}

uint32_t __wrap_ftl_unmap(Ftl *ftl, Mapping *mapping, uint32_t unit) {
    older_slot = mapping->place - PLACE_FIRST_SLOT;
    return fault == LEAKED_UNIT ? NO_INDEX : __real_ftl_unmap(ftl, mapping, unit);
}

void __wrap_flash_program(Flash *flash, FlashOp *op) {
    op->data = fault == GC_SKIPS_COPY && op->is_background ? NULL : op->data;
    op->at.page |= fault == SKIPPED_PAGE;
    op->at.plane |= fault == WRONG_PLANES;
    __real_flash_program(flash, op);
}

void __wrap_flash_read(Flash *flash, FlashOp *op) {
    op->at.block = fault == READ_OF_FREE_BLOCK ? 3 : op->at.block;
    if (fault != LOST_REQUEST) {
        __real_flash_read(flash, op);
    }
}

/* A read takes the erase's place, and its time. */
void __wrap_flash_erase(Flash *flash, FlashOp *op) {
    op->kind = fault == SKIPPED_ERASE ? FLASH_READ : op->kind;
    __real_flash_erase(flash, op);
}

void __wrap_read_path_add(ReadPath *path, Reader *reader, const UnitRead *unit) {
    UnitRead changed = *unit;
    if (reader->is_in_order && !reader->is_background) {
        changed.slot = fault == STALE_RMW ? older_slot : changed.slot;
        changed.wanted = fault == SKIPPED_RMW ? MASK_NONE : changed.wanted;
    }
    __real_read_path_add(path, reader, &changed);
}

/* The barrier believes that nothing is on its way. */
void __wrap_waits_add_barrier(Waits *waits, Job *job, uint64_t mark) {
    const uint64_t durable = waits->counts[STAGE_DURABLE];
    if (fault == EARLY_FLUSH) {
        waits->counts[STAGE_DURABLE] = waits->counts[STAGE_STARTED];
    }
    __real_waits_add_barrier(waits, job, mark);
    waits->counts[STAGE_DURABLE] = durable;
}

void __wrap_writeback_pad(Writeback *writeback) {
    if (fault != FLUSH_WITHOUT_PADDING) {
        __real_writeback_pad(writeback);
    }
}
/* NOLINTEND(bugprone-reserved-identifier) */

#define TINY                                                                                       \
    "channel_number=1; chip_number=1; die_number=1; plane_number=1; block_number=4;"               \
    "page_number=2; overprovide=50%; gc_hard_threshold=0; initial_data=none;"

/* Superblocks over two dies of two planes, with two units to a page, parity and a small buffer. */
#define PACKED                                                                                     \
    "channel_number=2; chip_number=2; die_number=1; plane_number=2; block_number=12;"              \
    "page_number=4; overprovide=60%; initial_data=none; mapping_unit=1KiB; superblock=on;"         \
    "parity=3; advanced_command=28; dram_capacity=4KiB; power_loss_protection=off;"
#define CHURN "requests=3000; read_share=40%; size=1KiB; footprint=128KiB; rate=500;"

static void expect_caught(Fault planted, const char *drive, const char *trace,
                          const char *message) {
    check_context("fault %d", planted);
    fault = NO_FAULT;
    CHECK(rig_figure(rig_run(drive, trace), "verify.checked_sectors") > 0);
    fault = planted;
    const Rig *rig = rig_try(drive, trace);
    CHECK_EQUAL(rig->diag->status, STATUS_FAILED);
    CHECK_CONTAINS(rig->diag->error, message);
}

static void wrong_data(void) {
    /* Page 0 is moved by GC, then read. */
    const char *collects = "0 0 0 16 0\n10000000 0 4 4 0\n20000000 0 12 4 0\n30000000 0 0 4 1\n";
    expect_caught(GC_SKIPS_COPY, TINY, collects, "4 sectors were read wrong");
    expect_caught(GC_SKIPS_COPY, PACKED, CHURN, "sectors were read wrong");
    expect_caught(GC_SWAPS_UNITS, PACKED, CHURN, "sectors were read wrong");
    /* Page 0 is written whole twice, then in part. */
    const char *modifies = "0 0 0 4 0\n10000000 0 0 4 0\n20000000 0 1 1 0\n30000000 0 0 4 1\n";
    expect_caught(STALE_RMW, TINY, modifies,
                  "3 sectors were read wrong; first, request 4 found version 1 in sector 0, not 5");
    expect_caught(SKIPPED_RMW, TINY, modifies, "3 sectors were read wrong");
    expect_caught(LEAKED_UNIT, TINY, modifies,
                  "1 logical units exist but 3 physical ones are valid");
    expect_caught(LOST_REQUEST, TINY, modifies, "never completed");
    /* A lost request fails the run without --verify too. */
    Diag *diag = test_diag();
    Simulation *simulation = simulation_open(diag, NULL, NULL, false);
    CHECK(!simulation_run(simulation, test_file("lost", "0 0 0 4 1\n"), NULL, (Progress){0}));
    CHECK_CONTAINS(diag->error, "1 of the 1 requests submitted never completed");
}

static void illegal_commands(void) {
    const char *once = "0 0 0 4 0\n10000000 0 0 4 1\n";
    expect_caught(SKIPPED_PAGE, TINY, once, "page 1: a block's pages programmed out of order");
    expect_caught(READ_OF_FREE_BLOCK, TINY, once, "a read of a page that is not programmed");
    expect_caught(SKIPPED_ERASE, PACKED, CHURN, "programmed again without an erase");
    expect_caught(WRONG_PLANES, PACKED, CHURN, "needs different planes of one die");
    /* The scheduler never forms such a command, so the checker is given one directly. */
    Diag *diag = test_diag();
    const Geometry geometry = {.die_planes = 2,
                               .planes = 2,
                               .plane_blocks = 2,
                               .block_pages = 4,
                               .pages = 16,
                               .page_sectors = 1};
    Contents *contents = contents_create(diag, &geometry);
    contents_preprogram(contents, 1, 0, 1);
    FlashOp second = {.kind = FLASH_PROGRAM, .at = {1, 0, 1}, .planes = 1, .pages = 1};
    contents_begin(contents,
                   &(FlashOp){.kind = FLASH_PROGRAM, .planes = 1, .pages = 1, .next = &second});
    CHECK_CONTAINS(diag->error, "one page offset");
}

static void broken_promises(void) {
    const char *flushes = "0 0 6 2 W\n1000 0 0 0 F\n10000000 0 6 2 R\n";
    expect_caught(EARLY_FLUSH, PACKED, flushes, "completed before sector 6 was in flash");
    expect_caught(EARLY_FLUSH, PACKED, "0 0 6 2 WF\n10000000 0 6 2 R\n", "before sector 6");
    expect_caught(FLUSH_WITHOUT_PADDING, PACKED, flushes, "never completed");
}

int main(void) {
    wrong_data();
    illegal_commands();
    broken_promises();
    return 0;
}
