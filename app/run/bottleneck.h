/* Names what limits a run, from the utilisation that its drives have reported. */
#ifndef APP_RUN_BOTTLENECK_H
#define APP_RUN_BOTTLENECK_H

#include "core/results.h"

/* Adds nothing if no drive has reported any. */
void bottleneck_report(Results *results);

#endif
