#include "core/trace/formats/heading.h"

#include <stdio.h>
#include <string.h>

enum { NAME_BYTES = 48 };

static const struct {
    const char *words;
    Role role;
    uint32_t bytes;
} names[] = {
    {" time timestamp ts t arrival arrivaltime arrivetime issuetime starttime ", ROLE_TIME, 0},
    {" device dev deviceid devicenumber devno disk diskid disknum disknumber lun asu volume "
     "volumeid ",
     ROLE_DEVICE, 0},
    {" sector lba lsn startsector startlba startingsector ", ROLE_ADDRESS, SECTOR_BYTES},
    {" byteoffset ", ROLE_ADDRESS, 1},
    {" offset address addr block blkno ", ROLE_ADDRESS, 0},
    {" sectors nsectors numsectors sectorcount ", ROLE_SIZE, SECTOR_BYTES},
    {" bytes nbytes bytecount ", ROLE_SIZE, 1},
    {" size length len iosize requestsize bcount ", ROLE_SIZE, 0},
    {" op ope opcode operation type iotype optype rw readwrite ", ROLE_OP, 0},
};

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

static Heading look_up(const char *name, size_t length) {
    char word[NAME_BYTES + 2] = " ";
    memcpy(word + 1, name, length);
    word[length + 1] = ' ';
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strstr(names[i].words, word)) {
            return (Heading){names[i].role, TIME_AUTO, names[i].bytes};
        }
    }
    return (Heading){ROLE_NONE, TIME_AUTO, 0};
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

Heading heading_read(const char *name) {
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
            return (Heading){role, units[i].time_unit, units[i].bytes};
        }
    }
    return whole;
}

static bool has_role(const Layout *layout, Heading heading) {
    return heading.role != ROLE_NONE && layout->columns[heading.role] > 0;
}

static bool units_agree(const Layout *layout, Heading heading) {
    const uint32_t bytes = heading.role == ROLE_SIZE ? layout->size_bytes : layout->address_bytes;
    return (heading.time_unit == TIME_AUTO || heading.time_unit == layout->time_unit) &&
           (heading.bytes == 0 || heading.bytes == bytes || bytes == 0);
}

static bool columns_agree(const Layout *layout, const Fields *header, uint32_t width) {
    for (uint32_t i = 0; i < min_u32(header->count, width); i++) {
        const Heading heading = heading_read(header->items[i]);
        if (has_role(layout, heading) &&
            (layout->columns[heading.role] != i + 1 || !units_agree(layout, heading))) {
            return false;
        }
    }
    return true;
}

/* `word` as the unit of the name before it, as in "Time (ms)"; else by itself. */
static Heading read_after(const char *name, const char *word) {
    char joined[NAME_BYTES];
    snprintf(joined, sizeof joined, "%s %s", name, word);
    const Heading both = heading_read(joined);
    return both.role != ROLE_NONE && both.role == heading_read(name).role ? both
                                                                          : heading_read(word);
}

static bool words_agree(const Layout *layout, const Fields *header, uint32_t width) {
    const char *name = "";
    uint32_t column = 0;
    for (uint32_t i = 0; i < header->count && column < width; i++) {
        const Heading heading = read_after(name, header->items[i]);
        if (!has_role(layout, heading)) {
            continue;
        }
        if (layout->columns[heading.role] < column || !units_agree(layout, heading)) {
            return false;
        }
        name = layout->columns[heading.role] > column ? header->items[i] : name;
        column = layout->columns[heading.role];
    }
    return true;
}

bool headings_contradict(const Layout *layout, const Fields *header, bool aligned) {
    uint32_t width = 0;
    for (Role role = ROLE_TIME; role < ROLE_NONE; role++) {
        width = max_u32(width, layout->columns[role]);
    }
    uint32_t known = 0;
    for (uint32_t i = 0; i < header->count; i++) {
        known += heading_read(header->items[i]).role != ROLE_NONE;
    }
    /* A title may well hold a word such as "disk". */
    return known >= 3 && known * 2 > min_u32(header->count, width) &&
           !(aligned ? columns_agree(layout, header, width) : words_agree(layout, header, width));
}
