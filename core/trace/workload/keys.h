/* The names of the keys of .gen and fio job files, which --set may give beside the options,
 * and what else a workload depends on. */
#ifndef CORE_TRACE_WORKLOAD_KEYS_H
#define CORE_TRACE_WORKLOAD_KEYS_H

#include "core/arena.h"

/* `name` has no prefix such as "job[0].". */
bool workload_has_key(const char *name);
const char *workload_nearest_key(const char *name);

/* What a fio job file takes from outside itself: the files that it includes, ending in NULL, and
 * "NAME=value ..." for its variables. Both are NULL for any other file, or one that is faulty. */
typedef struct {
    const char *const *includes;
    const char *environment;
} WorkloadInputs;

WorkloadInputs workload_inputs(Arena *arena, const char *path);

#endif
