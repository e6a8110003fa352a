/* How busy the dies and channels were: in sum for the results, and step by step for --perfetto. */
#include "ssd/flash/die.h"

#include <inttypes.h>

void flash_add_counters(Flash *flash, Sim *sim) {
    sim_add_counters(sim, &flash->counters, sizeof flash->counters);
    for (uint32_t i = 0; i < flash->die_count; i++) {
        sim_add_counters(sim, &flash->dies[i].times, sizeof(DieTimes));
    }
}

uint64_t flash_operating_ns(const Flash *flash) {
    uint64_t sum = 0;
    for (const Die *die = flash->dies; die < flash->dies + flash->die_count; die++) {
        sum += die->times.bus_ns + die->times.array_ns;
    }
    return sum;
}

void flash_report_utilisation(const Flash *flash, const Sim *sim, Results *results) {
    double dies_ns = 0;
    double channels_ns = 0;
    uint64_t busiest_die_ns = 0;
    uint64_t busiest_channel_ns = 0;
    uint64_t channel_ns = 0;
    for (const Die *die = flash->dies; die < flash->dies + flash->die_count; die++) {
        const DieTimes *const times = &die->times;
        const uint64_t die_ns = times->bus_ns + times->array_ns + times->suspending_ns;
        const bool shares_channel = die > flash->dies && die[-1].channel == die->channel;
        channel_ns = (shares_channel ? channel_ns : 0) + times->bus_ns;
        dies_ns += (double)die_ns;
        channels_ns += (double)times->bus_ns;
        busiest_die_ns = max_u64(busiest_die_ns, die_ns);
        busiest_channel_ns = max_u64(busiest_channel_ns, channel_ns);
    }
    sim_report_utilisation(sim, results, "dies", dies_ns, flash->die_count);
    sim_report_utilisation(sim, results, "channels", channels_ns, flash->geometry->channels);
    sim_report_utilisation(sim, results, "busiest_die", (double)busiest_die_ns, 1);
    sim_report_utilisation(sim, results, "busiest_channel", (double)busiest_channel_ns, 1);
}

/* Dies are numbered within their channel: "die 3.1" is the second on channel 3. */
const uint32_t *flash_watch(Flash *flash, Activity *activity, const char *drive,
                            const char *(*cause_of)(const FlashOp *op)) {
    if (!activity) {
        return &flash->calling_track;
    }
    const char *const noun = timing_allows(flash->timing, COMMAND_INTERLEAVE) ? "die" : "chip";
    flash->cause_of = cause_of;
    flash->first_channel_track = activity->track_count;
    for (uint32_t i = 0; i < flash->geometry->channels; i++) {
        activity_add_track(activity, drive, "channels",
                           arena_format(activity->arena, "channel %" PRIu32, i));
    }
    uint32_t number = 0;
    for (Die *die = flash->dies; die < flash->dies + flash->die_count; die++) {
        number = die > flash->dies && die[-1].channel == die->channel ? number + 1 : 0;
        const char *const name = arena_format(activity->arena, "%s %" PRIu32 ".%" PRIu32, noun,
                                              die->self.channel, number);
        die->activity = activity;
        die->track = activity_add_track(activity, drive, "dies", name);
    }
    return &flash->calling_track;
}

void die_show(const Die *die, const char *step, uint64_t begin_ns, uint64_t duration,
              bool is_on_bus) {
    const FlashOp *const op = die->sensed.head ? die->sensed.head : die->writing.head;
    Span span = {
        .track = die->track,
        .name = step,
        .cause = die->flash->cause_of(op),
        .begin_ns = begin_ns,
        .end_ns = begin_ns + duration,
        .details = {{"plane", op->at.plane}, {"block", op->at.block}, {"page", op->at.page}}};
    activity_add(die->activity, span);
    if (is_on_bus) {
        span.track = die->flash->first_channel_track + die->self.channel;
        activity_add(die->activity, span);
    }
}

void die_show_work(const Die *die, uint64_t stops_ns) {
    static const char *const names[] = {
        [FLASH_PROGRAM] = "program", [FLASH_COPYBACK] = "copyback", [FLASH_ERASE] = "erase"};
    const uint64_t begin_ns = die->work_ends_ns - die->work_ns;
    die_show(die, names[die->writing.head->kind], begin_ns, stops_ns - begin_ns, false);
}
