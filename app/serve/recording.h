/* --record: the served requests as an `ssdsim` trace, in the order in which they arrived. */
#ifndef APP_SERVE_RECORDING_H
#define APP_SERVE_RECORDING_H

#include "app/run/host.h"

#include <stdio.h>

/* Refuses a name that would make a reader take the file for compressed. */
bool recording_check_name(Diag *diag, const char *path);

/* The heading tells a replay that the drive was given no data beforehand. */
void recording_begin(FILE *file);

void recording_add(FILE *file, const Arrival *arrival);

#endif
