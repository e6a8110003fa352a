/* What a run says of its options: those without effect, and the echo of the rest. */
#include "core/config_state.h"

#include <string.h>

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

typedef struct {
    Config *config;
    const Setting *by;
} Aside;

static bool set_table_aside(const OptionTable *table, void *context) {
    const Aside *const aside = context;
    for (uint32_t i = 0; i < aside->config->count; i++) {
        Entry *const entry = &aside->config->entries[i];
        for (size_t j = 0; j < table->count; j++) {
            if (entry->option == &table->options[j]) {
                entry->set_aside_by = aside->by;
            }
        }
    }
    return true;
}

void config_set_aside(Config *config, const OptionTable *table, const char *by) {
    const Entry *const entry = config_entry(config, by);
    option_tables_walk(table, set_table_aside, &(Aside){config, entry ? entry->setting : NULL});
}

static const char *reason_set_aside(Arena *arena, const Setting *setting, const Setting *by) {
    if (setting->file && (!by->file || strcmp(setting->file, by->file) != 0)) {
        return NULL;
    }
    return arena_format(arena, "%s is %s", by->key, by->value);
}

static const char *reason_unused(Arena *arena, const Entry *entry) {
    if (!entry->setting) {
        return NULL;
    }
    if (entry->no_effect) {
        return entry->no_effect;
    }
    if (entry->option->type == OPTION_IGNORED) {
        return "ssdsim accepts but does not model it";
    }
    if (entry->read) {
        return NULL;
    }
    return entry->set_aside_by ? reason_set_aside(arena, entry->setting, entry->set_aside_by)
                               : "no model in this run uses it";
}

static bool unused_alike(Arena *arena, const Entry *entry, const Entry *model, const char *reason) {
    const char *const own = reason_unused(arena, entry);
    return own && strcmp(own, reason) == 0 && !entry->setting->file == !model->setting->file;
}

/* One warning for each reason, in the file and in --set, where its first key stands. */
static void warn_group(const Config *config, uint32_t first, const char *reason) {
    Arena *const arena = config->diag->arena;
    char *keys = NULL;
    for (uint32_t i = 0; i < config->count; i++) {
        if (unused_alike(arena, &config->entries[i], &config->entries[first], reason)) {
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
        const char *const reason = reason_unused(config->diag->arena, &config->entries[i]);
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
