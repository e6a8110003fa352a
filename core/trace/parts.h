/* The files that one trace consists of. blktrace writes one for each CPU: sda.blktrace.0, ... */
#ifndef CORE_TRACE_PARTS_H
#define CORE_TRACE_PARTS_H

#include "core/arena.h"

/* The paths of every file of the trace `path`, in order, ending in NULL. Any one of blktrace's
 * files, or their stem (sda, sda.blktrace), stands for them all. Otherwise it is `path` alone,
 * whether that exists or not. */
const char *const *trace_parts(Arena *arena, const char *path);

/* The file to open first: `path`, unless it is a stem or empty, as that of an idle CPU is. */
const char *trace_first_part(Arena *arena, const char *path);

/* The first CPU that has no file among `parts` though a later one has, or UINT64_MAX. */
uint64_t trace_parts_missing(const char *const *parts);

#endif
