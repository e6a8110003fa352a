#include "app/sweep/input.h"

#include "app/simulation.h"
#include "core/trace/parts.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool key_names_file(const char *key) {
    const char *const dot = strrchr(key, '.');
    const char *const name = dot ? dot + 1 : key;
    char declared[128];
    const size_t length = strcspn(name, "[");
    snprintf(declared, sizeof declared, "%.*s%s", (int)length, name, name[length] ? "[i]" : "");
    const Option *const option = option_find(&all_options, declared);
    return option && option->type == OPTION_PATH;
}

const char *input_find(Diag *diag, Names *inputs, const Setting *setting) {
    Arena *const arena = diag->arena;
    const char *const path = setting_path(arena, setting);
    const char *const origin =
        setting->file ? arena_format(arena, "%s: ", setting_origin(arena, setting)) : "";
    struct stat status;
    if (strcmp(path, "-") == 0 || (stat(path, &status) == 0 && !S_ISREG(status.st_mode))) {
        diag_bad_input(diag, "%s%s: not a regular file, and every cell must read it; name a file",
                       origin, path);
        return NULL;
    }
    if (access(trace_parts(arena, path)[0], R_OK) != 0) {
        diag_bad_input(diag, "%s%s: cannot open: %s; check the name", origin, path,
                       strerror(errno));
        return NULL;
    }
    names_add(arena, inputs, path);
    return path;
}

bool input_add_to_axis(Diag *diag, Names *inputs, Axis *axis, const Setting *setting) {
    const char *const path = input_find(diag, inputs, setting);
    if (path) {
        axis_add(diag->arena, axis, setting->value, path);
    }
    return path != NULL;
}

void input_doubt_unit(Diag *diag, const char *origin, const char *key, const char *value) {
    const Option *const option = option_find(&all_options, option_declared_name(diag->arena, key));
    const char *const doubt = option ? option_doubt(diag->arena, option, value) : NULL;
    if (doubt) {
        diag_warn(diag, "%s: %s=%s: %s", origin, key, value, doubt);
    }
}

bool input_check_setting(Diag *diag, const char *origin, const char *key, const char *value) {
    input_doubt_unit(diag, origin, key, value);
    Diag trial = {.arena = diag->arena};
    const char *const overrides[] = {arena_format(diag->arena, "%s=%s", key, value), NULL};
    if (config_open(&trial, &all_options, NULL, overrides)) {
        return true;
    }
    const char flag[] = "--set ";
    const size_t skipped = strncmp(trial.error, flag, strlen(flag)) == 0 ? strlen(flag) : 0;
    return diag_bad_input(diag, "%s: %s", origin, trial.error + skipped);
}
