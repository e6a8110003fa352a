/* Serves a request unit by unit. A sector's newest data is in the write buffer, else in a write on
 * its way to flash, else in flash. */
#include "ssd/drive.h"

static void use_dram(Job *job) {
    job->dram_done_ns = job->began_ns + DRAM_NS;
}

static void write_out(Ssd *ssd, Job *job, uint32_t index) {
    const Frame *const frame = &ssd->buffer->table.frames[index];
    if (frame->dirty) {
        ssd->counters.full_evictions += frame->full;
        ssd->counters.partial_evictions += !frame->full;
        writeback_start(&ssd->writeback, job, (uint32_t)frame->page,
                        ssd->frame_handles ? ssd->frame_handles[index] : 0, frame->present,
                        buffer_stamps(ssd->buffer, index));
    }
}

/* The next two victims are likely to be this one's neighbours. A map entry is found in two steps.
 */
static void prefetch_victims(const UnitMap *map, const FrameTable *table, uint32_t victim) {
    const uint32_t next = table->links[victim].previous;
    if (next < table->frame_limit && !map_is_small(map)) {
        memory_prefetch(map_peek(map, (uint32_t)table->frames[next].page));
        const uint32_t after = table->links[next].previous;
        if (after < table->frame_limit) {
            map_prefetch(map, (uint32_t)table->frames[after].page);
        }
    }
}

OUT_OF_LINE FLATTENED static void evict_until_fit(Ssd *ssd, Job *job) {
    while (buffer_overflows(ssd->buffer)) {
        const FrameTable *const table = &ssd->buffer->table;
        const uint32_t victim = buffer_evict(ssd->buffer);
        prefetch_victims(&ssd->ftl.map, table, victim);
        write_out(ssd, waiter_of_evictions(ssd, job), victim);
    }
}

static uint32_t handle_of(const Ssd *ssd, const Request *request) {
    return ssd->handles_are_named ? request->handle : request->stream;
}

/* Adds the span to the buffer, as an access to its unit. */
static INLINE void keep(Ssd *ssd, Job *job, PageSpan span, uint32_t frame, Op op) {
    Buffer *const buffer = ssd->buffer;
    const SectorMask sectors = span_mask(&span);
    if (frame == NO_INDEX) {
        frame = buffer_insert(buffer, span.page, sectors, op);
    } else {
        buffer_hit(buffer, frame, sectors, op);
    }
    if (RARELY(ssd->frame_handles) && op == OP_WRITE) {
        ssd->frame_handles[frame] = handle_of(ssd, job->request);
    }
    if (RARELY(buffer->stamps)) {
        const PageSpan copy = span; /* so that `span` can stay in registers */
        stamps_from_request(buffer_stamps(buffer, frame), &copy, job->request->stamps);
    }
    if (buffer_overflows(buffer)) {
        evict_until_fit(ssd, job);
    }
}

static INLINE void write_to_buffer(Ssd *ssd, Job *job, PageSpan span) {
    const uint32_t frame = buffer_find(ssd->buffer, span.page);
    ++*(frame == NO_INDEX ? &ssd->counters.write_misses : &ssd->counters.write_hits);
    keep(ssd, job, span, frame, OP_WRITE);
}

OUT_OF_LINE static void write_through(Ssd *ssd, Job *job, PageSpan span) {
    const Stamp *const data = job->request->stamps;
    Stamp unit[MAX_PAGE_SECTORS];
    if (data) {
        stamps_from_request(unit, &span, data);
    }
    ssd->counters.write_misses++;
    writeback_start(&ssd->writeback, job, (uint32_t)span.page, handle_of(ssd, job->request),
                    span_mask(&span), data ? unit : NULL);
}

static PageSpan first_unit(const Ssd *ssd, const Request *request) {
    return span_first(request->sector, request->sectors, ssd->unit_sectors);
}

/* More is on its way to flash than the channels can take at once. */
static bool is_congested(const Ssd *ssd) {
    return ssd->writeback.newest.count >=
           (uint64_t)ssd->ftl.geometry.channels * ssd->ftl.layout.program_slots;
}

static INLINE void execute_write(Ssd *ssd, Job *job) {
    ssd->counters.written_sectors += job->request->sectors;
    if (ssd->buffer) {
        buffer_begin_request(ssd->buffer, is_congested(ssd));
    }
    if (ssd->buffer || ssd->ftl.layout.program_slots > 1) {
        use_dram(job);
    }
    for (PageSpan span = first_unit(ssd, job->request);; span_next(&span, ssd->unit_sectors)) {
        if (RARELY(!ssd->buffer)) {
            write_through(ssd, job, span);
        } else {
            write_to_buffer(ssd, job, span);
        }
        if (!span.after) {
            return;
        }
    }
}

/* Hands the sectors in `found` to the host, and returns those still missing. */
static SectorMask deliver(const Job *job, const PageSpan *span, SectorMask missing,
                          SectorMask found, const Stamp *unit) {
    if (job->request->stamps) {
        stamps_to_request(job->request->stamps, span, unit, mask_and(missing, found));
    }
    return mask_without(missing, found);
}

/* Serves what needs no flash: sectors in the buffer, sectors on their way, and sectors that hold
 * nothing. False if that is all; else `read` is left with the rest. */
OUT_OF_LINE static bool narrow_to_flash(Ssd *ssd, Job *job, PageSpan span, uint32_t frame,
                                        UnitRead *read) {
    const uint32_t unit = (uint32_t)span.page;
    SectorMask missing = read->moved;
    if (frame != NO_INDEX) {
        missing = deliver(job, &span, missing, ssd->buffer->table.frames[frame].present,
                          buffer_stamps(ssd->buffer, frame));
    }
    const bool is_buffered = !mask_any(missing);
    const SectorMask stored =
        is_buffered ? MASK_NONE : map_stored(&ssd->ftl.map, map_peek(&ssd->ftl.map, unit));
    const bool exists = is_buffered || mask_any(mask_and(missing, stored));
    for (const UnitWrite *write = is_buffered ? NULL : writeback_find(&ssd->writeback, unit); write;
         write = write->older) {
        missing = deliver(job, &span, missing, mask_and(write->sectors, stored), write->data);
    }
    if (mask_any(deliver(job, &span, missing, mask_without(missing, stored), NULL))) {
        read->moved = missing;
        read->count = mask_count(missing);
        return true;
    }
    if (ssd->ftl.map_cache.map_cache && !is_buffered) {
        deferred_read_start(ssd, job, unit, MASK_NONE);
    }
    ssd->counters.read_hits += exists;
    ssd->counters.unwritten_reads += !exists;
    use_dram(job);
    return false;
}

/* A read takes effect now, whenever its flash is read, so the buffer and a deferred read need the
 * data now. */
RARELY_CALLED static void fetch_stamps(const Ssd *ssd, const Job *job, PageSpan span,
                                       UnitRead *read) {
    const Mapping *const mapping = map_peek(&ssd->ftl.map, (uint32_t)span.page);
    read->to = job->request->stamps + span.before;
    read->first = span.first;
    read->wanted = mask_and(read->moved, map_stored(&ssd->ftl.map, mapping));
    read->is_scattered = ftl_is_scattered(&ssd->ftl, mapping);
    if (ssd->buffer_reads || ssd->ftl.map_cache.map_cache) {
        read_path_peek(&ssd->reads, read);
    }
}

OUT_OF_LINE static void tell_buffer_of_read(Ssd *ssd, Job *job, PageSpan span, uint32_t frame) {
    if (ssd->buffer_reads) {
        keep(ssd, job, span, frame, OP_READ);
    } else if (frame != NO_INDEX &&
               mask_any(mask_and(span_mask(&span), ssd->buffer->table.frames[frame].present))) {
        buffer_hit(ssd->buffer, frame, MASK_NONE, OP_READ);
    } else if (ssd->buffer_sees_misses) {
        buffer_pass(ssd->buffer, span.page);
    }
}

static INLINE void read_unit(Ssd *ssd, Job *job, Reader *reader, PageSpan span) {
    const uint32_t unit = (uint32_t)span.page;
    const uint32_t frame = ssd->buffer ? buffer_find(ssd->buffer, unit) : NO_INDEX;
    const Mapping *const mapping = map_peek(&ssd->ftl.map, unit);
    UnitRead read;
    read.count = span.count;
    read.moved = span_mask(&span);
    read.to = NULL;
    const bool is_all_in_flash =
        frame == NO_INDEX && !writeback_find(&ssd->writeback, unit) &&
        !mask_any(mask_without(read.moved, map_stored(&ssd->ftl.map, mapping)));
    if (!RARELY(!is_all_in_flash) || narrow_to_flash(ssd, job, span, frame, &read)) {
        read.slot = ftl_locate(&ssd->ftl, mapping, unit);
        if (RARELY(job->request->stamps)) {
            fetch_stamps(ssd, job, span, &read);
        }
        if (!RARELY(ssd->ftl.map_cache.map_cache) ||
            !deferred_read_start(ssd, job, unit, read.moved)) {
            read_path_add(&ssd->reads, reader, &read);
        }
    }
    if (RARELY(frame != NO_INDEX || ssd->buffer_sees_misses) && ssd->buffer) {
        tell_buffer_of_read(ssd, job, span, frame);
    }
}

static INLINE void execute_read(Ssd *ssd, Job *job) {
    Reader reader = {.done = host_page_is_read, .owner = job};
    for (PageSpan span = first_unit(ssd, job->request);; span_next(&span, ssd->unit_sectors)) {
        read_unit(ssd, job, &reader, span);
        if (!span.after) {
            break;
        }
    }
    const uint32_t pages = read_path_close(&ssd->reads, &reader);
    job->pending += pages;
    ssd->counters.host_reads += pages;
}

/* A flush empties the buffer, and a FUA write takes its own units out. */
static void empty_buffer(Ssd *ssd, const Request *request) {
    while (request->op == OP_FLUSH && ssd->buffer->table.resident) {
        write_out(ssd, NULL, buffer_evict(ssd->buffer));
    }
    for (PageSpan span = first_unit(ssd, request); span.count;
         span_next(&span, ssd->unit_sectors)) {
        const uint32_t frame = buffer_find(ssd->buffer, span.page);
        if (frame != NO_INDEX) {
            write_out(ssd, NULL, frame);
            buffer_set_present(ssd->buffer, frame, MASK_NONE);
        }
    }
}

static void keep_promises(Ssd *ssd, Job *job) {
    const Request *const request = job->request;
    const uint64_t mark = ssd->durability ? durability_note(ssd->durability, request) : 0;
    if (request->op == OP_FLUSH || (request->op == OP_WRITE && request->fua)) {
        if (ssd->buffer) {
            empty_buffer(ssd, request);
        }
        waits_add_barrier(&ssd->waits, job, mark);
    }
}

/* `started` is the count of units on their way before the job. */
OUT_OF_LINE static void do_afterwork(Ssd *ssd, Job *job, uint64_t started) {
    const Request *const request = job->request;
    if (ssd->ftl.map_cache.stale_count && (request->op == OP_WRITE || request->op == OP_TRIM)) {
        writeback_stale_map(&ssd->writeback, waiter_of_evictions(ssd, job), request->sectors);
    }
    if (ssd->buffer_flush == FLUSH_IN_BACKGROUND && ssd->waits.counts[STAGE_STARTED] > started) {
        waits_for_room(&ssd->waits, job);
    }
    if (!ssd->power_loss_protection) {
        keep_promises(ssd, job);
    }
}

FLATTENED void ssd_execute(void *context, Job *job) {
    Ssd *const ssd = context;
    const Request *const request = job->request;
    const uint64_t started = ssd->waits.counts[STAGE_STARTED];
    job->pending = 1; /* until all of it has been seen to */
    if (request->op == OP_WRITE) {
        execute_write(ssd, job);
    } else if (request->op == OP_READ) {
        execute_read(ssd, job);
    } else if (request->op == OP_TRIM) {
        ssd_trim(ssd, request->sector, request->sectors);
        use_dram(job);
    }
    if (RARELY(ssd->has_afterwork)) {
        do_afterwork(ssd, job, started);
    }
    if (job_wake(job)) {
        job_finish(job);
    }
    flash_dispatch(ssd->flash);
}
