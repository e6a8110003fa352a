/* A GC victim policy is one file in victim/, one VictimPolicy and one row in victim.c. Steady
 * aging runs the policy itself, so a new one needs nothing more. */
#ifndef FTL_VICTIM_H
#define FTL_VICTIM_H

#include "core/config.h"
#include "ftl/group.h"

typedef struct {
    Group *group;
    void *state; /* the policy's own for this group, zeroed at first */
    uint32_t argument;
    uint32_t now; /* units that the host has written, which wraps round as Block.opened_at does */
    Random *random;
} VictimChoice;

typedef struct {
    const char *name;
    uint32_t max_argument; /* 0 if it takes none; else "name:N" with N from 1 */
    size_t state_size;
    bool wants_isolation; /* unless `isolation` is set, it is then persistent */

    /* Returns a closed block; at least one of them has an invalid unit. A policy may return a
     * wholly valid block, but not for ever. */
    uint32_t (*pick)(const VictimChoice *choice);
} VictimPolicy;

/* NULL past the last. */
const VictimPolicy *victim_policy_at(uint32_t index);

/* The policy that `text` names, with its argument; NULL after refusing `key`. */
const VictimPolicy *victim_policy_find(const Config *config, const char *key, const char *text,
                                       uint32_t *argument);

#endif
