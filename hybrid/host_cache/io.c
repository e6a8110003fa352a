#include "hybrid/host_cache/io.h"

#include "hybrid/host_cache/flush.h"

#include <string.h>

enum {
    NO_STEP = 0,           /* so that a zeroed link leads nowhere */
    CROWD_STEPS = 1 << 15, /* bounds memory, however large the requests */
    MERGE_SECTORS = 1024   /* the most that neighbours merge into: 512 KiB */
};

/* A request from above. */
typedef struct {
    Request *request; /* NULL once a flush has been handed on */
    uint32_t pending; /* steps, and one more while it is open */
    bool waited;
} Job;

typedef struct {
    Job *job;
    Stamp *held; /* the frame's, when verifying */
    uint64_t page;
    uint64_t ticket; /* of a write, at the flushes' barrier */
    uint32_t frame;
    uint32_t stream;
    uint32_t next;     /* on the same frame, or on the free list */
    uint32_t follower; /* on the same place; once sent, in the same batch */
    uint32_t before;   /* for an access, as in PageSpan */
    uint8_t first;
    uint8_t count;
    uint8_t drive;
    uint8_t op;
    uint8_t purpose;
    uint8_t waits; /* for its frame, for its place, or for both */
    bool access;   /* needs no drive */
    bool fua;
    uint8_t handle;
} Step;

/* A request to a drive. */
typedef struct {
    Request request;
    uint32_t drive;
    uint32_t head;
    uint32_t tail;
    uint32_t steps;
    Stamp stamps[];
} Batch;

struct CacheIo {
    Sim *sim;
    CacheIoSetup setup;
    /* From a busy frame to the last of its unfinished steps: its lane. A map of the few that are
     * busy stays in the processor's cache, where an array over a million frames does not. */
    IndexMap lanes;
    Stamp **stamps; /* by frame: its page and one to copy through; NULL unless verifying */
    Pool stamp_pages;
    Step *steps;
    uint32_t step_count; /* ever used */
    uint32_t free_step;
    uint32_t unfinished;
    IndexMap unsent; /* from a place to the last step that waits to be sent there */
    Pool jobs;
    Pool batches;
    Flushes flushes;
    uint32_t stream;
    uint8_t handle;
    bool fua;
    Job *job;    /* the open one */
    Batch *plug; /* not yet sent, as more may join it */
};

CacheIo *cache_io_create(Sim *sim, const CacheIoSetup *setup, uint32_t frames) {
    CacheIo *const io = ARENA_NEW(sim->arena, CacheIo);
    *io = (CacheIo){.sim = sim, .setup = *setup};
    index_map_init(&io->lanes, sim->arena);
    if (sim->verify) {
        io->stamps = ARENA_ARRAY(sim->arena, Stamp *, frames);
        pool_init(&io->stamp_pages, sim->arena, sizeof(Stamp) * 2 * setup->page_sectors);
    }
    flushes_init(&io->flushes, sim, io->setup.drives);
    index_map_init(&io->unsent, sim->arena);
    pool_init(&io->jobs, sim->arena, sizeof(Job));
    pool_init(&io->batches, sim->arena,
              sizeof(Batch) + (sim->verify ? MERGE_SECTORS * sizeof(Stamp) : 0));
    return io;
}

bool cache_io_crowded(const CacheIo *io) {
    return io->unfinished >= CROWD_STEPS;
}

bool cache_io_idle(const CacheIo *io) {
    return !io->unfinished && !io->lanes.count && !io->unsent.count && !io->job && !io->plug &&
           !io->flushes.writes.head;
}

static void release_job(CacheIo *io, Job *job) {
    if (--job->pending == 0) {
        if (RARELY(io->sim->probe) && job->request && !job->waited) {
            probe_spend(io->sim->probe, job->request, io->setup.parts.hit, io->setup.hit_ns);
        }
        if (job->request) {
            request_finish_after(io->sim, job->request, job->waited ? 0 : io->setup.hit_ns);
        }
        pool_give(&io->jobs, job);
    }
}

void cache_io_open(CacheIo *io, Request *request) {
    io->job = pool_take(&io->jobs);
    *io->job = (Job){.request = request, .pending = 1};
    cache_io_set_owner(io, request->stream, request->handle);
    io->fua = false;
}

void cache_io_set_owner(CacheIo *io, uint32_t stream, uint8_t handle) {
    io->handle = handle;
    io->stream = stream;
}

void cache_io_set_fua(CacheIo *io, bool fua) {
    io->fua = fua;
}

void cache_io_close(CacheIo *io) {
    if (io->job->request->op == OP_FLUSH) {
        flushes_add(&io->flushes, io->job->request);
        io->job->request = NULL;
    }
    release_job(io, io->job);
    io->job = NULL;
}

bool cache_io_busy(const CacheIo *io, uint32_t frame) {
    return index_map_get(&io->lanes, frame) != NO_INDEX;
}

void cache_io_renew(CacheIo *io, uint32_t frame) {
    index_map_remove(&io->lanes, frame);
    if (io->stamps) {
        io->stamps[frame] = NULL;
    }
}

static Stamp *frame_stamps(CacheIo *io, uint32_t frame) {
    if (!io->stamps || frame == NO_INDEX) {
        return NULL;
    }
    if (!io->stamps[frame]) {
        io->stamps[frame] = pool_take(&io->stamp_pages);
        memset(io->stamps[frame], 0, io->stamp_pages.size);
    }
    return io->stamps[frame];
}

/* The caller fills in the rest where it lies, which is much faster than copying a whole step. */
static Step *new_step(CacheIo *io, uint32_t frame, uint64_t page, uint32_t first, uint32_t count) {
    uint32_t index = io->free_step;
    if (index != NO_STEP) {
        io->free_step = io->steps[index].next;
    } else {
        index = ++io->step_count;
        ARENA_GROW(io->sim->arena, io->steps, (uint64_t)index + 1);
    }
    io->steps[index] = (Step){.job = io->job,
                              .held = frame_stamps(io, frame),
                              .page = page,
                              .frame = frame,
                              .stream = io->stream,
                              .handle = io->handle,
                              .first = (uint8_t)first,
                              .count = (uint8_t)count};
    io->job->pending++;
    io->job->waited = true;
    io->unfinished++;
    return &io->steps[index];
}

static void end_step(CacheIo *io, uint32_t index) {
    release_job(io, io->steps[index].job);
    io->steps[index].next = io->free_step;
    io->free_step = index;
    io->unfinished--;
}

static uint64_t step_sector(const CacheIo *io, const Step *step) {
    return step->page * io->setup.page_sectors + step->first;
}

static uint64_t place_key(const Step *step) {
    return step->page * CACHE_DRIVES + step->drive;
}

/* A write takes its data as it is sent; a read delivers as it finishes. */
static void carry_stamps(const CacheIo *io, Batch *batch, const Step *step) {
    Stamp *const held = step->held + (step->purpose == TRANSFER_COPY ? io->setup.page_sectors : 0);
    Stamp *const carried = batch->stamps + (step_sector(io, step) - batch->request.sector);
    const bool reads = step->op == OP_READ;
    memcpy(reads ? held : carried, reads ? carried : held, step->count * sizeof(Stamp));
}

void cache_io_flush(CacheIo *io) {
    Batch *const batch = io->plug;
    if (!batch) {
        return;
    }
    io->plug = NULL;
    if (batch->request.stamps && batch->request.op == OP_READ) {
        for (uint32_t i = 0; i < batch->request.sectors; i++) {
            batch->stamps[i] = STAMP_GARBAGE;
        }
    }
    device_submit(io->setup.drives[batch->drive], &batch->request);
}

static bool extends(const CacheIo *io, const Batch *batch, const Step *step) {
    const Request *const request = &batch->request;
    return request->sector + request->sectors == step_sector(io, step) &&
           batch->drive == step->drive && request->op == step->op &&
           request->stream == step->stream && request->handle == step->handle &&
           request->fua == step->fua &&
           (step->op == OP_TRIM ||
            (!io->setup.page_by_page && request->sectors + step->count <= MERGE_SECTORS));
}

static void batch_done(Request *request);

static void start_batch(CacheIo *io, uint32_t index) {
    const Step *const step = &io->steps[index];
    Batch *const batch = io->plug = pool_take(&io->batches);
    batch->request = (Request){.sector = step_sector(io, step),
                               .op = step->op,
                               .fua = step->fua,
                               .stream = step->stream,
                               .handle = step->handle,
                               .arrival_ns = io->sim->events.now,
                               .stamps = io->stamps && step->op != OP_TRIM ? batch->stamps : NULL,
                               .done = batch_done,
                               .owner = io};
    batch->drive = step->drive;
    batch->head = index;
    batch->steps = 0;
}

static void send(CacheIo *io, uint32_t index) {
    Step *const step = &io->steps[index];
    if (io->plug && extends(io, io->plug, step)) {
        io->steps[io->plug->tail].follower = index;
    } else {
        cache_io_flush(io);
        start_batch(io, index);
    }
    step->follower = NO_STEP;
    io->plug->tail = index;
    io->plug->steps++;
    io->plug->request.sectors += step->count;
    if (io->stamps && step->op == OP_WRITE) {
        carry_stamps(io, io->plug, step);
    }
}

/* One of the step's waits is over. Sending it ends a wait of its follower in turn. */
static void wake(CacheIo *io, uint32_t index) {
    while (index != NO_STEP && --io->steps[index].waits == 0) {
        const uint32_t follower = io->steps[index].follower;
        if (follower == NO_STEP) {
            index_map_remove(&io->unsent, place_key(&io->steps[index]));
        }
        send(io, index);
        index = follower;
    }
}

static void apply(Stamp *page, const PageSpan *span, Request *request) {
    if (request->op == OP_READ) {
        stamps_to_request(request->stamps, span, page, span_mask(span));
    } else if (request->op == OP_WRITE) {
        stamps_from_request(page, span, request->stamps);
    } else {
        memset(page + span->first, 0, span->count * sizeof(Stamp));
    }
}

/* A lane that ends with `last` has run dry. Its frame may have gone on to another. */
static void end_lane(CacheIo *io, const Step *finished, uint32_t last) {
    if (index_map_get(&io->lanes, finished->frame) == last) {
        index_map_remove(&io->lanes, finished->frame);
    } else if (finished->held) {
        pool_give(&io->stamp_pages, finished->held);
    }
}

/* The head of a frame's lane has finished: runs on to the next step that needs a drive. */
static void advance(CacheIo *io, uint32_t finished) {
    uint32_t last = finished;
    uint32_t head = io->steps[finished].next;
    while (head != NO_STEP && io->steps[head].access) {
        last = head;
        const Step *const step = &io->steps[last];
        if (io->stamps) {
            const PageSpan span = {step->page, step->first, step->count, step->before, 0};
            apply(step->held, &span, step->job->request);
        }
        head = step->next;
        end_step(io, last);
    }
    if (head == NO_STEP) {
        end_lane(io, &io->steps[finished], last);
    }
    wake(io, head);
}

/* A trim that the request did not ask for frees the place of a page that has moved. */
RARELY_CALLED static void explain_step(const CacheIo *io, const Step *step, const Request *below) {
    Probe *const probe = io->sim->probe;
    const Request *const request = step->job->request;
    if (!request) {
        return;
    }
    if (step->purpose != TRANSFER_PLAIN || (step->op == OP_TRIM && request->op != OP_TRIM)) {
        probe_wait(probe, request, below, io->setup.parts.migration);
    } else if (step->op == OP_WRITE && !step->fua && !io->setup.keeps_nothing) {
        probe_wait(probe, request, below, io->setup.parts.writeback);
    } else {
        probe_follow(probe, request, below);
    }
}

static void batch_done(Request *request) {
    Batch *const batch = (Batch *)request;
    CacheIo *const io = request->owner;
    const double page_ns = (double)(io->sim->events.now - request->start_ns) / batch->steps;
    for (uint32_t index = batch->head; index != NO_STEP;) {
        const Step *const step = &io->steps[index];
        const uint32_t follower = step->follower;
        if (io->stamps && step->op == OP_READ) {
            carry_stamps(io, batch, step);
        }
        if (RARELY(io->sim->probe)) {
            explain_step(io, step, request);
        }
        if (io->setup.served && step->op != OP_TRIM) {
            io->setup.served(io->setup.context, step->drive, step->op, step->purpose, page_ns);
        }
        if (step->frame != NO_INDEX) {
            advance(io, index);
        }
        if (step->op == OP_WRITE) {
            barrier_leave(&io->flushes.writes, step->ticket);
        }
        end_step(io, index);
        index = follower;
    }
    pool_give(&io->batches, batch);
    io->setup.resume(io->setup.cache);
    cache_io_flush(io);
}

/* True if the step must wait for others. */
static bool join_lane(CacheIo *io, uint32_t frame, uint32_t index) {
    const uint32_t last = index_map_get(&io->lanes, frame);
    const bool busy = last != NO_INDEX;
    if (busy) {
        io->steps[last].next = index;
    }
    index_map_put(&io->lanes, frame, index);
    return busy;
}

static void add_drive_step(CacheIo *io, Step *step, uint32_t drive, Op op) {
    const uint32_t index = (uint32_t)(step - io->steps);
    step->drive = (uint8_t)drive;
    step->op = (uint8_t)op;
    step->waits = step->frame != NO_INDEX && join_lane(io, step->frame, index);
    const uint32_t leader = index_map_get(&io->unsent, place_key(step));
    if (leader != NO_INDEX) {
        io->steps[leader].follower = index;
        step->waits++;
    }
    if (step->waits) {
        index_map_put(&io->unsent, place_key(step), index);
    } else {
        send(io, index);
    }
}

void cache_io_transfer(CacheIo *io, uint32_t frame, Op op, Place place, Purpose purpose) {
    const uint32_t page_sectors = io->setup.page_sectors;
    /* A drive may end within its last page. */
    const uint64_t left = io->setup.drives[place.drive]->sectors - place.page * page_sectors;
    Step *const step = new_step(io, frame, place.page, 0, (uint32_t)min_u64(left, page_sectors));
    step->purpose = (uint8_t)purpose;
    if (op == OP_WRITE) {
        step->fua = io->fua;
        step->ticket = barrier_enter(&io->flushes.writes);
    }
    add_drive_step(io, step, place.drive, op);
}

void cache_io_trim(CacheIo *io, uint32_t frame, Place place, uint32_t first, uint32_t count) {
    add_drive_step(io, new_step(io, frame, place.page, first, count), place.drive, OP_TRIM);
}

void cache_io_access(CacheIo *io, uint32_t frame, const PageSpan *span) {
    if (cache_io_busy(io, frame)) {
        Step *const step = new_step(io, frame, span->page, span->first, span->count);
        step->before = span->before;
        step->access = true;
        join_lane(io, frame, (uint32_t)(step - io->steps));
    } else if (io->stamps) {
        apply(frame_stamps(io, frame), span, io->job->request);
    }
}
