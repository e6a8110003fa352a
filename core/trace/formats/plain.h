/* The fast way through a table: rows of bare digits and single separators, which is nearly all of
 * any real trace. It stops at any other line, and leaves that to the general reader. */
#ifndef CORE_TRACE_FORMATS_PLAIN_H
#define CORE_TRACE_FORMATS_PLAIN_H

#include "core/trace/formats/layout.h"

typedef struct {
    const Layout *layout;
    char separator;
    uint64_t unit_ns;
    uint32_t unit_digits; /* decimals that make a whole number of ns */
    uint32_t width;       /* columns up to the last that has a role */
    uint8_t roles[MAX_FIELDS];
    uint8_t op_of_byte[UINT8_MAX + 1]; /* for one-byte codes; else OP_KINDS */
} PlainRows;

void plain_init(PlainRows *plain, const Layout *layout, char separator, uint64_t unit_ns);

/* Takes up to `capacity` plain lines off the front of `block`, and returns how many. The addresses
 * and sizes of the rows are in the layout's units. */
uint32_t plain_parse(const PlainRows *plain, LineBlock *block, Parsed *rows, uint32_t capacity);

#endif
