/* Telling a text trace's format from its head. */
#ifndef CORE_TRACE_DETECT_H
#define CORE_TRACE_DETECT_H

#include "core/trace/format.h"

/* NULL after an error, which says how to go on. */
const Format *detect_format(TraceSource *source, const char *head);

#endif
