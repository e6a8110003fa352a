/* A comparison as a picture, through plot/draw. */
#ifndef APP_FIT_FIGURE_H
#define APP_FIT_FIGURE_H

#include "app/fit/comparison.h"

/* Refuses a name that cannot be drawn to, before any work is done. */
bool figure_check(Diag *diag, const char *path);

bool figure_draw(const Comparison *comparison, const char *path);

#endif
