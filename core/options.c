#include "core/options.h"

#include "core/quantity.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

/* A bare time under this part of the usual one was more likely meant in a larger unit. */
enum { IMPLAUSIBLE_RATIO = 50 };

bool option_tables_walk(const OptionTable *table, bool (*visit)(const OptionTable *, void *),
                        void *context) {
    if (!visit(table, context)) {
        return false;
    }
    for (const OptionTable *const *part = table->parts; part && *part; part++) {
        if (!option_tables_walk(*part, visit, context)) {
            return false;
        }
    }
    return true;
}

typedef struct {
    const char *name;
    const Option *best;
    uint32_t distance;
} Search;

static bool match_name(const OptionTable *table, void *context) {
    Search *const search = context;
    for (size_t i = 0; i < table->count; i++) {
        const Option *const option = &table->options[i];
        if (strcmp(option->name, search->name) == 0 ||
            (option->alias && strcmp(option->alias, search->name) == 0)) {
            search->best = option;
            return false;
        }
    }
    return true;
}

const Option *option_find(const OptionTable *table, const char *name) {
    Search search = {.name = name};
    option_tables_walk(table, match_name, &search);
    return search.best;
}

static bool match_nearest(const OptionTable *table, void *context) {
    Search *const search = context;
    for (size_t i = 0; i < table->count; i++) {
        const uint32_t distance = edit_distance(search->name, table->options[i].name);
        if (distance < search->distance) {
            search->best = &table->options[i];
            search->distance = distance;
        }
    }
    return true;
}

const char *option_nearest(const OptionTable *table, const char *name) {
    Search search = {.name = name, .distance = UINT32_MAX};
    option_tables_walk(table, match_nearest, &search);
    return search.best ? search.best->name : "";
}

const char *option_declared_name(Arena *arena, const char *key) {
    const char *const dot = strrchr(key, '.');
    const char *const name = dot ? dot + 1 : key;
    const char *const index = strchr(name, '[');
    if (!index) {
        return name;
    }
    const size_t digits = strspn(index + 1, "0123456789");
    const bool numbered = digits > 0 && strcmp(index + 1 + digits, "]") == 0;
    return arena_format(arena, "%.*s[%s]", (int)(index - name), name, numbered ? "i" : "?");
}

static uint64_t least_plausible_ns(const Option *option) {
    const char *const usual = option->usual ? option->usual : option->fallback;
    uint64_t usual_ns = 0;
    if (usual && parse_time(usual, &usual_ns) && usual_ns > 0) {
        return max_u64(usual_ns / IMPLAUSIBLE_RATIO + 1, (uint64_t)option->min);
    }
    return max_u64(usual ? MICROSECOND : 5 * MICROSECOND, (uint64_t)option->min);
}

const char *option_doubt(Arena *arena, const Option *option, const char *text) {
    const bool is_time = option->type == OPTION_TIME;
    double bare = 0;
    if ((!is_time && option->type != OPTION_BYTES) || !parse_real(text, &bare) || bare == 0 ||
        bare >= (is_time ? (double)least_plausible_ns(option) : fmax(option->min, SECTOR_BYTES))) {
        return NULL;
    }
    return arena_format(arena,
                        "a bare number is taken as %s, so this is %.40s %s; write its unit: %s",
                        is_time ? "ns" : "bytes", text, is_time ? "ns" : "B",
                        is_time ? "ns, us, ms or s" : "B, KiB, MiB or GiB");
}

const char *option_choice(const Option *option, uint32_t index, size_t *length) {
    const char *at = option->choices;
    for (; at && index > 0; index--) {
        at = strchr(at, '|');
        at = at ? at + 1 : NULL;
    }
    *length = at ? strcspn(at, "=|") : 0;
    return at;
}

static bool parse_choice(const char *choices, const char *text, uint32_t *index) {
    *index = 0;
    for (const char *at = choices;; at++) {
        const size_t length = strcspn(at, "=|");
        if (strlen(text) == length && strncasecmp(at, text, length) == 0) {
            return true;
        }
        at += length;
        if (!*at) {
            return false;
        }
        *index += *at == '|';
    }
}

static bool within(const Option *option, double value) {
    return value >= option->min && (option->max == 0 || value <= option->max);
}

static bool parse_amount(const char *text, Amount *amount) {
    *amount = (Amount){0, 0};
    if (parse_share(text, &amount->share) && (amount->share < 1 || strchr(text, '%'))) {
        return amount->share <= 1;
    }
    amount->share = 0;
    return parse_bytes(text, &amount->bytes) && amount->bytes >= SECTOR_BYTES;
}

bool option_parse(const Option *option, const char *text, void *field) {
    uint32_t choice = 0;
    switch (option->type) {
    case OPTION_COUNT:
        return parse_count(text, field) && within(option, (double)*(uint64_t *)field);
    case OPTION_BYTES:
        return parse_bytes(text, field) && within(option, (double)*(uint64_t *)field);
    case OPTION_TIME:
        return parse_time(text, field) && within(option, (double)*(uint64_t *)field);
    case OPTION_REAL:
        return parse_real(text, field) && within(option, *(double *)field);
    case OPTION_SHARE:
        return parse_share(text, field) && within(option, *(double *)field);
    case OPTION_AMOUNT:
        return parse_amount(text, field);
    case OPTION_SWITCH:
        if (!parse_choice("off=0=no=false|on=1=yes=true", text, &choice)) {
            return false;
        }
        *(bool *)field = choice == 1;
        return true;
    case OPTION_CHOICE:
        return parse_choice(option->choices, text, field);
    case OPTION_TEXT:
    case OPTION_PATH:
        *(const char **)field = text;
        return true;
    case OPTION_IGNORED:
        break;
    }
    return true;
}

static void describe_choices(const Option *option, char *text, size_t size) {
    size_t used = 0;
    text[0] = '\0';
    for (const char *at = option->choices; *at && used + 8 < size; at++) {
        if (*at == '|' || *at == '=') {
            used += (size_t)snprintf(text + used, size - used, *at == '|' ? ", " : " or ");
        } else {
            text[used++] = *at;
            text[used] = '\0';
        }
    }
}

void option_describe(const Option *option, char *text, size_t size) {
    static const struct {
        const char *noun;
        Unit unit;
    } kinds[] = {
        [OPTION_COUNT] = {"a whole number", UNIT_NONE},
        [OPTION_BYTES] = {"a size", UNIT_BYTES},
        [OPTION_TIME] = {"a time in whole ns", UNIT_NS},
        [OPTION_REAL] = {"a number", UNIT_NONE},
        [OPTION_SHARE] = {"a share", UNIT_SHARE},
        [OPTION_AMOUNT] = {"a size, or a share such as 10%", UNIT_NONE},
        [OPTION_SWITCH] = {"off or 0, on or 1", UNIT_NONE},
        [OPTION_TEXT] = {"text", UNIT_NONE},
        [OPTION_PATH] = {"a file name", UNIT_NONE},
        [OPTION_IGNORED] = {"no effect", UNIT_NONE},
    };
    if (option->type == OPTION_CHOICE) {
        describe_choices(option, text, size);
        return;
    }
    const char *const noun = kinds[option->type].noun;
    const QuantityText min = quantity_text(kinds[option->type].unit, option->min);
    const QuantityText max = quantity_text(kinds[option->type].unit, option->max);
    if (option->max != 0) {
        snprintf(text, size, "%s from %s to %s", noun, min.text, max.text);
    } else if (option->min != 0) {
        snprintf(text, size, "%s, at least %s", noun, min.text);
    } else {
        snprintf(text, size, "%s", noun);
    }
}
