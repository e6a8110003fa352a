/* How well the head of a file suits a Layout, which is how the column formats are told apart. */
#ifndef CORE_TRACE_FORMATS_FIT_H
#define CORE_TRACE_FORMATS_FIT_H

#include "core/trace/formats/evidence.h"
#include "core/trace/formats/units.h"

typedef struct {
    uint32_t score;     /* 0 if no row fits */
    uint32_t rows;      /* that fit */
    uint32_t oddities;  /* rows that fit, but look as if the columns meant something else */
    bool familiar;      /* the file has blanks between its columns just if the format does */
    bool marked;        /* a row has the publisher's marks, if the layout knows any */
    bool belied;        /* a further column has another op than the layout's gave */
    bool borne_out;     /* the addresses and sizes speak for the layout's units */
    bool dated;         /* the first row's time is a Unix date in seconds */
    bool coded;         /* its op is a digit */
    HeaderFacts header; /* of the lines above that row */
} Fit;

/* `separator` is the file's. */
Fit fit_measure(const Layout *layout, const char *head, char separator);

/* What the header states, the layout denies and no option settles. */
Units fit_disputed(const Layout *layout, const Fit *fit, Units given);

/* Whether the header makes the file a table of the user's own, though its rows fit: it has other
 * columns or units, or nothing but the order of the columns speaks for the publisher's units. */
bool fit_is_foreign(const Layout *layout, const Fit *fit, Units given);

/* Whether a table that is not foreign has the publisher's units on evidence that a table of the
 * user's own could show too. */
bool fit_is_presumed(const Layout *layout, const Fit *fit, Units given);

bool fit_is_better(const Fit *fit, const Fit *other);

/* Whether `other` is so nearly as good as `best` that the user should hear of it. */
bool fit_is_close(const Fit *best, const Fit *other);

#endif
