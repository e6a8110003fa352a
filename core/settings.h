/* SSDSim's parameter syntax: `key = value; # comment`, and `include = FILE;`. */
#ifndef CORE_SETTINGS_H
#define CORE_SETTINGS_H

#include "core/diag.h"
#include "core/lines.h"

enum { MAX_INCLUDE_DEPTH = 16, MAX_INCLUDED_FILES = 256, MAX_SETTINGS = 20000 };

typedef struct {
    const char *key;   /* lower case, words joined by _ */
    const char *value; /* trimmed; double quotes around it protect ; and # */
    const char *file;  /* NULL for --set */
    uint64_t line;
} Setting;

/* In the order written, with includes expanded in place. Set `diag` and zero the rest. */
typedef struct {
    Diag *diag;
    Setting *items;
    uint32_t count;
    const char **paths; /* of the files read */
    uint32_t files;
} Settings;

bool settings_read_file(Settings *settings, const char *path);

/* Reads the rest of a file that is already open. */
bool settings_read_lines(Settings *settings, Lines *lines);

/* "KEY=VALUE", as --set takes it. */
bool settings_add_override(Settings *settings, const char *assignment);

/* "FILE:LINE", or "--set". */
const char *setting_origin(Arena *arena, const Setting *setting);

/* The value as a path: relative to the file that holds the setting, or else, if there is no such
 * file, the shipped preset or trace of that name. */
const char *setting_path(Arena *arena, const Setting *setting);

#endif
