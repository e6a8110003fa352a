/* Numbers, clocks and paths as Windows writes them, in whatever locale. */
#ifndef CORE_TRACE_FILES_PROCMON_TEXT_H
#define CORE_TRACE_FILES_PROCMON_TEXT_H

#include "core/base.h"

/* The whole number that starts `text`, with any separator between its groups of digits. */
bool procmon_number(const char *text, uint64_t *value);

/* A time of day, with or without a date before it. `period_ns` is when it starts again: a day, or
 * half of one if its word for morning or afternoon is unknown. */
bool procmon_clock(const char *text, uint64_t *time_ns, uint64_t *period_ns);

/* Lowers in place the Latin, Greek and Cyrillic capitals of UTF-8 text. */
void procmon_fold_case(char *path);

#endif
