/* A sweep's CSV files, made from the records in its folder. They depend on nothing else, so they
 * come out the same however the cells were run. */
#ifndef APP_SWEEP_CSV_H
#define APP_SWEEP_CSV_H

#include "app/output.h"
#include "app/sweep/folder.h"

typedef struct {
    Output *results;
    Output *means;     /* NULL unless the seed is varied */
    uint32_t finished; /* cells with results */
    uint32_t unrun;    /* cells without a record */
} Tables;

/* Writes results.csv and means.csv, for the caller to commit. */
bool csv_draft(Diag *diag, const Plan *plan, Tables *tables);

#endif
