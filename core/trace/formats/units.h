/* What a table's numbers count. A unit is taken on evidence: an option, the header, the publisher's
 * layout. Where the header or the numbers (evidence.h) speak against the layout, the user must say.
 */
#ifndef CORE_TRACE_FORMATS_UNITS_H
#define CORE_TRACE_FORMATS_UNITS_H

#include "core/trace/formats/header.h"

extern const OptionTable unit_options;

/* What the options say; zero where they are not set. False after an error. */
bool units_given(Config *config, Units *given);

/* The same, but without counting as read, for detection: only zero or not is meaningful. */
Units units_set(const Config *config);

/* Reads the option `key` as bytes, sectors or a size; 0 for auto. False after an error. */
bool units_parse(const Config *config, const char *key, const char *text, uint32_t *bytes);

/* The part of `stated` that differs from the layout, and that no option settles. */
Units units_disputed(const Layout *layout, Units stated, Units given);

/* "--set time_unit=us --set size_unit=bytes". */
const char *units_as_options(Arena *arena, Units units);

#endif
