/* Times each flash command, step by step:
 *
 *     read      command (channel), t_R, data out (channel)
 *     program   command and data in for each page (channel), t_PROG
 *     copyback  two commands (channel), t_R + t_PROG
 *     erase     command for each plane (channel), t_BERS
 *
 * The die is held from the first step to the last. */
#include "ssd/flash/lines.h"

static uint64_t now_of(const Die *die) {
    return die->events->now;
}

static void count_dies(BackgroundClock *clock, uint64_t now, uint64_t dies) {
    *clock = (BackgroundClock){background_read(clock, now), now, dies};
}

OUT_OF_LINE static void turn_background(Die *die, bool is_background) {
    BackgroundClock *const all = &die->flash->background;
    count_dies(&die->background, now_of(die), is_background);
    count_dies(all, now_of(die), is_background ? all->dies + 1 : all->dies - 1);
}

static void set_in_background(Die *die, bool is_background) {
    if (RARELY(die->background.dies != is_background)) {
        turn_background(die, is_background);
    }
}

/* The die's operations are about to call back. */
static void note_caller(const Die *die) {
    die->flash->calling_track = die->track;
}

static INLINE void hold_channel(Die *die, const char *step, uint64_t duration) {
    die->state = DIE_BUSY;
    die->channel->free_at = now_of(die) + duration;
    die->times.bus_ns += duration;
    if (RARELY(die->activity)) {
        die_show(die, step, now_of(die), duration, true);
    }
}

/* Holds the channel until `done`, which must release it. */
static INLINE void transfer(Die *die, const char *step, uint64_t duration, EventHandler done) {
    hold_channel(die, step, duration);
    die->channel->awaited = true;
    events_after(die->events, duration, done, die);
}

static INLINE void free_die(Die *die, DieState state) {
    die->free_since = now_of(die);
    set_in_background(die, false);
    die->state = state;
    die_offer(die);
}

static void work_done(void *context) {
    Die *const die = context;
    Flash *const flash = die->flash;
    if (die->state != DIE_WRITING || die->work_ends_ns != now_of(die)) {
        return; /* suspended since this was due */
    }
    die->state = DIE_BUSY;
    if (RARELY(flash->contents)) {
        contents_finish(flash->contents, die->writing.head);
    }
    if (RARELY(die->activity)) {
        die_show_work(die, now_of(die));
        note_caller(die);
    }
    while (die->writing.head) {
        FlashOp *const op = op_queue_pop(&die->writing);
        op->array_ns = now_of(die) - die->work_began_ns;
        op->done(op);
    }
    free_die(die, DIE_IDLE);
    flash->on_change(flash);
}

/* Runs the rest of the die's work, after `delay`. */
static void run_work(Die *die, uint64_t delay) {
    die->state = DIE_WRITING;
    die->has_suspended = false;
    die->work_ends_ns = now_of(die) + delay + die->work_ns;
    set_in_background(die, die->writing.head->is_background);
    events_at(die->events, die->work_ends_ns, work_done, die);
}

/* A page cannot be read while it is being programmed. */
static bool read_may_interrupt(const Die *die) {
    const FlashOp *const read = die->reads.head;
    if (!read || die->reads_passed >= die->flash->timing->read_priority) {
        return false;
    }
    for (const FlashOp *op = die->writing.head; op; op = op->next) {
        if (op->kind == FLASH_PROGRAM && flash_op_covers(op, read->at)) {
            return false;
        }
    }
    return true;
}

static void suspended(void *context) {
    Die *const die = context;
    free_die(die, DIE_SUSPENDED);
    die->flash->on_change(die->flash);
}

OUT_OF_LINE static void try_to_suspend(Die *die) {
    Flash *const flash = die->flash;
    const Timing *const timing = flash->timing;
    const FlashKind kind = die->writing.head->kind;
    const Suspension needed = kind == FLASH_ERASE ? SUSPEND_ERASE : SUSPEND_PROGRAM;
    /* A copyback holds its page in the register that a read would need. */
    if (!(timing->suspend & needed) || kind == FLASH_COPYBACK || !read_may_interrupt(die)) {
        return;
    }
    const uint64_t suspend_ns =
        spread_time(&flash->suspension_times, timing->t_suspend, timing->t_suspend_spread);
    if (die->work_ends_ns - now_of(die) <= suspend_ns) {
        return;
    }
    const uint64_t stops_ns = max_u64(now_of(die), die->work_ends_ns - die->work_ns);
    if (RARELY(die->activity)) {
        die_show_work(die, stops_ns);
        die_show(die, "suspend", stops_ns, suspend_ns, false);
    }
    die->times.suspending_ns += suspend_ns;
    die->state = DIE_BUSY;
    die->has_suspended = true;
    die->work_ns = die->work_ends_ns - stops_ns;
    flash->counters.suspensions++;
    events_at(die->events, stops_ns + suspend_ns, suspended, die);
}

void command_suspend(Die *die) {
    if (die->flash->timing->suspend != SUSPEND_NONE) {
        try_to_suspend(die);
    }
}

/* The die has read its array, and gets the channel now or in its turn. */
static void sensed(void *context) {
    Die *const die = context;
    Channel *const channel = die->channel;
    if (RARELY(die->flash->contents)) {
        contents_sense(die->flash->contents, die->sensed.head);
    }
    die->state = DIE_HAS_DATA;
    /* With the channel free, nothing else was able to use it. */
    if (channel_is_idle(channel)) {
        channel->reads_passed = 0;
        command_data_out(die);
    } else {
        die_offer(die);
        die->flash->on_change(die->flash);
    }
}

/* Ours: a read's retries are all sensed, and then all moved, rather than by turns. */
static uint64_t data_out_ns(const Timing *timing, const FlashOp *op) {
    return timing->out_ns[op->sectors] * (op->retries + 1U);
}

static void time_read(const Timing *timing, FlashOp *op, uint64_t array_ns) {
    op->transfer_ns = timing->command_ns + data_out_ns(timing, op);
    op->array_ns = array_ns;
}

/* Returns the further time that their commands take on the channel. */
OUT_OF_LINE static uint64_t time_joined_reads(Flash *flash, const FlashOp *first) {
    uint64_t bus_ns = 0;
    for (FlashOp *op = first->next; op; op = op->next) {
        time_read(flash->timing, op, first->array_ns);
        bus_ns += flash->timing->t_dbsy + flash->timing->command_ns;
    }
    flash->counters.multi_plane_reads++;
    return bus_ns;
}

void command_read(Die *die) {
    Flash *const flash = die->flash;
    const Timing *const timing = flash->timing;
    FlashOp *const op = die->sensed.head;
    const uint64_t sense_ns =
        RARELY(op->is_slc) ? timing->t_r_slc : timing_sense_ns(timing, op->at.page);
    const uint64_t array_ns =
        (spread_time(&flash->read_times, sense_ns, timing->t_r_spread) + timing->t_decode) *
        (op->retries + 1U);
    uint64_t bus_ns = timing->command_ns;
    set_in_background(die, op->is_background);
    time_read(timing, op, array_ns);
    if (RARELY(op->next)) {
        bus_ns += time_joined_reads(flash, op);
    }
    die->times.array_ns += array_ns;
    hold_channel(die, "command", bus_ns);
    if (RARELY(die->activity)) {
        die_show(die, "read", now_of(die) + bus_ns, array_ns, false);
    }
    events_after(die->events, bus_ns + array_ns, sensed, die);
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
    FlashOp *const op = op_queue_pop(&die->sensed);
    note_caller(die);
    op->done(op);
    if (die->sensed.head) {
        die->state = DIE_HAS_DATA;
        die_offer(die);
    } else {
        end_read(die);
    }
    die->flash->on_channel_free(die->channel);
}

OUT_OF_LINE void command_data_out(Die *die) {
    transfer(die, "data out", die->sensed.head->transfer_ns - die->flash->timing->command_ns,
             data_is_out);
}

static void data_is_in(void *context) {
    Die *const die = context;
    die->work_began_ns = now_of(die);
    run_work(die, 0);
    command_suspend(die);
    note_caller(die);
    for (FlashOp *op = die->writing.head; op; op = op->next) {
        if (op->transferred) {
            op->transferred(op);
        }
    }
    die->flash->on_channel_free(die->channel);
}

static void set_work(Die *die, uint64_t duration) {
    die->work_ns = duration;
    die->times.array_ns += duration;
}

static void program(Die *die) {
    Flash *const flash = die->flash;
    const Timing *const timing = flash->timing;
    const FlashOp *const first = die->writing.head;
    flash->counters.multi_plane_programs += first->next || first->planes > 1;
    set_work(die,
             spread_time(&flash->program_times,
                         first->is_slc ? first->pages * timing->t_prog_slc
                                       : timing_program_ns(timing, first->at.page, first->pages),
                         timing->t_prog_spread));
    set_in_background(die, first->is_background);
    uint64_t bus_ns = 0;
    for (FlashOp *op = die->writing.head; op; op = op->next) {
        op->transfer_ns =
            op->pages * (op->planes * (timing->command_ns + timing->in_ns[op->sectors]) +
                         (op->planes - 1) * timing->t_dbsy);
        op->array_ns = 0; /* it may be acknowledged before it is programmed */
        bus_ns += op->transfer_ns + (op->next ? timing->t_dbsy : 0);
    }
    transfer(die, "data in", bus_ns, data_is_in);
}

static void start_without_data(Die *die, uint64_t bus_ns, uint64_t array_ns) {
    set_work(die, array_ns);
    hold_channel(die, "command", bus_ns);
    run_work(die, bus_ns);
}

void command_write(Die *die) {
    Flash *const flash = die->flash;
    const Timing *const timing = flash->timing;
    const FlashOp *const op = die->writing.head;
    if (RARELY(flash->contents)) {
        contents_begin(flash->contents, op);
    }
    if (op->kind == FLASH_PROGRAM) {
        program(die);
    } else if (op->kind == FLASH_COPYBACK) {
        flash->counters.copybacks++;
        start_without_data(die, 2 * timing->command_ns,
                           timing_sense_ns(timing, op->from.page) +
                               timing_program_ns(timing, op->at.page, 1));
    } else {
        flash->counters.erases += op->planes;
        start_without_data(die, op->planes * timing->command_ns + (op->planes - 1) * timing->t_dbsy,
                           timing->t_bers);
    }
}
