/* What a group collects next, step by step: for space, to level wear, to rewrite a block that has
 * been read too often, or to fold the SLC cache. The SSD times the reads, programs and erases.
 *
 * A block is collected to its end once begun. A superblock is collected only as fast as the host
 * uses up the space. */
#ifndef FTL_COLLECTION_H
#define FTL_COLLECTION_H

#include "ftl/pace.h"
#include "ftl/scan.h"

typedef enum {
    GC_WAIT,  /* nothing until the group changes */
    GC_BEGAN, /* on a new victim */
    GC_COPY,  /* scan_take() has more */
    GC_PAD,   /* the copies in hand must be written, whole or not */
    GC_ERASE  /* collection_take_emptied() has a block */
} GcStep;

GcStep collection_step(Ftl *ftl, uint32_t group);

/* A victim to erase. Call collection_erased() as each of its lanes is done. */
uint32_t collection_take_emptied(Ftl *ftl, uint32_t group);
void collection_erased(Ftl *ftl, uint32_t group, uint32_t block);

/* The block has been read too often. True if that is news, and it can be rewritten now. */
bool collection_note_disturbed(Ftl *ftl, uint32_t group, uint32_t block);

#endif
