/* Telling a trace's format, by its name or from the head of the file. */
#ifndef CORE_TRACE_DETECT_H
#define CORE_TRACE_DETECT_H

#include "core/trace/format.h"

/* The format called `name`; if that is NULL, the one that the file's content shows. NULL after an
 * error. */
const Format *format_choose(TraceSource *source, const char *name);

#endif
