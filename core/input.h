/* The bytes of a file or of standard input, unpacked if the file is compressed. */
#ifndef CORE_INPUT_H
#define CORE_INPUT_H

#include "core/diag.h"

enum { INPUT_PEEK_BYTES = 16 };

typedef struct Input Input;

/* "-" is standard input. NULL after an error. */
Input *input_open(Diag *diag, const char *path);

/* Fills `bytes` unless the file ends, so that a pipe behaves as a file does. False after an error,
 * which a truncated archive is. */
bool input_read(Input *input, void *bytes, size_t wanted, size_t *length);

/* The first INPUT_PEEK_BYTES, padded with zeros. Call it before input_read(), which it does not
 * disturb. NULL after an error. */
const unsigned char *input_peek(Input *input);

/* Bytes taken from the file so far, and its size: 0 for a pipe. Both are of the packed file. */
uint64_t input_offset(const Input *input);
uint64_t input_size(const Input *input);

/* The name for messages. It outlives input_close(). */
const char *input_name(const Input *input);

/* Optional: closing the arena does it too. */
void input_close(Input *input);

#endif
