/* Why the values of a varied key all give the same figures, as far as the results tell. */
#ifndef APP_SWEEP_SAMENESS_H
#define APP_SWEEP_SAMENESS_H

#include "app/sweep/grid.h"
#include "app/sweep/record.h"

typedef struct Sameness Sameness;

Sameness *sameness_open(Arena *arena, const Grid *grid);
void sameness_add(Sameness *sameness, uint32_t cell, const CellRecord *record);

/* Once every cell has been added: the end of a sentence, or NULL if nothing tells. */
const char *sameness_reason(const Sameness *sameness, uint32_t axis);

#endif
