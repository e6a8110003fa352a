/* Dies wait in line for their channel, and channels for the scheduler's attention. */
#ifndef SSD_FLASH_LINES_H
#define SSD_FLASH_LINES_H

#include "ssd/flash/die.h"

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

static inline bool die_has_work(const Die *die) {
    return die->self.own_programs || die->programs.head || die->housekeeping.head;
}

static inline bool channel_is_idle(const Channel *channel) {
    return !channel->awaited && channel->free_at <= channel->events->now;
}

static inline bool channel_has_announced(const Channel *channel) {
    return (channel->announced | channel->flash->announced) != 0;
}

/* Puts a die in line for whatever it can now do. */
static INLINE void die_offer(Die *die) {
    if (die->state == DIE_BUSY || die->state == DIE_WRITING) {
        return;
    }
    Channel *const channel = die->channel;
    if (die->reads.head || die->state != DIE_IDLE) {
        die_line_up(die, LINE_READ);
    } else if (die_has_work(die)) {
        die_line_up(die, LINE_WORK);
    } else {
        die_line_up(die, LINE_SPARE);
    }
    channel_changed(channel);
}

#endif
