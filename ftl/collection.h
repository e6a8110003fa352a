/* Garbage collection in one group, step by step. The SSD times the reads, programs and erases.
 *
 * Ours: the host earns the right to write in step with the victim's progress, so no one waits for
 * a whole victim and free space holds at its target under any load. A block is collected to its
 * end once begun. A superblock is collected only as fast as the host uses up the space. */
#ifndef FTL_COLLECTION_H
#define FTL_COLLECTION_H

#include "ftl/ftl.h"

typedef enum {
    GC_WAIT,  /* nothing until the group changes */
    GC_BEGAN, /* on a new victim */
    GC_COPY,  /* collection_take() has more */
    GC_PAD,   /* the host is stuck until the copies in hand are written, whole or not */
    GC_ERASE  /* collection_take_emptied() has a block */
} GcStep;

/* A valid unit on its way out of a victim. */
typedef struct {
    uint32_t unit; /* NO_INDEX for a scattered one */
    uint32_t from; /* its slot */
} Copy;

/* A quick test: a group that fails it has nothing to collect, and takes any write. */
static inline bool collection_is_near(const Ftl *ftl, uint32_t group) {
    return ftl->collections[group].victims || ftl->groups[group].free_slots < ftl->wanted_free;
}

bool collection_leaves_room(const Ftl *ftl, uint32_t group);

/* Whether the host may write a program unit to the group now. */
static inline bool collection_accepts_host(const Ftl *ftl, uint32_t group) {
    return !collection_is_near(ftl, group) || collection_leaves_room(ftl, group);
}

static inline void collection_charge_host(Ftl *ftl, uint32_t group) {
    ftl->collections[group].written += ftl->layout.program_slots;
}

/* A program unit of copies is about to get its slots. */
static inline void collection_place_copies(Ftl *ftl, uint32_t group) {
    ftl->collections[group].unplaced -= ftl->layout.program_slots;
}

/* One will be written with only this many. */
static inline void collection_pad(Ftl *ftl, uint32_t group, uint32_t copies) {
    ftl->collections[group].unplaced += ftl->layout.program_slots - copies;
}

/* Whether the copy is from before the last two victims chosen. */
bool collection_is_stale(const Ftl *ftl, Copy copy);

/* Whether a program unit of copies may be padded without need. */
bool collection_can_spare_padding(const Ftl *ftl, uint32_t group);

GcStep collection_step(Ftl *ftl, uint32_t group);

/* Finds the valid units of the victim's next program unit that has any, and returns how many. */
uint32_t collection_take(Ftl *ftl, uint32_t group, Copy *copies);

/* A copy has been programmed into slot `index` of `to`. If the host has replaced the unit since it
 * was taken, the copy is invalid from the start. */
void collection_commit(Ftl *ftl, Copy copy, SlotPlace to, uint32_t index);

/* A victim to erase. Call collection_erased() as each of its lanes is done. */
uint32_t collection_take_emptied(Ftl *ftl, uint32_t group);
void collection_erased(Ftl *ftl, uint32_t group, uint32_t block);

/* While the host is idle, groups collect up to gc_threshold. */
static inline void collection_set_idle(Ftl *ftl, bool is_idle) {
    ftl->wanted_free = is_idle ? ftl->gc.idle_free : ftl->gc.busy_free;
}

#endif
