/* From a section's keys to what its jobs do. Each function is false after an error. */
#ifndef CORE_TRACE_WORKLOAD_FIO_PLAN_H
#define CORE_TRACE_WORKLOAD_FIO_PLAN_H

#include "core/trace/workload/fio_section.h"

/* Directions, sizes and the choice of addresses. */
bool fio_plan_pattern(const FioSection *section, FioSpec *spec);

/* Refuses an engine that does no block I/O. */
bool fio_plan_depth(const FioSection *section, FioSpec *spec);

/* Rates, pauses, flushes and when it ends. After the depth and the pattern. */
bool fio_plan_pace(const FioSection *section, FioSpec *spec);

/* Placement handles. */
bool fio_plan_handles(const FioSection *section, FioSpec *spec);

/* The range of the section's job number `clone`, on a drive of `drive_sectors` (0 if there is no
 * such size). After the others. `takes_drive` tells whether the drive's size gave it. */
bool fio_plan_range(const FioSection *section, FioSpec *spec, uint32_t clone,
                    uint64_t drive_sectors, bool *takes_drive);

/* The name that fio would give the file of the section's job number `clone`. `is_named` tells
 * whether the job file chose it. */
const char *fio_plan_file(const FioSection *section, uint32_t clone, bool *is_named);

/* Of the sizes that the job uses. */
uint32_t fio_least_size(const FioSpec *spec);

#endif
