/* What the words of a header or a comment state about a table: "time(us)", "offset and size in
 * bytes", "op: 1 = write". */
#ifndef CORE_TRACE_FORMATS_CLAIMS_H
#define CORE_TRACE_FORMATS_CLAIMS_H

#include "core/trace/formats/layout.h"

/* A unit that was named, but whose size is not known, such as pages. */
#define SOME_UNIT UINT32_MAX

typedef struct {
    Units units;      /* zero where nothing is stated */
    Units hinted;     /* what may or may not be about the rows, such as the units of their source */
    uint32_t roles;   /* a bit for each that is named */
    bool other_words; /* outside brackets, some word had no bearing */
} Claims;

/* The role of a name that is in lower case, without blanks or signs; its `bytes`, if it has a unit
 * by itself, as "lba" does. */
Role claims_role(const char *name, size_t length, uint32_t *bytes);

/* Reads up to the end of the line. In a column's name, a unit may be a size: "length (4KB)". */
Claims claims_read(const char *text, bool is_name);

#endif
