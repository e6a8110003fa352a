/* The names of the keys of .gen and fio job files, which --set may give beside the options. */
#ifndef CORE_TRACE_WORKLOAD_KEYS_H
#define CORE_TRACE_WORKLOAD_KEYS_H

#include "core/base.h"

/* `name` has no prefix such as "job[0].". */
bool workload_has_key(const char *name);
const char *workload_nearest_key(const char *name);

#endif
