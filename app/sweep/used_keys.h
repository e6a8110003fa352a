/* The options that have an effect in some cell. That other cells do without one is the point of
 * many a sweep, and not worth a warning. */
#ifndef APP_SWEEP_USED_KEYS_H
#define APP_SWEEP_USED_KEYS_H

#include "app/sweep/record.h"
#include "core/lexicon.h"

/* Adds the options that the cell echoes and does not warn about. */
void used_keys_add(Lexicon *used, const CellRecord *record);

/* The reason that the cell gives for doing without an option; NULL if it used it. */
const char *used_keys_why_idle(Arena *arena, const CellRecord *record, const char *key);

/* A warning of config_warn_unused() without the keys in `used`, or NULL if none is left. Any other
 * warning is returned as it is. */
const char *used_keys_filter(Arena *arena, const Lexicon *used, const char *warning);

#endif
