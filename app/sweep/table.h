/* The comparison that a sweep prints. Along the first key varied, each cell is set against the one
 * that has that key's first value; seeds are averaged. */
#ifndef APP_SWEEP_TABLE_H
#define APP_SWEEP_TABLE_H

#include "app/sweep/experiment.h"
#include "app/sweep/record.h"

#include <stdio.h>

typedef struct Table Table;

Table *table_open(Arena *arena, const Experiment *experiment);

/* Keeps what the table needs of a record. */
void table_add(Table *table, uint32_t cell, const CellRecord *record);

/* Warns about any key of --show that no cell has, and refuses if that leaves nothing to show. */
bool table_print(Diag *diag, Table *table, FILE *file);

#endif
