/* Makes ssdsim_stalled, a copy of the program with a stall planted in GC through the linker's
 * --wrap. The variable STALL says what happens to the 40th erase: it is "repeated" 100 times, or
 * "late" by 150 ms. */
#include "ssd/flash/die.h"

#include <stdlib.h>
#include <string.h>

static Flash *stalled;
static uint32_t erases;
static uint32_t repeats = 100;
static void (*erased)(FlashOp *op);

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names */
void __real_flash_erase(Flash *flash, FlashOp *op);

static void erase_again(FlashOp *op) {
    op->done = --repeats > 1 ? erase_again : erased;
    __real_flash_erase(stalled, op);
}

static void erase_now(void *op) {
    __real_flash_erase(stalled, op);
    flash_dispatch(stalled);
}

void __wrap_flash_erase(Flash *flash, FlashOp *op) {
    const char *stall = getenv("STALL");
    if (stall && ++erases == 40) {
        stalled = flash;
        if (strcmp(stall, "late") == 0) {
            events_after(flash->events, 150 * MILLISECOND, erase_now, op);
            return;
        }
        erased = op->done;
        op->done = erase_again;
    }
    __real_flash_erase(flash, op);
}
/* NOLINTEND(bugprone-reserved-identifier) */
