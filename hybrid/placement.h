/* A placement decides what a hybrid pair keeps on its SSD. It is one file, one Placement and one
 * row in placement.c. */
#ifndef HYBRID_PLACEMENT_H
#define HYBRID_PLACEMENT_H

#include "core/config.h"

typedef struct PageScheme PageScheme; /* trend/scheme.h */
typedef struct FileScheme FileScheme; /* mining/choice.h */

/* Set at least one. With both, the option `relocation` says which runs. */
typedef struct {
    const PageScheme *pages; /* moves pages while the trace runs */
    const FileScheme *files; /* copies files before a launch */
} Placement;

typedef enum { RELOCATION_ONLINE, RELOCATION_LAUNCH } Relocation;

typedef struct {
    const Placement *placement;
    Relocation relocation;
    Amount ssd_space;
} HybridSetup;

extern const OptionTable placement_options;

/* The registered placements in turn, and their names; NULL past the last. */
const Placement *placement_at(uint32_t index, const char **name);

/* The first required member that it lacks, or NULL. */
const char *placement_lacks(const Placement *placement);

bool hybrid_setup_read(Config *config, HybridSetup *setup);

/* `ssd_space` in bytes, for a trace of this footprint. */
uint64_t hybrid_ssd_bytes(const HybridSetup *setup, uint64_t footprint_bytes);

#endif
