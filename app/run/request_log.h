/* Completions put back in trace order, and --requests, which lists them. */
#ifndef APP_RUN_REQUEST_LOG_H
#define APP_RUN_REQUEST_LOG_H

#include "app/run/host.h"

#include <stdio.h>

/* Has `observer` see the requests after the warm-up, flushes apart, in the order submitted. They
 * come without their links. */
void observe_in_order(Host *host, Observer observer);

/* `with_parts` needs a probe. */
void request_log_open(Host *host, FILE *file, bool with_parts);

#endif
