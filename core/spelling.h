/* "Did you mean", for keys, flags and names. */
#ifndef CORE_SPELLING_H
#define CORE_SPELLING_H

#include "core/arena.h"

/* Letters added, left out, replaced or swapped with a neighbour, to make one word the other. */
uint32_t edit_distance(const char *a, const char *b);

/* Whether `word` could be a slip for `name`: one edit in four letters, and three at most. */
bool spelling_is_close(const char *word, const char *name);

/* "; did you mean NEAREST?" if that is close to `word`, or else "". */
const char *suggestion(Arena *arena, const char *word, const char *nearest);

#endif
