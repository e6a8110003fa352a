/* Groups as they are after long uniform overwriting, under any victim policy.
 *
 * A small model group, which only counts each block's valid units, is overwritten until it settles.
 * Every group then takes those counts, block by block in order of age. */
#ifndef FTL_STEADY_H
#define FTL_STEADY_H

#include "ftl/gc.h"

/* Fills `count` empty groups, each with its own number of `valid` units. */
void steady_fill(Arena *arena, Group *groups, uint32_t count, const uint32_t *valid, Gc *gc);

#endif
