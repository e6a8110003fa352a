/* Every key of fio's job files, up to fio 3.42, by what it means to a simulated drive. */
#ifndef CORE_TRACE_WORKLOAD_FIO_KEYS_H
#define CORE_TRACE_WORKLOAD_FIO_KEYS_H

#include "core/base.h"

typedef enum {
    FIO_UNKNOWN,
    FIO_SHAPES,    /* changes the I/O, and is modelled */
    FIO_HOST_ONLY, /* concerns memory, processors, logs, buffers' contents or an engine's set-up */
    FIO_LACKING    /* changes the I/O, and is not modelled */
} FioKeyKind;

typedef struct {
    FioKeyKind kind;
    const char *name;    /* FIO_SHAPES: the usual one, where there are two */
    const char *neutral; /* FIO_LACKING: the value that changes nothing, or NULL */
    const char *subject; /* FIO_LACKING: what is not modelled */
} FioKey;

FioKey fio_key_find(const char *name);

/* Of the keys that are modelled. */
const char *fio_key_nearest(const char *name);

#endif
