/* How well the head of a file suits a Layout, which is how the column formats are told apart. */
#ifndef CORE_TRACE_FORMATS_FIT_H
#define CORE_TRACE_FORMATS_FIT_H

#include "core/trace/formats/layout.h"

typedef struct {
    uint32_t score;    /* 0 if no row fits */
    uint32_t rows;     /* that fit */
    uint32_t oddities; /* rows that fit, but look as if the columns meant something else */
    bool familiar;     /* the file has blanks between its columns just if the format does */
    bool contradicted; /* a header row names other columns or units */
} Fit;

/* `separator` is the file's. */
Fit fit_measure(const Layout *layout, const char *head, char separator);

bool fit_is_better(Fit fit, Fit other);

/* Whether `other` is so nearly as good as `best` that the user should hear of it. */
bool fit_is_close(Fit best, Fit other);

#endif
