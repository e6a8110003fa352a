/* The flash translation layer. It decides where data goes and what is collected, and knows no
 * clock: the SSD calls each step at the moment that the flash performs it.
 *
 * Every write takes the same three steps, whoever makes it: ftl_reserve() gives a program unit its
 * slots, each unit in it is then committed to its slot, and ftl_settle() says that the program has
 * ended.
 *
 * Left out: bad blocks, and metadata other than the map's pages. */
#ifndef FTL_FTL_H
#define FTL_FTL_H

#include "ftl/gc.h"
#include "ftl/map_cache.h"
#include "ftl/owners.h"
#include "ftl/prefill.h"
#include "ftl/retries.h"
#include "ftl/separation.h"
#include "ftl/slc.h"
#include "ftl/wear.h"

typedef enum { INITIAL_READ, INITIAL_TOUCHED, INITIAL_NONE } InitialData;
typedef enum { AGING_INVALID, AGING_STEADY, AGING_SEQUENTIAL } AgingModel;

typedef struct {
    bool aged;
    double aged_ratio;
    AgingModel aging_model;
} Aging;

typedef struct {
    UnitRange *items;
    uint32_t count;
} RangeList;

/* What the first pass over the trace found to exist. */
typedef struct {
    RangeList seen;   /* in requests, in order of first sight; these units have map entries */
    RangeList filled; /* as a whole */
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
    uint64_t disturbed_victims;    /* rewritten for their reads */
    uint64_t folded_units;
    uint64_t slc_erases; /* of a group's blocks */
} GcCounters;

typedef enum { VICTIM_FOR_SPACE, VICTIM_COLD, VICTIM_DISTURBED, VICTIM_CACHED } VictimReason;

/* One group's collection (ftl/collection.h). Counts are of slots. */
typedef struct {
    uint32_t barren;     /* victims of the static cache, which free no dense space */
    uint32_t scanning;   /* the victim whose valid units are being found, or NO_INDEX */
    uint32_t latest[2];  /* the last two chosen */
    VictimReason reason; /* of the last */
    uint32_t point;      /* where its copies go, unless they are separated */
    bool shares_point;   /* room is short, so all copies in hand go there */
    uint64_t padded;     /* slots, since the host last wrote */
    uint64_t padded_at;  /* Ftl.now at the time */
    uint32_t cursor;
    uint32_t valid;      /* in it when it was chosen */
    uint32_t owned_left; /* from the cursor on */
    double done;

    uint32_t head_start; /* what the host may write before any progress, */
    uint32_t share;      /* and further in step with it */
    uint32_t allowed;
    uint32_t written;

    uint32_t unplaced;    /* copies that have no slot yet */
    uint32_t overwritten; /* scattered units that were overwritten while being copied */
    List emptied;         /* victims that wait for their erase */
    uint32_t erasing;
    uint32_t disturbed; /* a block that has been read too often, or NO_INDEX */
    GroupWear wear;
    Picker picker;
} Collection;

/* Of the units that the host has written, a chunk at a time (ftl/points.c). */
typedef struct {
    IndexMap chunks;
    uint64_t *entries;
} History;

enum { HOST_POINT = 0 };

typedef struct {
    double overprovide;
    InitialData initial_data;

    Arena *arena;
    Geometry geometry;
    Layout layout;
    uint32_t logical_units;
    uint32_t mapped_units; /* those and the translation pages */
    UnitMap map;
    MapCache map_cache;
    Owners owners;
    Prefill prefill;
    Group *groups;
    Collection *collections;
    Gc gc;
    uint32_t gc_point; /* the first */
    uint32_t map_point;
    uint64_t now; /* units that the host has written to flash */
    Separation separation;
    History history;
    Slc slc;
    Retries retries;
    uint32_t wanted_free;  /* Gc.busy_free, or while the host is idle Gc.idle_free */
    uint32_t watched_free; /* a group with less may need more than a plain write */
    Wear wear;
    Aging aging;
    Survey survey;
    Random random;
    GcCounters counters;
} Ftl;

extern const OptionTable ftl_options;

/* What the FTL must know of the chips, besides their geometry. */
typedef struct {
    bool is_multi_plane; /* one command can program all the planes of a die */
    uint32_t cell_bits;
} Chips;

bool ftl_init(Ftl *ftl, Config *config, const Geometry *geometry, Chips chips, uint64_t seed);

/* Once the load is known (see separation_start()), and before aging: settles the write points. */
bool ftl_start(Ftl *ftl, Config *config, uint32_t named_handles, uint32_t streams);

/* Makes what GC needs, at a cost by the units written so far. The first victim does this. */
static inline void ftl_prepare_gc(Ftl *ftl) {
    owners_make(&ftl->owners, &ftl->map, ftl->mapped_units, ftl->layout.slots);
}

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
 * copies be accounted for, by ftl/pace.h. */
static inline SlotPlace ftl_reserve(Ftl *ftl, uint32_t group, uint32_t point) {
    const BlockPlace at =
        group_take(&ftl->groups[group], point, ftl->layout.program_slots, (uint32_t)ftl->now);
    return (SlotPlace){group, at.block, at.offset};
}

/* The same in the SLC cache. */
static inline SlotPlace ftl_reserve_cached(Ftl *ftl, uint32_t group, uint32_t point) {
    const BlockPlace at = slc_take(&ftl->slc, &ftl->slc.groups[group], &ftl->groups[group], point,
                                   (uint32_t)ftl->now);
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
    if (owners_exist(&ftl->owners)) {
        owners_set(&ftl->owners, slot, unit);
    }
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
