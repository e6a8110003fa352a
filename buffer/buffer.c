#include "buffer/buffer.h"

#include "buffer/prefetch.h"

/* Fewer stay in the processor's cache unaided. */
enum { PREFETCH_FROM_PAGES = 1 << 14 };

Buffer *buffer_without_policy(Arena *arena, const BufferSetup *setup) {
    Buffer *const buffer = ARENA_NEW(arena, Buffer);
    const uint32_t pages = (uint32_t)(setup->capacity_sectors / setup->page_sectors);
    /* One frame more than can stay: a page comes in before its victim leaves. */
    const uint32_t limit = (setup->charges_sectors ? (uint32_t)setup->capacity_sectors : pages) + 1;
    buffer->table = (FrameTable){.frames = ARENA_ARRAY(arena, Frame, limit),
                                 .links = ARENA_ARRAY(arena, Link, limit),
                                 .tags = ARENA_ARRAY(arena, uint8_t, limit),
                                 .counts = buffer->counts.policy,
                                 .frame_limit = limit,
                                 .capacity = max_u32(pages, 1),
                                 .page_sectors = setup->page_sectors,
                                 .charges_sectors = setup->charges_sectors,
                                 .read_cost = setup->read_cost,
                                 .write_cost = setup->write_cost,
                                 .repeats = 1};
    buffer->capacity_sectors = setup->capacity_sectors;
    buffer->free_frames = ARENA_ARRAY(arena, uint32_t, limit);
    if (setup->verify) {
        buffer->stamps = ARENA_ARRAY(arena, Stamp, (uint64_t)limit * setup->page_sectors);
    }
    frame_index_init(&buffer->index, arena);
    return buffer;
}

Buffer *buffer_create(Config *config, const BufferSetup *setup) {
    Arena *const arena = config_diag(config)->arena;
    Buffer *const buffer = buffer_without_policy(arena, setup);
    PolicySetup policy = {arena, &buffer->table, "", config, setup->policy_key};
    buffer->policy = policy_find(config, setup->policy_key, setup->policy, &policy.arguments);
    buffer->state = buffer->policy ? buffer->policy->create(&policy) : NULL;
    return buffer->state ? buffer : NULL;
}

static uint32_t charge(const FrameTable *table, const Frame *frame) {
    return table->charges_sectors ? frame->sectors : table->page_sectors;
}

static void account(Buffer *buffer, Frame *frame, SectorMask present) {
    frame->present = present;
    frame->sectors = (uint8_t)mask_count(present);
    frame->full = frame->sectors == buffer->table.page_sectors;
    buffer->charged_sectors += charge(&buffer->table, frame);
    buffer->table.full_frames += frame->full;
}

static void unaccount(Buffer *buffer, const Frame *frame) {
    buffer->charged_sectors -= charge(&buffer->table, frame);
    buffer->table.full_frames -= frame->full;
}

OUT_OF_LINE static void reaccount(Buffer *buffer, Frame *frame, SectorMask present) {
    unaccount(buffer, frame);
    account(buffer, frame, present);
}

uint32_t buffer_insert(Buffer *buffer, uint64_t page, SectorMask sectors, Op op) {
    const uint32_t index =
        buffer->free_count ? buffer->free_frames[--buffer->free_count] : buffer->never_used++;
    Frame *const frame = &buffer->table.frames[index];
    frame->page = page;
    frame->dirty = op == OP_WRITE;
    account(buffer, frame, sectors);
    buffer->table.resident++;
    frame_index_add(&buffer->index, buffer->table.frames, index);
    buffer->table.added = sectors;
    buffer->policy->insert(buffer->state, index, op);
    return index;
}

void buffer_hit(Buffer *buffer, uint32_t frame, SectorMask sectors, Op op) {
    Frame *const held = &buffer->table.frames[frame];
    if (mask_any(mask_without(sectors, held->present))) {
        reaccount(buffer, held, mask_or(held->present, sectors));
    }
    const bool was_dirty = held->dirty;
    held->dirty = was_dirty || op == OP_WRITE;
    buffer->table.added = sectors;
    buffer->policy->hit(buffer->state, frame, op, was_dirty);
}

static void release(Buffer *buffer, uint32_t index) {
    const Frame *const frame = &buffer->table.frames[index];
    unaccount(buffer, frame);
    buffer->table.resident--;
    frame_index_remove(&buffer->index, buffer->table.frames, index);
    buffer->free_frames[buffer->free_count++] = index;
}

void buffer_set_present(Buffer *buffer, uint32_t frame, SectorMask present) {
    if (mask_any(present)) {
        reaccount(buffer, &buffer->table.frames[frame], present);
    } else {
        buffer->policy->remove(buffer->state, frame);
        release(buffer, frame);
    }
}

/* The next victims are likely to be this one's neighbours. A bucket is found through its frame. */
OUT_OF_LINE static void prefetch_next_victims(const Buffer *buffer, uint32_t victim) {
    const FrameTable *const table = &buffer->table;
    const uint32_t next = table->links[victim].previous;
    if (next < table->frame_limit) {
        buffer_prefetch_index(buffer, table->frames[next].page);
        const uint32_t after = table->links[next].previous;
        frame_prefetch(table, after < table->frame_limit ? after : NO_INDEX);
    }
}

uint32_t buffer_evict(Buffer *buffer) {
    const uint32_t victim = buffer->policy->evict(buffer->state);
    buffer->counts.evictions++;
    if (RARELY(buffer->table.resident >= PREFETCH_FROM_PAGES)) {
        prefetch_next_victims(buffer, victim);
    }
    release(buffer, victim);
    return victim;
}

/* Each load needs the one before it, so a page takes three turns, EXPECT_STRIDE calls apart. */
void buffer_prefetch(Buffer *buffer, uint64_t page) {
    const FrameTable *const table = &buffer->table;
    if (table->resident < PREFETCH_FROM_PAGES) {
        return;
    }
    Expected *const turn = &buffer->expected[buffer->expected_count++ % EXPECT_STRIDE];
    const uint32_t frame = buffer_find(buffer, turn->nearer);
    if (frame != NO_INDEX) {
        const Link link = table->links[frame];
        memory_prefetch(&table->links[min_u32(link.previous, table->frame_limit)]);
        memory_prefetch(&table->links[min_u32(link.next, table->frame_limit)]);
    }
    if (buffer->policy->prefetch) {
        buffer->policy->prefetch(buffer->state, turn->nearer, frame);
    }
    frame_prefetch(table, *frame_index_bucket(&buffer->index, turn->next));
    buffer_prefetch_index(buffer, page);
    *turn = (Expected){.next = page, .nearer = turn->next};
}

OUT_OF_LINE void buffer_foresee(Buffer *buffer, uint64_t sector, uint32_t sectors, Op op) {
    if (!buffer_looks_ahead(buffer) || op == OP_TRIM) {
        return;
    }
    const uint32_t page_sectors = buffer->table.page_sectors;
    for (PageSpan span = span_first(sector, sectors, page_sectors); span.count;
         span_next(&span, page_sectors)) {
        buffer->policy->foresee(buffer->state, span.page, op);
    }
}

static bool is_resident(const Buffer *buffer, uint32_t frame) {
    return buffer_find(buffer, buffer->table.frames[frame].page) == frame;
}

uint32_t buffer_dirty_pages(const Buffer *buffer) {
    uint32_t dirty = 0;
    for (uint32_t i = 0; i < buffer->never_used; i++) {
        dirty += is_resident(buffer, i) && buffer->table.frames[i].dirty;
    }
    return dirty;
}

bool buffer_audit(const Buffer *buffer, Diag *diag) {
    uint64_t charged = 0;
    uint32_t resident = 0;
    uint32_t full = 0;
    for (uint32_t i = 0; i < buffer->never_used; i++) {
        if (is_resident(buffer, i)) {
            charged += charge(&buffer->table, &buffer->table.frames[i]);
            full += buffer->table.frames[i].full;
            resident++;
        }
    }
    return (charged == buffer->charged_sectors && !buffer_overflows(buffer) &&
            resident == buffer->table.resident && resident == buffer->index.count &&
            resident + buffer->free_count == buffer->never_used &&
            full == buffer->table.full_frames) ||
           diag_failed(diag, "verify: the buffer's accounting disagrees with its frames");
}
