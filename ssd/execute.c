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

OUT_OF_LINE static void evict_until_fit(Ssd *ssd, Job *job) {
    while (buffer_overflows(ssd->buffer)) {
        write_out(ssd, waiter_of_evictions(ssd, job), buffer_evict(ssd->buffer));
    }
}

static uint32_t handle_of(const Ssd *ssd, const Request *request) {
    return ssd->handles_are_named ? request->handle : request->stream;
}

/* Adds the span to the buffer, as an access to its unit. */
static INLINE void keep(Ssd *ssd, Job *job, PageSpan span, uint32_t frame, Op op) {
    Buffer *const buffer = ssd->buffer;
    if (frame == NO_INDEX) {
        frame = buffer_insert(buffer, span.page, span_mask(&span), op);
    } else {
        buffer_hit(buffer, frame, span_mask(&span), op);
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

OUT_OF_LINE static void execute_write(Ssd *ssd, Job *job) {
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
static INLINE SectorMask deliver(const Job *job, PageSpan span, SectorMask missing,
                                 SectorMask found, const Stamp *unit) {
    if (RARELY(job->request->stamps)) {
        const PageSpan copy = span;
        stamps_to_request(job->request->stamps, &copy, unit, mask_and(missing, found));
    }
    return mask_without(missing, found);
}

static INLINE void read_below_buffer(Ssd *ssd, Reader *reader, PageSpan span, SectorMask missing) {
    Job *const job = reader->owner;
    const uint32_t unit = (uint32_t)span.page;
    const Mapping *const mapping = map_peek(&ssd->ftl.map, unit);
    const SectorMask stored = map_stored(&ssd->ftl.map, mapping);
    const bool exists = mask_any(mask_and(missing, stored));
    for (const UnitWrite *write = writeback_find(&ssd->writeback, unit); RARELY(write);
         write = write->older) {
        missing = deliver(job, span, missing, mask_and(write->sectors, stored), write->data);
    }
    const bool needs_map = ssd->ftl.map_cache.map_cache > 0;
    const SectorMask in_flash = deliver(job, span, missing, mask_without(missing, stored), NULL);
    if (mask_any(in_flash)) {
        Stamp *const stamps = job->request->stamps;
        const UnitRead read = {.slot = ftl_locate(&ssd->ftl, mapping, unit),
                               .is_scattered = ftl_is_scattered(&ssd->ftl, mapping),
                               .moved = missing,
                               .wanted = in_flash,
                               .to = stamps ? stamps + span.before : NULL,
                               .first = span.first};
        /* The buffer keeps what is read from now on, not from when it arrives. */
        if (RARELY(stamps) && ssd->buffer_reads) {
            const UnitRead copy = read;
            read_path_peek(&ssd->reads, &copy);
        }
        if (!RARELY(needs_map) || !deferred_read_start(ssd, job, unit, read)) {
            read_path_add(&ssd->reads, reader, &read);
        }
        return;
    }
    if (needs_map) {
        deferred_read_start(ssd, job, unit, (UnitRead){0});
    }
    ssd->counters.read_hits += exists;
    ssd->counters.unwritten_reads += !exists;
    use_dram(job);
}

static INLINE void read_unit(Ssd *ssd, Reader *reader, PageSpan span) {
    Job *const job = reader->owner;
    Buffer *const buffer = ssd->buffer;
    const uint32_t frame = buffer ? buffer_find(buffer, span.page) : NO_INDEX;
    SectorMask missing = span_mask(&span);
    const bool is_hit =
        frame != NO_INDEX && mask_any(mask_and(missing, buffer->table.frames[frame].present));
    if (is_hit) {
        missing = deliver(job, span, missing, buffer->table.frames[frame].present,
                          buffer_stamps(buffer, frame));
    }
    if (mask_any(missing)) {
        read_below_buffer(ssd, reader, span, missing);
    } else {
        ssd->counters.read_hits++;
        use_dram(job);
    }
    if (RARELY(ssd->buffer_reads)) {
        keep(ssd, job, span, frame, OP_READ);
    } else if (is_hit) {
        buffer_hit(buffer, frame, MASK_NONE, OP_READ);
    } else if (ssd->buffer_sees_misses) {
        buffer_pass(buffer, span.page);
    }
}

OUT_OF_LINE static void execute_read(Ssd *ssd, Job *job) {
    Reader reader = {.done = host_page_is_read, .owner = job};
    for (PageSpan span = first_unit(ssd, job->request);; span_next(&span, ssd->unit_sectors)) {
        read_unit(ssd, &reader, span);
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

OUT_OF_LINE static void keep_promises(Ssd *ssd, Job *job) {
    const Request *const request = job->request;
    const uint64_t mark = ssd->durability ? durability_note(ssd->durability, request) : 0;
    if (request->op == OP_FLUSH || (request->op == OP_WRITE && request->fua)) {
        if (ssd->buffer) {
            empty_buffer(ssd, request);
        }
        waits_add_barrier(&ssd->waits, job, mark);
    }
}

void ssd_execute(void *context, Job *job) {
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
    if (ssd->ftl.map_cache.stale_count && (request->op == OP_WRITE || request->op == OP_TRIM)) {
        writeback_stale_map(&ssd->writeback, waiter_of_evictions(ssd, job));
    }
    if (ssd->buffer_flush == FLUSH_IN_BACKGROUND && ssd->waits.counts[STAGE_STARTED] > started) {
        waits_for_room(&ssd->waits, job);
    }
    if (!ssd->power_loss_protection) {
        keep_promises(ssd, job);
    }
    if (job_wake(job)) {
        job_finish(job);
    }
    flash_dispatch(ssd->flash);
}
