/* Finds the presets, traces and plot scripts that ship with the program, from any folder. */
#ifndef CORE_SHIPPED_H
#define CORE_SHIPPED_H

#include "core/arena.h"

/* True for a file, a pipe or a device, but not for a folder. */
bool input_exists(const char *path);

/* The preset or trace of this name, or NULL: "parameters/8mb_4k.par", "8mb_4k.par" and "8mb_4k" all
 * do. A name that starts with / or . is a path of the user's. */
const char *shipped_input(Arena *arena, const char *name);

/* A file by its path in the source tree, such as "plot/draw"; or NULL. */
const char *shipped_file(Arena *arena, const char *path);

#endif
