#include "hybrid/host_cache/flush.h"

#include "core/probe.h"

typedef struct {
    Flushes *flushes;
    Request *request;
    BarrierWait wait;
    Request below[CACHE_DRIVES];
    uint32_t pending; /* drives */
} Flush;

void flushes_init(Flushes *flushes, Sim *sim, Device *const *drives) {
    *flushes = (Flushes){.sim = sim, .drives = drives};
    pool_init(&flushes->pool, sim->arena, sizeof(Flush));
}

static void drive_flushed(Request *below) {
    Flush *const flush = below->owner;
    if (flush->flushes->sim->probe) {
        probe_follow(flush->flushes->sim->probe, flush->request, below);
    }
    if (--flush->pending == 0) {
        request_finish_after(flush->flushes->sim, flush->request, 0);
        pool_give(&flush->flushes->pool, flush);
    }
}

static void flush_drives(void *context) {
    Flush *const flush = context;
    const Flushes *const flushes = flush->flushes;
    for (uint32_t i = 0; i < CACHE_DRIVES && flushes->drives[i]; i++) {
        flush->below[i] = (Request){.op = OP_FLUSH,
                                    .stream = flush->request->stream,
                                    .arrival_ns = flushes->sim->events.now,
                                    .done = drive_flushed,
                                    .owner = flush};
        flush->pending++;
        device_submit(flushes->drives[i], &flush->below[i]);
    }
}

void flushes_add(Flushes *flushes, Request *request) {
    Flush *const flush = pool_take(&flushes->pool);
    *flush = (Flush){.flushes = flushes, .request = request};
    barrier_wait(&flushes->writes, &flush->wait, flush_drives, flush);
}
