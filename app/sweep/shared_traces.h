/* Reads a trace once for the cells that would read it alike. The sweep's own process loads it, and
 * each cell's process inherits it. */
#ifndef APP_SWEEP_SHARED_TRACES_H
#define APP_SWEEP_SHARED_TRACES_H

#include "app/sweep/cell.h"

typedef struct SharedTraces SharedTraces;

SharedTraces *shared_traces_open(Arena *arena);

/* The cell's trace, loaded now if need be and if `may_load`. NULL where the cell is to read it
 * itself: a workload, which depends on the drive, or a faulty file. Traces of another name are let
 * go. */
const LoadedTrace *shared_traces_find(SharedTraces *shared, const Cell *cell, bool may_load,
                                      Progress progress);

void shared_traces_drop(SharedTraces *shared);

#endif
