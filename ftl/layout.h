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

#include "core/divisor.h"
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
    bool is_page_mapped;  /* a unit, a page and a program unit are all the same */
    bool slots_are_pages; /* and numbered alike, with no superblocks or parity between */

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

    struct {
        Divisor page_sectors, lane_planes, program_slots, parity, lanes, block_slots, group_slots,
            groups;
    } by;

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

static inline bool layout_is_page_mapped(const Layout *layout) {
    return layout->is_page_mapped;
}

/* A slot, in its parts. */
typedef struct {
    uint32_t group;
    uint32_t block;
    uint32_t offset;
} SlotPlace;

static inline uint32_t layout_group_of(const Layout *layout, uint32_t slot) {
    return divide_by(slot, &layout->by.group_slots).quotient;
}

static INLINE SlotPlace layout_split(const Layout *layout, uint32_t slot) {
    const Division group = divide_by(slot, &layout->by.group_slots);
    const Division block = divide_by(group.remainder, &layout->by.block_slots);
    return (SlotPlace){group.quotient, block.quotient, block.remainder};
}

static inline uint32_t layout_slot(const Layout *layout, SlotPlace at) {
    return at.group * layout->group_slots + at.block * layout->block_slots + at.offset;
}

/* The group that static allocation gives a unit. A program unit's worth of neighbours share it. */
static inline uint32_t layout_home(const Layout *layout, uint32_t unit) {
    const uint32_t turn = divide_by(unit, &layout->by.program_slots).quotient;
    return layout->homes[divide_by(turn, &layout->by.groups).remainder];
}

/* The place among a block's program units of the one that holds its slot `offset`. */
static INLINE uint32_t layout_position(const Layout *layout, uint32_t offset) {
    const uint32_t data = divide_by(offset, &layout->by.program_slots).quotient;
    return layout->parity ? data + divide_by(data, &layout->by.parity).quotient : data;
}

/* Whether the program unit at `position` ends a stripe, so that parity comes next. */
static inline bool layout_parity_follows(const Layout *layout, uint32_t position) {
    return layout->parity &&
           ((position + 2) % (layout->parity + 1) == 0 || position + 2 == layout->block_programs);
}

/* The first page of a program unit. Each superblock starts a lane later, which spreads the parity.
 */
static INLINE FlashAddress layout_address(const Layout *layout, uint32_t group, uint32_t block,
                                          uint32_t position) {
    if (!layout->has_superblocks) {
        return (FlashAddress){group, block, position * layout->row_pages};
    }
    const uint32_t lane = divide_by(position + block, &layout->by.lanes).remainder;
    return (FlashAddress){layout->lane_starts[group * layout->lanes + lane], block,
                          divide_by(position, &layout->by.lanes).quotient * layout->row_pages};
}

/* One sector of flash. */
typedef struct {
    FlashAddress page;
    uint32_t sector;
} SectorPlace;

/* Where a sector of the unit in a slot is. In a program unit, data runs across the planes and then
 * down. */
static INLINE SectorPlace layout_locate(const Layout *layout, uint32_t slot, uint32_t sector) {
    const SlotPlace at = layout_split(layout, slot);
    if (layout->slots_are_pages) {
        return (SectorPlace){{at.group, at.block, at.offset}, sector};
    }
    const FlashAddress first =
        layout_address(layout, at.group, at.block, layout_position(layout, at.offset));
    const uint32_t index = divide_by(at.offset, &layout->by.program_slots).remainder;
    const Division page =
        divide_by(index * layout->unit_sectors + sector, &layout->by.page_sectors);
    const Division down = divide_by(page.quotient, &layout->by.lane_planes);
    return (SectorPlace){{first.plane + down.remainder, first.block, first.page + down.quotient},
                         page.remainder};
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
