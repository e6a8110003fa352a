/* Empties a victim: finds its valid units in the order of their slots, and moves each in the map
 * once its copy is programmed. */
#ifndef FTL_SCAN_H
#define FTL_SCAN_H

#include "ftl/ftl.h"

/* A valid unit on its way out of a victim. */
typedef struct {
    uint32_t unit; /* NO_INDEX for a scattered one */
    uint32_t from; /* its slot */
    uint32_t point;
} Copy;

/* Call when a victim is begun. */
void scan_note_progress(Collection *collection, Group *group);

/* Finds the valid units of the victim's next program unit that has any, and returns how many. */
uint32_t scan_take(Ftl *ftl, uint32_t group, Copy *copies);

/* Whether the copy is from before the last two victims chosen. */
bool scan_is_stale(const Ftl *ftl, Copy copy);

/* A copy has been programmed into slot `index` of `to`. If the host has replaced the unit since it
 * was taken, the copy is invalid from the start. */
void scan_commit(Ftl *ftl, Copy copy, SlotPlace to, uint32_t index);

#endif
