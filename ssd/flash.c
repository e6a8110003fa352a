#include "ssd/lines.h"

#include <string.h>

static void create_dies(Flash *flash, Arena *arena) {
    const Geometry *const geometry = &flash->ftl->geometry;
    const uint32_t chip_planes = geometry_chip_planes(geometry);
    const uint32_t planes =
        timing_allows(flash->timing, COMMAND_INTERLEAVE) ? geometry->die_planes : chip_planes;
    flash->die_count = geometry->planes / planes;
    flash->dies = ARENA_ARRAY(arena, Die, flash->die_count);
    flash->die_of_plane = ARENA_ARRAY(arena, Die *, geometry->planes);
    for (uint32_t plane = 0, channel = 0; plane < geometry->planes; plane++) {
        channel += plane == geometry->first_chip[channel + 1] * chip_planes;
        Die *const die = flash->die_of_plane[plane] = &flash->dies[plane / planes];
        if (plane % planes == 0) {
            *die = (Die){.flash = flash,
                         .events = flash->events,
                         .channel = &flash->channels[channel],
                         .first_plane = plane,
                         .planes = planes,
                         .gc_plane = plane};
            die->gc_op.sectors = geometry->page_sectors;
            die->gc_op.stamps =
                flash->contents ? ARENA_ARRAY(arena, Stamp, geometry->page_sectors) : NULL;
        }
    }
}

Flash *flash_create(Events *events, Ftl *ftl, const Timing *timing, bool verify,
                    FlashListener listener) {
    Arena *const arena = ftl->arena;
    const Geometry *const geometry = &ftl->geometry;
    Flash *const flash = ARENA_NEW(arena, Flash);
    *flash = (Flash){.events = events, .ftl = ftl, .timing = timing, .listener = listener};
    flash->contents = verify ? contents_create(arena, geometry) : NULL;
    flash->bound_writes = ARENA_ARRAY(arena, OpQueue, geometry->planes);
    flash->channels = ARENA_ARRAY(arena, Channel, geometry->channels);
    for (Channel *channel = flash->channels; channel < flash->channels + geometry->channels;
         channel++) {
        channel->flash = flash;
        channel->events = events;
        channel->chips = geometry_channel_chips(geometry, (uint32_t)(channel - flash->channels));
        flash->is_uneven |= channel->chips != flash->channels->chips;
        channel->loose_writes =
            ftl->allocation.freedom == HOME_CHANNEL ? &channel->own_writes : &flash->loose_writes;
    }
    create_dies(flash, arena);
    /* In the order of the homes, so that the first writes spread over channels, then chips. */
    for (uint32_t i = 0; i < geometry->planes; i++) {
        die_offer(flash->die_of_plane[allocation_home(&ftl->allocation, i)]);
    }
    flash_dispatch(flash);
    return flash;
}

static void enqueue(const Flash *flash, OpQueue *queue, FlashOp *op, const GcClock *clock) {
    op->queued_ns = flash->events->now;
    op->gc_ns = gc_clock_read(clock, op->queued_ns);
    op_queue_push(queue, op);
}

void flash_read(Flash *flash, FlashOp *op) {
    Die *const die = flash->die_of_plane[ftl_plane_of(flash->ftl, op->physical)];
    op->order = ++flash->reads_queued;
    enqueue(flash, &die->reads, op, &die->gc_clock);
    die_offer(die);
}

void flash_write(Flash *flash, FlashOp *op) {
    const Allocation *const allocation = &flash->ftl->allocation;
    if (allocation->freedom == ANY_PLANE) {
        enqueue(flash, &flash->loose_writes, op, &flash->gc_clock);
        return;
    }
    const uint32_t home = allocation_home(allocation, op->page);
    Die *const die = flash->die_of_plane[home];
    if (allocation->freedom == HOME_CHANNEL) {
        enqueue(flash, die->channel->loose_writes, op, &flash->gc_clock);
        channel_changed(die->channel);
    } else {
        enqueue(flash, &flash->bound_writes[home], op, &die->gc_clock);
        die->bound_writes++;
        die_offer(die);
    }
}

void flash_check_plane(Flash *flash, uint32_t plane) {
    if (plane != NO_INDEX && ftl_gc_begin(flash->ftl, plane)) {
        flash->die_of_plane[plane]->collecting++;
        die_offer(flash->die_of_plane[plane]);
    }
}

FlashCounters *flash_counters(Flash *flash) {
    return &flash->counters;
}

void flash_fetch_stamps(const Flash *flash, const FlashOp *op) {
    if (op->reads_blank) {
        memset(op->stamps, 0, flash->ftl->geometry.page_sectors * sizeof(Stamp));
    } else {
        contents_read(flash->contents, op->physical, op->stamps);
    }
}

bool flash_is_quiet(const Flash *flash) {
    for (const Die *die = flash->dies; die < flash->dies + flash->die_count; die++) {
        if (die->state != DIE_IDLE || die->reads.head || die->bound_writes || die->collecting ||
            die->channel->loose_writes->head) {
            return false;
        }
    }
    return true;
}
