/* The blocks of a tier set and their homes. Only blocks that the trace touches exist. Levels 1 and
 * 2 hand out places as blocks come and go; the last level keeps a place for every block. */
#include "core/quantity.h"
#include "hybrid/tiers/model.h"

#include <stdlib.h>

static int by_number(const void *left, const void *right) {
    const Block *const a = left;
    const Block *const b = right;
    return (a->number > b->number) - (a->number < b->number);
}

static void enrol(Tiers *tiers, uint32_t index) {
    Block *const block = &tiers->blocks[index];
    Indices *const own = &tiers->apps[block->app].own.blocks;
    block->item = own->count;
    indices_push(own, tiers->device.sim->arena, index);
    if (tiers->pool) {
        indices_push(&tiers->pool->blocks, tiers->device.sim->arena, index);
    }
    index_map_put(&tiers->index, block->number, index);
}

static bool refuse_last_level(const Tiers *tiers, uint64_t blocks) {
    const double block = (double)tiers->setup.options.tier_block;
    const double held = (double)tier_drive_blocks(&tiers->setup, LAST_LEVEL) * block;
    return config_refuse(tiers->setup.config, "level3_file",
                         "the drive holds %s and the trace needs %s; name a larger drive",
                         quantity_text(UNIT_BYTES, held).text,
                         quantity_text(UNIT_BYTES, (double)blocks * block).text);
}

/* The survey left each block's stream in the index. */
bool homes_gather(Tiers *tiers) {
    Arena *const arena = tiers->device.sim->arena;
    tiers->blocks = ARENA_ARRAY(arena, Block, tiers->index.count);
    tiers->links = ARENA_ARRAY(arena, Link, tiers->index.count);
    for (uint64_t at = 0; at <= tiers->index.mask; at++) {
        const IndexSlot slot = tiers->index.slots[at];
        if (slot.value_plus_one) {
            tiers->blocks[tiers->block_count++] =
                (Block){.number = slot.key, .app = tiers->app_of_stream[slot.value_plus_one - 1]};
        }
    }
    const uint32_t count = tiers->block_count;
    qsort(tiers->blocks, count, sizeof(Block), by_number);
    for (uint32_t i = 0; i < count; i++) {
        enrol(tiers, i);
    }
    const uint64_t held = tier_drive_blocks(&tiers->setup, LAST_LEVEL);
    tiers->packed = count && tiers->blocks[count - 1].number >= held;
    if (tiers->packed && count <= held) {
        diag_warn(tiers->device.sim->diag,
                  "%s: the trace's addresses reach past this drive, so its blocks are packed in "
                  "order, which shortens seeks",
                  config_where(tiers->setup.config, "level3_file"));
    }
    return count <= held || refuse_last_level(tiers, count);
}

uint8_t homes_level_of_rank(const Tiers *tiers, const Partition *partition, uint32_t rank) {
    const uint32_t *const slots = partition->shares->slots;
    const uint32_t slot = rank / tiers->setup.slot_blocks;
    return slot < slots[1] ? 1 : slot < slots[1] + slots[2] ? 2 : LAST_LEVEL;
}

/* Nothing is known yet, so the lowest addresses take the fastest places. The drives are told that
 * those places will be read, so that an SSD starts with data in them. */
void homes_start(Tiers *tiers) {
    for (uint32_t level = 1; level < SIZED_LEVELS; level++) {
        tiers->places[level].capacity = tiers->sizing.sizes.slots[level] * tiers->setup.slot_blocks;
    }
    for (uint32_t i = 0; i < tiers->block_count; i++) {
        Block *const block = &tiers->blocks[i];
        block->planned = homes_level_of_rank(tiers, &tiers->apps[block->app].own, block->item);
        homes_settle(tiers, block, block->planned);
        device_survey(tiers->setup.drives[block->level],
                      &(Request){.sector = homes_sector(tiers, i),
                                 .sectors = tiers->setup.block_sectors,
                                 .op = OP_READ});
    }
}

void homes_fit_curves(Tiers *tiers, uint32_t app) {
    Arena *const arena = tiers->device.sim->arena;
    Demand *const demand = &tiers->demands[app];
    const uint32_t slots =
        (uint32_t)divide_up(tiers->apps[app].own.blocks.count, tiers->setup.slot_blocks);
    curve_extend(&demand->popularity, arena, slots);
    curve_extend(&demand->hits, arena, min_u32(slots, tiers->sizing.sizes.slots[CACHE_LEVEL]));
    ARENA_GROW(arena, tiers->apps[app].hits, demand->hits.last + 1);
}

uint32_t homes_add(Tiers *tiers, uint64_t number, uint32_t app) {
    const uint32_t index = tiers->block_count;
    const uint64_t place = tiers->packed ? index : number;
    if (place >= tier_drive_blocks(&tiers->setup, LAST_LEVEL) || index >= MAX_TIER_BLOCKS) {
        refuse_last_level(tiers, place + 1);
        return NO_INDEX;
    }
    Arena *const arena = tiers->device.sim->arena;
    tiers->block_count++;
    ARENA_GROW(arena, tiers->blocks, tiers->block_count);
    ARENA_GROW(arena, tiers->links, tiers->block_count);
    tiers->blocks[index] =
        (Block){.number = number, .app = app, .level = LAST_LEVEL, .planned = LAST_LEVEL};
    enrol(tiers, index);
    homes_fit_curves(tiers, app);
    return index;
}

bool homes_has_room(const Tiers *tiers, uint32_t level) {
    return level == LAST_LEVEL || tiers->places[level].freed.count ||
           tiers->places[level].never_used < tiers->places[level].capacity;
}

void homes_settle(Tiers *tiers, Block *block, uint8_t level) {
    block->level = level;
    if (level != LAST_LEVEL) {
        Places *const places = &tiers->places[level];
        block->place =
            places->freed.count ? places->freed.items[--places->freed.count] : places->never_used++;
    }
}

void homes_vacate(Tiers *tiers, Block *block) {
    if (block->level != LAST_LEVEL) {
        indices_push(&tiers->places[block->level].freed, tiers->device.sim->arena, block->place);
    }
    block->level = IN_TRANSIT;
}
