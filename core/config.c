#include "core/config.h"

#include "core/lexicon.h"
#include "core/strays.h"
#include "core/trace/workload/keys.h"

#include <inttypes.h>
#include <string.h>

/* What is known of one key: set by the user, read by a module, or both. */
typedef struct {
    const char *key;
    const Option *option;
    const Setting *setting; /* NULL if the user left it alone */
    uint32_t rank;          /* a later setting ranks higher */
    const char *effective;  /* NULL until it is read or derived */
    bool read;
    const char *no_effect; /* the reason */
} Entry;

typedef struct {
    const Setting *setting;
    bool used;
} WorkloadEntry;

struct Config {
    Diag *diag;
    const OptionTable *catalog;
    const char *path;
    const char *name; /* of a part */
    const char **files;
    uint32_t file_count;
    Entry *entries;
    uint32_t count;
    uint32_t ranks;
    WorkloadEntry *workload;
    uint32_t workload_count;
    const Setting **strays; /* unknown keys of files */
    uint32_t stray_count;
    Lexicon *looked_up; /* NULL unless it is watched */
    Config *parts;
    Config *next_part;
};

typedef union {
    uint64_t count;
    double real;
    Amount amount;
    bool on;
    uint32_t choice;
    const char *text;
} Value;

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

static Entry *find(const Config *config, const char *key) {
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

static Entry *find_or_add(Config *config, const char *key, const Option *option) {
    Entry *entry = find(config, key);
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
    Entry *const entry = find_or_add(config, by_alias ? option->name : key, option);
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
    Entry *const entry = find(parent, name);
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
            !read_entry(config, find_or_add(config, option->name, option),
                        (char *)values + option->offset)) {
            return false;
        }
    }
    return true;
}

bool config_read_one(Config *config, const char *name, void *value) {
    const Option *const option = option_find(config->catalog, name);
    return !option || read_entry(config, find_or_add(config, option->name, option), value);
}

bool config_read_indexed(Config *config, const char *name, uint64_t index, void *value) {
    char *const key = arena_format(config->diag->arena, "%s[%" PRIu64 "]", name, index);
    Entry *const entry = find(config, key);
    arena_release(config->diag->arena, key);
    return entry && entry->setting && read_entry(config, entry, value);
}

const char *config_text(const Config *config, const char *name) {
    const Entry *const entry = find(config, name);
    return entry && entry->setting ? entry->setting->value : NULL;
}

Source config_source(const Config *config, const char *name) {
    const Entry *const entry = find(config, name);
    if (!entry || !entry->setting) {
        return SOURCE_DEFAULT;
    }
    return entry->setting->file ? SOURCE_FILE : SOURCE_OVERRIDE;
}

static uint32_t rank_of(const Config *config, const char *name) {
    const Entry *const entry = find(config, name);
    return entry ? entry->rank : 0;
}

bool config_overrides(const Config *config, const char *name, const char *other) {
    return rank_of(config, name) > rank_of(config, other);
}

const char *config_where(const Config *config, const char *name) {
    Arena *const arena = config->diag->arena;
    const Entry *const entry = find(config, name);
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
    Entry *const entry = find(config, name);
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
        find_or_add(config, arena_format(arena, "%s", name), option)->effective = text;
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

static bool is_set_again(const Config *config, uint32_t index) {
    for (uint32_t later = index + 1; later < config->workload_count; later++) {
        if (strcmp(config->workload[later].setting->key, config->workload[index].setting->key) ==
            0) {
            return true;
        }
    }
    return false;
}

static void warn_of_workload(const Config *config) {
    const char *keys = "";
    for (uint32_t i = 0; i < config->workload_count; i++) {
        if (!config->workload[i].used && !is_set_again(config, i)) {
            keys = arena_format(config->diag->arena, "%s%s%s", keys, *keys ? ", " : "",
                                config->workload[i].setting->key);
        }
    }
    if (*keys) {
        diag_warn(config->diag,
                  "--set: no effect, because the trace is not a workload that uses it: %s", keys);
    }
}

void config_watch(Config *watched) {
    watched->looked_up = ARENA_NEW(watched->diag->arena, Lexicon);
    lexicon_init(watched->looked_up, watched->diag->arena, false);
}

/* Messages quote where a setting stands, so that must be the same too. */
static bool same_setting(const Entry *entry, const Entry *other) {
    const Setting *const a = entry ? entry->setting : NULL;
    const Setting *const b = other ? other->setting : NULL;
    if (!a || !b) {
        return a == b;
    }
    return strcmp(a->key, b->key) == 0 && strcmp(a->value, b->value) == 0 && a->line == b->line &&
           strcmp(a->file ? a->file : "", b->file ? b->file : "") == 0;
}

bool config_agrees(const Config *config, const Config *watched) {
    const Lexicon *const keys = watched->looked_up;
    for (uint32_t i = 0; i < keys->count; i++) {
        const char *const key = keys->texts[i];
        if (!same_setting(find(config, key), find(watched, key))) {
            return false;
        }
        for (uint32_t j = 0; j < i && config_text(config, key); j++) {
            if (config_overrides(config, key, keys->texts[j]) !=
                config_overrides(watched, key, keys->texts[j])) {
                return false;
            }
        }
    }
    return true;
}

void config_follow(Config *config, const Config *watched) {
    for (uint32_t i = 0; i < watched->looked_up->count; i++) {
        const Entry *const model = find(watched, watched->looked_up->texts[i]);
        if (model) {
            Entry *const entry = find_or_add(config, model->key, model->option);
            entry->read |= model->read;
            entry->effective = entry->effective ? entry->effective : model->effective;
            entry->no_effect = model->no_effect ? model->no_effect : entry->no_effect;
        }
    }
    for (uint32_t i = 0; i < watched->diag->warning_count; i++) {
        diag_warn(config->diag, "%s", watched->diag->warnings[i]);
    }
}

static const char *reason_unused(const Entry *entry) {
    if (!entry->setting) {
        return NULL;
    }
    if (entry->no_effect) {
        return entry->no_effect;
    }
    if (entry->option->type == OPTION_IGNORED) {
        return "ssdsim accepts but does not model it";
    }
    return entry->read ? NULL : "no model in this run uses it";
}

static bool unused_alike(const Entry *entry, const Entry *model, const char *reason) {
    const char *const own = reason_unused(entry);
    return own && strcmp(own, reason) == 0 && !entry->setting->file == !model->setting->file;
}

/* One warning for each reason, in the file and in --set, where its first key stands. */
static void warn_group(const Config *config, uint32_t first, const char *reason) {
    Arena *const arena = config->diag->arena;
    char *keys = NULL;
    for (uint32_t i = 0; i < config->count; i++) {
        if (unused_alike(&config->entries[i], &config->entries[first], reason)) {
            if (i < first) {
                return;
            }
            char *const shorter = keys;
            keys = arena_format(arena, "%s%s%s", keys ? keys : "", keys ? ", " : "",
                                config->entries[i].setting->key);
            arena_release(arena, shorter);
        }
    }
    const char *const origin = config->entries[first].setting->file ? config->path : "--set";
    diag_warn(config->diag, "%s: no effect, because %s: %s", origin, reason, keys ? keys : "");
}

void config_warn_unused(const Config *config) {
    for (uint32_t i = 0; i < config->count; i++) {
        const char *const reason = reason_unused(&config->entries[i]);
        if (reason) {
            warn_group(config, i, reason);
        }
    }
    warn_of_workload(config);
    for (const Config *part = config->parts; part; part = part->next_part) {
        config_warn_unused(part);
    }
}

static void report_word(Results *results, const char *key, const char *text) {
    Value number;
    if (option_parse(&(Option){.type = OPTION_COUNT}, text, &number)) {
        results_count(results, key, UNIT_NONE, number.count);
    } else {
        results_text(results, key, text);
    }
}

static void report_choice(Results *results, const char *key, const Option *option, uint32_t index) {
    size_t length = 0;
    const char *const name = option_choice(option, index, &length);
    report_word(results, key, arena_text(results->arena, name, length));
}

static void report_entry(Results *results, const Entry *entry) {
    Value value = {0};
    const bool parsed = option_parse(entry->option, entry->effective, &value);
    const OptionType type = parsed ? entry->option->type : OPTION_TEXT;
    if (type == OPTION_COUNT || type == OPTION_BYTES || type == OPTION_TIME) {
        const Unit unit = type == OPTION_BYTES ? UNIT_BYTES : UNIT_NS;
        results_count(results, entry->key, type == OPTION_COUNT ? UNIT_NONE : unit, value.count);
    } else if (type == OPTION_REAL || type == OPTION_SHARE) {
        results_real(results, entry->key, type == OPTION_SHARE ? UNIT_SHARE : UNIT_NONE,
                     value.real);
    } else if (type == OPTION_SWITCH) {
        results_count(results, entry->key, UNIT_NONE, value.on);
    } else if (type == OPTION_CHOICE) {
        report_choice(results, entry->key, entry->option, value.choice);
    } else {
        results_text(results, entry->key, entry->effective);
    }
}

typedef struct {
    const Config *config;
    Results *results;
} Echo;

/* In the tables' order, so that the order in which keys were set does not show. */
static bool report_table(const OptionTable *table, void *context) {
    const Echo *const echo = context;
    for (size_t i = 0; i < table->count; i++) {
        for (uint32_t j = 0; j < echo->config->count; j++) {
            const Entry *const entry = &echo->config->entries[j];
            if (entry->option == &table->options[i] && entry->effective) {
                report_entry(echo->results, entry);
            }
        }
    }
    return true;
}

void config_report(const Config *config, Results *results) {
    const char *const outer = results_enter(results, "%s", config->name ? config->name : "config");
    option_tables_walk(config->catalog, report_table, &(Echo){config, results});
    for (uint32_t i = 0; i < config->workload_count; i++) {
        const Setting *const setting = config->workload[i].setting;
        if (config->workload[i].used && !is_set_again(config, i)) {
            report_word(results, setting->key, setting->value);
        }
    }
    for (const Config *part = config->parts; part; part = part->next_part) {
        config_report(part, results);
    }
    results_leave(results, outer);
}
