/* An output file that appears whole or not at all, and never replaces an input. */
#ifndef APP_OUTPUT_H
#define APP_OUTPUT_H

#include "core/diag.h"

#include <stdio.h>

typedef struct Output Output;

/* "-" is standard output. Refuses a path that is one of `inputs` (ending in NULL, or NULL), or that
 * another open output has. NULL after an error. What is not committed is removed when the arena
 * closes. */
Output *output_open(Diag *diag, const char *path, const char *const *inputs);

/* The same check again, for inputs that have come to light since. */
bool output_spares(const Output *output, const char *const *inputs);

FILE *output_file(const Output *output);

/* Where it lies until it is committed; NULL for a stream. */
const char *output_draft(const Output *output);

/* Reports any write error so far. With several outputs, flush all before committing any. */
bool output_flush(Output *output);

/* Flushes, and gives the file its name. */
bool output_commit(Output *output);

bool output_flush_standard(Diag *diag);

/* Removes every draft, for a signal handler that is about to end the process. */
void output_discard_all(void);

#endif
