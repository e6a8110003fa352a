/* Serves a request page by page. A sector's newest data is in the write buffer, else in a write on
 * its way to flash, else in flash. */
#include "ssd/drive.h"

static void use_dram(Job *job) {
    job->dram_done_ns = job->ssd->events->now + DRAM_NS;
}

static uint32_t find_frame(const Ssd *ssd, uint64_t page) {
    return ssd->buffer ? buffer_find(ssd->buffer, page) : NO_INDEX;
}

/* The request waits for the evictions that it causes. */
OUT_OF_LINE static void evict_until_fit(Job *job) {
    Ssd *const ssd = job->ssd;
    while (buffer_overflows(ssd->buffer)) {
        ssd->buffer->table.congested = ssd->in_flight.count >= ssd->ftl.geometry.channels;
        const uint32_t victim = buffer_evict(ssd->buffer);
        const Frame *const frame = &ssd->buffer->table.frames[victim];
        if (frame->dirty) {
            ssd->counters.full_evictions += frame->full;
            ssd->counters.partial_evictions += !frame->full;
            writeback_start(job, (uint32_t)frame->page, frame->present,
                            buffer_stamps(ssd->buffer, victim));
        }
    }
}

/* Adds the span to the buffer, as an access to its page. */
static INLINE void keep(Job *job, PageSpan span, uint32_t frame, Op op) {
    Buffer *const buffer = job->ssd->buffer;
    if (frame == NO_INDEX) {
        frame = buffer_insert(buffer, span.page, span_mask(&span), op);
    } else {
        buffer_hit(buffer, frame, span_mask(&span), op);
    }
    if (RARELY(buffer->stamps)) {
        const PageSpan copy = span; /* so that `span` can stay in registers */
        stamps_from_request(buffer_stamps(buffer, frame), &copy, job->request->stamps);
    }
    if (buffer_overflows(buffer)) {
        evict_until_fit(job);
    }
}

static INLINE void write_to_buffer(Job *job, PageSpan span) {
    Ssd *const ssd = job->ssd;
    const uint32_t frame = buffer_find(ssd->buffer, span.page);
    ++*(frame == NO_INDEX ? &ssd->counters.write_misses : &ssd->counters.write_hits);
    keep(job, span, frame, OP_WRITE);
}

OUT_OF_LINE static void write_through(Job *job, PageSpan span) {
    const Stamp *const data = job->request->stamps;
    Stamp page[MAX_PAGE_SECTORS];
    if (data) {
        stamps_from_request(page, &span, data);
    }
    job->ssd->counters.write_misses++;
    writeback_start(job, (uint32_t)span.page, span_mask(&span), data ? page : NULL);
}

/* Hands the sectors in `found` to the host, and returns those still missing. */
static SectorMask deliver(const Job *job, const PageSpan *span, SectorMask missing,
                          SectorMask found, const Stamp *page) {
    if (RARELY(job->request->stamps)) {
        stamps_to_request(job->request->stamps, span, page, mask_and(missing, found));
    }
    return mask_without(missing, found);
}

static INLINE PageOp *read_flash(Job *job, PageSpan span, const Mapping *mapping,
                                 SectorMask sectors, uint32_t moved) {
    Ssd *const ssd = job->ssd;
    PageOp *const op = page_op_take(ssd, job, false);
    if (RARELY(op->data)) {
        op->span = span;
        op->sectors = sectors;
    }
    ssd->counters.host_reads++;
    page_op_read(ssd, op, mapping, (uint32_t)span.page, moved);
    return op;
}

static void read_below_buffer(Job *job, const PageSpan *span, SectorMask missing) {
    Ssd *const ssd = job->ssd;
    Mapping *const mapping = map_find(&ssd->ftl.map, (uint32_t)span->page);
    const SectorMask stored = mapping ? map_stored(&ssd->ftl.map, mapping) : MASK_NONE;
    const bool exists = mask_any(mask_and(missing, stored));
    for (const PageOp *op = writeback_find(ssd, (uint32_t)span->page); op; op = op->older) {
        missing = deliver(job, span, missing, mask_and(op->sectors, stored), op->data);
    }
    const SectorMask in_flash = deliver(job, span, missing, mask_without(missing, stored), NULL);
    if (mask_any(in_flash)) {
        const PageOp *const op = read_flash(job, *span, mapping, in_flash, mask_count(missing));
        if (op->data && ssd->buffer_reads) {
            /* The buffer keeps the sectors from now on, not from when they arrive. */
            flash_fetch_stamps(ssd->flash, &op->flash);
            deliver(job, span, in_flash, in_flash, op->data);
        }
        return;
    }
    ssd->counters.read_hits += exists;
    ssd->counters.unwritten_reads += !exists;
    use_dram(job);
}

OUT_OF_LINE static void gather_page(Job *job, PageSpan span) {
    Ssd *const ssd = job->ssd;
    const uint32_t frame = find_frame(ssd, span.page);
    const SectorMask wanted = span_mask(&span);
    const SectorMask found =
        frame == NO_INDEX ? MASK_NONE : mask_and(wanted, ssd->buffer->table.frames[frame].present);
    const SectorMask missing =
        mask_any(found) ? deliver(job, &span, wanted, found, buffer_stamps(ssd->buffer, frame))
                        : wanted;
    if (mask_any(missing)) {
        read_below_buffer(job, &span, missing);
    } else {
        ssd->counters.read_hits++;
        use_dram(job);
    }
    if (ssd->buffer_reads) {
        keep(job, span, frame, OP_READ);
    } else if (mask_any(found)) {
        buffer_hit(ssd->buffer, frame, MASK_NONE, OP_READ);
    } else if (ssd->buffer) {
        buffer_pass(ssd->buffer, span.page);
    }
}

/* Most reads find nothing in DRAM and all in flash, so there is nothing to gather. */
static INLINE void read_past_buffer(Job *job, PageSpan span) {
    const Ssd *const ssd = job->ssd;
    const PageMap *const map = &ssd->ftl.map;
    const Mapping *const mapping = map_peek(map, (uint32_t)span.page);
    if (RARELY(!mapping || mask_any(mask_without(span_mask(&span), map_stored(map, mapping))) ||
               find_frame(ssd, span.page) != NO_INDEX ||
               writeback_find(ssd, (uint32_t)span.page))) {
        gather_page(job, span);
    } else {
        read_flash(job, span, mapping, span_mask(&span), span.count);
    }
}

void controller_read_done(void *ssd, FlashOp *op) {
    PageOp *const read = (PageOp *)op;
    if (RARELY(read->is_write)) {
        writeback_read_done(ssd, read);
        return;
    }
    if (RARELY(read->data)) {
        deliver(read->job, &read->span, read->sectors, read->sectors, read->data);
    }
    job_op_done(read->job, op, PART_DIE_WAIT);
    page_op_release(ssd, read);
}

OUT_OF_LINE static void trim_page(Job *job, PageSpan span) {
    Ssd *const ssd = job->ssd;
    const SectorMask trimmed = span_mask(&span);
    const uint32_t frame = find_frame(ssd, span.page);
    if (frame != NO_INDEX) {
        buffer_set_present(ssd->buffer, frame,
                           mask_without(ssd->buffer->table.frames[frame].present, trimmed));
    }
    PageMap *const map = &ssd->ftl.map;
    Mapping *const mapping = map_find(map, (uint32_t)span.page);
    if (mapping) {
        map_set_stored(map, mapping, mask_without(map_stored(map, mapping), trimmed));
        writeback_unmap_if_empty(ssd, mapping, (uint32_t)span.page);
    }
    use_dram(job);
}

static INLINE void each_page(Job *job, void (*serve)(Job *, PageSpan)) {
    const uint32_t page_sectors = job->ssd->page_sectors;
    for (PageSpan span = span_first(job->request->sector, job->request->sectors, page_sectors);;
         span_next(&span, page_sectors)) {
        serve(job, span);
        if (!span.after) {
            return;
        }
    }
}

static void execute_write(Job *job) {
    job->ssd->counters.written_sectors += job->request->sectors;
    if (job->ssd->buffer) {
        use_dram(job);
        each_page(job, write_to_buffer);
    } else {
        each_page(job, write_through);
    }
}

void controller_execute(Job *job) {
    if (job->request->op == OP_WRITE) {
        execute_write(job);
    } else if (RARELY(job->request->op == OP_TRIM)) {
        each_page(job, trim_page);
    } else if (job->ssd->buffer_sees_misses) {
        each_page(job, gather_page);
    } else {
        each_page(job, read_past_buffer);
    }
}
