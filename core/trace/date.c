#include "core/trace/date.h"

#include "core/trace/number.h"

#include <string.h>

enum { FIRST_YEAR = 1970, LAST_YEAR = 2500 };

/* One to `most` digits, then one of the characters `then`, unless that is NULL. */
static bool scan_part(const char **at, size_t most, const char *then, uint64_t *value) {
    const size_t digits = min_u64(strspn(*at, "0123456789"), most);
    *value = 0;
    for (size_t i = 0; i < digits; i++) {
        *value = *value * 10 + (uint64_t)(*(*at)++ - '0');
    }
    if (digits == 0 || (then && (!**at || !strchr(then, **at)))) {
        return false;
    }
    *at += then != NULL;
    return true;
}

static uint64_t leap_years_before(uint64_t year) {
    return (year - 1) / 4 - (year - 1) / 100 + (year - 1) / 400;
}

static bool scan_day(const char **at, uint64_t *days) {
    static const uint16_t before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    uint64_t year = 0;
    uint64_t month = 0;
    uint64_t day = 0;
    if (!scan_part(at, 4, "-/.", &year) || !scan_part(at, 2, "-/.", &month) ||
        !scan_part(at, 2, " Tt_", &day) || year < FIRST_YEAR || year > LAST_YEAR || month < 1 ||
        month > 12) {
        return false;
    }
    const uint64_t leap = leap_years_before(year + 1) - leap_years_before(year);
    *days = (year - FIRST_YEAR) * 365 + leap_years_before(year) - leap_years_before(FIRST_YEAR) +
            before[month - 1] + (month > 2 ? leap : 0) + day - 1;
    return day >= 1 &&
           day <= (uint64_t)(before[month] - before[month - 1]) + (month == 2 ? leap : 0);
}

static bool scan_clock(const char **at, uint64_t *ns) {
    uint64_t hours = 0;
    uint64_t minutes = 0;
    uint64_t seconds = 0;
    if (!scan_part(at, 2, ":", &hours) || !scan_part(at, 2, ":", &minutes) ||
        !scan_part(at, 2, NULL, &seconds)) {
        return false;
    }
    *ns = ((hours * 60 + minutes) * 60 + seconds) * SECOND;
    *at = number_add_fraction(*at, ns);
    return hours < 24 && minutes < 60 && seconds <= 60;
}

/* Turns local time into UTC, if the rest of the text is a zone or nothing. */
static bool apply_zone(const char *at, uint64_t *ns) {
    at += *at == ' ';
    if (*at != '+' && *at != '-') {
        return !*at || strcmp(at, "Z") == 0 || strcmp(at, "z") == 0 || strcmp(at, "UTC") == 0;
    }
    const bool ahead = *at++ == '+';
    uint64_t hours = 0;
    uint64_t minutes = 0;
    if (!scan_part(&at, 2, NULL, &hours)) {
        return false;
    }
    at += *at == ':';
    scan_part(&at, 2, NULL, &minutes);
    const uint64_t offset_ns = (hours * 60 + minutes) * 60 * SECOND;
    const bool fits = !ahead || offset_ns <= *ns;
    *ns = ahead ? *ns - offset_ns : *ns + offset_ns;
    return !*at && fits;
}

bool date_parse(const char *text, uint64_t *ns) {
    const char *at = text;
    uint64_t days = 0;
    if (!scan_day(&at, &days)) {
        at = text;
        return scan_clock(&at, ns) && !*at;
    }
    if (!scan_clock(&at, ns)) {
        return false;
    }
    *ns += days * DAY;
    return apply_zone(at, ns);
}

uint64_t day_clock_follow(DayClock *clock, uint64_t time_ns) {
    if (time_ns >= DAY) {
        return time_ns;
    }
    /* The first time lies on day 1, so that a straggler can lie on day 0. */
    const uint64_t last_ns = clock->last_ns ? clock->last_ns : DAY + time_ns;
    const uint64_t from_ns = last_ns - min_u64(last_ns, DAY / 24);
    clock->last_ns = from_ns + (time_ns + DAY - from_ns % DAY) % DAY;
    return clock->last_ns;
}
