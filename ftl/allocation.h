/* Which plane a logical page may be written to (Hu et al., "Performance Impact and Interplay of
 * SSD Parallelism through Advanced Commands, Allocation Strategy and Data Granularity"). */
#ifndef FTL_ALLOCATION_H
#define FTL_ALLOCATION_H

#include "ftl/geometry.h"

typedef enum { ANY_PLANE, HOME_CHANNEL, HOME_PLANE } Freedom;

/* Every page has a home plane. Static allocation keeps it there; under dynamic allocation that is
 * only where it starts, if it existed before the trace. */
typedef struct {
    Freedom freedom;
    uint32_t *homes; /* by page number modulo the number of planes */
} Allocation;

extern const OptionTable allocation_options;

/* With superblocks, writes go round the dies in turn, and the options have no effect. */
bool allocation_read(Allocation *allocation, Config *config, const Geometry *geometry,
                     bool has_superblocks);

#endif
