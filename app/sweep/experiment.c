#include "app/sweep/experiment.h"

#include "app/sweep/input.h"
#include "app/sweep/vary.h"
#include "core/options.h"
#include "core/trace/formats.h"

#include <string.h>
#include <strings.h>

static bool is(const char *key, const char *name) {
    return strcmp(key, name) == 0;
}

static void add_shown(Arena *arena, Experiment *experiment, const char *list) {
    const Names keys = names_split(arena, list);
    for (uint32_t i = 0; i < keys.count; i++) {
        names_add(arena, &experiment->shown, keys.items[i]);
    }
}

static bool take_setting(Diag *diag, Experiment *experiment, Axis *traces, const Setting *setting) {
    Arena *const arena = diag->arena;
    const char *const origin = setting_origin(arena, setting);
    if (is(setting->key, "trace")) {
        return input_add_to_axis(diag, &experiment->inputs, traces, setting);
    }
    if (is(setting->key, "parameters")) {
        experiment->parameters = input_find(diag, &experiment->inputs, setting);
    } else if (is(setting->key, "format")) {
        experiment->format = setting->value;
    } else if (is(setting->key, "show")) {
        add_shown(arena, experiment, setting->value);
    } else if (is(setting->key, "verify")) {
        if (!option_parse(&(Option){.type = OPTION_SWITCH}, setting->value, &experiment->verify)) {
            return diag_bad_input(diag, "%s: verify = %s: give on or off", origin, setting->value);
        }
    } else if (!vary_is_list(setting) &&
               input_check_setting(diag, origin, setting->key, setting->value)) {
        const char *const value =
            key_names_file(setting->key) ? setting_path(arena, setting) : setting->value;
        names_add(arena, &experiment->overrides, arena_format(arena, "%s=%s", setting->key, value));
    }
    return diag_ok(diag);
}

static bool names_a_trace(const Settings *settings) {
    for (uint32_t i = 0; i < settings->count; i++) {
        if (is(settings->items[i].key, "trace")) {
            return true;
        }
    }
    return false;
}

static bool read_file(Diag *diag, Experiment *experiment, const char *name) {
    const char *const path = input_find(diag, &experiment->inputs, &(Setting){.value = name});
    Settings settings = {.diag = diag};
    if (!path || !settings_read_file(&settings, path)) {
        return false;
    }
    if (!names_a_trace(&settings)) {
        return diag_bad_input(diag,
                              "%s: no trace; name one after the parameter file, or write "
                              "trace = FILE; in an experiment file",
                              path);
    }
    Axis traces = {.key = "trace"};
    for (uint32_t i = 0; i < settings.count; i++) {
        if (!take_setting(diag, experiment, &traces, &settings.items[i])) {
            return false;
        }
    }
    return grid_set(diag, &experiment->grid, traces, path) &&
           vary_add_axes(diag, experiment, &settings);
}

static bool read_operands(Diag *diag, Experiment *experiment, const Arguments *arguments) {
    experiment->parameters =
        input_find(diag, &experiment->inputs, &(Setting){.value = arguments->operands[0]});
    Axis traces = {.key = "trace"};
    for (uint32_t i = 1; diag_ok(diag) && i < arguments->operand_count; i++) {
        input_add_to_axis(diag, &experiment->inputs, &traces,
                          &(Setting){.value = arguments->operands[i]});
    }
    return diag_ok(diag) && grid_set(diag, &experiment->grid, traces, "sweep");
}

static bool read_set_flags(Diag *diag, Experiment *experiment, const Arguments *arguments) {
    for (const char **text = arguments->overrides; text && *text; text++) {
        Settings settings = {.diag = diag};
        if (!settings_add_override(&settings, *text)) {
            return false;
        }
        if (settings.count == 1 && !settings.items[0].file &&
            vary_axis_key(&experiment->grid, settings.items[0].key)) {
            return diag_bad_input(diag, "--set %s: the sweep varies this key; write --vary %s",
                                  *text, *text);
        }
        if (settings.count == 1 && !settings.items[0].file) {
            input_doubt_unit(diag, "--set", settings.items[0].key, settings.items[0].value);
        }
        names_add(diag->arena, &experiment->overrides, *text);
    }
    return true;
}

static bool check_parameters(Diag *diag, const Experiment *experiment, const char *origin) {
    const uint32_t axis = grid_find(&experiment->grid, "parameters");
    if (axis == NO_INDEX) {
        return experiment->parameters ||
               diag_bad_input(diag, "%s: no parameter file; write parameters = FILE;", origin);
    }
    bool listed = !experiment->parameters;
    for (uint32_t i = 0; !listed && i < experiment->grid.axes[axis].count; i++) {
        listed = is(experiment->grid.axes[axis].values[i], experiment->parameters);
    }
    if (!listed) {
        diag_warn(diag, "%s: no effect, because the varied parameters take its place",
                  experiment->parameters);
    }
    return true;
}

static void read_show_flags(Arena *arena, Experiment *experiment, const Arguments *arguments) {
    if (arguments_flag(arguments, "--show")) {
        experiment->shown = (Names){0};
    }
    for (uint32_t i = 0; i < arguments->flag_count; i++) {
        if (is(arguments->flags[i].name, "--show")) {
            add_shown(arena, experiment, arguments->flags[i].value);
        }
    }
}

static bool check_format(Diag *diag, const char *name) {
    const char *known = "";
    for (size_t i = 0; name && format_at(i); i++) {
        if (strcasecmp(format_at(i)->name, name) == 0) {
            return true;
        }
        known = arena_format(diag->arena, "%s%s%s", known, i ? ", " : "", format_at(i)->name);
    }
    return !name || diag_bad_input(diag, "%s is not a trace format; give one of %s", name, known);
}

bool experiment_read(Diag *diag, Experiment *experiment, const Arguments *arguments) {
    if (arguments->operand_count > 0) {
        const char *const first = arguments->operands[0];
        const bool read = arguments->operand_count == 1
                              ? read_file(diag, experiment, first)
                              : read_operands(diag, experiment, arguments);
        if (!read || !vary_read_flags(diag, experiment, arguments) ||
            !read_set_flags(diag, experiment, arguments) ||
            !check_parameters(diag, experiment, first)) {
            return false;
        }
    }
    const char *const format = arguments_flag(arguments, "--format");
    experiment->format = format ? format : experiment->format;
    experiment->verify |= arguments_flag(arguments, "--verify") != NULL;
    read_show_flags(diag->arena, experiment, arguments);
    return check_format(diag, experiment->format);
}
