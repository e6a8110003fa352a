/* The file that an operand stands for. */
#ifndef APP_LOCATE_H
#define APP_LOCATE_H

#include "core/shipped.h"

/* A path as given if that input exists; else the shipped preset or trace of that name, if there is
 * one. */
const char *locate_input(Arena *arena, const char *path);

#endif
