/* Finding the header of a table whose columns are not known ahead. */
#ifndef CORE_TRACE_FORMATS_CSV_HEADER_H
#define CORE_TRACE_FORMATS_CSV_HEADER_H

#include "core/trace/formats/header.h"

/* Finds the line that names the most columns, or one of those `wanted` by options; NULL stands for
 * no wish. A comment must have a name for each field of a row. False, with no names, if none does.
 */
bool csv_find_header(HeaderLine *header, const char *head, const char *const wanted[ROLES]);

/* The units that the lines above the rows state, other than the header itself. */
Units csv_read_remarks(const char *head, uint64_t header_line);

/* The column with a heading of this role, from 1; or 0. A plain "op" comes before a "write". */
uint32_t csv_headed_column(const Fields *names, Role role);

/* The same for a name in a list such as "fua,isfua". */
uint32_t csv_column_named(const Fields *names, const char *list);

#endif
