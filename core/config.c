#include "core/config.h"

#include "core/config_state.h"
#include "core/strays.h"
#include "core/trace/workload/keys.h"

#include <inttypes.h>
#include <string.h>

Diag *config_diag(const Config *config) {
    return config->diag;
}

const char *const *config_files(const Config *config) {
    return config->files;
}

static void add_files(Config *config, const char *const *files, uint32_t count) {
    ARENA_GROW(config->diag->arena, config->files, config->file_count + count + 1);
    for (uint32_t i = 0; i < count; i++) {
        config->files[config->file_count++] = files[i];
    }
}

void config_add_file(Config *config, const char *path) {
    add_files(config, &path, 1);
}

Entry *config_entry(const Config *config, const char *key) {
    if (config->looked_up) {
        lexicon_intern(config->looked_up, key);
    }
    for (uint32_t i = 0; i < config->count; i++) {
        if (strcmp(config->entries[i].key, key) == 0) {
            return &config->entries[i];
        }
    }
    return NULL;
}

Entry *config_enter(Config *config, const char *key, const Option *option) {
    Entry *entry = config_entry(config, key);
    if (!entry) {
        ARENA_GROW(config->diag->arena, config->entries, config->count + 1);
        entry = &config->entries[config->count++];
        *entry = (Entry){.key = key, .option = option};
    }
    return entry;
}

static bool refuse_value(const Config *config, const char *key, const Option *option) {
    char expected[512];
    option_describe(option, expected, sizeof expected);
    /* An amount's default may be 0, and what it most often lacks is a unit. */
    const char *const example = option->type == OPTION_AMOUNT ? "8MiB" : option->fallback;
    return config_refuse(config, key, "not a value that ssdsim takes; give %s%s%s%s%s",
                         option->type == OPTION_CHOICE ? "one of " : "", expected,
                         example ? ", as in --set " : "", example ? key : "",
                         example ? arena_format(config->diag->arena, "=%s", example) : "");
}

/* Workloads have hundreds of keys, and only the workload can judge them. They are no options, so
 * that a fork's own `size` in a parameter file changes nothing. */
static bool adopt_other(Config *config, const Setting *setting, const char *name) {
    Arena *const arena = config->diag->arena;
    if (setting->file) {
        ARENA_GROW(arena, config->strays, config->stray_count + 1);
        config->strays[config->stray_count++] = setting;
        return true;
    }
    if (workload_has_key(name) && strcmp(name, "verify") != 0) {
        ARENA_GROW(arena, config->workload, config->workload_count + 1);
        config->workload[config->workload_count++] = (WorkloadEntry){setting, false};
        return true;
    }
    const char *const advice = stray_advice(arena, config->catalog, setting->key, PLACE_SET);
    return diag_bad_input(config->diag, "--set %s: unknown key; %s", setting->key,
                          advice ? advice : "`ssdsim options` lists all");
}

static void warn_if_repeated(const Config *config, const Setting *old, const Setting *setting) {
    if (old && old->file && old->file == setting->file && strcmp(old->value, setting->value) != 0) {
        diag_warn(config->diag, "%s: %s was %s on line %" PRIu64 "; taking the later value, %s",
                  setting_origin(config->diag->arena, setting), setting->key, old->value, old->line,
                  setting->value);
    }
}

/* "level1.key" is for the part that the option level1_file names. */
static bool has_known_part(const Config *config, const char *key) {
    const char *const dot = strrchr(key, '.');
    return !dot || option_find(config->catalog, arena_format(config->diag->arena, "%.*s_file",
                                                             (int)(dot - key), key));
}

static bool adopt(Config *config, const char *key, const Setting *setting) {
    const char *const name = option_declared_name(config->diag->arena, key);
    const Option *const option = option_find(config->catalog, name);
    if (!option || !has_known_part(config, key)) {
        return adopt_other(config, setting, name);
    }
    const bool by_alias = option->alias && strcmp(key, option->alias) == 0;
    Entry *const entry = config_enter(config, by_alias ? option->name : key, option);
    if (option->type == OPTION_PATH) {
        config_add_file(config, setting_path(config->diag->arena, setting));
    }
    warn_if_repeated(config, entry->setting, setting);
    entry->setting = setting;
    entry->rank = ++config->ranks;
    return true;
}

/* Even a key that this run will not read must be well formed. */
static bool check_values(const Config *config) {
    for (uint32_t i = 0; i < config->count; i++) {
        const Entry *const entry = &config->entries[i];
        const char *const doubt =
            option_doubt(config->diag->arena, entry->option, entry->setting->value);
        if (doubt) {
            diag_warn(config->diag, "%s: %s", config_where(config, entry->key), doubt);
        }
        if (!option_parse(entry->option, entry->setting->value, &(Value){0})) {
            return refuse_value(config, entry->key, entry->option);
        }
    }
    return true;
}

static Config *load(Diag *diag, const OptionTable *catalog, const char *path,
                    const char *const *overrides) {
    Config *const config = ARENA_NEW(diag->arena, Config);
    *config = (Config){.diag = diag, .catalog = catalog};
    config->path = path ? arena_format(diag->arena, "%s", path) : "options";
    Settings settings = {.diag = diag};
    bool good = !path || settings_read_file(&settings, path);
    for (; good && overrides && *overrides; overrides++) {
        good = settings_add_override(&settings, *overrides);
    }
    add_files(config, settings.paths, settings.files);
    for (uint32_t i = 0; good && i < settings.count; i++) {
        good = adopt(config, settings.items[i].key, &settings.items[i]);
    }
    strays_warn(diag, catalog, config->strays, config->stray_count);
    return good ? config : NULL;
}

Config *config_open(Diag *diag, const OptionTable *catalog, const char *path,
                    const char *const *overrides) {
    Config *const config = load(diag, catalog, path, overrides);
    return config && check_values(config) ? config : NULL;
}

Config *config_open_part(Config *parent, const char *name, const char *path) {
    Config *const part = load(parent->diag, parent->catalog, path, NULL);
    if (!part) {
        return NULL;
    }
    part->name = arena_format(parent->diag->arena, "%s", name);
    part->path = path ? part->path : part->name;
    add_files(parent, part->files, part->file_count);
    const size_t length = strlen(name);
    const uint32_t own_ranks = part->ranks;
    for (uint32_t i = 0; i < parent->count; i++) {
        Entry *const entry = &parent->entries[i];
        if (entry->setting && strncmp(entry->key, name, length) == 0 && entry->key[length] == '.') {
            part->ranks = own_ranks + entry->rank - 1;
            adopt(part, entry->key + length + 1, entry->setting);
            entry->read = true;
        }
    }
    Config **last = &parent->parts;
    while (*last) {
        last = &(*last)->next_part;
    }
    *last = part;
    return check_values(part) ? part : NULL;
}

void config_pass_down(Config *parent, Config *part, const char *name) {
    Entry *const entry = config_entry(parent, name);
    if (!entry || !entry->setting) {
        return;
    }
    entry->read = true;
    entry->effective = entry->setting->value;
    if (!config_overrides(parent, arena_format(parent->diag->arena, "%s.%s", part->name, name),
                          name)) {
        adopt(part, entry->key, entry->setting);
    }
}

static bool read_entry(Config *config, Entry *entry, void *value) {
    const Option *const option = entry->option;
    const char *text = entry->setting ? entry->setting->value : option->fallback;
    if (entry->setting && option->type == OPTION_PATH) {
        text = setting_path(config->diag->arena, entry->setting);
    }
    entry->read = true;
    if (!entry->effective) {
        entry->effective = text;
    }
    return !text || option_parse(option, text, value) || refuse_value(config, entry->key, option);
}

bool config_read(Config *config, const OptionTable *table, void *values) {
    for (size_t i = 0; i < table->count; i++) {
        const Option *const option = &table->options[i];
        if (option->type != OPTION_IGNORED && !strchr(option->name, '[') &&
            !read_entry(config, config_enter(config, option->name, option),
                        (char *)values + option->offset)) {
            return false;
        }
    }
    return true;
}

bool config_read_one(Config *config, const char *name, void *value) {
    const Option *const option = option_find(config->catalog, name);
    return !option || read_entry(config, config_enter(config, option->name, option), value);
}

bool config_read_indexed(Config *config, const char *name, uint64_t index, void *value) {
    char *const key = arena_format(config->diag->arena, "%s[%" PRIu64 "]", name, index);
    Entry *const entry = config_entry(config, key);
    arena_release(config->diag->arena, key);
    return entry && entry->setting && read_entry(config, entry, value);
}

const char *config_text(const Config *config, const char *name) {
    const Entry *const entry = config_entry(config, name);
    return entry && entry->setting ? entry->setting->value : NULL;
}

Source config_source(const Config *config, const char *name) {
    const Entry *const entry = config_entry(config, name);
    if (!entry || !entry->setting) {
        return SOURCE_DEFAULT;
    }
    return entry->setting->file ? SOURCE_FILE : SOURCE_OVERRIDE;
}

static uint32_t rank_of(const Config *config, const char *name) {
    const Entry *const entry = config_entry(config, name);
    return entry ? entry->rank : 0;
}

bool config_overrides(const Config *config, const char *name, const char *other) {
    return rank_of(config, name) > rank_of(config, other);
}

const char *config_where(const Config *config, const char *name) {
    Arena *const arena = config->diag->arena;
    const Entry *const entry = config_entry(config, name);
    if (!entry || !entry->setting) {
        return arena_format(arena, "%s: %s (default)", config->path, name);
    }
    const Setting *const setting = entry->setting;
    if (!setting->file) {
        return arena_format(arena, "--set %s=%.80s", setting->key, setting->value);
    }
    return arena_format(arena, "%s: %s = %.80s", setting_origin(arena, setting), setting->key,
                        setting->value);
}

bool config_refuse(const Config *config, const char *name, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *const cause = arena_vformat(config->diag->arena, format, arguments);
    va_end(arguments);
    return diag_bad_input(config->diag, "%s: %s", config_where(config, name), cause);
}

void config_no_effect(Config *config, const char *name, const char *reason) {
    Entry *const entry = config_entry(config, name);
    if (entry) {
        entry->no_effect = reason;
    }
}

void config_derived(Config *config, const char *name, const char *format, ...) {
    Arena *const arena = config->diag->arena;
    va_list arguments;
    va_start(arguments, format);
    const char *const text = arena_vformat(arena, format, arguments);
    va_end(arguments);
    const Option *const option = option_find(config->catalog, option_declared_name(arena, name));
    if (option) {
        config_enter(config, arena_format(arena, "%s", name), option)->effective = text;
    }
}

const Setting *config_workload_setting(const Config *config, uint32_t index) {
    return index < config->workload_count ? config->workload[index].setting : NULL;
}

void config_workload_used(Config *config, const Setting *setting) {
    for (uint32_t i = 0; i < config->workload_count; i++) {
        config->workload[i].used |= config->workload[i].setting == setting;
    }
}

const char *config_workload_advice(const Config *config, const char *key) {
    return stray_advice(config->diag->arena, config->catalog, key, PLACE_WORKLOAD);
}
