/* What a table's numbers count. A unit is taken on evidence: an option, the header, the publisher's
 * layout. Where the header or the numbers themselves speak against the layout, the user must say.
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

/* What the addresses and sizes of reads and writes look like, in the file's own units. */
typedef struct {
    uint64_t rows;
    uint64_t first_line;
    uint64_t address_bits; /* of all, or-ed */
    uint64_t size_bits;
    uint64_t furthest;
    uint64_t largest;
    uint64_t small; /* sizes below 512 */
    uint64_t first_ns;
    uint64_t last_ns;
    uint64_t last_address;
    uint64_t last_step;
    uint64_t turns; /* steps unlike the one before */
} Evidence;

/* False once more rows could raise no doubt. */
bool evidence_add(Evidence *evidence, const Layout *layout, const Parsed *row, uint64_t line);

/* Refuses the trace, or warns, if its numbers speak against the layout's units. */
bool evidence_judge(const Evidence *evidence, const TraceSource *source, const Layout *layout,
                    Units given);

/* `given`, with the other of the address's and the size's unit added if the numbers so far put both
 * in the same doubt, so that one option settles it. */
Units evidence_extend(const Evidence *evidence, const Layout *layout, Units given);

#endif
