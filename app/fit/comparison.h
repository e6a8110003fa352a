/* Measured beside simulated: the runs, their errors, and the table in its three forms. */
#ifndef APP_FIT_COMPARISON_H
#define APP_FIT_COMPARISON_H

#include "app/fit/trial.h"

#include <stdio.h>

/* Of one metric, as shares of the measured value. */
typedef struct {
    uint32_t count;
    uint32_t in_bytes; /* of those, the rates that a sheet gives in MB/s */
    double mean;       /* of the absolute errors */
    double worst;      /* with its sign */
    const Point *worst_point;
} ErrorSummary;

typedef struct {
    const Evidence *evidence;
    Trial *trials;                /* one for each point */
    ErrorSummary errors[METRICS]; /* of the measurements; of a sheet only if it is all there is */
} Comparison;

bool comparison_run(Comparison *comparison, const Evidence *evidence, const char *parameters,
                    const char *const *settings, uint32_t cores, Progress progress);

/* Why the drive should not be trusted, or NULL if it matches. */
const char *comparison_mismatch(const Comparison *comparison);

void comparison_print(FILE *file, const Comparison *comparison);

/* The errors alone, each line after `prefix`. */
void comparison_print_errors(FILE *file, const Comparison *comparison, const char *prefix);

void comparison_print_json(FILE *file, const Comparison *comparison);

/* A row for each figure, which plot/fit.gp draws. */
void comparison_print_csv(FILE *file, const Comparison *comparison);

#endif
