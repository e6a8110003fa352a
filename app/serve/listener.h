/* The Unix socket that clients connect to. Only its owner may open it. */
#ifndef APP_SERVE_LISTENER_H
#define APP_SERVE_LISTENER_H

#include "core/diag.h"

/* Refuses a path that cannot be listened on, and removes a socket that a killed server left. */
bool listener_prepare(Diag *diag, const char *path);

/* A listening socket that does not block, or -1 after an error. It closes, and its path is removed,
 * when `arena` closes. */
int listener_open(Diag *diag, Arena *arena, const char *path);

#endif
