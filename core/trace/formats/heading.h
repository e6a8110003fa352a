/* What the name at the top of a column says about it. */
#ifndef CORE_TRACE_FORMATS_HEADING_H
#define CORE_TRACE_FORMATS_HEADING_H

#include "core/trace/formats/layout.h"

typedef struct {
    Role role;          /* ROLE_NONE if the name is not a usual one */
    TimeUnit time_unit; /* TIME_AUTO if it names none */
    uint32_t bytes;     /* the unit of an address or size; 0 if it names none */
} Heading;

/* "Timestamp (us)", "lba", "size_bytes", "ByteOffset". */
Heading heading_read(const char *name);

/* Whether a header row names other columns or units than the layout's. Unless it is `aligned`
 * with the rows, a field is only a word of a name, and only the order of the names counts. */
bool headings_contradict(const Layout *layout, const Fields *header, bool aligned);

#endif
