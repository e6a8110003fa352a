/* A GC victim policy is one file in victim/, one VictimPolicy and one row in victim.c. Steady
 * aging runs the policy itself, so a new one needs nothing more. */
#ifndef FTL_VICTIM_H
#define FTL_VICTIM_H

#include "core/config.h"
#include "core/random.h"
#include "ftl/group.h"

typedef struct {
    const char *name;
    uint32_t max_argument; /* 0 if it takes none; else "name:N" with N from 1 */

    /* Returns a closed block; at least one of them has an invalid unit. A policy may return a
     * wholly valid block, but not for ever. */
    uint32_t (*pick)(Group *group, uint32_t argument, Random *random);
} VictimPolicy;

/* The policy that `text` names, with its argument; NULL after refusing `key`. */
const VictimPolicy *victim_policy_find(const Config *config, const char *key, const char *text,
                                       uint32_t *argument);

#endif
