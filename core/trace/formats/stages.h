/* A table may hold a row for each stage of a request, such as its issue and its completion, with a
 * column that says which. Only one stage counts. */
#ifndef CORE_TRACE_FORMATS_STAGES_H
#define CORE_TRACE_FORMATS_STAGES_H

#include "core/trace/block/events.h"
#include "core/trace/formats/layout.h"

typedef struct {
    uint32_t column; /* from 1; 0 if the table has none */
    Stage taken;
} StageColumn;

/* Judged by the head of the file. `blkparse_action` may choose the stage. */
StageColumn stages_find(TraceSource *source, const Layout *layout, char separator);

/* Whether the row is of a stage that is left out, as against the one taken, or a header. */
bool stages_leave_out(StageColumn stages, const Fields *row);

#endif
