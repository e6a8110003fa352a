#include "app/fit/guess.h"

#include <math.h>

/* From this depth on, a rate is taken as a limit of the drive; from this size on, as one of bytes.
 */
enum { DEEP = 16, LARGE_BYTES = 16384, UNIT_BYTES_USUAL = 4096 };

#define SATA_RATE 560e6
#define USUAL_DIE_BYTES 32e9
#define MOST_GC_AMPLIFICATION 10

/* The extremes of one direction; 0 where nothing tells. Times are in ns, rates a second. */
typedef struct {
    double latency; /* the least */
    double latency_bytes;
    double latency_slope; /* what a byte adds to it, by the next larger lone request */
    double iops;          /* the greatest */
    double iops_depth;
    double bytes;
    bool is_deep;
    bool is_large;
} Extremes;

typedef struct {
    Extremes reads;
    Extremes writes;
    double steady_bytes; /* a second, of random writes to the full drive */
    double steady_block;
    double sustained_bytes; /* a second, past an SLC cache */
    double amplification;
} Outline;

static void note_direction(Extremes *extremes, const Point *point, double share, Metric mean) {
    const double bytes = (double)point->block_bytes;
    const bool is_closed = share == 1 && point->rate == 0;
    double latency = point->measured[mean] * 1e3;
    double iops = point->measured[METRIC_IOPS] * share;
    if (is_closed && latency == 0 && iops > 0 && point->depth < DEEP) {
        latency = point->depth * 1e9 / iops;
    }
    if (is_closed && iops == 0 && latency > 0) {
        iops = point->depth * 1e9 / latency;
    }
    if (latency > 0 && point->depth < DEEP &&
        (extremes->latency == 0 || latency < extremes->latency)) {
        extremes->latency = latency;
        extremes->latency_bytes = bytes;
    }
    if (iops > extremes->iops) {
        extremes->iops = iops;
        extremes->iops_depth = point->depth;
    }
    const bool is_limit = point->rate == 0 && (mean == METRIC_READ_MEAN || !point_collects(point));
    extremes->bytes = fmax(extremes->bytes, iops * bytes);
    extremes->is_deep |= is_limit && share == 1 && point->depth >= DEEP && bytes < LARGE_BYTES;
    extremes->is_large |= is_limit && share == 1 && bytes >= LARGE_BYTES &&
                          bytes * point->depth >= DEEP * LARGE_BYTES;
}

static double latency_slope(const Evidence *evidence, const Extremes *extremes, Metric mean) {
    double nearest = HUGE_VAL;
    double slope = 0;
    for (const Point *point = evidence->points; point < evidence->points + evidence->count;
         point++) {
        const double more = (double)point->block_bytes - extremes->latency_bytes;
        if (point->depth == 1 && point->measured[mean] > 0 && more > 0 && more < nearest &&
            point->block_bytes <= LARGE_BYTES) {
            nearest = more;
            slope = (point->measured[mean] * 1e3 - extremes->latency) / more;
        }
    }
    return slope;
}

static Outline outline_of(const Evidence *evidence) {
    Outline outline = {.steady_block = UNIT_BYTES_USUAL};
    for (const Point *point = evidence->points; point < evidence->points + evidence->count;
         point++) {
        if (point_reads(point)) {
            note_direction(&outline.reads, point, point->read_share, METRIC_READ_MEAN);
        }
        if (point_writes(point)) {
            note_direction(&outline.writes, point, 1 - point->read_share, METRIC_WRITE_MEAN);
        }
        if (point->is_past_cache) {
            outline.sustained_bytes = point->measured[METRIC_IOPS] * (double)point->block_bytes;
        }
        if (point_collects(point) && !point->is_sequential && point->used_share == 1) {
            outline.steady_bytes =
                fmax(outline.steady_bytes, point->measured[METRIC_IOPS] * (1 - point->read_share) *
                                               (double)point->block_bytes);
            outline.steady_block = (double)point->block_bytes;
            outline.amplification =
                fmax(outline.amplification, point->measured[METRIC_AMPLIFICATION]);
        }
    }
    outline.reads.latency_slope = latency_slope(evidence, &outline.reads, METRIC_READ_MEAN);
    outline.writes.latency_slope = latency_slope(evidence, &outline.writes, METRIC_WRITE_MEAN);
    return outline;
}

/* The least of the usual links that could carry what was seen, unless large reads show the limit.
 */
static double guess_link(const Outline *outline) {
    const double seen = fmax(outline->reads.bytes, outline->writes.bytes);
    if (outline->reads.is_large) {
        return seen * 1.005;
    }
    const bool is_slow = outline->writes.latency == 0 || outline->writes.latency > 20e3;
    if (outline->reads.is_deep && seen < SATA_RATE && is_slow) {
        return SATA_RATE;
    }
    double rate = knobs[KNOB_LINK_RATE].usual;
    while (rate < 1.2 * seen) {
        rate *= 2;
    }
    return rate;
}

/* A lone write takes the front's time and no more, so what a read takes beyond that is the flash's.
 */
static void guess_front(Drive *drive, const Outline *outline, const Givens *givens,
                        bool controller_limits_writes) {
    const Extremes *const reads = &outline->reads;
    const Extremes *const writes = &outline->writes;
    const double *const values = drive->values;
    drive_set(drive, givens, KNOB_LINK_RATE, guess_link(outline));
    const double link_ns = values[KNOB_LINK_RATE] > 0 ? 1e9 / values[KNOB_LINK_RATE] : 0;
    const double fastest = fmax(reads->iops, writes->iops);
    drive_set(drive, givens, KNOB_T_CONTROLLER_UNIT,
              fmin(0.3 * UNIT_BYTES_USUAL * link_ns, 0.2e9 / fmax(fastest, 1e5)));
    if (writes->latency_slope > 0) {
        const double most = 0.8e9 / fmax(reads->bytes, writes->bytes);
        drive_set(drive, givens, KNOB_T_CONTROLLER_UNIT,
                  UNIT_BYTES_USUAL * fmin(writes->latency_slope - link_ns, most));
    }
    const double unit = values[KNOB_T_CONTROLLER_UNIT];
    if (values[KNOB_LINK_RATE] < 1.1 * SATA_RATE) {
        drive_set(drive, givens, KNOB_QUEUE_LENGTH, 32);
        drive_set(drive, givens, KNOB_T_COMMAND, 30e3);
    }
    const double write_gap = 1e9 / fmax(writes->iops, 1);
    drive_set(drive, givens, KNOB_T_CONTROLLER_WRITE,
              controller_limits_writes ? write_gap - unit
              : writes->is_deep        ? 0.6 * write_gap - unit
                                       : fmin(values[KNOB_T_CONTROLLER_WRITE], 0.5 * write_gap));
    if (writes->latency > 0) {
        const double rest = writes->latency - MICROSECOND -
                            writes->latency_bytes * (link_ns + unit / UNIT_BYTES_USUAL);
        drive_set(drive, givens, KNOB_T_CONTROLLER_WRITE,
                  fmin(values[KNOB_T_CONTROLLER_WRITE], 0.8 * rest));
        drive_set(drive, givens, KNOB_T_COMMAND, rest - values[KNOB_T_CONTROLLER_WRITE]);
    }
}

static void guess_reads(Drive *drive, const Outline *outline, const Givens *givens) {
    const Extremes *const reads = &outline->reads;
    const double *const values = drive->values;
    const double dies = values[KNOB_CHIPS] * givens->chip_dies;
    const double seen = fmax(reads->bytes, outline->writes.bytes);
    const double link_ns = values[KNOB_LINK_RATE] > 0 ? 1e9 / values[KNOB_LINK_RATE] : 0;
    const double slope =
        reads->latency_slope - link_ns - values[KNOB_T_CONTROLLER_UNIT] / UNIT_BYTES_USUAL;
    const double least = seen / values[KNOB_CHANNELS];
    drive_set(drive, givens, KNOB_CHANNEL_RATE,
              slope > 0 ? fmax(1e9 / slope, 1.05 * least)
                        : fmax(knobs[KNOB_CHANNEL_RATE].usual, 1.5 * least));
    const double channel_ns = 1e9 / fmax(values[KNOB_CHANNEL_RATE], 1e7);
    const double gap = 1e9 / fmax(reads->iops, 1);
    if (reads->latency > 0) {
        const double moving = fmin(reads->latency_bytes, givens->page_bytes) * channel_ns +
                              reads->latency_bytes * link_ns;
        drive_set(drive, givens, KNOB_T_R,
                  fmax(0.2 * reads->latency, reads->latency - values[KNOB_T_COMMAND] - moving -
                                                 (reads->is_deep ? 0.8 * gap : 0)));
    }
    if (reads->is_deep) {
        /* Requests that fall on dies at random leave some idle. */
        const double depth = fmin(reads->iops_depth, values[KNOB_QUEUE_LENGTH]);
        const double die_gap =
            (values[KNOB_T_R] + UNIT_BYTES_USUAL * channel_ns) * (1 / dies + 0.5 / depth);
        drive_set(drive, givens, KNOB_T_CONTROLLER_READ,
                  (die_gap > 0.95 * gap ? 0.7 : 0.99) * gap - values[KNOB_T_CONTROLLER_UNIT]);
    }
}

/* FIFO's amplification A has 1 - 1/A = exp(-a/A), where a is the usable over the logical size. */
static double overprovide_for(double amplification) {
    const double usable_share = 0.955; /* after parity and the free threshold */
    return 1 + usable_share / (amplification * log(1 - 1 / amplification));
}

/* What is too much for GC alone must come from a unit that is larger than the writes. */
static void guess_spare(Drive *drive, const Outline *outline, const Givens *givens,
                        double amplification) {
    const double block = outline->steady_block;
    while (amplification > MOST_GC_AMPLIFICATION * fmax(drive->values[KNOB_UNIT] / block, 1) &&
           drive_climb(drive, givens, KNOB_UNIT, true)) {
    }
    drive_set(
        drive, givens, KNOB_OVERPROVIDE,
        overprovide_for(fmax(amplification / fmax(drive->values[KNOB_UNIT] / block, 1), 1.1)));
}

static void guess_writes(Drive *drive, const Outline *outline, const Givens *givens,
                         bool controller_limits_writes) {
    const double gc_efficiency =
        0.8; /* GC's reads and the parity take the rest of the dies' time */
    const double *const values = drive->values;
    const Extremes *const writes = &outline->writes;
    const bool is_known = writes->is_large || writes->is_deep;
    double rate = writes->bytes * (controller_limits_writes && !writes->is_large ? 1.6 : 1.04);
    const double cached_rate = rate;
    if (givens->has_cache) {
        rate = outline->sustained_bytes > 0 ? 1.04 * outline->sustained_bytes : rate / 3;
    }
    double amplification = outline->amplification;
    if (!is_known) {
        rate =
            outline->steady_bytes > 0
                ? outline->steady_bytes * (amplification > 0 ? amplification : 4.5) / gc_efficiency
                : fmax(2 * writes->bytes, fmin(1500e6, values[KNOB_LINK_RATE]));
    }
    if (amplification == 0 && outline->steady_bytes > 0) {
        amplification = gc_efficiency * rate / outline->steady_bytes;
    }
    if (amplification > 0) {
        guess_spare(drive, outline, givens, amplification);
    }
    while (drive_raw_bytes(drive, givens) > MOST_UNITS * values[KNOB_UNIT] &&
           drive_climb(drive, givens, KNOB_UNIT, true)) {
    }
    /* The largest program that leaves t_prog near the usual. */
    static const KnobId shrinking[] = {KNOB_PROGRAM_PAGES, KNOB_PROGRAM_PAGES, KNOB_PLANES};
    const double slowest = 2 * knobs[KNOB_T_PROG].usual;
    for (size_t i = 0;
         i < COUNT_OF(shrinking) && drive_round_bytes(drive, givens) * 1e9 > slowest * rate; i++) {
        drive_climb(drive, givens, shrinking[i], false);
    }
    const double round = drive_round_bytes(drive, givens);
    const double transfer =
        round / (values[KNOB_CHIPS] * givens->chip_dies) / fmax(values[KNOB_CHANNEL_RATE], 1e7);
    drive_set(drive, givens, KNOB_T_PROG, 1e9 * (round / fmax(rate, 1) - transfer));
    drive_set(drive, givens, KNOB_T_PROG_SLC,
              1e9 * (round / fmax(is_known ? cached_rate : 3 * rate, 1) - transfer) /
                  values[KNOB_PROGRAM_PAGES]);
}

static Drive guess_with(const Outline *outline, const Givens *givens, double chips,
                        bool controller_limits_writes) {
    Drive drive;
    for (KnobId id = 0; id < KNOBS; id++) {
        drive_set(&drive, givens, id, knobs[id].usual);
    }
    drive_set(&drive, givens, KNOB_CHIPS, chips);
    while (!givens->is_fixed[KNOB_CHANNELS] &&
           fmod(drive.values[KNOB_CHIPS], drive.values[KNOB_CHANNELS]) != 0) {
        drive.values[KNOB_CHANNELS]--;
    }
    const double channels = drive.values[KNOB_CHANNELS];
    drive_set(&drive, givens, KNOB_CHIPS, channels * ceil(drive.values[KNOB_CHIPS] / channels));
    guess_front(&drive, outline, givens, controller_limits_writes);
    guess_reads(&drive, outline, givens);
    guess_writes(&drive, outline, givens, controller_limits_writes);
    return drive;
}

static double usual_dies(const Givens *givens) {
    const double bytes = givens->host_bytes > 0 ? givens->host_bytes : 30 * USUAL_DIE_BYTES;
    /* Larger drives have larger dies. */
    return fmin(fmax(bytes / USUAL_DIE_BYTES, 4),
                32 * pow(bytes / (32 * USUAL_DIE_BYTES), 0.6) + 4);
}

Drive guess_usual(const Evidence *evidence, const Givens *givens) {
    const Outline outline = outline_of(evidence);
    Drive usual;
    for (KnobId id = 0; id < KNOBS; id++) {
        drive_set(&usual, givens, id, knobs[id].usual);
    }
    drive_set(&usual, givens, KNOB_CHIPS, usual_dies(givens) / givens->chip_dies);
    drive_set(&usual, givens, KNOB_LINK_RATE, guess_link(&outline));
    const double link = usual.values[KNOB_LINK_RATE];
    if (link > 0 && link < 1.1 * SATA_RATE) {
        static const double slower[KNOBS] = {
            [KNOB_T_COMMAND] = 4,          [KNOB_T_CONTROLLER_READ] = 8,
            [KNOB_T_CONTROLLER_WRITE] = 8, [KNOB_T_CONTROLLER_UNIT] = 4,
            [KNOB_T_CONTROLLER_ROUND] = 8, [KNOB_CHANNEL_RATE] = 0.5,
            [KNOB_QUEUE_LENGTH] = 0.125,   [KNOB_CHANNELS] = 0.7};
        for (KnobId id = 0; id < KNOBS; id++) {
            drive_set(&usual, givens, id, usual.values[id] * (slower[id] > 0 ? slower[id] : 1));
        }
    } else if (link > knobs[KNOB_LINK_RATE].usual) {
        drive_set(&usual, givens, KNOB_CHANNEL_RATE,
                  knobs[KNOB_CHANNEL_RATE].usual * link / knobs[KNOB_LINK_RATE].usual);
    }
    if (givens->host_bytes >
        0) { /* flash comes in powers of two, and sometimes half as much more */
        const double raw = exp2(ceil(log2(1.07 * givens->host_bytes)));
        const double spare = 1 - givens->host_bytes / raw;
        drive_set(&usual, givens, KNOB_OVERPROVIDE,
                  spare > 0.33 ? 1 - givens->host_bytes / (0.75 * raw) : spare);
    }
    return usual;
}

uint32_t guess_drives(Drive *guesses, const Evidence *evidence, const Givens *givens) {
    static const double die_counts[] = {4, 8, 16, 24, 32, 48, 64, 96, 128, 256, 512};
    const Outline outline = outline_of(evidence);
    const double usual = usual_dies(givens);
    uint32_t count = 0;
    for (size_t i = 0; i < COUNT_OF(die_counts); i++) {
        const bool is_likely = die_counts[i] >= usual / 4 && die_counts[i] <= usual * 3.3;
        if (!is_likely || (count && givens->is_fixed[KNOB_CHIPS])) {
            continue;
        }
        const double chips = ceil(die_counts[i] / givens->chip_dies);
        guesses[count++] = guess_with(&outline, givens, chips, false);
        if (outline.writes.is_deep) {
            guesses[count++] = guess_with(&outline, givens, chips, true);
        }
    }
    return count;
}
