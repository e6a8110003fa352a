/* For the message about a table that no format fits: the options that might read it. */
#ifndef CORE_TRACE_FORMATS_GUESS_H
#define CORE_TRACE_FORMATS_GUESS_H

#include "core/arena.h"

/* Such as "--set csv_columns=time_us,sector,sectors,op"; NULL if the head is no table of numbers.
 */
const char *guess_options(Arena *arena, const char *head);

#endif
