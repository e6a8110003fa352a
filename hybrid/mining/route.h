/* Sends each request to the drives that hold its files, and keeps the launch's time. */
#ifndef HYBRID_MINING_ROUTE_H
#define HYBRID_MINING_ROUTE_H

#include "core/pool.h"
#include "hybrid/mining/files.h"

typedef struct {
    uint64_t busy_ns;  /* with a request inside */
    uint64_t requests; /* reads and writes */
    uint64_t ssd_hits; /* those that did not need the disk */
} RouteCounts;

typedef struct {
    Device *ssd;
    Device *disk;
    const Files *files;
    RouteCounts counts;
    uint32_t inside; /* requests that count */
    uint64_t busy_since_ns;
    Pool journeys;
    Pool legs;
    StampStore beyond_files; /* what a host cache writes past a file's end, to fill a page */
} Router;

void router_init(Router *router, Device *ssd, Device *disk, const Files *files);

/* A flush goes to both drives. */
void router_submit(Router *router, Request *request);

/* Tells the drives what router_submit() will ask of them. */
void router_survey(const Router *router, const Accesses *accesses);

#endif
