#include "core/trace/formats/heading.h"

#include "core/trace/formats/claims.h"

#include <string.h>

enum { NAME_BYTES = 48 };

/* Longer endings come first. */
static const struct {
    const char *ending;
    TimeUnit time_unit;
    uint32_t bytes;
} units[] = {
    {"100ns", TIME_100NS, 0}, {"nsec", TIME_NS, 0},
    {"usec", TIME_US, 0},     {"msec", TIME_MS, 0},
    {"seconds", TIME_S, 0},   {"sec", TIME_S, 0},
    {"bytes", TIME_AUTO, 1},  {"sectors", TIME_AUTO, SECTOR_BYTES},
    {"kib", TIME_AUTO, KIB},  {"kb", TIME_AUTO, KIB},
    {"ns", TIME_NS, 0},       {"us", TIME_US, 0},
    {"ms", TIME_MS, 0},       {"s", TIME_S, 0},
};

static Heading with_unit(Role role, TimeUnit time_unit, uint32_t bytes) {
    return (Heading){role,
                     {time_unit, role == ROLE_ADDRESS ? bytes : 0, role == ROLE_SIZE ? bytes : 0,
                      WRITE_CODE_NONE},
                     bytes};
}

static Heading look_up(const char *name, size_t length) {
    uint32_t bytes = 0;
    const Role role = claims_role(name, length, &bytes);
    return with_unit(role, TIME_AUTO, bytes);
}

/* Keeps letters, in lower case, and digits. The micro sign becomes u. */
static size_t squeeze(const char *name, char squeezed[NAME_BYTES]) {
    size_t length = 0;
    for (; *name && length < NAME_BYTES - 1; name++) {
        const int c = *name == '\xb5' || strncmp(name, "\xce\xbc", 2) == 0 ? 'u' : *name;
        if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9')) {
            squeezed[length++] = (char)c;
        } else if (c >= 'A' && c <= 'Z') {
            squeezed[length++] = (char)(c - 'A' + 'a');
        }
    }
    squeezed[length] = '\0';
    return length;
}

static Heading read_squeezed(const char *name) {
    char squeezed[NAME_BYTES];
    const size_t length = squeeze(name, squeezed);
    const Heading whole = look_up(squeezed, length);
    const bool plural = length > 1 && strlen(name) == length; /* "times" is not "time (s)" */
    for (size_t i = 0; whole.role == ROLE_NONE && i < COUNT_OF(units) - plural; i++) {
        const size_t ending = strlen(units[i].ending);
        if (length <= ending || strcmp(squeezed + length - ending, units[i].ending) != 0) {
            continue;
        }
        const Role role = look_up(squeezed, length - ending).role;
        if (units[i].bytes ? role == ROLE_ADDRESS || role == ROLE_SIZE : role == ROLE_TIME) {
            return with_unit(role, units[i].time_unit, units[i].bytes);
        }
    }
    return whole;
}

/* A name of several words, or with a remark in brackets: "time in microseconds", "op (1=write)". */
static Heading read_words(const char *name) {
    char base[NAME_BYTES] = "";
    memcpy(base, name,
           min_u64(strcspn(name + (*name != '\0'), "([:") + (*name != '\0'), NAME_BYTES - 1));
    const Claims claims = claims_read(name, true);
    Heading heading = read_squeezed(base);
    for (Role role = ROLE_TIME; role < ROLE_NONE && heading.role == ROLE_NONE; role++) {
        if (claims.roles == 1U << role && !claims.other_words && units_any(claims.units)) {
            heading.role = role;
        }
    }
    if (heading.role == ROLE_NONE && heading_is(base, FLAG_HEADINGS)) {
        heading.role = ROLE_OP;
        heading.units.write_code = heading_is(base, "read,isread,rd") ? ZERO_WRITES : ONE_WRITES;
    }
    if (heading.role == ROLE_NONE && heading_is(base, "nsec,usec,msec")) {
        heading = read_squeezed(heading_is(base, "nsec")   ? "t_ns"
                                : heading_is(base, "usec") ? "t_us"
                                                           : "t_ms");
    }
    if (heading.role == ROLE_NONE && heading_is(base, "page,pageid,pagenumber,lpn,pages,npages")) {
        heading = with_unit(heading_is(base, "pages,npages") ? ROLE_SIZE : ROLE_ADDRESS, TIME_AUTO,
                            SOME_UNIT);
    }
    heading.units = units_over(claims.units, heading.units);
    heading.bytes = max_u32(heading.units.address_bytes, heading.units.size_bytes);
    heading.bytes = heading.bytes == SOME_UNIT ? 0 : heading.bytes;
    return heading;
}

Heading heading_read(const char *name) {
    const Heading heading = read_squeezed(name);
    return heading.role != ROLE_NONE ? heading : read_words(name);
}

bool heading_is_plain(const char *name) {
    return read_squeezed(name).role != ROLE_NONE &&
           !heading_is(name, "datetime,lbn,off,blocks,nblocks,nblk,nblks,numblocks,blockcount");
}

/* The rest of the list, if it starts with the name; else NULL. */
static const char *after_name(const char *squeezed, const char *list) {
    const size_t length = strcspn(list, ",");
    return strlen(squeezed) == length && strncmp(squeezed, list, length) == 0
               ? list + length + (list[length] == ',')
               : NULL;
}

bool heading_is(const char *name, const char *list) {
    char squeezed[NAME_BYTES];
    squeeze(name, squeezed);
    while (*list && !after_name(squeezed, list)) {
        list += strcspn(list, ",");
        list += *list == ',';
    }
    return *list != '\0';
}

bool headings_are(const Fields *names, const char *list) {
    for (uint32_t i = 0; list && *list; i++) {
        char squeezed[NAME_BYTES];
        squeeze(fields_at(names, i), squeezed);
        list = after_name(squeezed, list);
    }
    return list != NULL;
}
