/* The parts of latency that a cache adds to its drives'. The host cache and the tiers share them.
 */
#ifndef HYBRID_CACHE_PARTS_H
#define HYBRID_CACHE_PARTS_H

#include "core/probe.h"

/* The probe's numbers. */
typedef struct {
    uint32_t hit;
    uint32_t migration;
    uint32_t writeback;
} CacheParts;

/* What is left is a wait for I/O that another request began on the same page or frame. */
static inline CacheParts cache_parts_add(Probe *probe) {
    CacheParts parts;
    parts.hit = probe_add_part(probe, (PartName){"cache_hit", "cache hit"});
    parts.migration = probe_add_part(probe, (PartName){"migration", "migration"});
    parts.writeback = probe_add_part(probe, (PartName){"writeback", "write-back"});
    probe_add_remainder(probe, (PartName){"cache_wait", "cache wait"});
    return parts;
}

#endif
