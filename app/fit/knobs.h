/* The options that a fit may move, within what real parts have, and the drive that they make. */
#ifndef APP_FIT_KNOBS_H
#define APP_FIT_KNOBS_H

#include "app/fit/evidence.h"
#include "core/config.h"

typedef enum {
    KNOB_T_R,
    KNOB_T_R_SPREAD,
    KNOB_PAGE_TYPES, /* the share of t_r by which an LSB page is faster, and an MSB page slower */
    KNOB_T_PROG,
    KNOB_T_PROG_SPREAD,
    KNOB_T_SUSPEND,
    KNOB_T_SUSPEND_SPREAD,
    KNOB_CHANNEL_RATE,
    KNOB_LINK_RATE,
    KNOB_T_COMMAND,
    KNOB_T_CONTROLLER_READ,
    KNOB_T_CONTROLLER_WRITE,
    KNOB_T_CONTROLLER_UNIT,
    KNOB_T_CONTROLLER_ROUND,
    KNOB_T_CONTROLLER_SPREAD,
    KNOB_SEGMENT,
    KNOB_SEGMENT_SPREAD,
    KNOB_OVERPROVIDE,
    KNOB_T_PROG_SLC,
    SMOOTH_KNOBS, /* the rest go in steps */
    KNOB_CHIPS = SMOOTH_KNOBS,
    KNOB_QUEUE_LENGTH,
    KNOB_CHANNELS,
    KNOB_PLANES,
    KNOB_PROGRAM_PAGES,
    KNOB_UNIT,
    KNOBS
} KnobId;

#define MOST_UNITS (0.9 * UINT32_MAX) /* that the map can number, with room to move the spare */

typedef enum { KIND_TIME, KIND_RATE, KIND_SHARE, KIND_SPREAD, KIND_COUNT, KIND_SIZE } KnobKind;

/* The loads on which a knob has an effect worth a run. */
typedef enum {
    REACH_ALL,
    REACH_READS,
    REACH_FLASH_READS, /* GC's too */
    REACH_WRITES,
    REACH_MIXED,
    REACH_CACHED,
    REACH_COLLECTING
} Reach;

typedef struct {
    const char *name;
    KnobKind kind;
    Reach reach;
    double least; /* in ns, bytes and shares */
    double most;
    double usual;
    double width; /* how far real drives lie from the usual: a standard deviation of the position */
    const double *rungs; /* of one that goes in steps, ending in 0 */
} Knob;

extern const Knob knobs[KNOBS];

typedef struct {
    double values[KNOBS];
} Drive;

/* What the fit may not change. */
typedef struct {
    const char *const *settings; /* a sheet's options and --set, ending in NULL */
    Config *config;              /* of those alone */
    bool is_fixed[KNOBS];
    Drive fixed;
    double host_bytes; /* 0 if unknown */
    double page_bytes;
    double chip_dies;
    double parity;
    double read_priority;
    bool suspends;
    bool has_cache;
} Givens;

bool givens_read(Givens *givens, const Evidence *evidence, const char *const *overrides);

bool knob_reaches(KnobId id, const Point *point);

/* The scale on which the search moves: the logarithm, but for a spread. */
double knob_position(KnobId id, double value);
double knob_value(KnobId id, double position);
double drive_position(const Drive *drive, KnobId id);

/* How much a step in its position may change a drive, where 1 is usual. */
double knob_potency(KnobId id);

/* "KEY=VALUE", ending in NULL: the options that a knob sets, to four digits. */
const char *const *knob_settings(Arena *arena, const Drive *drive, KnobId id);

/* Sets a knob within its bounds, unless it is fixed. */
void drive_set(Drive *drive, const Givens *givens, KnobId id, double value);

double drive_raw_bytes(const Drive *drive, const Givens *givens);

/* The bytes of one program on every die. */
double drive_round_bytes(const Drive *drive, const Givens *givens);

/* Moves a stepped knob one rung up or down, and keeps the rate of programming. False if it cannot.
 */
bool drive_climb(Drive *drive, const Givens *givens, KnobId id, bool is_up);

/* "KEY=VALUE", ending in NULL: what every fitted drive has, and the sizes that follow from its
 * knobs. Without what the givens set. */
const char *const *drive_assumptions(Arena *arena, const Drive *drive, const Givens *givens);

/* The same with the knobs and the givens: the whole drive. */
const char *const *drive_settings(Arena *arena, const Drive *drive, const Givens *givens);

#endif
