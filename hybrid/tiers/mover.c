/* Re-tiering. Each epoch's ranking gives every block a level, and the mover takes there those that
 * are elsewhere: promotions first, most missed first, at no more than retier_rate.
 *
 * A move is a read of the old home, then a write of the new. The old place is free as soon as the
 * read is submitted, because a drive keeps the order of its requests. So a full level needs no
 * spare room: a block that lands there sends one of its leavers on its way. */
#include "hybrid/tiers/model.h"

#include <string.h>

typedef struct {
    Request request;
    Request trim;
    Tiers *tiers;
    uint32_t block;
    uint32_t pending;
} Move;

static void pump(Tiers *tiers);

void mover_init(Tiers *tiers) {
    pool_init(&tiers->mover.moves, tiers->device.sim->arena, sizeof(Move));
}

void mover_forget(Tiers *tiers) {
    Mover *const mover = &tiers->mover;
    mover->promotion_count = mover->promoted = 0;
    for (uint32_t level = 1; level < SIZED_LEVELS; level++) {
        mover->leavers[level][0].count = mover->leavers[level][1].count = 0;
    }
}

static void plan_block(Tiers *tiers, uint32_t index, uint32_t rank) {
    Arena *const arena = tiers->device.sim->arena;
    Mover *const mover = &tiers->mover;
    Block *const block = &tiers->blocks[index];
    block->planned = homes_level_of_rank(tiers, partition_of(tiers, block->app), rank);
    if (block->level == block->planned || block->level == IN_TRANSIT) {
        return;
    }
    if (block->level != LAST_LEVEL) {
        indices_push(&mover->leavers[block->level][block->planned != LAST_LEVEL], arena, index);
    }
    if (block->planned < block->level) {
        ARENA_GROW(arena, mover->promotions, mover->promotion_count + 1);
        mover->promotions[mover->promotion_count++] =
            (Ranked){.misses = block->misses, .block = index, .level = block->planned};
    }
}

/* Blocks that did not miss follow the ranking, in the order of the levels that they are on. */
void mover_plan(Tiers *tiers, const Partition *partition, const Ranked *ranking, uint32_t missed) {
    const Indices *const own = &partition->blocks;
    uint32_t rank = 0;
    for (; rank < missed; rank++) {
        plan_block(tiers, ranking[rank].block, rank);
    }
    for (uint32_t level = 0; level < LEVELS; level++) {
        for (uint32_t i = 0; i < own->count; i++) {
            const Block *const block = &tiers->blocks[own->items[i]];
            if (!block->misses && block->level == level) {
                plan_block(tiers, own->items[i], rank++);
            }
        }
    }
}

void mover_begin(Tiers *tiers) {
    if (tiers->mover.promotion_count) {
        rank_blocks(tiers->mover.promotions, tiers->mover.promotion_count);
    }
    pump(tiers);
}

static bool must_move(const Block *block) {
    return block->level != block->planned && block->level != IN_TRANSIT;
}

/* Those bound for the last level go first: they displace nobody. NO_INDEX if there is none. */
static uint32_t next_leaver(Tiers *tiers, uint32_t level) {
    for (uint32_t list = 0; list < 2; list++) {
        Indices *const leavers = &tiers->mover.leavers[level][list];
        while (leavers->count) {
            const uint32_t index = leavers->items[--leavers->count];
            if (must_move(&tiers->blocks[index])) {
                return index;
            }
        }
    }
    return NO_INDEX;
}

static uint32_t next_block(Tiers *tiers) {
    Mover *const mover = &tiers->mover;
    while (mover->promoted < mover->promotion_count) {
        const uint32_t index = mover->promotions[mover->promoted++].block;
        if (must_move(&tiers->blocks[index])) {
            return index;
        }
    }
    const uint32_t index = next_leaver(tiers, 2);
    return index != NO_INDEX ? index : next_leaver(tiers, 1);
}

static void submit(Move *move, Request *request, Op op, void (*done)(Request *)) {
    Tiers *const tiers = move->tiers;
    *request = (Request){.sector = homes_sector(tiers, move->block),
                         .sectors = tiers->setup.block_sectors,
                         .op = op,
                         .arrival_ns = tiers->device.sim->events.now,
                         .stamps = request->stamps,
                         .done = done,
                         .owner = move};
    device_submit(tiers->setup.drives[tiers->blocks[move->block].level], request);
}

static void release_move(Request *request) {
    Move *const move = request->owner;
    Tiers *const tiers = move->tiers;
    if (--move->pending == 0) {
        arena_release(tiers->device.sim->arena, move->request.stamps);
        pool_give(&tiers->mover.moves, move);
        tiers->mover.in_flight--;
        pump(tiers);
    }
}

static void start_move(Tiers *tiers, uint32_t index);

/* A plan gives a level no more blocks than it holds, so a full level has a leaver. */
static void land(Request *read) {
    Move *const move = read->owner;
    Tiers *const tiers = move->tiers;
    Block *const block = &tiers->blocks[move->block];
    if (!homes_has_room(tiers, block->planned)) {
        start_move(tiers, next_leaver(tiers, block->planned));
    }
    homes_settle(tiers, block, block->planned);
    tiers->counters.moved_to[block->level]++;
    submit(move, &move->request, OP_WRITE, release_move);
    tier_cache_landed(tiers, move->block);
}

static void start_move(Tiers *tiers, uint32_t index) {
    Sim *const sim = tiers->device.sim;
    const TierSetup *const setup = &tiers->setup;
    Mover *const mover = &tiers->mover;
    Move *const move = pool_take(&mover->moves);
    *move = (Move){.tiers = tiers, .block = index, .pending = 1};
    if (sim->verify) {
        move->request.stamps = ARENA_ARRAY(sim->arena, Stamp, setup->block_sectors);
        memset(move->request.stamps, 0xff, setup->block_sectors * sizeof(Stamp));
    }
    submit(move, &move->request, OP_READ, land);
    if (setup->kinds[tiers->blocks[index].level] == DRIVE_SSD) {
        move->pending++;
        submit(move, &move->trim, OP_TRIM, release_move);
    }
    homes_vacate(tiers, &tiers->blocks[index]);
    mover->in_flight++;
    mover->next_ns = max_u64(mover->next_ns, sim->events.now) +
                     divide_up(setup->options.tier_block * SECOND, setup->options.retier_rate);
}

static void wake(void *context) {
    Tiers *const tiers = context;
    tiers->mover.timer_set = false;
    pump(tiers);
}

static void pump(Tiers *tiers) {
    Events *const events = &tiers->device.sim->events;
    Mover *const mover = &tiers->mover;
    while (mover->in_flight < tiers->setup.options.retier_depth && !mover->timer_set &&
           !tiers->device.sim->ending) {
        if (events->now < mover->next_ns) {
            mover->timer_set = true;
            events_timer(events, mover->next_ns, wake, tiers);
            return;
        }
        const uint32_t index = next_block(tiers);
        if (index == NO_INDEX) {
            return;
        }
        start_move(tiers, index);
    }
}
