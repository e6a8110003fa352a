#include "ssd/write_path.h"

#include "core/fifo.h"

static void find_takers(const WritePath *path) {
    const Geometry *const geometry = &path->ftl->geometry;
    for (uint32_t i = 0; i < path->host_queue_count; i++) {
        const uint32_t plane = path->host_scope == SCOPE_CHANNEL
                                   ? geometry->first_chip[i] * geometry_chip_planes(geometry)
                                   : i;
        path->host_queues[i].takers = flash_takers(path->flash, path->host_scope, plane);
    }
    for (uint32_t group = 0; group < path->ftl->layout.groups; group++) {
        path->gc_queues[group].takers = flash_takers(path->flash, SCOPE_PLANE, group);
    }
}

void write_path_init(WritePath *path, Ftl *ftl, Flash *flash, const Timing *timing, Events *events,
                     bool verify, WriteListener listener) {
    const Layout *const layout = &ftl->layout;
    const Geometry *const geometry = &ftl->geometry;
    static const ScopeKind scopes[] = {
        [ANY_PLANE] = SCOPE_DRIVE, [HOME_CHANNEL] = SCOPE_CHANNEL, [HOME_PLANE] = SCOPE_PLANE};
    const uint32_t queues[] = {
        [ANY_PLANE] = 1, [HOME_CHANNEL] = geometry->channels, [HOME_PLANE] = geometry->planes};
    *path = (WritePath){.ftl = ftl,
                        .timing = timing,
                        .events = events,
                        .flash = flash,
                        .listener = listener,
                        .verify = verify,
                        .host_scope = scopes[layout->freedom],
                        .host_queue_count = queues[layout->freedom],
                        .host_queues = ARENA_ARRAY(ftl->arena, BatchQueue, queues[layout->freedom]),
                        .gc_queues = ARENA_ARRAY(ftl->arena, BatchQueue, layout->groups),
                        .turns = ARENA_ARRAY(ftl->arena, DieTurns, geometry->planes)};
    pool_init(&path->batches, ftl->arena, batch_bytes(layout, verify));
    find_takers(path);
}

uint32_t write_path_queue_of(const WritePath *path, uint32_t unit) {
    if (path->host_scope == SCOPE_DRIVE) {
        return 0;
    }
    const uint32_t home = layout_home(&path->ftl->layout, unit);
    return path->host_scope == SCOPE_PLANE ? home : flash_channel_of(path->flash, home);
}

OUT_OF_LINE static void place_in_superblock(WritePath *path, Batch *batch, uint32_t group) {
    batch->flash.behind_ns = 0;
    batch_place(path, batch, group);
    batch_add_parity(path, batch);
}

/* The groups take the host's batches in turn. */
OUT_OF_LINE static void fill_superblocks(WritePath *path) {
    const uint32_t groups = path->ftl->layout.groups;
    BatchQueue *const queue = path->host_queues;
    for (uint32_t refusals = 0; queue->head && refusals < groups;) {
        const uint32_t group = path->next_group;
        path->next_group = group + 1 < groups ? group + 1 : 0;
        refusals++;
        if (batch_route(path->ftl, queue->head, group) != ROUTE_WAIT) {
            place_in_superblock(path, batch_queue_pop(queue, path->events->now), group);
            refusals = 0;
        }
    }
    if (queue->head) {
        batch_queue_throttle(queue, path->events->now);
    }
}

void write_path_submit(WritePath *path, Batch *batch) {
    const bool is_host = batch->writer != WRITER_GC;
    BatchQueue *const queue = &(is_host ? path->host_queues : path->gc_queues)[batch->queue];
    batch->flash.is_background = !is_host;
    batch->flash.queued_ns = path->events->now;
    batch->throttled_ns = batch_queue_clock(queue, path->events->now);
    if (!path->ftl->layout.has_superblocks) {
        FIFO_PUSH(queue, batch, next);
        takers_announce(queue->takers, &batch->flash);
    } else if (is_host) {
        FIFO_PUSH(queue, batch, next);
        fill_superblocks(path);
    } else {
        place_in_superblock(path, batch, batch->queue);
    }
}

void write_path_reconsider(WritePath *path, uint32_t group) {
    if (path->ftl->layout.has_superblocks) {
        fill_superblocks(path);
    } else {
        flash_reconsider(path->flash, group);
    }
}

uint64_t write_path_gc_clock(const WritePath *path) {
    if (path->ftl->layout.has_superblocks) {
        return batch_queue_clock(path->host_queues, path->events->now);
    }
    return flash_background_ns(path->flash);
}
