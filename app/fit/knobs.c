#include "app/fit/knobs.h"

#include "app/simulation.h"
#include "core/quantity.h"

#include <math.h>
#include <string.h>

#define USUAL_HOST_BYTES 960e9
#define LEAST_BUFFER_DOUBLINGS 4 /* of 1 MiB */
#define LEAST_DIE_BYTES (8.0 * GIB)

/* With fewer blocks on a plane, the open and reserved superblocks would take much of the spare. */
enum { LEAST_BLOCKS = 400, MOST_PAGES = 1536, LEAST_PAGES = 48, MOST_ASSUMPTIONS = 32 };

#define RUNGS(...)                                                                                 \
    .rungs = (const double[]) {                                                                    \
        __VA_ARGS__, 0                                                                             \
    }

const Knob knobs[KNOBS] = {
    [KNOB_T_R] = {"t_r", KIND_TIME, REACH_FLASH_READS, 3e3, 250e3, 60e3, 0.4, NULL},
    [KNOB_T_R_SPREAD] = {"t_r_spread", KIND_SPREAD, REACH_READS, 0, 0.3, 0.02, 0.06, NULL},
    [KNOB_PAGE_TYPES] = {"t_rmsb", KIND_SPREAD, REACH_READS, 0, 0.5, 0.15, 0.15, NULL},
    [KNOB_T_PROG] = {"t_prog", KIND_TIME, REACH_WRITES, 75e3, 10e6, 1.8e6, 0.5, NULL},
    [KNOB_T_PROG_SPREAD] = {"t_prog_spread", KIND_SPREAD, REACH_WRITES, 0, 0.2, 0.05, 0.03, NULL},
    [KNOB_T_SUSPEND] = {"t_suspend", KIND_TIME, REACH_MIXED, 5e3, 1e6, 60e3, 0.9, NULL},
    [KNOB_T_SUSPEND_SPREAD] = {"t_suspend_spread", KIND_SPREAD, REACH_MIXED, 0, 1, 0.4, 0.25, NULL},
    [KNOB_CHANNEL_RATE] = {"channel_rate", KIND_RATE, REACH_ALL, 40e6, 3600e6, 800e6, 0.4, NULL},
    [KNOB_LINK_RATE] = {"host_link_rate", KIND_RATE, REACH_ALL, 130e6, 30e9, 3500e6, 0.25, NULL},
    [KNOB_T_COMMAND] = {"t_command", KIND_TIME, REACH_ALL, 500, 200e3, 8e3, 0.7, NULL},
    [KNOB_T_CONTROLLER_READ] = {"t_controller_read", KIND_TIME, REACH_READS, 50, 100e3, 600, 1.2,
                                NULL},
    [KNOB_T_CONTROLLER_WRITE] = {"t_controller_write", KIND_TIME, REACH_WRITES, 50, 100e3, 1e3, 1.2,
                                 NULL},
    [KNOB_T_CONTROLLER_UNIT] = {"t_controller_unit", KIND_TIME, REACH_ALL, 10, 10e3, 200, 1.2,
                                NULL},
    [KNOB_T_CONTROLLER_ROUND] = {"t_controller_round", KIND_TIME, REACH_ALL, 10, 50e3, 200, 1.5,
                                 NULL},
    [KNOB_T_CONTROLLER_SPREAD] = {"t_controller_spread", KIND_SPREAD, REACH_ALL, 0, 1, 0.3, 0.3,
                                  NULL},
    [KNOB_SEGMENT] = {"buffer_segment", KIND_SIZE, REACH_WRITES, 16 * KIB, 4 * MIB, 256 * KIB, 1.5,
                      NULL},
    [KNOB_SEGMENT_SPREAD] = {"buffer_segment_spread", KIND_SPREAD, REACH_WRITES, 0, 1, 0.5, 0.35,
                             NULL},
    [KNOB_OVERPROVIDE] = {"overprovide", KIND_SHARE, REACH_COLLECTING, 0.06, 0.5, 0.127, 0.3, NULL},
    [KNOB_T_PROG_SLC] = {"t_prog_slc", KIND_TIME, REACH_CACHED, 50e3, 2e6, 200e3, 0.6, NULL},
    /* Its rungs are chips on a channel. */
    [KNOB_CHIPS] = {"chip_number", KIND_COUNT, REACH_ALL, 1, 512, 32, 0.7,
                    RUNGS(1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 32)},
    [KNOB_QUEUE_LENGTH] = {"queue_length", KIND_COUNT, REACH_ALL, 32, 1024, 256, 0.6,
                           RUNGS(32, 64, 128, 256, 1024)},
    [KNOB_CHANNELS] = {"channel_number", KIND_COUNT, REACH_ALL, 1, 16, 8, 0.3, RUNGS(2, 4, 8, 16)},
    [KNOB_PLANES] = {"plane_number", KIND_COUNT, REACH_ALL, 1, 4, 4, 0.8, RUNGS(1, 2, 4)},
    [KNOB_PROGRAM_PAGES] = {"program_pages", KIND_COUNT, REACH_ALL, 1, 3, 3, 1, RUNGS(1, 2, 3)},
    [KNOB_UNIT] = {"mapping_unit", KIND_SIZE, REACH_ALL, 4 * KIB, 64 * KIB, 4 * KIB, 0.6,
                   RUNGS(4 * KIB, 8 * KIB, 16 * KIB, 32 * KIB, 64 * KIB)},
};

/* A data-centre drive of today, in what no measurement from outside can tell. */
static const char *const usual_settings[] = {"die_number=1",
                                             "page_capacity=16KiB",
                                             "cell_type=tlc",
                                             "superblock=on",
                                             "parity=31",
                                             "t_wc=10ns",
                                             "t_bers=3ms",
                                             "suspend=both",
                                             "gc_hard_threshold=1%",
                                             "gc_write_point=on",
                                             "buffer_flush=background",
                                             "buffer_accounting=pages",
                                             "initial_data=touched",
                                             "aging_model=steady"};

static bool is_given(const Givens *givens, const char *name) {
    return config_source(givens->config, name) != SOURCE_DEFAULT;
}

static double given_or(const Givens *givens, const char *name, double fallback) {
    union {
        uint64_t whole;
        double share;
    } value = {0};
    if (!is_given(givens, name) || !config_read_one(givens->config, name, &value)) {
        return fallback;
    }
    const OptionType type = option_find(&all_options, name)->type;
    if (type == OPTION_TEXT) { /* a size, or a word for one */
        return parse_bytes(config_text(givens->config, name), &value.whole) ? (double)value.whole
                                                                            : fallback;
    }
    return type == OPTION_SHARE ? value.share : (double)value.whole;
}

static bool is_given_as(const Givens *givens, const char *name, const char *value) {
    return is_given(givens, name) && strcmp(config_text(givens->config, name), value) == 0;
}

/* Those that the givens leave without effect stay out of the search and of the file. */
static void drop_idle_knobs(Givens *givens) {
    const bool never_suspends = is_given_as(givens, "suspend", "none");
    const bool has_no_segments =
        is_given_as(givens, "buffer_flush", "demand") || given_or(givens, "dram_capacity", 1) == 0;
    const bool is_idle[KNOBS] = {
        [KNOB_PAGE_TYPES] = is_given(givens, "t_r") || is_given(givens, "t_rlsb") ||
                            is_given(givens, "t_rmsb") || is_given(givens, "cell_type"),
        [KNOB_T_SUSPEND] = never_suspends,
        [KNOB_T_SUSPEND_SPREAD] = never_suspends,
        [KNOB_SEGMENT] = has_no_segments,
        [KNOB_SEGMENT_SPREAD] = has_no_segments || given_or(givens, "buffer_segment", 1) == 0};
    for (KnobId id = 0; id < KNOBS; id++) {
        if (is_idle[id]) {
            givens->is_fixed[id] = true;
            givens->fixed.values[id] = 0;
        }
    }
}

bool givens_read(Givens *givens, const Evidence *evidence, const char *const *overrides) {
    Arena *const arena = evidence->diag->arena;
    const char **settings = ARENA_ARRAY(arena, const char *, evidence->option_count + 1);
    uint32_t count = 0;
    for (; count < evidence->option_count; count++) {
        settings[count] = evidence->options[count];
    }
    for (; *overrides; overrides++) {
        ARENA_GROW(arena, settings, count + 2);
        settings[count++] = *overrides;
    }
    *givens = (Givens){.settings = settings,
                       .config = config_open(evidence->diag, &all_options, NULL, settings),
                       .host_bytes = (double)evidence->host_bytes};
    if (!givens->config) {
        return false;
    }
    for (KnobId id = 0; id < KNOBS; id++) {
        givens->is_fixed[id] = is_given(givens, knobs[id].name);
        givens->fixed.values[id] = given_or(givens, knobs[id].name, knobs[id].usual);
    }
    drop_idle_knobs(givens);
    givens->read_priority = given_or(givens, "read_priority", 16);
    givens->parity = given_or(givens, "parity", 31);
    givens->suspends =
        !is_given_as(givens, "suspend", "none") && !is_given_as(givens, "suspend", "erase");
    givens->page_bytes = given_or(givens, "page_capacity", 16 * KIB);
    givens->chip_dies = given_or(givens, "die_number", 1);
    givens->has_cache =
        given_or(givens, "slc_cache", 0) + given_or(givens, "slc_cache_dynamic", 0) > 0;
    givens->is_fixed[KNOB_T_PROG_SLC] |= !givens->has_cache;
    const double raw_bytes = given_or(givens, "capacity", 0);
    if (raw_bytes > 0 && givens->host_bytes > 0 && !givens->is_fixed[KNOB_OVERPROVIDE]) {
        if (raw_bytes <= givens->host_bytes) {
            return config_refuse(
                givens->config, "capacity",
                "this is the raw flash, which must be more than the sheet's capacity");
        }
        givens->is_fixed[KNOB_OVERPROVIDE] = true;
        givens->fixed.values[KNOB_OVERPROVIDE] = 1 - givens->host_bytes / raw_bytes;
    }
    return diag_ok(evidence->diag);
}

bool knob_reaches(KnobId id, const Point *point) {
    switch (knobs[id].reach) {
    case REACH_READS:
        return point_reads(point);
    case REACH_FLASH_READS:
        return point_reads(point) || point_collects(point);
    case REACH_WRITES:
        return point_writes(point);
    case REACH_MIXED:
        return point_reads(point) && point_writes(point);
    case REACH_CACHED:
        return point_is_cached(point);
    case REACH_COLLECTING:
        return point_collects(point);
    default:
        return true;
    }
}

double knob_position(KnobId id, double value) {
    return knobs[id].kind == KIND_SPREAD ? value : log(fmax(value, 1e-9));
}

double knob_value(KnobId id, double position) {
    return knobs[id].kind == KIND_SPREAD ? position : exp(position);
}

double drive_position(const Drive *drive, KnobId id) {
    return knob_position(id, drive->values[id]);
}

double knob_potency(KnobId id) {
    return knobs[id].kind == KIND_SPREAD ? 1 / sqrt(knobs[id].most)
                                         : fmin(0.7 / knobs[id].width, 1);
}

static const char *knob_text(Arena *arena, KnobId id, double value) {
    switch (knobs[id].kind) {
    case KIND_TIME:
        return value < 1e3   ? arena_format(arena, "%.0fns", value)
               : value < 1e6 ? arena_format(arena, "%.4gus", value / 1e3)
                             : arena_format(arena, "%.4gms", value / 1e6);
    case KIND_RATE:
        return arena_format(arena, value < 1e9 ? "%.1fMB/s" : "%.0fMB/s", value / 1e6);
    case KIND_SHARE:
        return arena_format(arena, "%.2f%%", 100 * value);
    case KIND_SPREAD:
        return arena_format(arena, "%.1f%%", 100 * value);
    case KIND_SIZE:
        return arena_format(arena, "%.0fKiB", value / KIB);
    default:
        return arena_format(arena, "%.0f", value);
    }
}

const char *const *knob_settings(Arena *arena, const Drive *drive, KnobId id) {
    const char **const settings = ARENA_ARRAY(arena, const char *, 3);
    const double value = drive->values[id];
    if (id == KNOB_PAGE_TYPES) {
        const double t_r = drive->values[KNOB_T_R];
        settings[0] =
            arena_format(arena, "t_rlsb=%s", knob_text(arena, KNOB_T_R, t_r * (1 - value)));
        settings[1] =
            arena_format(arena, "t_rmsb=%s", knob_text(arena, KNOB_T_R, t_r * (1 + value)));
    } else {
        settings[0] = arena_format(arena, "%s=%s", knobs[id].name, knob_text(arena, id, value));
    }
    return settings;
}

void drive_set(Drive *drive, const Givens *givens, KnobId id, double value) {
    drive->values[id] = givens->is_fixed[id] ? givens->fixed.values[id]
                                             : fmin(fmax(value, knobs[id].least), knobs[id].most);
}

static double plane_count(const Drive *drive, const Givens *givens) {
    return drive->values[KNOB_CHIPS] * givens->chip_dies * drive->values[KNOB_PLANES];
}

double drive_round_bytes(const Drive *drive, const Givens *givens) {
    return plane_count(drive, givens) * drive->values[KNOB_PROGRAM_PAGES] * givens->page_bytes;
}

double drive_raw_bytes(const Drive *drive, const Givens *givens) {
    const double host = givens->host_bytes > 0 ? givens->host_bytes : USUAL_HOST_BYTES;
    return given_or(givens, "capacity", host / (1 - drive->values[KNOB_OVERPROVIDE]));
}

bool drive_climb(Drive *drive, const Givens *givens, KnobId id, bool is_up) {
    const double unit = id == KNOB_CHIPS ? drive->values[KNOB_CHANNELS] : 1;
    const double round = drive_round_bytes(drive, givens);
    const double planes = plane_count(drive, givens);
    const double now = drive->values[id];
    double next = 0;
    for (const double *rung = knobs[id].rungs; *rung > 0; rung++) {
        if (is_up ? next == 0 && *rung * unit > now : *rung * unit < now) {
            next = *rung * unit;
        }
    }
    const bool is_too_fine =
        id == KNOB_CHIPS && is_up &&
        drive_raw_bytes(drive, givens) < next * givens->chip_dies * LEAST_DIE_BYTES;
    const bool is_too_many =
        id == KNOB_UNIT && !is_up && drive_raw_bytes(drive, givens) > MOST_UNITS * next;
    if (givens->is_fixed[id] || next == 0 || is_too_fine || is_too_many ||
        (id == KNOB_CHANNELS && fmod(drive->values[KNOB_CHIPS], next) != 0)) {
        return false;
    }
    drive->values[id] = next;
    drive_set(drive, givens, KNOB_T_PROG,
              drive->values[KNOB_T_PROG] * drive_round_bytes(drive, givens) / round);
    drive_set(drive, givens, KNOB_T_PROG_SLC,
              drive->values[KNOB_T_PROG_SLC] * plane_count(drive, givens) / planes);
    return true;
}

const char *const *drive_assumptions(Arena *arena, const Drive *drive, const Givens *givens) {
    const double plane_pages =
        drive_raw_bytes(drive, givens) / plane_count(drive, givens) / givens->page_bytes;
    uint32_t pages = MOST_PAGES;
    while (pages > LEAST_PAGES && plane_pages / pages < LEAST_BLOCKS) {
        pages /= 2;
    }
    const char *all[MOST_ASSUMPTIONS] = {
        arena_format(arena, "page_number=%u", pages),
        arena_format(arena, "subpage_capacity=%.0f", fmin(givens->page_bytes, 4096))};
    size_t count = 2;
    if (!is_given(givens, "capacity")) {
        all[count++] = arena_format(arena, "block_number=%.0f",
                                    ceil(plane_pages / given_or(givens, "page_number", pages)));
    }
    if (givens->is_fixed[KNOB_OVERPROVIDE]) {
        all[count++] =
            arena_format(arena, "overprovide=%.3f%%", 100 * drive->values[KNOB_OVERPROVIDE]);
    }
    if (drive->values[KNOB_PLANES] > 1 || givens->chip_dies > 1) {
        all[count++] = "advanced_command=28";
    }
    if (drive->values[KNOB_PLANES] > 1) {
        all[count++] = "t_dbsy=500ns";
    }
    /* Half of it waits for the dies, and should feed them all. */
    all[count++] = arena_format(
        arena, "dram_capacity=%.0fMiB",
        exp2(fmax(ceil(log2(drive_round_bytes(drive, givens) / MIB)), LEAST_BUFFER_DOUBLINGS)));
    memcpy(all + count, usual_settings, sizeof usual_settings);
    const char **const kept = ARENA_ARRAY(arena, const char *, MOST_ASSUMPTIONS);
    for (size_t i = 0, length = 0; all[i]; i++) {
        if (!is_given(givens, arena_text(arena, all[i], strcspn(all[i], "=")))) {
            kept[length++] = all[i];
        }
    }
    return kept;
}

const char *const *drive_settings(Arena *arena, const Drive *drive, const Givens *givens) {
    const char *const *lists[KNOBS + 2] = {[KNOBS] = drive_assumptions(arena, drive, givens),
                                           givens->settings};
    for (KnobId id = 0; id < KNOBS; id++) {
        lists[id] = givens->is_fixed[id] ? NULL : knob_settings(arena, drive, id);
    }
    const char **settings = ARENA_NEW(arena, const char *);
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        for (const char *const *setting = lists[i]; setting && *setting; setting++) {
            ARENA_GROW(arena, settings, count + 2);
            settings[count++] = *setting;
        }
    }
    return settings;
}
