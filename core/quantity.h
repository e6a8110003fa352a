/* Numbers with units, as people write and read them. Independent of the locale. */
#ifndef CORE_QUANTITY_H
#define CORE_QUANTITY_H

#include "core/results.h"

/* Each takes the whole text, and is false for anything else, a negative number or an overflow. */
bool parse_count(const char *text, uint64_t *value); /* 12, 1e6 */
bool parse_bytes(const char *text, uint64_t *value); /* 4096, 8MiB, 1.5 GB (1024s), 7GB/s (1000s) */
bool parse_time(const char *text, uint64_t *ns);     /* 200000, 200us, 1.5 ms, 10min, 1h */
bool parse_real(const char *text, double *value);    /* 0.5, 2e-3 */
bool parse_share(const char *text, double *value);   /* 0.4, 40% */

/* Returned by value so that it can be a printf argument: quantity_text(UNIT_NS, t).text */
typedef struct {
    char text[48];
} QuantityText;

/* "71.4 us", "8 MiB", "40.0%", "1,234". */
QuantityText quantity_text(Unit unit, double value);

#endif
