/* A compressed file, read through the system's own decompressor. No shell is involved, and the
 * program never sees the file's name: it gets the open file as its standard input. */
#ifndef CORE_UNPACK_H
#define CORE_UNPACK_H

#include "core/diag.h"
#include "core/encoding.h"

#include <sys/types.h>

typedef struct {
    Diag *diag;
    const char *name; /* of the file, for messages */
    const Packing *packing;
    pid_t child;    /* 0 unless it runs */
    int output;     /* the unpacked bytes */
    int complaints; /* the program's standard error */
} Unpacker;

/* Set `diag`, `name` and `packing` first. Reads `file` from where it stands. False after an
 * error. */
bool unpacker_start(Unpacker *unpacker, int file);

/* Call at the end of the output. False, with an error, unless the whole file was unpacked. */
bool unpacker_finish(Unpacker *unpacker);

/* Ends the program, if it still runs. */
void unpacker_stop(Unpacker *unpacker);

#endif
