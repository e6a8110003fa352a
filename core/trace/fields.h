/* Splitting a line into fields, as CSV files and column listings write them. */
#ifndef CORE_TRACE_FIELDS_H
#define CORE_TRACE_FIELDS_H

#include "core/base.h"

enum { MAX_FIELDS = 128, SAMPLE_BYTES = 2048 };

/* Fields past MAX_FIELDS are left out. */
typedef struct {
    const char *items[MAX_FIELDS];
    uint32_t count;
} Fields;

/* As a separator: blanks, where quotes and # mean nothing within a line, as in a task's name. */
#define WORDS '\0'

/* Splits `text` in place. A separator of ' ' stands for any run of spaces and tabs. Fields lose
 * the double quotes and the blanks around them; within quotes, "" is one quote. Empty fields at
 * the end are left out, and a blank line or a comment (#, // or ;) has no fields at all. */
void fields_split(char *text, char separator, Fields *fields);

/* The field at `index`, or "" if there is none. */
static inline const char *fields_at(const Fields *fields, uint32_t index) {
    return index < fields->count ? fields->items[index] : "";
}

/* The index of the field that equals `name` in either case, or NO_INDEX. */
uint32_t fields_find(const Fields *fields, const char *name);

/* The separator that most lines of `head` use: ';', '\t', ',', '|' or ' '. */
char fields_separator(const char *head);

/* Whether the line is Excel's `sep=;`, which counts as a comment. */
bool fields_is_separator_hint(const char *line);

/* Walks through the head of a file without changing it. Set `rest` and `separator`. */
typedef struct {
    const char *rest;
    char separator;
    uint64_t line;
    Fields fields;
    char text[SAMPLE_BYTES];
} Sample;

/* Splits the next line that has fields, cut to SAMPLE_BYTES. False at the end. */
bool sample_next(Sample *sample);

#endif
