/* Where a fio job's requests go, and how long they are, through one pass over its range. */
#ifndef CORE_TRACE_WORKLOAD_FIO_WALK_H
#define CORE_TRACE_WORKLOAD_FIO_WALK_H

#include "core/trace/record.h"
#include "core/trace/workload/block_map.h"
#include "core/trace/workload/fio_spread.h"

/* Each direction walks by itself, from the job's offset. */
typedef struct {
    uint64_t blocks; /* places where a random request may start */
    Popularity popularity;
    uint64_t last_start;
    uint64_t last_end;
} Cursor;

typedef struct {
    const FioSpec *spec;
    Random random;
    Cursor cursors[DIRECTIONS];
    Repeats repeats;
    BlockMap map;
    uint64_t shuffle_key;
    uint64_t shuffled_count; /* starts given so far */
    uint64_t run_left;
} FioWalk;

void fio_walk_open(FioWalk *walk, const FioSpec *spec, Arena *arena);

/* Gives back the random map's memory. The walk may be zeroed rather than open. */
void fio_walk_close(FioWalk *walk);

/* The memory that opening will fill. */
uint64_t fio_walk_bytes_at_start(const FioSpec *spec);

/* Starts a pass: with the first pass's random numbers, or with new ones. */
void fio_walk_restart(FioWalk *walk, bool repeat);

/* Sets the sector and the length, for the record's op. False when the pass has no more. */
bool fio_walk_next(FioWalk *walk, Record *record);

#endif
