/* Checks the options of a sweep's cells before any runs. */
#ifndef APP_SWEEP_CHECKS_H
#define APP_SWEEP_CHECKS_H

#include "app/sweep/cell.h"

/* Cells `first` up to `end`. Returns the memory that each sets aside, by cell; NULL after an error.
 */
const uint64_t *check_cells(Diag *diag, const Experiment *experiment, uint32_t first, uint32_t end,
                            Progress progress);

/* For a step that runs nothing: all cells of a small sweep, and a sample of a large one. */
bool check_sample(Diag *diag, const Experiment *experiment);

#endif
