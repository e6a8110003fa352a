/* Checks the files and settings that a sweep is given, while a message can still say where each was
 * written. */
#ifndef APP_SWEEP_INPUT_H
#define APP_SWEEP_INPUT_H

#include "app/sweep/grid.h"
#include "app/sweep/names.h"
#include "core/settings.h"

/* The path of the file that a setting names, which is added to `inputs`. Every cell reads its
 * inputs anew, so they cannot be pipes. NULL after an error. */
const char *input_find(Diag *diag, Names *inputs, const Setting *setting);

/* The same, as the next value of an axis. */
bool input_add_to_axis(Diag *diag, Names *inputs, Axis *axis, const Setting *setting);

/* Warns of a bare number that looks meant in a larger unit, before the cells spend hours on it. */
void input_doubt_unit(Diag *diag, const char *origin, const char *key, const char *value);

/* Whether --set would take this key and value. `origin` starts any message. */
bool input_check_setting(Diag *diag, const char *origin, const char *key, const char *value);

/* Whether the value of this option, or of a part's ("level1.key"), is a file name. */
bool key_names_file(const char *key);

#endif
