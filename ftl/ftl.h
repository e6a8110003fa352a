/* A page-level flash translation layer. It decides where pages live and knows no clock: the SSD
 * calls each step at the moment that the flash performs it.
 *
 * Left out: a map cache (the whole map is in DRAM), bad blocks and metadata writes. */
#ifndef FTL_FTL_H
#define FTL_FTL_H

#include "ftl/allocation.h"
#include "ftl/gc.h"
#include "ftl/map.h"

typedef enum { INITIAL_READ, INITIAL_TOUCHED, INITIAL_NONE } InitialData;
typedef enum { AGING_INVALID, AGING_STEADY } AgingModel;

typedef struct {
    bool aged;
    double aged_ratio;
    AgingModel aging_model;
} Aging;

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

/* Since time started, warm-up included. */
typedef struct {
    uint64_t host_writes;
    uint64_t moves;
    uint64_t erases;
} FtlTotals;

typedef struct {
    double overprovide;
    InitialData initial_data;

    Arena *arena;
    Geometry geometry;
    uint32_t logical_pages;
    Allocation allocation;
    PageMap map;
    Plane *planes;
    Collection *collections;
    Gc gc;
    uint32_t hard_threshold; /* in pages of a plane */
    uint32_t threshold;      /* in force now */
    Wear wear;
    Aging aging;
    Random random;
    uint32_t initial_pages; /* that the survey found */
    uint64_t free_pages;
    FtlTotals totals;
    GcCounters counters;
} Ftl;

extern const OptionTable ftl_options;

bool ftl_init(Ftl *ftl, Config *config, uint64_t seed);

/* The first pass: whether such a request implies data from before the trace, and noting it. */
static inline bool ftl_surveys(const Ftl *ftl, Op op) {
    return ftl->initial_data == INITIAL_TOUCHED ||
           (ftl->initial_data == INITIAL_READ && op == OP_READ);
}

void ftl_survey(Ftl *ftl, uint64_t sector, uint32_t sectors);

static inline uint32_t ftl_plane_of(const Ftl *ftl, uint32_t physical) {
    return divide(physical, ftl->geometry.plane_pages);
}

/* The physical page to read for a page that exists. Anonymous data has none of its own, so a fixed
 * place on its home plane stands in. */
static inline uint32_t ftl_locate(const Ftl *ftl, const Mapping *mapping, uint32_t page) {
    if (mapping->place >= PLACE_FIRST_PAGE) {
        return mapping->place - PLACE_FIRST_PAGE;
    }
    const uint32_t plane_pages = ftl->geometry.plane_pages;
    return allocation_home(&ftl->allocation, page) * plane_pages +
           (uint32_t)random_mix(page) % plane_pages;
}

static inline bool ftl_accepts_write(const Ftl *ftl, uint32_t plane) {
    const Collection *const collection = &ftl->collections[plane];
    return plane_has_room(&ftl->planes[plane]) &&
           (collection->victim == NO_INDEX || collection->credit > 0);
}

/* Invalidates the page's physical copy. Returns the plane that held it, or NO_INDEX. */
uint32_t ftl_unmap(Ftl *ftl, Mapping *mapping, uint32_t page);

/* Places an unmapped page on a plane that accepts it, and returns the physical page. */
uint32_t ftl_write(Ftl *ftl, Mapping *mapping, uint32_t page, uint32_t plane);

static inline bool ftl_is_collecting(const Ftl *ftl, uint32_t plane) {
    return ftl->collections[plane].victim != NO_INDEX;
}

/* Call after any change to a plane. True if that makes it start on a victim. */
bool ftl_gc_begin(Ftl *ftl, uint32_t plane);

/* The victim's next physical page to move, or NO_INDEX when it can be erased. */
uint32_t ftl_gc_next(const Ftl *ftl, uint32_t plane);

/* Writes the copy of a page and returns where. If the host has replaced the page since it was
 * read, the copy is invalid from the start. */
uint32_t ftl_gc_move(Ftl *ftl, uint32_t plane, uint32_t from);

/* The victim's first physical page. */
uint32_t ftl_gc_victim_start(const Ftl *ftl, uint32_t plane);

/* Frees the victim. The plane may go straight on to another. */
void ftl_gc_erase(Ftl *ftl, uint32_t plane);

/* While the host is idle, planes collect up to gc_threshold. */
void ftl_set_idle(Ftl *ftl, bool idle);

PageCensus ftl_census(const Ftl *ftl);

/* Checks the map against the planes. No write may be in flight. */
bool ftl_audit(const Ftl *ftl, Diag *diag);

#endif
