#include "core/trace/files/procmon_text.h"

#include "core/trace/number.h"

#include <string.h>

#define HOUR (3600 * SECOND)
#define DIGITS "0123456789"

enum { LONGEST_SEPARATOR = 3 };

/* A mark or a space, or one of the several non-ASCII spaces and apostrophes in use. */
static size_t separator_length(const char *at) {
    size_t length = 0;
    while (length < LONGEST_SEPARATOR && (unsigned char)at[length] >= 0x80) {
        length++;
    }
    return length ? length : *at && strchr(",.' ", *at);
}

bool procmon_number(const char *text, uint64_t *value) {
    *value = 0;
    const char *at = text;
    for (size_t gap = 0; is_digit(at[gap]); gap = separator_length(at)) {
        at += gap;
        if (*value > (UINT64_MAX - 9) / 10) {
            return false;
        }
        *value = *value * 10 + (uint64_t)(*at++ - '0');
    }
    return at > text && (!*at || *at == ',' || *at == ' ');
}

/* Hours, minutes and seconds, joined by colons or, as in Finnish, by points. */
static const char *scan_clock(const char *at, uint64_t *time_ns) {
    uint64_t seconds = 0;
    const char mark = at[strspn(at, DIGITS)];
    for (int part = 0; part < 3; part++) {
        const size_t digits = strspn(at, DIGITS);
        if (digits < 1 || digits > 2 || (part < 2 && at[digits] != mark) || !strchr(":.", mark) ||
            !mark) {
            return NULL;
        }
        const int number = digits == 2 ? (at[0] - '0') * 10 + at[1] - '0' : at[0] - '0';
        if (part > 0 && number > 60) {
            return NULL;
        }
        seconds = seconds * 60 + (uint64_t)number;
        at += digits + (part < 2);
    }
    *time_ns = seconds * SECOND;
    return number_add_fraction(at, time_ns);
}

/* The last one in the text, since a date can look the same. */
static bool find_clock(const char *text, uint64_t *time_ns) {
    bool found = false;
    for (const char *at = text + strcspn(text, DIGITS); *at; at += strcspn(at, DIGITS)) {
        const char *const end = scan_clock(at, time_ns);
        found |= end != NULL;
        at = end ? end : at + strspn(at, DIGITS);
    }
    return found;
}

bool procmon_clock(const char *text, uint64_t *time_ns, uint64_t *period_ns) {
    *period_ns = 24 * HOUR;
    if (!find_clock(text, time_ns)) {
        return false;
    }
    char word[8] = {0};
    for (size_t used = 0; *text && used + 1 < sizeof word; text++) {
        if (!strchr(DIGITS " :.,/-", *text)) {
            word[used++] = (char)(*text | ' ');
        }
    }
    if (!*word || *time_ns < HOUR || *time_ns >= 13 * HOUR) {
        return true;
    }
    *time_ns %= 12 * HOUR;
    if (strcmp(word, "pm") == 0) {
        *time_ns += 12 * HOUR;
    } else if (strcmp(word, "am") != 0) {
        *period_ns = 12 * HOUR;
    }
    return true;
}

static uint32_t lower(uint32_t letter) {
    static const struct {
        uint16_t first, last, step, distance;
    } capitals[] = {
        {0xc0, 0xd6, 1, 32},   {0xd8, 0xde, 1, 32},   {0x100, 0x12e, 2, 1}, {0x132, 0x136, 2, 1},
        {0x139, 0x147, 2, 1},  {0x14a, 0x176, 2, 1},  {0x179, 0x17d, 2, 1}, {0x391, 0x3ab, 1, 32},
        {0x400, 0x40f, 1, 80}, {0x410, 0x42f, 1, 32},
    };
    for (size_t i = 0; i < COUNT_OF(capitals); i++) {
        if (letter >= capitals[i].first && letter <= capitals[i].last &&
            (letter - capitals[i].first) % capitals[i].step == 0) {
            return letter + capitals[i].distance;
        }
    }
    return letter;
}

void procmon_fold_case(char *path) {
    for (unsigned char *at = (unsigned char *)path; *at; at++) {
        if (*at >= 'A' && *at <= 'Z') {
            *at |= ' ';
        } else if ((at[0] & 0xe0) == 0xc0 && (at[1] & 0xc0) == 0x80) {
            const uint32_t letter = lower((at[0] & 0x1fU) << 6 | (at[1] & 0x3fU));
            *at++ = (unsigned char)(0xc0 | letter >> 6);
            *at = (unsigned char)(0x80 | (letter & 0x3f));
        }
    }
}
