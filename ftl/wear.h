/* Wear levelling and wear figures. Dynamic levelling opens the least-worn free block. Static
 * levelling also moves cold data off a block that has fallen behind, onto the most worn free block,
 * where it lets that rest. Blocks never fail. */
#ifndef FTL_WEAR_H
#define FTL_WEAR_H

#include "core/config.h"
#include "ftl/group.h"

typedef enum { LEVELING_NONE, LEVELING_DYNAMIC, LEVELING_STATIC } Leveling;

typedef struct {
    Leveling wear_leveling;
    uint64_t wear_gap;
    uint64_t erase_limit;
    uint64_t slc_erase_limit;
    uint64_t initial_erases;
} Wear;

/* Zeroed is a new group's. */
typedef struct {
    uint32_t most_erases;
    uint32_t least_erases; /* no block has fewer */
} GroupWear;

typedef struct {
    uint64_t erases;
    uint32_t least;
    uint32_t most;
    double deviation;
} WearSpread;

extern const OptionTable wear_options;

bool wear_read(Wear *wear, Config *config);

/* A closed block that should be the next victim because it is behind, or NO_INDEX. */
uint32_t wear_cold_block(const Wear *wear, GroupWear *state, const Group *group);

/* The write point for that block's data; `otherwise` if there is no better. */
uint32_t wear_cold_point(const Wear *wear, const GroupWear *state, const Group *group,
                         uint32_t otherwise);

/* Over the groups' blocks, where a superblock counts once. */
WearSpread wear_spread(const Group *groups, uint32_t count);

#endif
