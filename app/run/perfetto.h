/* --perfetto: a window of the run in the Trace Event format, one event to a line. */
#ifndef APP_RUN_PERFETTO_H
#define APP_RUN_PERFETTO_H

#include "app/run/host.h"

#include <stdio.h>

typedef struct Perfetto Perfetto;

extern const OptionTable perfetto_options;

/* Gives the run its probe. NULL after an error. */
Perfetto *perfetto_open(Config *config, Host *host, FILE *file);

/* Once the run is over. It may warn. */
void perfetto_close(Perfetto *perfetto);

#endif
