#include "ssd/flash/lines.h"

static void create_dies(Flash *flash, Arena *arena) {
    const Geometry *const geometry = flash->geometry;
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
                         .self = {channel, plane, planes, 0}};
        }
    }
}

Flash *flash_create(Events *events, uint64_t seed, const Geometry *geometry, const Timing *timing,
                    Contents *contents, const uint32_t *plane_order, FlashListener listener) {
    Arena *const arena = events->arena;
    Flash *const flash = ARENA_NEW(arena, Flash);
    *flash = (Flash){.events = events,
                     .geometry = geometry,
                     .timing = timing,
                     .listener = listener,
                     .contents = contents,
                     .channels = ARENA_ARRAY(arena, Channel, geometry->channels),
                     .read_times = random_seeded(seed, "t_r"),
                     .program_times = random_seeded(seed, "t_prog"),
                     .suspension_times = random_seeded(seed, "t_suspend"),
                     .on_channel_free = channel_is_free,
                     .on_change = flash_dispatch};
    for (uint32_t i = 0; i < geometry->channels; i++) {
        flash->channels[i] = (Channel){
            .flash = flash, .events = events, .chips = geometry_channel_chips(geometry, i)};
        flash->is_uneven |= flash->channels[i].chips != flash->channels->chips;
    }
    create_dies(flash, arena);
    for (uint32_t i = 0; i < geometry->planes; i++) {
        die_offer(flash->die_of_plane[plane_order[i]]);
    }
    flash_dispatch(flash);
    return flash;
}

static INLINE void enqueue(Die *die, OpQueue *queue, FlashOp *op) {
    op->order = ++die->flash->queued;
    op->queued_ns = die->events->now;
    op->behind_ns = background_read(&die->background, op->queued_ns);
    op_queue_push(queue, op);
    die_offer(die);
}

void flash_read(Flash *flash, FlashOp *op) {
    Die *const die = flash->die_of_plane[op->at.plane];
    enqueue(die, op->is_background ? &die->housekeeping : &die->reads, op);
    if (die->state == DIE_WRITING) {
        command_suspend(die);
    }
}

void flash_erase(Flash *flash, FlashOp *op) {
    Die *const die = flash->die_of_plane[op->at.plane];
    enqueue(die, &die->housekeeping, op);
}

void flash_program(Flash *flash, FlashOp *op) {
    Die *const die = flash->die_of_plane[op->at.plane];
    op->behind_ns = background_read(&die->background, flash->events->now) - op->behind_ns;
    op_queue_push(&die->programs, op);
    die_offer(die);
}

struct Takers {
    uint32_t *announced;
    const BackgroundClock *background;
    const Events *events;
    uint32_t dies; /* that the clock covers */
    Die *die;      /* the only one, or NULL */
    Channel *channel;
};

Takers *flash_takers(Flash *flash, ScopeKind kind, uint32_t plane) {
    Takers *const takers = ARENA_NEW(flash->events->arena, Takers);
    Die *const die = flash->die_of_plane[plane];
    *takers = (Takers){
        &flash->announced, &flash->background, flash->events, flash->die_count, NULL, NULL};
    if (kind == SCOPE_CHANNEL) {
        takers->announced = &die->channel->announced;
        takers->channel = die->channel;
    } else if (kind == SCOPE_PLANE) {
        *takers = (Takers){&die->self.own_programs, &die->background, flash->events, 1, die, NULL};
    }
    return takers;
}

void takers_announce(const Takers *takers, FlashOp *op) {
    op->behind_ns = background_read(takers->background, takers->events->now);
    ++*takers->announced;
    if (takers->die) {
        die_offer(takers->die);
    } else if (takers->channel) {
        channel_changed(takers->channel);
    }
}

void takers_withdraw(const Takers *takers, FlashOp *op) {
    const uint64_t sum_ns =
        background_read(takers->background, takers->events->now) - op->behind_ns;
    op->behind_ns = sum_ns ? sum_ns / takers->dies : 0;
    --*takers->announced;
}

void flash_reconsider(Flash *flash, uint32_t plane) {
    die_offer(flash->die_of_plane[plane]);
}

uint64_t flash_background_ns(const Flash *flash) {
    return background_read(&flash->background, flash->events->now) / flash->die_count;
}

uint32_t flash_channel_of(const Flash *flash, uint32_t plane) {
    return flash->die_of_plane[plane]->self.channel;
}

const FlashCounters *flash_counters(const Flash *flash) {
    return &flash->counters;
}

bool flash_is_quiet(const Flash *flash) {
    for (const Die *die = flash->dies; die < flash->dies + flash->die_count; die++) {
        if (die->state != DIE_IDLE || die->reads.head || die_has_work(die) ||
            channel_has_announced(die->channel)) {
            return false;
        }
    }
    return true;
}
