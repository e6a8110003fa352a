/* Which write point takes each unit, and the history of units that a separation policy goes by.
 * A group's points are the host's, then GC's, then one each for the map's pages and for cold data.
 */
#ifndef FTL_POINTS_H
#define FTL_POINTS_H

#include "ftl/ftl.h"

uint32_t points_separate_write(Ftl *ftl, uint32_t unit, uint32_t handle);

/* Call once for each unit that the host writes to flash. */
static inline uint32_t points_for_write(Ftl *ftl, uint32_t unit, uint32_t handle) {
    ftl->now++;
    return RARELY(ftl->separation.policy) ? points_separate_write(ftl, unit, handle) : HOST_POINT;
}

/* Call once for each copy out of `victim`, if there is a policy. `unit` may be NO_INDEX. */
uint32_t points_separate_copy(Ftl *ftl, uint32_t unit, const Block *victim);

void points_note_victim(Ftl *ftl, const Block *victim);

#endif
