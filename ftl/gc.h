/* When a plane collects, and which block. The SSD times the reads, programs and erase.
 *
 * Ours: while a plane collects, the host may write as many pages there as the victim will free.
 * So writes keep flowing, and free space holds at the threshold under any load. */
#ifndef FTL_GC_H
#define FTL_GC_H

#include "ftl/victim.h"
#include "ftl/wear.h"

typedef struct {
    double gc_hard_threshold;
    const char *gc_policy;
    bool gc_write_point;
    bool idle_gc;
    double gc_threshold;
    uint64_t idle_gc_delay;

    const VictimPolicy *policy;
    uint32_t argument;
    Random random;
} Gc;

/* One plane's collection. */
typedef struct {
    uint32_t victim; /* NO_INDEX when there is none */
    uint32_t credit; /* host pages that may still be written meanwhile */
    PlaneWear wear;
} Collection;

extern const OptionTable gc_options;

bool gc_read(Gc *gc, Config *config, uint64_t seed);

/* The free pages that a plane of `pages`, holding `valid`, collects up to. That is `threshold`,
 * unless the valid data leaves it out of reach or nearly so. */
uint32_t gc_target(uint32_t pages, uint32_t valid, uint32_t threshold);

/* A quick test, which all that makes a collection due must pass. */
static inline bool gc_may_be_due(const Plane *plane, uint32_t threshold) {
    return plane->free_pages < threshold || !plane_has_room(plane);
}

static inline bool gc_is_due(const Plane *plane, uint32_t threshold) {
    const bool is_short =
        plane->free_pages < threshold &&
        plane->free_pages < gc_target(plane_pages(plane), plane->valid_pages, threshold);
    return (is_short || !plane_has_room(plane)) && plane_can_reclaim(plane);
}

static inline uint32_t gc_pick(Gc *gc, Plane *plane) {
    return gc->policy->pick(plane, gc->argument, &gc->random);
}

#endif
