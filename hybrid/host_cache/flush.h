/* Flushes on their way through the host cache. Each waits for the page writes that were decided
 * before it, whichever request caused them, and then goes to every drive. */
#ifndef HYBRID_HOST_CACHE_FLUSH_H
#define HYBRID_HOST_CACHE_FLUSH_H

#include "core/pool.h"
#include "hybrid/barrier.h"
#include "hybrid/host_cache/io.h"

typedef struct {
    Sim *sim;
    Device *const *drives; /* CACHE_DRIVES of them; NULL for one that is absent */
    Barrier writes;        /* the user enters and leaves it for each page write */
    Pool pool;
} Flushes;

void flushes_init(Flushes *flushes, Sim *sim, Device *const *drives);

/* Takes over the request, and finishes it when the drives have. */
void flushes_add(Flushes *flushes, Request *request);

#endif
