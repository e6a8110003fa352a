#include "core/strays.h"

#include "core/lexicon.h"
#include "core/trace/workload/keys.h"

#include <inttypes.h>
#include <string.h>

enum { MOST_LISTED = 40 };

static const char *command_home(const char *key) {
    static const char *const homes[][2] = {
        {"trace", "it belongs in an experiment file, for `ssdsim sweep`; a run names its trace "
                  "after the parameter file"},
        {"parameters", "it belongs in an experiment file, for `ssdsim sweep`"},
        {"show", "it belongs in an experiment file, or is the flag --show of `ssdsim sweep`"},
        {"format", "it is the flag --format, or belongs in an experiment file"},
        {"verify", "it is the flag --verify, or belongs in an experiment file"},
        {"json", "it is the flag --json"},
        {"timeline", "it is the flag --timeline"},
        {"ssdsim_output", "it is the flag --ssdsim-output"},
        {"out", "it is the flag --out of `ssdsim sweep`"},
    };
    if (strncmp(key, "vary_", strlen("vary_")) == 0) {
        return "it belongs in an experiment file, or is the flag --vary of `ssdsim sweep`";
    }
    for (size_t i = 0; i < COUNT_OF(homes); i++) {
        if (strcmp(key, homes[i][0]) == 0) {
            return homes[i][1];
        }
    }
    return NULL;
}

static const char *nearest_key(const OptionTable *catalog, const char *name, Place place) {
    const char *const option = option_nearest(catalog, name);
    const char *const workload = workload_nearest_key(name);
    const bool takes_workload =
        place == PLACE_WORKLOAD ||
        (place == PLACE_SET && edit_distance(name, workload) < edit_distance(name, option));
    return takes_workload ? workload : option;
}

const char *stray_advice(Arena *arena, const OptionTable *catalog, const char *key, Place place) {
    const char *const name = option_declared_name(arena, key);
    const bool is_option = option_find(catalog, name) != NULL;
    if (is_option && place == PLACE_WORKLOAD) {
        return "it belongs in the parameter file, or in --set";
    }
    const char *const home = command_home(key);
    if (home) {
        return home;
    }
    if (place == PLACE_PARAMETERS && !is_option && workload_has_key(name)) {
        return "it belongs in a workload, a .gen or fio job file, or in --set";
    }
    const char *const nearest = is_option ? name : nearest_key(catalog, name, place);
    return strcmp(nearest, key) != 0 && spelling_is_close(name, nearest)
               ? arena_format(arena, "did you mean %s?", nearest)
               : NULL;
}

static const char *describe(Arena *arena, const OptionTable *catalog, const Setting *stray) {
    const char *const advice = stray_advice(arena, catalog, stray->key, PLACE_PARAMETERS);
    return advice ? arena_format(arena, "%.80s (line %" PRIu64 ": %s)", stray->key, stray->line,
                                 advice)
                  : arena_format(arena, "%.80s", stray->key);
}

static void warn_of_one(Diag *diag, const OptionTable *catalog, const Setting *stray) {
    const char *const advice = stray_advice(diag->arena, catalog, stray->key, PLACE_PARAMETERS);
    diag_warn(diag, "%s: unknown key %.80s is ignored (%s)", setting_origin(diag->arena, stray),
              stray->key, advice ? advice : "a fork's own?");
}

/* Of the strays that share the first one's file. */
static void warn_of_file(Diag *diag, const OptionTable *catalog, const Setting *const *strays,
                         uint32_t count) {
    Arena *const arena = diag->arena;
    Lexicon keys;
    lexicon_init(&keys, arena, false);
    const char *list = "";
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t listed = keys.count;
        if (strays[i]->file == strays[0]->file && lexicon_intern(&keys, strays[i]->key) == listed &&
            listed < MOST_LISTED) {
            list = arena_format(arena, "%s%s%s", list, listed ? ", " : "",
                                describe(arena, catalog, strays[i]));
        }
    }
    if (keys.count == 1) {
        warn_of_one(diag, catalog, strays[0]);
        return;
    }
    diag_warn(diag, "%s: %" PRIu32 " unknown keys are ignored (a fork's own?): %s%s",
              setting_origin(arena, strays[0]), keys.count, list,
              keys.count > MOST_LISTED ? " and more" : "");
}

void strays_warn(Diag *diag, const OptionTable *catalog, const Setting *const *strays,
                 uint32_t count) {
    Lexicon files;
    lexicon_init(&files, diag->arena, false);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t known = files.count;
        if (lexicon_intern(&files, strays[i]->file) == known) {
            warn_of_file(diag, catalog, strays + i, count - i);
        }
    }
}
