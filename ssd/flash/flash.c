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

void flash_announce(Flash *flash, Scope scope) {
    Die *const die = flash->die_of_plane[scope.plane];
    if (scope.kind == SCOPE_DRIVE) {
        flash->announced++;
    } else if (scope.kind == SCOPE_CHANNEL) {
        die->channel->announced++;
        channel_changed(die->channel);
    } else {
        die->self.own_programs++;
        die_offer(die);
    }
}

void flash_withdraw(Flash *flash, Scope scope) {
    Die *const die = flash->die_of_plane[scope.plane];
    --*(scope.kind == SCOPE_DRIVE     ? &flash->announced
        : scope.kind == SCOPE_CHANNEL ? &die->channel->announced
                                      : &die->self.own_programs);
}

void flash_reconsider(Flash *flash, uint32_t plane) {
    die_offer(flash->die_of_plane[plane]);
}

uint64_t flash_background_ns(const Flash *flash, Scope scope) {
    return background_read(scope.kind == SCOPE_PLANE ? &flash->die_of_plane[scope.plane]->background
                                                     : &flash->background,
                           flash->events->now);
}

uint32_t flash_background_dies(const Flash *flash, Scope scope) {
    return scope.kind == SCOPE_PLANE ? 1 : flash->die_count;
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
