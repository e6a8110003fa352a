#include "hybrid/tiers/levels.h"

#include "hybrid/tiers/sizing.h"

#include <string.h>

static const char *const part_names[LEVELS] = {NULL, "level1", "level2", "level3"};
static const char *const file_keys[LEVELS] = {NULL, "level1_file", "level2_file", "level3_file"};

/* A level, and the keys that it inherits, in the order in which they were set. */
typedef struct {
    Config *config;
    uint32_t level;
    DriveKind kind;
    const char **keys;
    uint32_t count;
} Heir;

const char *tier_level_file_key(uint32_t level) {
    return file_keys[level];
}

/* What a file said before the level's own file was named is about some other drive. */
static bool is_inherited(const Heir *heir, const char *key) {
    return config_source(heir->config, key) == SOURCE_OVERRIDE ||
           config_overrides(heir->config, key, file_keys[heir->level]);
}

/* Returns whether the level inherits it. */
static bool offer_key(Heir *heir, const char *key) {
    if (!is_inherited(heir, key)) {
        return false;
    }
    ARENA_GROW(config_diag(heir->config)->arena, heir->keys, heir->count + 1);
    uint32_t at = heir->count++;
    for (; at > 0 && config_overrides(heir->config, heir->keys[at - 1], key); at--) {
        heir->keys[at] = heir->keys[at - 1];
    }
    heir->keys[at] = key;
    return true;
}

static void offer_option(Heir *heir, const char *name) {
    Arena *const arena = config_diag(heir->config)->arena;
    const int stem = (int)strcspn(name, "[");
    if (!name[stem]) {
        offer_key(heir, name);
        return;
    }
    uint32_t index = 0;
    while (offer_key(heir, arena_format(arena, "%.*s[%u]", stem, name, index))) {
        index++;
    }
}

static bool offer_table(const OptionTable *table, void *context) {
    Heir *const heir = context;
    for (const Option *option = table->options; option < table->options + table->count; option++) {
        const DriveKind kind = strncmp(option->name, "hdd_", 4) == 0 ? DRIVE_HDD : DRIVE_SSD;
        if (kind == heir->kind && option->type != OPTION_IGNORED) {
            offer_option(heir, option->name);
        }
    }
    return true;
}

static void inherit(Config *config, Config *part, uint32_t level, DriveKind kind) {
    Heir heir = {config, level, kind, NULL, 0};
    for (const OptionTable *const *table = drive_options.parts; *table; table++) {
        option_tables_walk(*table, offer_table, &heir);
    }
    /* Beside a level's own file, this key is the depth of a closed replay and no more. */
    if (kind == DRIVE_SSD && !config_text(config, file_keys[level])) {
        offer_key(&heir, "queue_length");
    }
    for (uint32_t i = 0; i < heir.count; i++) {
        config_pass_down(config, part, heir.keys[i]);
    }
}

Config *tier_level_open(Config *config, uint32_t level, const char *file, DriveKind *kind) {
    Config *const part = drive_open_part(config, part_names[level], file, kind);
    if (!part) {
        return NULL;
    }
    if (!file && level > 1 && config_source(part, "storage") == SOURCE_DEFAULT) {
        *kind = DRIVE_HDD;
        config_derived(part, "storage", "hdd");
        if (!drives_are_flat(part) || !config_text(part, "hdd_read_cost")) {
            diag_warn(config_diag(config),
                      "%s: no file, so the level is the disk that the hdd_ options describe; "
                      "parameters/tiers.par names three drives",
                      config_where(config, file_keys[level]));
        }
    }
    inherit(config, part, level, *kind);
    return part;
}
