/* --explain: the slowest requests, and where the time of all and of the slowest 1% went. */
#ifndef APP_RUN_EXPLANATION_H
#define APP_RUN_EXPLANATION_H

#include "app/run/host.h"

typedef struct Explanation Explanation;

/* The run must have a probe. */
Explanation *explanation_open(Host *host);
void explanation_report(const Explanation *explanation, Results *results);

#endif
