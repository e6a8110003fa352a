/* Dies wait in line for their channel, and channels for the scheduler's attention. */
#ifndef SSD_LINES_H
#define SSD_LINES_H

#include "ssd/die.h"

static INLINE void die_line_up(Die *die, DieLine line) {
    if (!die->in_line[line]) {
        DieQueue *const queue = &die->channel->lines[line];
        die->in_line[line] = true;
        FIFO_PUSH(queue, die, next_in_line[line]);
    }
}

/* NULL when the line is empty. */
static inline Die *next_die(Channel *channel, DieLine line) {
    Die *const die = channel->lines[line].head;
    if (die) {
        channel->lines[line].head = die->next_in_line[line];
        die->in_line[line] = false;
    }
    return die;
}

static inline void channel_line_up(Channel *channel, ChannelLine line) {
    if (!channel->in_line[line]) {
        ChannelQueue *const queue = &channel->flash->lines[line];
        channel->in_line[line] = true;
        FIFO_PUSH(queue, channel, next_in_line[line]);
    }
}

/* The line must not be empty. */
static inline Channel *next_channel(Flash *flash, ChannelLine line) {
    Channel *const channel = flash->lines[line].head;
    flash->lines[line].head = channel->next_in_line[line];
    channel->in_line[line] = false;
    return channel;
}

/* Has the next dispatch look at the channel, unless an event will. */
static inline void channel_changed(Channel *channel) {
    if (!channel->awaited) {
        channel_line_up(channel, CHANNELS_CHANGED);
    }
}

static inline bool die_has_chores(const Die *die) {
    return (die->bound_writes | die->collecting) != 0;
}

/* Puts a die in line for whatever it can now do. */
static INLINE void die_offer(Die *die) {
    if (die->state == DIE_BUSY) {
        return;
    }
    if (die->state == DIE_WRITING) {
        command_suspend(die);
        return;
    }
    Channel *const channel = die->channel;
    if (die->reads.head || die->state != DIE_IDLE) {
        die_line_up(die, LINE_READ);
    } else if (die_has_chores(die)) {
        die_line_up(die, LINE_CHORE);
    } else {
        die_line_up(die, LINE_SPARE);
    }
    channel_changed(channel);
}

#endif
