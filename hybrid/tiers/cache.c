/* The path of a request. Each application has an LRU part of the cache. A hit takes level0_cost. A
 * miss is one access to the block's home: a write of the whole block goes through, and anything
 * else fetches it. Other writes stay in the cache until the block is evicted or flushed.
 *
 * Hit or miss is decided on arrival, so the cache is an exact LRU. What follows from the decision
 * is a step, and a block's steps run in order: they wait while it is being fetched or moved. */
#include "hybrid/tiers/model.h"

#include <string.h>

/* A request of the host. */
typedef struct Job {
    Tiers *tiers;
    Request *request;
    Service service;
    uint32_t pending;
    bool draining; /* a flush whose blocks have all been sent down */
    BarrierWait drain;
} Job;

/* The last three write the block if it is dirty: as it leaves, for a flush, or for its job's FUA.
 */
typedef enum { STEP_HIT, STEP_MISS, STEP_TRIM, STEP_EVICT, STEP_CLEAN, STEP_FORCE } StepKind;

struct Step {
    Step *next;
    Job *job; /* NULL for an eviction */
    StepKind kind;
};

typedef struct {
    Request request;
    Tiers *tiers;
    Batch batch;
    uint64_t ticket; /* of a write-back with no job */
} Transfer;

/* The sectors that a request and a block have in common. */
typedef struct {
    uint64_t sector;
    uint32_t sectors;
} Piece;

/* Runs what waits for the block, as far as it can. */
static void resume(Tiers *tiers, uint32_t index);

void tier_cache_init(Tiers *tiers, Served *served) {
    Arena *const arena = tiers->device.sim->arena;
    tiers->served = served;
    pool_init(&tiers->jobs, arena, sizeof(Job));
    pool_init(&tiers->steps, arena, sizeof(Step));
    pool_init(&tiers->transfers, arena, sizeof(Transfer));
    stamp_store_init(&tiers->content, arena);
}

static uint64_t start_of(const Tiers *tiers, uint32_t index) {
    return tiers->blocks[index].number * tiers->setup.block_sectors;
}

static Piece piece_of(const Job *job, uint32_t index) {
    const Request *const request = job->request;
    const uint64_t start = start_of(job->tiers, index);
    const uint64_t first = max_u64(start, request->sector);
    const uint64_t end =
        min_u64(start + job->tiers->setup.block_sectors, request->sector + request->sectors);
    return (Piece){first, (uint32_t)(end - first)};
}

/* Does the job's part in a block on the cache's copy. */
static void apply(const Job *job, uint32_t index) {
    const Request *const request = job->request;
    if (job->tiers->device.sim->verify) {
        const Piece piece = piece_of(job, index);
        stamp_store_apply(&job->tiers->content, request->op, piece.sector, piece.sectors,
                          request->stamps ? request->stamps + (piece.sector - request->sector)
                                          : NULL);
    }
}

static void apply_in_cache(const Job *job, uint32_t index) {
    apply(job, index);
    if (job->request->op != OP_WRITE) {
        return;
    }
    Tiers *const tiers = job->tiers;
    Block *const block = &tiers->blocks[index];
    if (!block->listed) {
        indices_push(&tiers->dirtied, tiers->device.sim->arena, index);
    }
    block->dirty = block->listed = true;
}

/* Reads or writes the cache's copies of a transfer's blocks. */
static void copy_blocks(const Transfer *transfer, Op op) {
    Tiers *const tiers = transfer->tiers;
    const uint32_t sectors = tiers->setup.block_sectors;
    for (uint32_t i = 0; transfer->request.stamps && i < transfer->batch.count; i++) {
        stamp_store_apply(&tiers->content, op, start_of(tiers, transfer->batch.first + i), sectors,
                          transfer->request.stamps + (size_t)i * sectors);
    }
}

static void flush_drives(void *context);

static void release_job(void *context) {
    Job *const job = context;
    if (--job->pending) {
        return;
    }
    Request *const request = job->request;
    if (request->op == OP_FLUSH && !job->draining) {
        job->draining = true;
        barrier_wait(&job->tiers->unwritten, &job->drain, flush_drives, job);
        return;
    }
    if (request->op == OP_READ || request->op == OP_WRITE) {
        job->tiers->served(job->tiers, request, &job->service);
    }
    pool_give(&job->tiers->jobs, job);
    request->done(request);
}

static void hold_for_hit(Job *job) {
    const Tiers *const tiers = job->tiers;
    if (tiers->device.sim->probe) {
        probe_spend(tiers->device.sim->probe, job->request, tiers->parts.hit,
                    tiers->setup.options.level0_cost);
    }
    job->pending++;
    events_after(&job->tiers->device.sim->events, job->tiers->setup.options.level0_cost,
                 release_job, job);
}

static void transfer_done(Request *request) {
    Transfer *const transfer = request->owner;
    Tiers *const tiers = transfer->tiers;
    const Batch batch = transfer->batch;
    if (batch.op == OP_READ) {
        copy_blocks(transfer, OP_WRITE);
        for (uint32_t index = batch.first; index < batch.first + batch.count; index++) {
            apply_in_cache(batch.job, index);
            tiers->blocks[index].fetching = false;
            resume(tiers, index);
        }
    }
    arena_release(tiers->device.sim->arena, request->stamps);
    const uint64_t ticket = transfer->ticket;
    if (tiers->device.sim->probe && batch.job) {
        probe_follow(tiers->device.sim->probe, batch.job->request, request);
    }
    pool_give(&tiers->transfers, transfer);
    if (batch.job) {
        release_job(batch.job);
    } else {
        barrier_leave(&tiers->unwritten, ticket);
    }
}

static Transfer *open_transfer(Tiers *tiers, const Batch *batch) {
    Job *const job = batch->job;
    Transfer *const transfer = pool_take(&tiers->transfers);
    *transfer = (Transfer){{.sector = batch->sector,
                            .sectors = batch->sectors,
                            .op = batch->op,
                            .fua = batch->op == OP_WRITE && job && job->request->fua,
                            .arrival_ns = tiers->device.sim->events.now,
                            .done = transfer_done,
                            .owner = transfer},
                           tiers,
                           *batch,
                           job ? 0 : barrier_enter(&tiers->unwritten)};
    if (job) {
        job->pending++;
    }
    return transfer;
}

static void flush_drives(void *context) {
    Job *const job = context;
    for (uint32_t level = 1; level < LEVELS; level++) {
        Transfer *const transfer = open_transfer(job->tiers, &(Batch){.op = OP_FLUSH, .job = job});
        device_submit(job->tiers->setup.drives[level], &transfer->request);
    }
}

static void note_transfer(const Batch *batch) {
    Job *const job = batch->job;
    const DriveCosts costs = job->tiers->setup.costs[batch->level];
    const double cost = batch->op == OP_READ ? costs.read : costs.write;
    job->service.served[batch->level] += batch->count;
    job->service.idle_cost = cost > job->service.idle_cost ? cost : job->service.idle_cost;
    if (batch->op != OP_TRIM && job->service.counted) {
        job->tiers->counters.accesses[batch->level] += batch->count;
    }
}

static void dispatch(Tiers *tiers, Batch *batch) {
    if (!batch->sectors) {
        return;
    }
    Sim *const sim = tiers->device.sim;
    Transfer *const transfer = open_transfer(tiers, batch);
    if (sim->verify && batch->op != OP_TRIM) {
        transfer->request.stamps = ARENA_ARRAY(sim->arena, Stamp, batch->sectors);
        if (batch->op == OP_WRITE) {
            copy_blocks(transfer, OP_READ);
        } else {
            memset(transfer->request.stamps, 0xff, batch->sectors * sizeof(Stamp));
        }
    }
    if (batch == &tiers->foreground) {
        note_transfer(batch);
    }
    batch->sectors = 0;
    device_submit(tiers->setup.drives[batch->level], &transfer->request);
}

/* The application's own I/O goes first. */
static void dispatch_all(Tiers *tiers) {
    dispatch(tiers, &tiers->foreground);
    dispatch(tiers, &tiers->writeback);
}

static void send(Tiers *tiers, Batch *batch, Job *job, Op op, uint32_t index) {
    const uint32_t level = tiers->blocks[index].level;
    Piece piece = {homes_sector(tiers, index), tiers->setup.block_sectors};
    if (op == OP_TRIM) {
        const Piece trimmed = piece_of(job, index);
        piece = (Piece){piece.sector + trimmed.sector - start_of(tiers, index), trimmed.sectors};
    }
    if (batch->sectors && batch->sector + batch->sectors == piece.sector && batch->level == level &&
        batch->op == op && batch->job == job && batch->first + batch->count == index &&
        batch->sectors + piece.sectors <= MAX_REQUEST_SECTORS) {
        batch->sectors += piece.sectors;
        batch->count++;
        return;
    }
    dispatch(tiers, batch);
    *batch = (Batch){piece.sector, piece.sectors, level, op, index, 1, job};
}

static void miss(Tiers *tiers, Job *job, uint32_t index) {
    /* A long request can evict a block and then want it back. */
    if (index - tiers->writeback.first < tiers->writeback.count) {
        dispatch(tiers, &tiers->writeback);
    }
    const bool whole_write =
        job->request->op == OP_WRITE && piece_of(job, index).sectors == tiers->setup.block_sectors;
    if (whole_write) {
        apply(job, index);
    }
    tiers->blocks[index].fetching = !whole_write;
    send(tiers, &tiers->foreground, job, whole_write ? OP_WRITE : OP_READ, index);
}

static void run_step(Tiers *tiers, uint32_t index, StepKind kind, Job *job) {
    switch (kind) {
    case STEP_HIT:
        apply_in_cache(job, index);
        break;
    case STEP_MISS:
        miss(tiers, job, index);
        break;
    case STEP_TRIM:
        apply(job, index);
        send(tiers, &tiers->foreground, job, OP_TRIM, index);
        break;
    case STEP_EVICT:
    case STEP_CLEAN:
    case STEP_FORCE:
        if (tiers->blocks[index].dirty) {
            tiers->blocks[index].dirty = false;
            tiers->counters.writebacks++;
            send(tiers, &tiers->writeback, kind == STEP_FORCE ? job : NULL, OP_WRITE, index);
        }
        break;
    }
}

static bool is_busy(const Block *block) {
    return block->fetching || block->level == IN_TRANSIT;
}

static void take_step(Tiers *tiers, uint32_t index, StepKind kind, Job *job) {
    Block *const block = &tiers->blocks[index];
    if (!is_busy(block)) {
        run_step(tiers, index, kind, job);
        return;
    }
    Step *const step = pool_take(&tiers->steps);
    *step = (Step){block->waiting ? block->waiting->next : step, job, kind};
    if (block->waiting) {
        block->waiting->next = step;
    }
    block->waiting = step;
    if (job) {
        job->pending++;
    }
}

static void resume(Tiers *tiers, uint32_t index) {
    Block *const block = &tiers->blocks[index];
    while (block->waiting && !is_busy(block)) {
        Step *const first = block->waiting->next;
        const Step step = *first;
        block->waiting->next = step.next;
        block->waiting = first == block->waiting ? NULL : block->waiting;
        pool_give(&tiers->steps, first);
        run_step(tiers, index, step.kind, step.job);
        dispatch_all(tiers);
        if (step.kind == STEP_HIT || step.kind == STEP_CLEAN) {
            hold_for_hit(step.job);
        }
        /* An event or a transfer holds the job now. */
        if (step.job) {
            step.job->pending--;
        }
    }
}

/* The steps are a ring, held by its last. */
static void charge_migration(const Tiers *tiers, const Step *last) {
    const Step *step = last;
    do {
        step = step->next;
        if (step->job) {
            probe_wait(tiers->device.sim->probe, step->job->request, NULL, tiers->parts.migration);
        }
    } while (step != last);
}

void tier_cache_landed(Tiers *tiers, uint32_t index) {
    if (tiers->device.sim->probe && tiers->blocks[index].waiting) {
        charge_migration(tiers, tiers->blocks[index].waiting);
    }
    resume(tiers, index);
}

static void evict_excess(Tiers *tiers, Partition *partition) {
    while (partition->lru.count > partition->cache_blocks) {
        const uint32_t victim = list_pop_tail(&partition->lru, tiers->links);
        tiers->blocks[victim].resident = false;
        take_step(tiers, victim, STEP_EVICT, NULL);
    }
}

void tier_cache_resize(Tiers *tiers) {
    for (uint32_t i = 0; i < partition_count(tiers); i++) {
        Partition *const partition = partition_of(tiers, i);
        partition->cache_blocks = partition->shares->slots[CACHE_LEVEL] * tiers->setup.slot_blocks;
        evict_excess(tiers, partition);
    }
    dispatch_all(tiers);
}

/* Returns the stack distance. */
static uint32_t access_block(Tiers *tiers, Job *job, uint32_t index) {
    Block *const block = &tiers->blocks[index];
    Partition *const owner = partition_of(tiers, block->app);
    if (!block->resident || tiers->setup.options.tier_ranking == RANK_ACCESSES) {
        indices_push(&tiers->ranked, tiers->device.sim->arena, index);
    }
    if (block->resident) {
        list_move_to_head(&owner->lru, tiers->links, index);
        tiers->counters.accesses[CACHE_LEVEL] += job->service.counted;
        take_step(tiers, index, STEP_HIT, job);
    } else {
        block->resident = true;
        list_push_head(&owner->lru, tiers->links, index);
        job->service.missed++;
        take_step(tiers, index, STEP_MISS, job);
    }
    if (job->request->fua && job->request->op == OP_WRITE) {
        take_step(tiers, index, STEP_FORCE, job);
    }
    evict_excess(tiers, owner);
    return stack_distance_access(&tiers->apps[block->app].stack, block->item);
}

/* A request hits when all its blocks do, so its distance is the longest of theirs. */
static void note_arrival(Tiers *tiers, Job *job, uint32_t distance) {
    App *const app = &tiers->apps[job->service.app];
    const uint32_t slots = (distance - 1) / tiers->setup.slot_blocks + 1;
    app->arrivals += is_measured(tiers, job->request);
    app->silent_ns = tiers->device.sim->events.now + tiers->setup.epoch_ns;
    if (is_measured(tiers, job->request) && slots <= tiers->demands[job->service.app].hits.last) {
        app->hits[slots]++;
    }
    for (uint32_t i = 0; i < tiers->ranked.count; i++) {
        Block *const block = &tiers->blocks[tiers->ranked.items[i]];
        block->misses++;
        block->weight += 1.0F / (float)tiers->ranked.count;
    }
}

/* Returns whether any block hit. */
static bool access_blocks(Tiers *tiers, Job *job) {
    const Request *const request = job->request;
    const uint32_t block_sectors = tiers->setup.block_sectors;
    uint32_t distance = 1;
    uint32_t blocks = 0;
    tiers->ranked.count = 0;
    for (PageSpan span = span_first(request->sector, request->sectors, block_sectors); span.count;
         span_next(&span, block_sectors), blocks++) {
        uint32_t index = index_map_get(&tiers->index, span.page);
        index = index != NO_INDEX ? index : homes_add(tiers, span.page, job->service.app);
        if (index == NO_INDEX) {
            return true;
        }
        distance = max_u32(distance, access_block(tiers, job, index));
    }
    note_arrival(tiers, job, distance);
    return blocks > job->service.missed;
}

/* A trim is not an access: the block keeps its home and its place in the cache. */
static void trim_blocks(Tiers *tiers, Job *job) {
    const Request *const request = job->request;
    const uint32_t block_sectors = tiers->setup.block_sectors;
    for (PageSpan span = span_first(request->sector, request->sectors, block_sectors); span.count;
         span_next(&span, block_sectors)) {
        const uint32_t index = index_map_get(&tiers->index, span.page);
        if (index != NO_INDEX) {
            take_step(tiers, index, STEP_TRIM, job);
        }
    }
}

void tier_cache_submit(Tiers *tiers, Request *request) {
    Job *const job = pool_take(&tiers->jobs);
    *job = (Job){.tiers = tiers,
                 .request = request,
                 .service.app = tiers->app_of_stream ? tiers->app_of_stream[request->stream] : 0,
                 .service.counted = !tiers->device.sim->warming};
    if (request->op == OP_TRIM) {
        trim_blocks(tiers, job);
        hold_for_hit(job);
    } else if (access_blocks(tiers, job)) {
        hold_for_hit(job);
    }
    dispatch_all(tiers);
}

/* Writes the dirty blocks, waits for those and for earlier write-backs, then flushes the drives. */
void tier_cache_flush(Tiers *tiers, Request *request) {
    Job *const job = pool_take(&tiers->jobs);
    *job = (Job){.tiers = tiers, .request = request};
    /* A block that is busy stays listed: a second flush must wait for it too. */
    uint32_t kept = 0;
    for (uint32_t i = 0; i < tiers->dirtied.count; i++) {
        const uint32_t index = tiers->dirtied.items[i];
        Block *const block = &tiers->blocks[index];
        if (block->dirty) {
            take_step(tiers, index, STEP_CLEAN, job);
        }
        block->listed = block->dirty;
        tiers->dirtied.items[kept] = index;
        kept += block->listed;
    }
    tiers->dirtied.count = kept;
    hold_for_hit(job);
    dispatch_all(tiers);
}
