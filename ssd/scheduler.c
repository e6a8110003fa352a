/* Chooses what a free channel and die do next, in constant time whatever their number.
 *
 * Reads go first, until `read_priority` of them have passed other work. Host writes and GC steps
 * take turns. Dies, and channels, are served in the order they became ready. */
#include "ssd/lines.h"

/* How far into a die's queue a read may be found to join a multi-plane command. */
enum { PARTNER_SEARCH = 8 };

/* The operation's wait is over. Notes how much garbage collection there was meanwhile. */
static void end_own_wait(const Die *die, FlashOp *op) {
    op->die_free_ns = die->free_since;
    op->gc_ns = gc_clock_read(&die->gc_clock, die->events->now) - op->gc_ns;
}

/* A write that any die could take waited for them all, so it is charged their mean. */
static void end_shared_wait(const Die *die, FlashOp *op) {
    const Flash *const flash = die->flash;
    const uint64_t gc_ns = gc_clock_read(&flash->gc_clock, die->events->now) - op->gc_ns;
    op->die_free_ns = die->free_since;
    op->gc_ns = gc_ns ? gc_ns / flash->die_count : 0;
}

/* Moves the queued reads that lie beside `first`, on other planes of its die, into its command. */
OUT_OF_LINE static void join_reads(Die *die, const FlashOp *first) {
    const Ftl *const ftl = die->flash->ftl;
    const Geometry *const geometry = &ftl->geometry;
    const uint32_t plane = ftl_plane_of(ftl, first->physical);
    const uint32_t lowest = plane - plane % geometry->die_planes;
    uint64_t taken = UINT64_C(1) << (plane - lowest);
    FlashOp *previous = NULL;
    FlashOp *op = die->reads.head;
    for (uint32_t seen = 0; op && seen < PARTNER_SEARCH; seen++) {
        FlashOp *const next = op->next;
        const uint32_t sibling = ftl_plane_of(ftl, op->physical) - lowest;
        if (sibling < geometry->die_planes && !((taken >> sibling) & 1U) &&
            op->physical % geometry->block_pages == first->physical % geometry->block_pages) {
            taken |= UINT64_C(1) << sibling;
            *(previous ? &previous->next : &die->reads.head) = next;
            die->reads.tail = next ? die->reads.tail : previous;
            end_own_wait(die, op);
            op_queue_push(&die->sensed, op);
        } else {
            previous = op;
        }
        op = next;
    }
}

OUT_OF_LINE static void start_read(Die *die) {
    FlashOp *const op = op_queue_pop(&die->reads);
    end_own_wait(die, op);
    op->next = NULL;
    die->sensed = (OpQueue){op, op};
    if (die->reads.head && !die->has_suspended &&
        timing_allows(die->flash->timing, COMMAND_MULTI_PLANE_READ)) {
        join_reads(die, op);
    }
    const bool passes =
        die->has_suspended || die_has_chores(die) || die->channel->loose_writes->head;
    die->reads_passed = passes ? die->reads_passed + 1 : 0;
    command_read(die);
}

/* A drive has bound writes or loose ones, never both. */
static OpQueue *writes_for(const Die *die, uint32_t plane) {
    return die->bound_writes ? &die->flash->bound_writes[plane] : die->channel->loose_writes;
}

static bool can_write(const Die *die, uint32_t plane) {
    return writes_for(die, plane)->head && ftl_accepts_write(die->flash->ftl, plane);
}

/* Planes take bound writes in turn. */
static uint32_t next_bound_plane(Die *die) {
    for (uint32_t i = 0, at = die->write_turn; i < die->planes; i++) {
        const uint32_t plane = die->first_plane + at;
        at = at + 1 < die->planes ? at + 1 : 0;
        if (can_write(die, plane)) {
            die->write_turn = at;
            return plane;
        }
    }
    return NO_INDEX;
}

/* A loose write goes to the plane whose write point is furthest behind, which shares the data
 * evenly and lines the planes up for multi-plane programs. */
static uint32_t least_written_plane(const Die *die) {
    const Ftl *const ftl = die->flash->ftl;
    uint32_t best = NO_INDEX;
    uint64_t least = UINT64_MAX;
    for (uint32_t plane = die->first_plane; plane < die->first_plane + die->planes; plane++) {
        const uint64_t written = ftl->planes[plane].points[WRITER_HOST].written;
        if (written < least && ftl_accepts_write(ftl, plane)) {
            best = plane;
            least = written;
        }
    }
    return best;
}

static uint32_t choose_plane(Die *die) {
    if (die->bound_writes) {
        return next_bound_plane(die);
    }
    return die->channel->loose_writes->head ? least_written_plane(die) : NO_INDEX;
}

static void place_write(Die *die, uint32_t plane) {
    Flash *const flash = die->flash;
    FlashOp *const op = op_queue_pop(writes_for(die, plane));
    if (die->bound_writes) {
        die->bound_writes--;
        end_own_wait(die, op);
    } else {
        end_shared_wait(die, op);
    }
    const uint32_t vacated = ftl_unmap(flash->ftl, op->mapping, op->page);
    op->physical = ftl_write(flash->ftl, op->mapping, op->page, plane);
    op_queue_push(&die->programming, op);
    die->channel->writes++;
    flash_check_plane(flash, vacated);
    flash_check_plane(flash, plane);
}

static bool is_free(const Channel *channel) {
    return !channel->awaited && channel->free_at <= channel->events->now;
}

static bool has_spare_die(Channel *channel) {
    while (channel->lines[LINE_SPARE].head && channel->lines[LINE_SPARE].head->state != DIE_IDLE) {
        next_die(channel, LINE_SPARE);
    }
    return channel->lines[LINE_SPARE].head != NULL;
}

/* Whether another die could take the next loose write, now or as soon as this channel is free. */
static bool could_spread(Channel *channel) {
    if (has_spare_die(channel)) {
        return true;
    }
    Channel *other = channel->loose_writes == &channel->own_writes
                         ? NULL
                         : channel->flash->lines[CHANNELS_OPEN].head;
    for (uint32_t seen = 0; other && seen < PARTNER_SEARCH; seen++) {
        if (other != channel && is_free(other) && has_spare_die(other)) {
            return true;
        }
        other = other->next_in_line[CHANNELS_OPEN];
    }
    return false;
}

static void join_writes(Die *die, uint32_t first, uint32_t offset) {
    const Flash *const flash = die->flash;
    if (!die->bound_writes && !die->channel->loose_writes->head) {
        return;
    }
    if (!die->bound_writes && flash->timing->advanced_command_priority == PREFER_INTERLEAVE &&
        could_spread(die->channel)) {
        return;
    }
    const uint32_t siblings = flash->ftl->geometry.die_planes;
    const uint32_t lowest = first - first % siblings;
    for (uint32_t plane = lowest; plane < lowest + siblings; plane++) {
        if (plane != first && can_write(die, plane) &&
            plane_next_offset(&flash->ftl->planes[plane], WRITER_HOST) == offset) {
            place_write(die, plane);
        }
    }
}

static bool start_write(Die *die) {
    const uint32_t plane = choose_plane(die);
    if (plane == NO_INDEX) {
        return false;
    }
    const uint32_t offset = plane_next_offset(&die->flash->ftl->planes[plane], WRITER_HOST);
    die->state = DIE_BUSY;
    place_write(die, plane);
    if (timing_allows(die->flash->timing, COMMAND_MULTI_PLANE_PROGRAM)) {
        join_writes(die, plane, offset);
    }
    die->gc_went_last = false;
    command_program(die);
    return true;
}

static bool start_collecting(Die *die) {
    if (!die->collecting || !command_collect(die)) {
        return false;
    }
    die->gc_went_last = true;
    return true;
}

OUT_OF_LINE static bool start_chore(Die *die) {
    const bool started = die->gc_went_last ? start_write(die) || start_collecting(die)
                                           : start_collecting(die) || start_write(die);
    die->reads_passed = started ? 0 : die->reads_passed;
    return started;
}

static INLINE bool serve_reads(Channel *channel) {
    for (Die *die; (die = next_die(channel, LINE_READ));) {
        if (die->state == DIE_HAS_DATA) {
            command_data_out(die);
            return true;
        }
        const bool is_idle = die->state == DIE_IDLE;
        if ((is_idle || die->state == DIE_SUSPENDED) && die->reads.head) {
            const bool yields = is_idle && die->reads_passed >= die->flash->timing->read_priority;
            if (!RARELY(yields) || !start_chore(die)) {
                start_read(die);
            }
            return true;
        }
    }
    return false;
}

/* A die that can start nothing here stays out of line until something changes on it. */
static bool serve_line(Channel *channel, DieLine line) {
    if (line == LINE_SPARE && !channel->loose_writes->head) {
        return false;
    }
    for (Die *die; (die = next_die(channel, line));) {
        if (die->state == DIE_IDLE && !die->reads.head && start_chore(die)) {
            channel->chore_went_last = line == LINE_CHORE;
            channel->reads_passed = 0;
            return true;
        }
    }
    return false;
}

static bool has_other_work(const Channel *channel) {
    return channel->lines[LINE_CHORE].head ||
           (channel->loose_writes->head && channel->lines[LINE_SPARE].head);
}

static bool serve_other_work(Channel *channel) {
    return channel->chore_went_last
               ? serve_line(channel, LINE_SPARE) || serve_line(channel, LINE_CHORE)
               : serve_line(channel, LINE_CHORE) || serve_line(channel, LINE_SPARE);
}

OUT_OF_LINE static void start_reads_or_other_work(Channel *channel) {
    if (channel->reads_passed < channel->flash->timing->read_priority && serve_reads(channel)) {
        channel->reads_passed++;
    } else if (!serve_other_work(channel)) {
        serve_reads(channel);
    }
}

/* The end of a short command gets an event only if something waits for it. */
OUT_OF_LINE static void await_channel(Channel *channel) {
    channel->awaited = true;
    events_at(channel->events, channel->free_at, channel_is_free, channel);
}

static INLINE void serve(Channel *channel) {
    while (!channel->awaited) {
        const bool has_others = has_other_work(channel);
        if (!has_others && !channel->lines[LINE_READ].head) {
            if (channel->lines[LINE_SPARE].head) {
                channel_line_up(channel, CHANNELS_OPEN);
            }
            return;
        }
        if (channel->free_at > channel->events->now) {
            await_channel(channel);
            return;
        }
        if (has_others) {
            start_reads_or_other_work(channel);
        } else {
            channel->reads_passed = 0;
            serve_reads(channel);
        }
    }
}

static bool has_news(const Flash *flash) {
    return flash->lines[CHANNELS_CHANGED].head ||
           (flash->loose_writes.head && flash->lines[CHANNELS_OPEN].head);
}

/* Channels take loose writes in turn. If their sizes differ, so must their shares: one that
 * filled up faster than the rest would spend its life collecting. */
static Channel *next_open_channel(Flash *flash) {
    const Channel *best = flash->lines[CHANNELS_OPEN].head;
    for (const Channel *other = best; flash->is_uneven && other;
         other = other->next_in_line[CHANNELS_OPEN]) {
        best = other->writes * best->chips < best->writes * other->chips ? other : best;
    }
    while (flash->lines[CHANNELS_OPEN].head != best) {
        channel_line_up(next_channel(flash, CHANNELS_OPEN), CHANNELS_OPEN);
    }
    return next_channel(flash, CHANNELS_OPEN);
}

static Channel *next_with_news(Flash *flash) {
    return flash->lines[CHANNELS_CHANGED].head ? next_channel(flash, CHANNELS_CHANGED)
                                               : next_open_channel(flash);
}

OUT_OF_LINE static void serve_all(Channel *channel) {
    for (serve(channel); has_news(channel->flash); serve(channel)) {
        channel = next_with_news(channel->flash);
    }
}

void flash_dispatch(Flash *flash) {
    if (has_news(flash)) {
        serve_all(next_with_news(flash));
    }
}

void channel_is_free(void *context) {
    Channel *const channel = context;
    channel->awaited = false;
    serve_all(channel);
}

void die_has_data(Die *die) {
    Channel *const channel = die->channel;
    die->state = DIE_HAS_DATA;
    /* With the channel free, nothing else was able to use it. */
    if (is_free(channel)) {
        channel->reads_passed = 0;
        command_data_out(die);
    } else {
        die_offer(die);
        flash_dispatch(die->flash);
    }
}
