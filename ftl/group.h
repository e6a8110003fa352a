/* The blocks of one group (ftl/layout.h): how much of each is valid, where writes go, and what can
 * be collected. With superblocks, a block here is one of those. Blocks and slots are numbered
 * within the group. It does not know whose data a slot holds. */
#ifndef FTL_GROUP_H
#define FTL_GROUP_H

#include "core/heap.h"
#include "core/list.h"
#include "core/random.h"

/* A block goes round these in order. It is full until its last program has ended, and then
 * closed or, in SLC mode, cached. */
typedef enum {
    BLOCK_FREE,
    BLOCK_OPEN,
    BLOCK_FULL,
    BLOCK_CLOSED,
    BLOCK_CACHED,
    BLOCK_VICTIM
} BlockState;

typedef enum { MODE_STATIC_SLC, MODE_DYNAMIC_SLC, MODE_DENSE } BlockMode;
enum { SLC_MODES = MODE_DENSE, NO_POINT = UINT8_MAX };

typedef struct {
    uint32_t erases;    /* in dense mode, in this run */
    uint32_t opened_at; /* units that the host had written; it wraps round */
    uint32_t closed_at; /* Group.closings at the time */
    uint32_t valid;
    uint32_t prefilled; /* of the valid units, those from before the trace that have no owner */
    uint32_t pending;   /* programs into it, copies out of it, or its erases, still under way */
    uint8_t state;
    uint8_t mode;
    uint8_t point; /* that filled it; NO_POINT for aging and for the SLC cache */
} Block;

typedef struct {
    uint32_t block;   /* NO_INDEX until the next write opens one */
    uint32_t offset;  /* in slots */
    uint64_t written; /* slots, in all its blocks so far */
} WritePoint;

typedef struct {
    uint32_t blocks;
    uint32_t block_slots;
    uint32_t program_slots;
    uint32_t static_blocks; /* of the SLC cache */
    uint32_t points;
    uint32_t cold_point;   /* which opens the most worn block; NO_INDEX if there is none */
    bool least_worn_first; /* else the lowest-numbered free block is opened */
} GroupShape;

typedef struct {
    GroupShape shape;
    uint32_t free_slots; /* for dense data */
    uint32_t victims;    /* chosen, and not yet erased */
    uint32_t valid_slots;
    uint32_t prefilled;
    WritePoint *points;
    Block *blocks;

    /* Closed blocks, which victim policies choose from, are listed twice. */
    List *by_valid; /* a list for each bucket of valid counts, longest unchanged first */
    Link *valid_links;
    uint32_t filings;      /* until group_list_by_valid(), a block's link holds only its turn */
    uint32_t bucket_shift; /* large blocks share a bucket among 2^shift counts */
    uint32_t least_bucket; /* no closed block is in a lower one */
    List by_age;           /* oldest first */
    Link *age_links;
    uint32_t closings;
    uint32_t reclaimable; /* invalid slots in closed blocks */

    List cached[SLC_MODES]; /* oldest first, through `age_links` */
    uint32_t held_back;     /* free blocks that belong to the static SLC cache */

    uint32_t never_used; /* blocks from here on */
    Heap erased;
} Group;

/* What groups_create() reserves. It is touched only as blocks are used. */
uint64_t groups_bytes(const GroupShape *shape, uint32_t count);
Group *groups_create(Arena *arena, const GroupShape *shape, uint32_t count);

/* For speed alone: blocks will be used all over the groups. */
void groups_expect_use(const Arena *arena, const Group *groups);

/* Gives unused groups another number of write points. */
void groups_set_points(Arena *arena, Group *groups, uint32_t count, const GroupShape *shape);

/* For dense data. */
static inline uint32_t group_slots(const Group *group) {
    return (group->shape.blocks - group->shape.static_blocks) * group->shape.block_slots;
}

static inline bool group_has_free_block(const Group *group) {
    return group->erased.count + (group->shape.blocks - group->never_used) > group->held_back;
}

/* The victims that GC may hold at once, at the least. Where units are packed, one's last copies
 * wait for the next one's, rather than be padded. */
static inline uint32_t group_held_victims(const GroupShape *shape) {
    return shape->program_slots > 1 ? 2 : 1;
}

/* Blocks that are no spare: room for those victims' copies, and the other write points. */
static inline uint32_t group_reserved_blocks(const GroupShape *shape) {
    return group_held_victims(shape) + shape->points - 1;
}

/* The most valid units that a group can hold and still be sure to take another write. */
uint32_t group_usable_slots(const GroupShape *shape);

/* The write point that serves `point` next: itself, unless it needs a block and none is free. */
WritePoint *group_point(const Group *group, uint32_t point);

typedef struct {
    uint32_t block;
    uint32_t offset;
} BlockPlace;

/* Gives out the point's next `slots`, which must be free and lie in one block, and returns the
 * first. They start invalid. Each call must be matched by one of group_settle(). */
BlockPlace group_take(Group *group, uint32_t point, uint32_t slots, uint32_t now);
void group_settle(Group *group, uint32_t block);

/* Opens a free block in SLC mode: one of the static cache's, or else a borrowed one. */
uint32_t group_open_slc(Group *group, uint32_t now);

static inline void group_validate(Group *group, uint32_t block, uint32_t units) {
    group->blocks[block].valid += units;
    group->valid_slots += units;
}

static inline void group_add_prefilled(Group *group, uint32_t block, uint32_t units) {
    group_validate(group, block, units);
    group->blocks[block].prefilled += units;
    group->prefilled += units;
}

void group_invalidate(Group *group, uint32_t block, uint32_t units);

/* Uses up `slots` at the first write point. The first `valid` of them hold prefilled units. */
void group_prefill(Group *group, uint32_t slots, uint32_t valid);

/* The same for units that have owners, and are all valid. */
void group_preload(Group *group, uint32_t units);

/* These units of the block are no longer counted as prefilled. They stay valid. */
static inline void group_unmark_prefilled(Group *group, uint32_t block, uint32_t units) {
    group->blocks[block].prefilled -= units;
    group->prefilled -= units;
}

/* Invalidates this many of the group's prefilled units, chosen at random. */
void group_drop_prefilled(Group *group, uint32_t units, Random *random);

/* Makes `by_valid`, unless it exists. Until a victim is wanted, no write pays for its upkeep. */
void group_list_by_valid(Group *group);

/* The closed block with the fewest valid units; there must be one. */
uint32_t group_emptiest(Group *group);

void group_take_victim(Group *group, uint32_t block);
void group_erase(Group *group, uint32_t block);

/* Checks every count and list against the blocks. */
bool group_is_consistent(const Group *group);

#endif
