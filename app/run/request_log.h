/* Completions put back in trace order, and --requests, which lists them. */
#ifndef APP_RUN_REQUEST_LOG_H
#define APP_RUN_REQUEST_LOG_H

#include "app/run/host.h"

#include <stdio.h>

/* Has `observer` see the requests after the warm-up, flushes apart, in the order submitted. */
void observe_in_order(Host *host, Observer observer);

void request_log_open(Host *host, FILE *file);

#endif
