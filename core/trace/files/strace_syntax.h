/* The text of an strace log, taken apart. Nothing here knows what a system call does. */
#ifndef CORE_TRACE_FILES_STRACE_SYNTAX_H
#define CORE_TRACE_FILES_STRACE_SYNTAX_H

#include "core/base.h"

#include <string.h>

enum { MAX_CALL_ARGUMENTS = 6 };

typedef enum {
    STAMP_NONE,
    STAMP_CLOCK,   /* -t, -tt */
    STAMP_EPOCH,   /* -ttt */
    STAMP_RELATIVE /* -r: since the line before */
} StampKind;

/* What precedes the call on a line. */
typedef struct {
    uint64_t pid; /* 0 if none is shown */
    StampKind stamp;
    uint64_t time_ns;
    bool whole_seconds;
    const char *command; /* -Y; not terminated */
    size_t command_length;
    size_t length; /* of the whole prefix */
} StracePrefix;

static inline bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

StracePrefix strace_prefix(const char *line);

/* The length of the name if `text` starts with "name(", else 0. */
size_t strace_call_name(const char *text);

/* An argument that is not there is empty. */
typedef struct {
    char *arguments[MAX_CALL_ARGUMENTS];
    char *result;
} StraceCall;

/* Cuts up "(a, b) = result" in place. False if it does not have that shape. */
bool strace_split(char *text, StraceCall *call);

/* Ends with a NUL the element of an array that starts at `text`, and returns the next; NULL after
 * the last. */
char *strace_cut_element(char *text);

/* The number, decimal or 0x, that starts `text`. */
bool strace_number(const char *text, uint64_t *value);

/* The same for the number after `label`, as in st_size=12. */
bool strace_field(const char *text, const char *label, uint64_t *value);

/* Decodes in place a quoted string; NULL if there is none. */
char *strace_string(char *text);

/* Decodes in place what -y shows behind a descriptor; NULL if there is nothing. */
char *strace_annotation(char *text);

/* Removes in place the //, . and .. of a path. */
void strace_tidy_path(char *path);

#endif
