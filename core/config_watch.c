/* Work done under one Config, made to serve another. */
#include "core/config_state.h"

#include <string.h>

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
        if (!same_setting(config_entry(config, key), config_entry(watched, key))) {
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
        const Entry *const model = config_entry(watched, watched->looked_up->texts[i]);
        if (model) {
            Entry *const entry = config_enter(config, model->key, model->option);
            entry->read |= model->read;
            entry->effective = entry->effective ? entry->effective : model->effective;
            entry->no_effect = model->no_effect ? model->no_effect : entry->no_effect;
        }
    }
    for (uint32_t i = 0; i < watched->diag->warning_count; i++) {
        diag_warn(config->diag, "%s", watched->diag->warnings[i]);
    }
}
