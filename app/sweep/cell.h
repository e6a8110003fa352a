/* One cell of a sweep: the same run that `ssdsim PARAMS TRACE --set ...` makes alone. */
#ifndef APP_SWEEP_CELL_H
#define APP_SWEEP_CELL_H

#include "app/simulation.h"
#include "app/sweep/experiment.h"

#include <stdio.h>

typedef struct {
    const char *parameters;
    const char *trace;
    const char *format;           /* NULL to detect it */
    const char *const *overrides; /* ends in NULL, or is NULL */
    bool verify;
    const LoadedTrace *loaded; /* its trace, or NULL to load that */
} Cell;

Cell cell_of(Arena *arena, const Experiment *experiment, uint32_t index);

/* Checks the options, and tells how much memory the models set aside. */
bool cell_check(Diag *diag, const Cell *cell, uint64_t *reserved_bytes);

/* The shell command that runs it alone. */
const char *cell_command(Arena *arena, const Cell *cell, const char *program);

/* Runs it in memory of its own and writes its record, of a failure too. */
void cell_run(const Cell *cell, Progress progress, FILE *record);

/* The record of a cell whose process left none. */
const char *cell_lost_record(Arena *arena, const Cell *cell, const char *error);

#endif
