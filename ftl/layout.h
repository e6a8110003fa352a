/* How the FTL's mapping units lie on the flash.
 *
 * A slot is the room for one unit. A program unit is the pages that one command programs, and holds
 * a whole number of slots. A lane is the planes that such a command covers. A group is the lanes
 * whose blocks are filled and collected as one: a single plane, or several dies, whose blocks of
 * one number then form a superblock. Program units go round a group's lanes, row by row, and every
 * (parity + 1)th of them is parity, which has no slots.
 *
 * Slots are numbered by group, then block, then in the order written. */
#ifndef FTL_LAYOUT_H
#define FTL_LAYOUT_H

#include "core/sector_mask.h"
#include "ftl/allocation.h"

#define MAX_SLOTS (UINT32_MAX - 15) /* slot numbers, and a few marks, fit 32 bits */

/* What the options ask for. */
typedef struct {
    uint32_t unit_sectors;    /* 0 is `auto` */
    uint32_t superblock_dies; /* 0 is none */
    uint32_t parity;
    uint32_t program_pages;
    bool is_multi_plane;
} LayoutPlan;

typedef struct {
    uint32_t unit_sectors;
    uint32_t page_sectors;
    uint32_t block_pages;
    uint32_t parity;
    bool has_superblocks;

    uint32_t lane_planes;
    uint32_t program_pages; /* of each plane, in one shot */
    uint32_t row_pages;     /* of each plane in a program unit: more, if a unit needs them */
    uint32_t program_slots;

    uint32_t groups;
    uint32_t lanes;          /* of a group */
    uint32_t block_programs; /* program units in a block or superblock, parity included */
    uint32_t block_slots;
    uint32_t group_slots;
    uint32_t slots;

    Freedom freedom;
    uint32_t *homes;       /* the groups, in the order that consecutive data visits them */
    uint32_t *plane_order; /* the same for the planes */
    uint32_t *lane_starts; /* each lane's first plane, by group and then lane */
} Layout;

extern const OptionTable layout_options;

bool layout_read_plan(LayoutPlan *plan, Config *config, const Geometry *geometry);

/* Works out the sizes. NULL if the plan is possible, else the option to blame, and `*cause`. */
const char *layout_size(Layout *layout, const LayoutPlan *plan, const Config *config,
                        const Geometry *geometry, const char **cause);

/* Then gives each lane its planes. */
bool layout_assign(Layout *layout, Config *config, const Geometry *geometry);

/* Whether a unit, a page and a program unit are all the same. */
static inline bool layout_is_page_mapped(const Layout *layout) {
    return layout->program_slots == 1 && layout->unit_sectors == layout->page_sectors;
}

static inline uint32_t layout_group_of(const Layout *layout, uint32_t slot) {
    return divide(slot, layout->group_slots);
}

/* The group that static allocation gives a unit. A program unit's worth of neighbours share it. */
static inline uint32_t layout_home(const Layout *layout, uint32_t unit) {
    return layout->homes[divide(unit, layout->program_slots) % layout->groups];
}

/* The place among a block's program units of the one that holds its slot `offset`. */
static inline uint32_t layout_position(const Layout *layout, uint32_t offset) {
    const uint32_t data = divide(offset, layout->program_slots);
    return layout->parity ? data + data / layout->parity : data;
}

/* Whether the program unit at `position` ends a stripe, so that parity comes next. */
static inline bool layout_parity_follows(const Layout *layout, uint32_t position) {
    return layout->parity &&
           ((position + 2) % (layout->parity + 1) == 0 || position + 2 == layout->block_programs);
}

/* The first page of a program unit. Each block starts a lane later, which spreads the parity. */
static inline FlashAddress layout_address(const Layout *layout, uint32_t group, uint32_t block,
                                          uint32_t position) {
    const uint32_t turn = position + block;
    const uint32_t lane = turn - divide(turn, layout->lanes) * layout->lanes;
    return (FlashAddress){layout->lane_starts[group * layout->lanes + lane], block,
                          divide(position, layout->lanes) * layout->row_pages};
}

/* The first page of the program unit that holds a slot. */
static inline FlashAddress layout_locate(const Layout *layout, uint32_t slot) {
    const uint32_t group = layout_group_of(layout, slot);
    const uint32_t in_group = slot - group * layout->group_slots;
    const uint32_t block = divide(in_group, layout->block_slots);
    return layout_address(layout, group, block,
                          layout_position(layout, in_group - block * layout->block_slots));
}

/* Starts a walk over the parts of a slot that lie in each page of its program unit. */
static inline PageSpan layout_first_part(const Layout *layout, uint32_t slot) {
    const uint32_t index = slot - divide(slot, layout->program_slots) * layout->program_slots;
    return span_first((uint64_t)index * layout->unit_sectors, layout->unit_sectors,
                      layout->page_sectors);
}

/* Page `index` of the program unit at `first`. Data runs across the planes, then down. */
static inline FlashAddress layout_page(const Layout *layout, FlashAddress first, uint32_t index) {
    const uint32_t down = divide(index, layout->lane_planes);
    return (FlashAddress){first.plane + index - down * layout->lane_planes, first.block,
                          first.page + down};
}

/* The flash blocks in one of a group's blocks. */
static inline uint32_t layout_block_width(const Layout *layout) {
    return layout->lanes * layout->lane_planes;
}

static inline uint64_t layout_pages_of_units(const Layout *layout, uint64_t units) {
    return units * layout->unit_sectors / layout->page_sectors;
}

/* The pages that this many free slots stand for, with their parity. */
uint64_t layout_pages_of_free_slots(const Layout *layout, uint64_t slots);

#endif
