/* Under --verify: what each flash page holds, and whether each command is one that a chip would
 * accept. It follows the commands alone, never the FTL's map, so a wrong map or a lost copy shows
 * as wrong data. An illegal command is an error in the Diag. */
#ifndef SSD_FLASH_CONTENTS_H
#define SSD_FLASH_CONTENTS_H

#include "core/diag.h"
#include "ssd/flash/op.h"

typedef struct Contents Contents;

Contents *contents_create(Diag *diag, const Geometry *geometry);

/* The block's first `pages` were programmed before the trace. They read as blank. */
void contents_preprogram(Contents *contents, uint32_t plane, uint32_t block, uint32_t pages);

/* Each takes a command: its operations, linked through `next`. */
void contents_sense(const Contents *contents, const FlashOp *reads);
void contents_begin(Contents *contents, const FlashOp *writes);
void contents_finish(Contents *contents, const FlashOp *writes);

/* One sector, as a read would find it now; an erased page holds garbage. */
Stamp contents_peek(const Contents *contents, FlashAddress at, uint32_t sector);

/* Whether the page's program has ended, so that it would survive a power cut. */
bool contents_is_durable(const Contents *contents, FlashAddress at);

#endif
