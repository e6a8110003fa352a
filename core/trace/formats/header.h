/* What the lines above a table's first row say about it, comments included. */
#ifndef CORE_TRACE_FORMATS_HEADER_H
#define CORE_TRACE_FORMATS_HEADER_H

#include "core/trace/formats/layout.h"

/* Walks through the head of a file. Set `rest` and `separator`, which is that of the rows. */
typedef struct {
    const char *rest;
    char separator;
    uint64_t line;
    bool commented;
    const char *prose; /* the line as written, without the comment's mark, ending in \n */
    bool blanks;       /* they separate its names */
    Fields names;
    char text[SAMPLE_BYTES];
} HeaderLine;

/* Splits the next line that is not blank. A unit in brackets stays with its name. False at the end.
 */
bool header_next(HeaderLine *header);

typedef struct {
    Units stated; /* zero where nothing is */
    Units named;  /* the part of that which the columns' names state */
    Units hinted; /* see Claims */
    uint64_t hinted_line;
    uint64_t line;    /* the last that states a unit, or names the columns */
    bool has_names;   /* a header row lines up with the rows... */
    bool is_own;      /* ...and is the layout's own */
    bool other_order; /* it has the columns elsewhere than the layout does */
} HeaderFacts;

/* `first_row` is the first that fits the layout. */
HeaderFacts header_study(const Layout *layout, const char *head, const Sample *first_row);

#endif
