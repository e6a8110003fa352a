/* What a file's first bytes say it is, and wide Unicode text as UTF-8. */
#ifndef CORE_ENCODING_H
#define CORE_ENCODING_H

#include "core/base.h"

typedef struct {
    uint32_t unit_bytes; /* 2 for UTF-16, 4 for UTF-32; 1 for the rest, which passes unchanged */
    bool big_endian;
    uint32_t surrogate; /* the first half of a pair, while the second is awaited */
} Encoding;

/* From a byte-order mark, or else from where the zero bytes stand. */
Encoding encoding_detect(const unsigned char *start, size_t length);

/* Converts whole units of UTF-16 or UTF-32 and returns the bytes written: 2 * length at most. */
size_t encoding_to_utf8(Encoding *encoding, const unsigned char *wide, size_t length, char *text);

/* A kind of file that holds text in another form. */
typedef struct {
    const char *kind;
    const char *command; /* prints the text, given the file's name */
    const char *program; /* unpacks its standard input, given -dc; NULL if we do not start one */
} Packing;

/* NULL if the file is none that we know. */
const Packing *packing_detect(const unsigned char *start, size_t length);

#endif
