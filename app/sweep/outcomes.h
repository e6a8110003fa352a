/* How a sweep's cells ended: which have no result, and what the others warned about. */
#ifndef APP_SWEEP_OUTCOMES_H
#define APP_SWEEP_OUTCOMES_H

#include "app/sweep/grid.h"
#include "app/sweep/record.h"
#include "core/trace/trace.h"

typedef struct Outcomes Outcomes;

/* For cells `first` up to, not including, `end`. Prints the warnings so far. */
Outcomes *outcomes_open(Diag *diag, const Grid *grid, uint32_t first, uint32_t end);

/* Prints a failure at once, as a sweep may go on for hours. */
void outcomes_add(Outcomes *outcomes, uint32_t cell, const CellRecord *record, Progress progress);

/* Passes on each warning once, and fails unless every cell has a result. */
bool outcomes_close(Diag *diag, const Outcomes *outcomes);

#endif
