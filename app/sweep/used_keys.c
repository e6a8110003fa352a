#include "app/sweep/used_keys.h"

#include "app/sweep/names.h"

#include <string.h>

static const char because[] = ": no effect, because ";

/* The "a, b" that ends "ORIGIN: no effect, because REASON: a, b"; NULL for another warning. */
static const char *idle_keys(const char *warning) {
    const char *const colon = strrchr(warning, ':');
    return strstr(warning, because) && strstr(warning, because) < colon && colon[1] == ' '
               ? colon + 2
               : NULL;
}

static bool lists(const char *keys, const char *key) {
    while (keys && *keys) {
        const size_t length = strcspn(keys, ",");
        if (length == strlen(key) && strncmp(keys, key, length) == 0) {
            return true;
        }
        keys += length + strspn(keys + length, ", ");
    }
    return false;
}

static const char *idle_warning(const CellRecord *record, const char *key) {
    for (uint32_t i = 0; i < record->warning_count; i++) {
        if (lists(idle_keys(record->warnings[i].text), key)) {
            return record->warnings[i].text;
        }
    }
    return NULL;
}

const char *used_keys_why_idle(Arena *arena, const CellRecord *record, const char *key) {
    const char *const warning = idle_warning(record, key);
    if (!warning) {
        return NULL;
    }
    const char *const reason = strstr(warning, because) + strlen(because);
    return arena_text(arena, reason, (size_t)(strrchr(warning, ':') - reason));
}

void used_keys_add(Lexicon *used, const CellRecord *record) {
    static const char prefix[] = "config.";
    const size_t length = strlen(prefix);
    for (uint32_t i = 0; i < record->results.count; i++) {
        const char *const key = record->results.figures[i].key;
        if (strncmp(key, prefix, length) == 0 && !idle_warning(record, key + length)) {
            lexicon_intern(used, key + length);
        }
    }
}

const char *used_keys_filter(Arena *arena, const Lexicon *used, const char *warning) {
    const char *const list = idle_keys(warning);
    if (!list) {
        return warning;
    }
    const Names keys = names_split(arena, list);
    const char *left = NULL;
    for (uint32_t i = 0; i < keys.count; i++) {
        if (lexicon_find(used, keys.items[i]) == NO_INDEX) {
            left = left ? arena_format(arena, "%s, %s", left, keys.items[i]) : keys.items[i];
        }
    }
    return left ? arena_format(arena, "%.*s%s", (int)(list - warning), warning, left) : NULL;
}
