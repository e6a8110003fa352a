/* What each die, channel and disk was doing during a window of the run, for --perfetto. */
#ifndef CORE_ACTIVITY_H
#define CORE_ACTIVITY_H

#include "core/arena.h"

enum { SPAN_DETAILS = 3 };

/* Something that does one thing at a time. */
typedef struct {
    const char *drive;    /* such as "SSD", or "SSD 2" for the second */
    const char *resource; /* the key of its utilisation in the results */
    const char *name;
    uint32_t latest; /* span */
} Track;

typedef struct {
    const char *name; /* NULL past the last */
    uint64_t value;
} Detail;

/* A stretch of work on a track. Its texts must outlive the run. */
typedef struct {
    uint32_t track;
    const char *name;
    const char *cause; /* NULL for the host's work */
    uint64_t begin_ns;
    uint64_t end_ns;
    Detail details[SPAN_DETAILS];
    uint32_t earlier; /* on the same track; set by activity_add() */
} Span;

typedef struct {
    uint32_t *items;
    uint32_t count;
} SpanList;

/* Set the first group of fields, zero the rest, and call activity_begin(). */
typedef struct {
    Arena *arena;
    const uint64_t *now;
    uint64_t start_ns; /* of the window, from the last activity_begin() */
    uint64_t length_ns;
    uint64_t limit; /* with this many spans, the window ends */

    uint64_t from_ns; /* the window, on the simulated clock */
    uint64_t until_ns;
    bool is_cut; /* by the limit */
    Track *tracks;
    uint32_t track_count;
    Span *spans; /* those that overlap the window */
    uint32_t span_count;
} Activity;

/* The run starts now. If devices have run the clock to set themselves up, that is forgotten. */
void activity_begin(Activity *activity);

const char *activity_op_name(Op op);

/* A name for a drive of this kind that no track has yet. */
const char *activity_name_drive(const Activity *activity, const char *kind);

/* Tracks are numbered in the order added. */
uint32_t activity_add_track(Activity *activity, const char *drive, const char *resource,
                            const char *name);

void activity_add(Activity *activity, Span span);

/* Ends the window now, if it was to end later. */
void activity_cut(Activity *activity);

/* The track's span that ends at this time, or NO_INDEX. */
uint32_t activity_ending(const Activity *activity, uint32_t track, uint64_t end_ns);

#endif
