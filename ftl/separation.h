/* Keeping data apart. A separation policy says which write point takes each unit. It is one file in
 * separation/, one SeparationPolicy and one row in separation.c.
 *
 * The host's write points are its placement handles, numbered from 0. GC's are numbered from 0 too.
 * Time counts the units that the host has written. */
#ifndef FTL_SEPARATION_H
#define FTL_SEPARATION_H

#include "core/config.h"
#include "core/trace/record.h"

#define NEVER_WRITTEN UINT64_MAX

/* Where a copy comes from: a block of one of the host's write points, one of GC's, or another, such
 * as one that aging filled. */
typedef enum { FROM_HOST_POINT, FROM_GC_POINT, FROM_ELSEWHERE } Origin;

typedef struct {
    Origin origin;
    uint32_t point;
} BlockSource;

/* A unit that is about to be written. */
typedef struct {
    uint64_t sector; /* its first; UINT64_MAX for a copy of aged data, whose address is not kept */
    uint32_t
        handle; /* that the request names, or else its stream; for a copy, the last write's point */
    uint64_t now;
    uint64_t age;     /* since the host last wrote it, or NEVER_WRITTEN */
    BlockSource from; /* for a copy */
} UnitHistory;

typedef struct {
    Arena *arena;
    Config *config;
    uint32_t handles; /* that requests may name */
    const char *handle_ranges;

    /* Set by `create`. */
    uint32_t host_points;
    uint32_t gc_points; /* with place_copy */
} SeparationSetup;

typedef struct {
    const char *name;

    /* Returns the state, or NULL after an error. */
    void *(*create)(SeparationSetup *setup);

    uint32_t (*place_write)(void *state, const UnitHistory *unit);

    /* Optional. Without it, `isolation` decides. */
    uint32_t (*place_copy)(void *state, const UnitHistory *unit);

    /* Optional. A block that was opened `life` ago has been chosen as a victim. */
    void (*collected)(void *state, BlockSource block, uint64_t life);
} SeparationPolicy;

typedef enum { ISOLATION_INITIAL, ISOLATION_PERSISTENT } Isolation;

/* In units. */
typedef struct {
    uint64_t written;
    uint64_t copied;
} HandleCounters;

typedef struct {
    const char *separation;
    Isolation isolation;
    uint64_t handles;
    const char *handle_ranges;

    const SeparationPolicy *policy; /* NULL for none */
    void *state;
    Diag *diag;
    uint32_t host_points;
    uint32_t gc_points; /* 0 if GC shares the host's */
    HandleCounters *counters;
} Separation;

extern const OptionTable separation_options;

/* NULL past the last. */
const SeparationPolicy *separation_policy_at(uint32_t index);

bool separation_read(Separation *separation, Config *config);

/* Once the load is known: it names `named` handles, or else has `streams`; both are 0 without a
 * trace. Settles the number of write points. */
bool separation_start(Separation *separation, Config *config, uint32_t named, uint32_t streams,
                      bool gc_write_point);

/* These need a policy. A wrong answer from it is an error in the Diag. */
uint32_t separation_place_write(Separation *separation, const UnitHistory *unit);
uint32_t separation_place_copy(Separation *separation, const UnitHistory *unit);

/* What the FTL's number for a write point, or NO_POINT, stands for. The host's come first. */
BlockSource separation_source(const Separation *separation, uint32_t point);

#endif
