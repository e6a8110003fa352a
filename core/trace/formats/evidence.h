/* What a table's own numbers say about their units. Bytes and sectors can look alike, so a trace is
 * refused only if the layout's units make of it what no host asks of a drive; a lesser doubt is a
 * warning. */
#ifndef CORE_TRACE_FORMATS_EVIDENCE_H
#define CORE_TRACE_FORMATS_EVIDENCE_H

#include "core/trace/formats/layout.h"

/* Of the reads and writes, in the file's own units. */
typedef struct {
    uint64_t rows;
    uint64_t first_line;
    uint64_t address_bits; /* of all, or-ed */
    uint64_t size_bits;
    uint64_t furthest;
    uint64_t smallest;
    uint64_t largest;
    double total;         /* of the sizes */
    uint64_t small;       /* sizes below 512 */
    uint64_t small_pages; /* those of them that are multiples of 8, as 4 KiB is in sectors */
    uint64_t pages;       /* sizes that are multiples of 4096 */
    uint64_t first_ns;
    uint64_t last_ns;
    uint64_t last_address;
    uint64_t last_size;
    uint64_t last_step;
    uint64_t turns;            /* steps unlike the one before */
    uint64_t follows;          /* requests that start where the one before ended... */
    uint64_t follows_in_bytes; /* ...or do so only if the size is in bytes and the address is not */
} Evidence;

/* False once more rows could raise no doubt. */
bool evidence_add(Evidence *evidence, const Layout *layout, const Parsed *row, uint64_t line);

/* Whether the numbers speak for the layout's units, as against merely allowing them. */
bool evidence_bears_out(const Evidence *evidence, const Layout *layout);

/* Refuses the trace, or warns, if its numbers speak against the layout's units. */
bool evidence_judge(const Evidence *evidence, const TraceSource *source, const Layout *layout,
                    Units given);

/* `given`, with the other of the address's and the size's unit added if the numbers so far put both
 * in the same doubt, so that one option settles it. */
Units evidence_extend(const Evidence *evidence, const Layout *layout, Units given);

#endif
