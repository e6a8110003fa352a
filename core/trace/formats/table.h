/* Reads any format that has a Layout. */
#ifndef CORE_TRACE_FORMATS_TABLE_H
#define CORE_TRACE_FORMATS_TABLE_H

#include "core/trace/formats/layout.h"

bool table_read(TraceSource *source, const Layout *layout);

#endif
