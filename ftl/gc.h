/* Garbage collection's settings, and how much free space it works toward. */
#ifndef FTL_GC_H
#define FTL_GC_H

#include "ftl/layout.h"
#include "ftl/victim.h"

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
    Diag *diag;

    /* In slots of one group. */
    uint32_t group_slots;
    uint32_t full_slack; /* without valid data when the drive is full */
    uint32_t reserve;    /* see group_reserved_blocks() */
    uint32_t least_free;
    uint32_t threshold; /* gc_hard_threshold */
    uint32_t busy_free; /* that, or what steady collection needs if it is more */
    uint32_t idle_free;
    uint32_t allowance; /* that the host may write ahead of GC's progress */
} Gc;

extern const OptionTable gc_options;

bool gc_read(Gc *gc, Config *config, uint64_t seed);

/* `fold_slots` is what folding one block of a static SLC cache needs. */
void gc_plan(Gc *gc, const Layout *layout, const GroupShape *shape, uint32_t logical_units,
             uint32_t fold_slots);

/* The free slots that a group holding `valid` collects up to: `wanted`, if the spare allows. */
uint32_t gc_target(const Gc *gc, uint32_t valid, uint32_t wanted);

/* A group's own part of the victim policy. Zeroed is new. */
typedef struct {
    void *state;
    uint64_t fruitless; /* victims in a row that were wholly valid */
    uint32_t closings;  /* the group's, at the last choice */
} Picker;

/* A closed block; some must have an invalid unit. A wrong answer from the policy is an error in the
 * Diag, and the emptiest block stands in while the run stops. */
uint32_t gc_pick(Gc *gc, Group *group, Picker *picker, uint32_t now);

/* Rounded up, but not by the error in a share such as 0.1. */
uint64_t share_rounded_up(uint64_t count, double share);

#endif
