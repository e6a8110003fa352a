/* Numbers as fio writes them: whole, with a unit, or as arithmetic. */
#ifndef CORE_TRACE_WORKLOAD_FIO_NUMBER_H
#define CORE_TRACE_WORKLOAD_FIO_NUMBER_H

#include "core/base.h"

/* What "k" and "KiB" stand for. By default fio has them as 1024 and 1000. */
typedef struct {
    uint32_t k;
    uint32_t kib;
} FioBase;

/* Each takes the whole text, and is false for anything else, or for 2^62 and more. */
bool fio_number(const char *text, FioBase base, uint64_t *value);

/* A bare number counts `unit_ns`, but microseconds within parentheses. */
bool fio_time(const char *text, uint64_t unit_ns, uint64_t *ns);

#endif
