/* The accesses that wait for the arm, and which of them goes next. */
#ifndef HYBRID_DISK_SCHEDULER_H
#define HYBRID_DISK_SCHEDULER_H

#include "hybrid/disk/mechanics.h"
#include "hybrid/disk/segments.h"

typedef enum { SCHEDULE_FCFS, SCHEDULE_SSTF, SCHEDULE_CLOOK, SCHEDULE_SPTF } Schedule;

/* The oldest access goes next once it has been passed over this many times in a row. */
enum { MAX_PASSED_OVER = 64 };

typedef struct {
    Extent extent;
    Place place; /* of its first sector */
    Op op;
    uint64_t ready_ns; /* its transfer cannot start before this, though its seek can */
    void *command;     /* who waits for it; NULL for a write-back from the cache */
} Access;

/* Set the first three fields and zero the rest. */
typedef struct {
    Schedule schedule;
    const Mechanics *mechanics;
    Access **waiting; /* oldest first; room for all that can wait */
    uint32_t count;
    uint32_t write_backs;
    uint32_t passed_over;
} Scheduler;

void scheduler_add(Scheduler *scheduler, Access *access);

/* Removes the next access; one must be waiting. Write-backs give way to the others, unless
 * a command `awaits` them. Ties go to the oldest. */
Access *scheduler_take(Scheduler *scheduler, const Place *head, uint64_t now, bool awaits);

/* The waiting write-back that holds `extent` whole, or else NULL. */
Access *scheduler_covering(const Scheduler *scheduler, Extent extent);

/* A waiting write-back that `extent` overlaps or continues, within `limit` sectors, or NULL. */
Access *scheduler_joinable(const Scheduler *scheduler, Extent extent, uint64_t limit);

#endif
