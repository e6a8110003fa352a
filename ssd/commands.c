/* Times each flash command, step by step:
 *
 *     read      command (channel), t_R, data out (channel)
 *     program   command and data in (channel), t_PROG
 *     copyback  two commands (channel), t_R + t_PROG
 *     erase     command (channel), t_BERS
 *
 * The die is held from the first step to the last. */
#include "ssd/lines.h"

static uint64_t now_of(const Die *die) {
    return die->events->now;
}

static uint32_t page_type(const Flash *flash, uint32_t physical) {
    const uint32_t types = flash->timing->page_types;
    return types == 1 ? 0 : physical % flash->ftl->geometry.block_pages % types;
}

static void count_dies(GcClock *clock, uint64_t now, uint64_t dies) {
    *clock = (GcClock){gc_clock_read(clock, now), now, dies};
}

static void set_in_gc(Die *die, bool in_gc) {
    if (RARELY(die->gc_clock.dies != in_gc)) {
        GcClock *const all = &die->flash->gc_clock;
        count_dies(&die->gc_clock, now_of(die), in_gc);
        count_dies(all, now_of(die), in_gc ? all->dies + 1 : all->dies - 1);
    }
}

static void hold_channel(Die *die, uint64_t duration) {
    die->state = DIE_BUSY;
    die->channel->free_at = now_of(die) + duration;
    die->flash->counters.die_busy_ns += duration;
}

/* Holds the channel until `done`, which must release it. */
static INLINE void transfer(Die *die, uint64_t duration, EventHandler done) {
    hold_channel(die, duration);
    die->channel->awaited = true;
    events_after(die->events, duration, done, die);
}

static INLINE void free_die(Die *die, DieState state) {
    die->free_since = now_of(die);
    set_in_gc(die, false);
    die->state = state;
    die_offer(die);
}

static void turn_to_next_plane(Die *die) {
    die->gc_plane = die->first_plane + (die->gc_plane - die->first_plane + 1) % die->planes;
}

static void finish_erase(Die *die) {
    Ftl *const ftl = die->flash->ftl;
    ftl_gc_erase(ftl, die->gc_plane);
    die->collecting -= !ftl_is_collecting(ftl, die->gc_plane);
    die->erase_after = 0;
    turn_to_next_plane(die);
}

static void work_done(void *context) {
    Die *const die = context;
    Flash *const flash = die->flash;
    if (die->state != DIE_WRITING || die->work_ends_ns != now_of(die)) {
        return; /* suspended since this was due */
    }
    die->state = DIE_BUSY;
    if (die->work == WORK_ERASE) {
        finish_erase(die);
    }
    while (die->programming.head) {
        FlashOp *const op = op_queue_pop(&die->programming);
        op->array_ns = now_of(die) - die->work_began_ns;
        flash->listener.programmed(flash->listener.context, op);
    }
    free_die(die, DIE_IDLE);
    flash_dispatch(flash);
}

/* Runs the rest of the die's work, after `delay`. */
static void run_work(Die *die, uint64_t delay) {
    die->state = DIE_WRITING;
    die->has_suspended = false;
    die->work_ends_ns = now_of(die) + delay + die->work_ns;
    set_in_gc(die, die->work != WORK_HOST_PROGRAM);
    events_at(die->events, die->work_ends_ns, work_done, die);
}

static void set_work(Die *die, ArrayWork work, uint64_t duration) {
    die->work = work;
    die->work_ns = duration;
    die->flash->counters.die_busy_ns += duration;
}

/* A page cannot be read while it is being programmed. */
static bool read_may_interrupt(const Die *die) {
    const FlashOp *const read = die->reads.head;
    if (!read || die->reads_passed >= die->flash->timing->read_priority) {
        return false;
    }
    for (const FlashOp *op = die->programming.head; op; op = op->next) {
        if (op->physical == read->physical) {
            return false;
        }
    }
    return die->work != WORK_GC_PROGRAM || die->gc_op.physical != read->physical;
}

static void suspended(void *context) {
    Die *const die = context;
    free_die(die, DIE_SUSPENDED);
    flash_dispatch(die->flash);
}

void command_suspend(Die *die) {
    Flash *const flash = die->flash;
    const Timing *const timing = flash->timing;
    const Suspension needed = die->work == WORK_ERASE ? SUSPEND_ERASE : SUSPEND_PROGRAM;
    /* A copyback holds its page in the register that a read would need. */
    if (!(timing->suspend & needed) || die->work == WORK_COPYBACK || !read_may_interrupt(die) ||
        die->work_ends_ns - now_of(die) <= timing->t_suspend) {
        return;
    }
    const uint64_t stops_ns = max_u64(now_of(die), die->work_ends_ns - die->work_ns);
    die->state = DIE_BUSY;
    die->has_suspended = true;
    die->work_ns = die->work_ends_ns - stops_ns;
    flash->counters.suspensions++;
    events_at(die->events, stops_ns + timing->t_suspend, suspended, die);
}

static void sensed(void *die) {
    die_has_data(die);
}

static void sensed_under_verify(void *context) {
    Die *const die = context;
    for (const FlashOp *op = die->sensed.head; op && op->stamps; op = op->next) {
        flash_fetch_stamps(die->flash, op);
    }
    die_has_data(die);
}

static void time_read(const Timing *timing, FlashOp *op, uint64_t array_ns) {
    op->transfer_ns = timing->command_ns + timing->out_ns[op->sectors];
    op->array_ns = array_ns;
}

void command_read(Die *die) {
    Flash *const flash = die->flash;
    const Timing *const timing = flash->timing;
    FlashOp *op = die->sensed.head;
    const uint64_t array_ns = timing->read_ns[page_type(flash, op->physical)];
    uint64_t bus_ns = timing->command_ns;
    time_read(timing, op, array_ns);
    if (RARELY(op->next)) {
        flash->counters.multi_plane_reads++;
        while ((op = op->next)) {
            time_read(timing, op, array_ns);
            bus_ns += timing->t_dbsy + timing->command_ns;
        }
    }
    flash->counters.die_busy_ns += array_ns;
    hold_channel(die, bus_ns);
    events_after(die->events, bus_ns + array_ns, flash->contents ? sensed_under_verify : sensed,
                 die);
}

static void end_read(Die *die) {
    if (!die->has_suspended) {
        free_die(die, DIE_IDLE);
    } else if (read_may_interrupt(die)) {
        free_die(die, DIE_SUSPENDED);
    } else {
        run_work(die, 0);
    }
}

static void data_is_out(void *context) {
    Die *const die = context;
    Flash *const flash = die->flash;
    FlashOp *const op = op_queue_pop(&die->sensed);
    if (op == &die->gc_op) {
        die->gc_holds_page = true;
    } else {
        flash->listener.read(flash->listener.context, op);
    }
    if (die->sensed.head) {
        die->state = DIE_HAS_DATA;
        die_offer(die);
    } else {
        end_read(die);
    }
    channel_is_free(die->channel);
}

OUT_OF_LINE void command_data_out(Die *die) {
    transfer(die, die->flash->timing->out_ns[die->sensed.head->sectors], data_is_out);
}

static void data_is_in(void *context) {
    Die *const die = context;
    Flash *const flash = die->flash;
    die->work_began_ns = now_of(die);
    run_work(die, 0);
    command_suspend(die);
    for (FlashOp *op = die->programming.head; op; op = op->next) {
        flash->listener.transferred(flash->listener.context, op);
    }
    channel_is_free(die->channel);
}

static void store(const Flash *flash, const FlashOp *op) {
    if (flash->contents) {
        contents_program(flash->contents, op->physical, op->stamps);
    }
}

void command_program(Die *die) {
    Flash *const flash = die->flash;
    const Timing *const timing = flash->timing;
    const FlashOp *const first = die->programming.head;
    flash->counters.multi_plane_programs += first->next != NULL;
    set_work(die, WORK_HOST_PROGRAM, timing->program_ns[page_type(flash, first->physical)]);
    uint64_t bus_ns = 0;
    for (FlashOp *op = die->programming.head; op; op = op->next) {
        op->transfer_ns = timing->command_ns + timing->in_ns[op->sectors];
        op->array_ns = 0; /* it may be acknowledged before it is programmed */
        bus_ns += op->transfer_ns + (op->next ? timing->t_dbsy : 0);
        flash->counters.host_programs++;
        store(flash, op);
    }
    transfer(die, bus_ns, data_is_in);
}

/* Gives the page in `gc_op` its new place, and returns the time to program it. */
static uint64_t move_page(Die *die) {
    Flash *const flash = die->flash;
    die->gc_op.physical = ftl_gc_move(flash->ftl, die->gc_plane, die->gc_op.physical);
    die->gc_holds_page = false;
    flash->counters.gc_programs++;
    store(flash, &die->gc_op);
    return flash->timing->program_ns[page_type(flash, die->gc_op.physical)];
}

static void start_without_data(Die *die, uint64_t bus_ns) {
    hold_channel(die, bus_ns);
    run_work(die, bus_ns);
}

static void copy_back(Die *die) {
    Flash *const flash = die->flash;
    const uint64_t read_ns = flash->timing->read_ns[page_type(flash, die->gc_op.physical)];
    if (flash->contents) {
        flash_fetch_stamps(flash, &die->gc_op);
    }
    flash->counters.copybacks++;
    set_work(die, WORK_COPYBACK, read_ns + move_page(die));
    start_without_data(die, 2 * flash->timing->command_ns);
}

static void read_for_gc(Die *die, uint32_t physical) {
    Flash *const flash = die->flash;
    const uint32_t target = plane_next_offset(&flash->ftl->planes[die->gc_plane], WRITER_GC);
    die->gc_op.physical = physical;
    flash->counters.gc_reads++;
    if (timing_allows(flash->timing, COMMAND_COPYBACK) &&
        physical % flash->ftl->geometry.block_pages % 2 == target % 2) {
        copy_back(die);
    } else {
        op_queue_push(&die->sensed, &die->gc_op);
        command_read(die);
    }
}

static bool erase(Die *die) {
    Flash *const flash = die->flash;
    if (!die->erase_after) {
        die->erase_after = flash->reads_queued + 1;
    }
    if (die->reads.head && die->reads.head->order < die->erase_after) {
        return false;
    }
    if (flash->contents) {
        contents_erase(flash->contents, ftl_gc_victim_start(flash->ftl, die->gc_plane));
    }
    flash->counters.erases++;
    set_work(die, WORK_ERASE, flash->timing->t_bers);
    start_without_data(die, flash->timing->command_ns);
    return true;
}

/* A die sees one victim through to its erase before it turns to another plane's. */
bool command_collect(Die *die) {
    Flash *const flash = die->flash;
    while (!ftl_is_collecting(flash->ftl, die->gc_plane)) {
        turn_to_next_plane(die);
    }
    if (die->gc_holds_page) {
        set_work(die, WORK_GC_PROGRAM, move_page(die));
        transfer(die, flash->timing->command_ns + flash->timing->in_ns[die->gc_op.sectors],
                 data_is_in);
    } else {
        const uint32_t physical = ftl_gc_next(flash->ftl, die->gc_plane);
        if (physical == NO_INDEX) {
            return erase(die);
        }
        read_for_gc(die, physical);
    }
    set_in_gc(die, true);
    return true;
}
