/* Text files as people save them, a line at a time: any line ending, a byte-order mark, UTF-16,
 * compression. Every reader of text goes through here. */
#ifndef CORE_LINES_H
#define CORE_LINES_H

#include "core/input.h"

enum { MAX_LINE_BYTES = 1 << 20 };

typedef struct Lines Lines;

/* Without its line ending, NUL-terminated, and the caller's to change until the next call. */
typedef struct {
    char *text;
    size_t length;
    uint64_t number; /* from 1 */
} Line;

/* "-" is standard input. NULL after an error. */
Lines *lines_open(Diag *diag, const char *path);

/* Raises the limit on a line from MAX_LINE_BYTES. Call it before reading. */
void lines_allow(Lines *lines, uint32_t mebibytes);

/* False at the end, or after an error: check the Diag. */
bool lines_next(Lines *lines, Line *line);

/* Up to 64 KiB of the first lines, each ending in \n. Call it before lines_next(), which it does
 * not disturb. It lasts until lines_close(). NULL after an error. */
const char *lines_head(Lines *lines);

/* For readers in a hurry: the unread lines that are already in memory, each ending in \n. There
 * may be none. At least 32 bytes past `end` can be read. */
typedef struct {
    const char *start;
    const char *end;
    uint64_t number; /* of the first */
} LineBlock;

LineBlock lines_peek(const Lines *lines);

/* Takes the lines before `rest`, a later part of what lines_peek() gave, as read. */
void lines_advance(Lines *lines, LineBlock rest);

/* The bytes beneath: for progress, or to read a binary file in place of any line. */
Input *lines_input(const Lines *lines);

/* The name for messages. It outlives lines_close(). */
const char *lines_name(const Lines *lines);

/* Optional: closing the arena does it too. */
void lines_close(Lines *lines);

/* Why `path` cannot be read, or NULL if it can. */
const char *lines_unreadable(const char *path);

#endif
