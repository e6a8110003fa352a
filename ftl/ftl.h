/* The flash translation layer. It decides where data goes and what is collected, and knows no
 * clock: the SSD calls each step at the moment that the flash performs it.
 *
 * Every write takes the same three steps, whoever makes it: ftl_reserve() gives a program unit its
 * slots, each unit in it is then committed to its slot, and ftl_settle() says that the program has
 * ended.
 *
 * Left out: a map cache (the whole map is in DRAM), bad blocks and metadata writes. */
#ifndef FTL_FTL_H
#define FTL_FTL_H

#include "ftl/gc.h"
#include "ftl/owners.h"
#include "ftl/prefill.h"
#include "ftl/wear.h"

typedef enum { INITIAL_READ, INITIAL_TOUCHED, INITIAL_NONE } InitialData;
typedef enum { AGING_INVALID, AGING_STEADY, AGING_SEQUENTIAL } AgingModel;

typedef struct {
    bool aged;
    double aged_ratio;
    AgingModel aging_model;
} Aging;

/* What the first pass over the trace found to exist. */
typedef struct {
    uint32_t *units; /* in order of first sight */
    uint32_t unit_count;
    UnitRange *ranges;
    uint32_t range_count;
} Survey;

/* In pages. */
typedef struct {
    uint64_t valid;
    uint64_t invalid;
    uint64_t free;
} PageCensus;

typedef struct {
    uint64_t victims;
    uint64_t empty_victims;
    uint64_t cold_victims;         /* chosen by static wear levelling */
    uint64_t out_of_reach_victims; /* chosen while the threshold was out of reach */
} GcCounters;

/* One group's collection (ftl/collection.h). Counts are of slots. */
typedef struct {
    uint32_t victims;   /* chosen, and not yet erased */
    uint32_t scanning;  /* the victim whose valid units are being found, or NO_INDEX */
    uint32_t latest[2]; /* the last two chosen */
    uint32_t point;     /* where its copies go */
    uint32_t cursor;
    uint32_t valid;      /* in it when it was chosen */
    uint32_t owned_left; /* from the cursor on */
    uint32_t progress;   /* the part of the block that counts as won back */

    uint32_t head_start; /* what the host may write before any progress, */
    uint32_t share;      /* and further in step with it */
    uint32_t allowed;
    uint32_t written;

    uint32_t unplaced;    /* copies that have no slot yet */
    uint32_t overwritten; /* scattered units that were overwritten while being copied */
    List emptied;         /* victims that wait for their erase */
    uint32_t erasing;
    GroupWear wear;
} Collection;

enum { HOST_POINT = 0 };

typedef struct {
    double overprovide;
    InitialData initial_data;

    Arena *arena;
    Geometry geometry;
    Layout layout;
    uint32_t logical_units;
    UnitMap map;
    Owners owners;
    Prefill prefill;
    Group *groups;
    Collection *collections;
    Gc gc;
    uint32_t gc_point;
    uint32_t wanted_free; /* Gc.busy_free, or while the host is idle Gc.idle_free */
    Wear wear;
    Aging aging;
    Survey survey;
    Random random;
    GcCounters counters;
} Ftl;

extern const OptionTable ftl_options;

/* `is_multi_plane`: one command can program all the planes of a die. */
bool ftl_init(Ftl *ftl, Config *config, const Geometry *geometry, bool is_multi_plane,
              uint64_t seed);

/* The slot to read for a unit that exists. */
static inline uint32_t ftl_locate(const Ftl *ftl, const Mapping *mapping, uint32_t unit) {
    return mapping->place >= PLACE_FIRST_SLOT ? mapping->place - PLACE_FIRST_SLOT
                                              : prefill_slot(&ftl->prefill, unit);
}

/* Whether that slot only stands in for the unit's own, and so holds other data. */
static inline bool ftl_is_scattered(const Ftl *ftl, const Mapping *mapping) {
    return mapping->place == PLACE_PREFILLED && ftl->prefill.is_scattered;
}

/* Takes the next program unit of a write point. The host must have been accepted, and a batch of
 * copies be accounted for, by ftl/collection.h. */
static inline SlotPlace ftl_reserve(Ftl *ftl, uint32_t group, uint32_t point) {
    const BlockPlace at = group_take(&ftl->groups[group], point, ftl->layout.program_slots);
    return (SlotPlace){group, at.block, at.offset};
}

/* The block gets one more program, of parity, which also needs its ftl_settle(). */
static inline void ftl_reserve_parity(Ftl *ftl, SlotPlace at) {
    ftl->groups[at.group].blocks[at.block].pending++;
}

/* Maps an unmapped unit to slot `index` of a program unit. */
static inline void ftl_commit(Ftl *ftl, Mapping *mapping, uint32_t unit, SlotPlace at,
                              uint32_t index) {
    const uint32_t slot = layout_slot(&ftl->layout, at) + index;
    mapping->place = PLACE_FIRST_SLOT + slot;
    owners_set(&ftl->owners, slot, unit);
    group_validate(&ftl->groups[at.group], at.block, 1);
}

static inline void ftl_settle(Ftl *ftl, SlotPlace at) {
    group_settle(&ftl->groups[at.group], at.block);
}

/* Invalidates the unit's copy in flash. Returns the group that held it, or NO_INDEX. */
uint32_t ftl_unmap(Ftl *ftl, Mapping *mapping, uint32_t unit);

/* The same for a run of whole prefilled chunks, at a cost by the block. It may touch any group. */
void ftl_discard(Ftl *ftl, UnitRange run);

PageCensus ftl_census(const Ftl *ftl);

/* Checks the map against the groups, once the flash is quiet. `unwritten` holds the units whose
 * newest data still waits to be packed. */
bool ftl_audit(const Ftl *ftl, const IndexMap *unwritten, Diag *diag);

#endif
