/* Chooses what a free channel and die do next, in constant time whatever their number.
 *
 * The host's reads go first, until `read_priority` of them have passed other work. Programs take
 * turns with background reads and erases. Dies, and channels, are served in the order they became
 * ready. */
#include "ssd/flash/lines.h"

/* How far into a queue to look for a read that can join a command, or for a spare die. */
enum { PARTNER_SEARCH = 8 };

/* The operation's wait is over. Notes how much background work there was meanwhile. */
static void end_wait(const Die *die, FlashOp *op) {
    op->die_free_ns = die->free_since;
    op->behind_ns = background_read(&die->background, die->events->now) - op->behind_ns;
}

/* The operation's planes as bits, counted from the first plane of the die that `first` is on; 0 if
 * it could not share a command with that. */
static uint64_t planes_beside(const Die *die, const FlashOp *first, const FlashOp *op) {
    const uint32_t die_planes = die->flash->geometry->die_planes;
    const uint32_t sibling = op->at.plane - (first->at.plane - first->at.plane % die_planes);
    const bool is_beside = sibling < die_planes && op->kind == first->kind &&
                           op->is_slc == first->is_slc && op->retries == first->retries &&
                           op->at.page == first->at.page;
    return is_beside ? mask_first(op->planes).low << sibling : 0;
}

/* Moves the queued reads that lie beside `first` into its command. */
OUT_OF_LINE static void join_reads(Die *die, OpQueue *queue, const FlashOp *first) {
    uint64_t taken = planes_beside(die, first, first);
    FlashOp *previous = NULL;
    FlashOp *op = queue->head;
    for (uint32_t seen = 0; op && seen < PARTNER_SEARCH; seen++) {
        FlashOp *const next = op->next;
        const uint64_t plane = planes_beside(die, first, op);
        if (plane & ~taken) {
            taken |= plane;
            *(previous ? &previous->next : &queue->head) = next;
            queue->tail = next ? queue->tail : previous;
            end_wait(die, op);
            op_queue_push(&die->sensed, op);
        } else {
            previous = op;
        }
        op = next;
    }
}

static INLINE void start_read(Die *die, OpQueue *queue) {
    FlashOp *const op = op_queue_pop(queue);
    end_wait(die, op);
    op->next = NULL;
    die->sensed = (OpQueue){op, op};
    if (queue->head && !die->has_suspended &&
        timing_allows(die->flash->timing, COMMAND_MULTI_PLANE_READ)) {
        join_reads(die, queue, op);
    }
    command_read(die);
}

OUT_OF_LINE FLATTENED static void start_host_read(Die *die) {
    const bool passes =
        die->has_suspended || die_has_work(die) || channel_has_announced(die->channel);
    die->reads_passed = passes ? die->reads_passed + 1 : 0;
    start_read(die, &die->reads);
}

static void take_for_writing(Die *die, OpQueue *queue) {
    FlashOp *const op = op_queue_pop(queue);
    end_wait(die, op);
    op_queue_push(&die->writing, op);
    die->channel->programs += !op->is_background;
}

/* Only programs that follow each other in the queue are joined, so pages stay in order. */
static void join_programs(Die *die, const FlashOp *first) {
    uint64_t taken = planes_beside(die, first, first);
    while (die->programs.head) {
        const uint64_t planes = planes_beside(die, first, die->programs.head);
        if (!planes || (planes & taken)) {
            return;
        }
        taken |= planes;
        take_for_writing(die, &die->programs);
    }
}

static bool start_program(Die *die) {
    const Flash *const flash = die->flash;
    if (!die->programs.head && (die->self.own_programs || channel_has_announced(die->channel))) {
        die->state = DIE_BUSY; /* so that what the listener queues does not put it in line */
        flash->listener.die_is_free(flash->listener.context, &die->self);
        die->state = DIE_IDLE;
    }
    const FlashOp *const first = die->programs.head;
    if (!first) {
        return false;
    }
    take_for_writing(die, &die->programs);
    if (die->programs.head && first->kind == FLASH_PROGRAM &&
        timing_allows(flash->timing, COMMAND_MULTI_PLANE_PROGRAM)) {
        join_programs(die, first);
    }
    die->program_went_last = true;
    command_write(die);
    return true;
}

static bool start_housekeeping(Die *die) {
    const FlashOp *const op = die->housekeeping.head;
    /* A read that was queued before an erase may want the block. */
    if (!op || (op->kind == FLASH_ERASE && die->reads.head && die->reads.head->order < op->order)) {
        return false;
    }
    die->program_went_last = false;
    if (op->kind == FLASH_READ) {
        start_read(die, &die->housekeeping);
    } else {
        take_for_writing(die, &die->housekeeping);
        command_write(die);
        /* Reads that wait already may suspend it, as they do a program once its data is in. */
        die->reads_passed = 0;
        command_suspend(die);
    }
    return true;
}

OUT_OF_LINE FLATTENED static bool start_work(Die *die) {
    const bool started = (die->program_went_last && start_housekeeping(die)) ||
                         start_program(die) || start_housekeeping(die);
    die->reads_passed = started ? 0 : die->reads_passed;
    return started;
}

static bool has_spare_die(Channel *channel) {
    while (channel->lines[LINE_SPARE].head && channel->lines[LINE_SPARE].head->state != DIE_IDLE) {
        next_die(channel, LINE_SPARE);
    }
    return channel->lines[LINE_SPARE].head != NULL;
}

bool flash_could_spread(Flash *flash, uint32_t channel, ScopeKind kind) {
    Channel *const own = &flash->channels[channel];
    if (has_spare_die(own)) {
        return true;
    }
    Channel *other = kind == SCOPE_DRIVE ? flash->lines[CHANNELS_OPEN].head : NULL;
    for (uint32_t seen = 0; other && seen < PARTNER_SEARCH; seen++) {
        if (other != own && channel_is_idle(other) && has_spare_die(other)) {
            return true;
        }
        other = other->next_in_line[CHANNELS_OPEN];
    }
    return false;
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
            if (!RARELY(yields) || !start_work(die)) {
                start_host_read(die);
            }
            return true;
        }
    }
    return false;
}

/* A die that can start nothing here stays out of line until something changes on it. */
static bool serve_line(Channel *channel, DieLine line) {
    if (line == LINE_SPARE && !channel_has_announced(channel)) {
        return false;
    }
    for (Die *die; (die = next_die(channel, line));) {
        if (die->state == DIE_IDLE && !die->reads.head && start_work(die)) {
            channel->own_work_went_last = line == LINE_WORK;
            channel->reads_passed = 0;
            return true;
        }
    }
    return false;
}

static bool has_other_work(const Channel *channel) {
    return channel->lines[LINE_WORK].head ||
           (channel_has_announced(channel) && channel->lines[LINE_SPARE].head);
}

static bool serve_other_work(Channel *channel) {
    return channel->own_work_went_last
               ? serve_line(channel, LINE_SPARE) || serve_line(channel, LINE_WORK)
               : serve_line(channel, LINE_WORK) || serve_line(channel, LINE_SPARE);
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

static bool has_changes(const Flash *flash) {
    return flash->lines[CHANNELS_CHANGED].head ||
           (flash->announced && flash->lines[CHANNELS_OPEN].head);
}

/* Channels take announced programs in turn. If their sizes differ, so must their shares: one that
 * filled up faster than the rest would spend its life collecting. */
static Channel *next_open_channel(Flash *flash) {
    const Channel *best = flash->lines[CHANNELS_OPEN].head;
    for (const Channel *other = best; flash->is_uneven && other;
         other = other->next_in_line[CHANNELS_OPEN]) {
        best = other->programs * best->chips < best->programs * other->chips ? other : best;
    }
    while (flash->lines[CHANNELS_OPEN].head != best) {
        channel_line_up(next_channel(flash, CHANNELS_OPEN), CHANNELS_OPEN);
    }
    return next_channel(flash, CHANNELS_OPEN);
}

static Channel *next_to_serve(Flash *flash) {
    return flash->lines[CHANNELS_CHANGED].head ? next_channel(flash, CHANNELS_CHANGED)
                                               : next_open_channel(flash);
}

OUT_OF_LINE static void serve_all(Channel *channel) {
    for (serve(channel); has_changes(channel->flash); serve(channel)) {
        channel = next_to_serve(channel->flash);
    }
}

void flash_dispatch(Flash *flash) {
    if (has_changes(flash)) {
        serve_all(next_to_serve(flash));
    }
}

void channel_is_free(void *context) {
    Channel *const channel = context;
    channel->awaited = false;
    serve_all(channel);
}
