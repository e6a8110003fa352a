/* Times written as a date or a time of day. */
#ifndef CORE_TRACE_DATE_H
#define CORE_TRACE_DATE_H

#include "core/base.h"

#define DAY (86400 * SECOND)

/* "2024-03-02 09:00:01.0001", with T for the blank, / for - and a zone such as Z or +01:00, as ns
 * since 1970; or the time of day alone, as ns since midnight. The year comes first, since
 * 03/02/2024 is another day in the next country. */
bool date_parse(const char *text, uint64_t *ns);

/* Counts the midnights that times of day pass. Zero it. */
typedef struct {
    uint64_t last_ns;
} DayClock;

/* A time of day as ns since some midnight, at most an hour before the last. A date is
 * left as it is. */
uint64_t day_clock_follow(DayClock *clock, uint64_t time_ns);

#endif
