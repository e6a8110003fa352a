/* Without superblocks, where a group is a plane: which batches a free die takes, and on which
 * planes. */
#include "ssd/write_path.h"

static BatchQueue *queue_for(const WritePath *path, Writer writer, const FreeDie *die,
                             uint32_t plane) {
    if (writer == WRITER_GC) {
        return &path->gc_queues[plane];
    }
    return &path->host_queues[path->host_scope == SCOPE_DRIVE     ? 0
                              : path->host_scope == SCOPE_CHANNEL ? die->channel
                                                                  : plane];
}

static const Batch *ready_batch(const WritePath *path, Writer writer, const FreeDie *die,
                                uint32_t plane) {
    const Batch *const batch = queue_for(path, writer, die, plane)->head;
    return batch && batch_route(path->ftl, batch, plane) != ROUTE_WAIT ? batch : NULL;
}

static void note_refusal(const WritePath *path, BatchQueue *queue) {
    if (queue->head) {
        batch_queue_throttle(queue, path->events->now);
    }
}

/* Planes with a queue each take turns. */
static uint32_t next_plane(const WritePath *path, Writer writer, const FreeDie *die,
                           uint32_t *turn) {
    for (uint32_t i = 0, at = *turn; i < die->planes; i++) {
        const uint32_t plane = die->first_plane + at;
        at = at + 1 < die->planes ? at + 1 : 0;
        if (ready_batch(path, writer, die, plane)) {
            *turn = at;
            return plane;
        }
        note_refusal(path, queue_for(path, writer, die, plane));
    }
    return NO_INDEX;
}

/* A batch that is free to choose goes to the plane whose write point is furthest behind, which
 * shares the data evenly and lines the planes up for multi-plane programs. */
static uint32_t least_written_plane(const WritePath *path, const FreeDie *die) {
    const Batch *const batch = queue_for(path, WRITER_HOST, die, die->first_plane)->head;
    const uint32_t end = batch ? die->first_plane + die->planes : 0;
    uint32_t best = NO_INDEX;
    uint64_t least = UINT64_MAX;
    for (uint32_t plane = die->first_plane; plane < end; plane++) {
        const uint64_t written = path->ftl->groups[plane].points[batch->point].written;
        if (written < least && batch_route(path->ftl, batch, plane) != ROUTE_WAIT) {
            best = plane;
            least = written;
        }
    }
    if (best == NO_INDEX) {
        note_refusal(path, queue_for(path, WRITER_HOST, die, die->first_plane));
    }
    return best;
}

static uint32_t next_page(const WritePath *path, const Batch *batch, uint32_t plane) {
    const Layout *const layout = &path->ftl->layout;
    const uint32_t offset =
        path->ftl->slc.exists && batch_route(path->ftl, batch, plane) == ROUTE_CACHE
            ? path->ftl->slc.groups[plane].offset
            : group_point(&path->ftl->groups[plane], batch->point)->offset;
    return layout_position(layout, offset) * layout->row_pages;
}

static INLINE Batch *take_batch(const WritePath *path, BatchQueue *queue) {
    Batch *const batch = batch_queue_pop(queue, path->events->now);
    takers_withdraw(queue->takers, &batch->flash);
    batch->flash.behind_ns -= min_u64(batch->flash.behind_ns, batch->throttled_ns);
    return batch;
}

static bool should_join(const WritePath *path, Writer writer, const FreeDie *die) {
    if (!timing_allows(path->timing, COMMAND_MULTI_PLANE_PROGRAM)) {
        return false;
    }
    if (writer == WRITER_GC || path->host_scope == SCOPE_PLANE) {
        return true;
    }
    return queue_for(path, writer, die, die->first_plane)->head &&
           (path->timing->advanced_command_priority == PREFER_MULTI_PLANE ||
            !flash_could_spread(path->flash, die->channel, path->host_scope));
}

/* Adds a batch for each other plane of the die that stands at the same page, and chains them. */
OUT_OF_LINE static void join_batches(WritePath *path, const FreeDie *die, Batch *first) {
    const uint32_t siblings = path->ftl->geometry.die_planes;
    const uint32_t lowest = first->at.group - first->at.group % siblings;
    Batch *last = first;
    for (uint32_t plane = lowest; plane < lowest + siblings; plane++) {
        const Batch *const batch = ready_batch(path, first->writer, die, plane);
        if (plane != first->at.group && batch && !batch->is_unread &&
            next_page(path, batch, plane) == first->flash.at.page) {
            last = last->next = take_batch(path, queue_for(path, first->writer, die, plane));
            last->next = NULL;
            batch_place(path, last, plane);
        }
    }
}

static INLINE bool place_on_die(WritePath *path, Writer writer, const FreeDie *die) {
    DieTurns *const turns = &path->turns[die->first_plane];
    const uint32_t plane = writer == WRITER_HOST && path->host_scope != SCOPE_PLANE
                               ? least_written_plane(path, die)
                               : next_plane(path, writer, die, &turns->planes[writer]);
    if (plane == NO_INDEX) {
        return false;
    }
    Batch *const first = take_batch(path, queue_for(path, writer, die, plane));
    turns->gc_went_last = writer == WRITER_GC;
    if (first->is_unread && first->flash.from.page % 2 != next_page(path, first, plane) % 2) {
        path->listener.read_first(path->listener.context, first);
        return true;
    }
    first->next = NULL;
    batch_place(path, first, plane);
    if (!first->is_unread && should_join(path, writer, die)) {
        join_batches(path, die, first);
    }
    for (const Batch *batch = first; RARELY(path->ftl->layout.parity) && batch;
         batch = batch->next) {
        batch_add_parity(path, batch);
    }
    return true;
}

/* The host and GC take turns. */
FLATTENED void write_path_die_is_free(void *context, const FreeDie *die) {
    WritePath *const path = context;
    const bool is_gc_first = die->own_programs && !path->turns[die->first_plane].gc_went_last;
    if (!(is_gc_first && place_on_die(path, WRITER_GC, die)) &&
        !place_on_die(path, WRITER_HOST, die) && !is_gc_first) {
        place_on_die(path, WRITER_GC, die);
    }
}
