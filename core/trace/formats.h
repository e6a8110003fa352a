/* The registry of trace formats. */
#ifndef CORE_TRACE_FORMATS_H
#define CORE_TRACE_FORMATS_H

#include "core/trace/format.h"

/* NULL past the last. */
const Format *format_at(size_t index);

#endif
