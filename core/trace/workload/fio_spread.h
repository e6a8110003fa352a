/* fio's skewed distributions: which of a range's blocks a random request starts at. */
#ifndef CORE_TRACE_WORKLOAD_FIO_SPREAD_H
#define CORE_TRACE_WORKLOAD_FIO_SPREAD_H

#include "core/random.h"
#include "core/trace/workload/fio_spec.h"

/* What a Spread comes to over a number of blocks. */
typedef struct {
    Spread spread;
    uint64_t blocks;
    uint64_t shuffle_key;
    uint64_t turn;     /* added to every block, to put the most popular one at the centre */
    double exponent;   /* Zipf and Pareto */
    double total;      /* Zipf: the sum of all the weights, */
    double second;     /* the second weight, */
    double correction; /* and Gray's eta */
} Popularity;

/* For Zipf, Pareto and normal spreads. */
Popularity popularity_over(const Spread *spread, uint64_t blocks, uint64_t shuffle_key);
uint64_t popularity_draw(const Popularity *popularity, Random *random);

/* For the zoned ones, over `blocks` that are each of the direction's alignment. */
uint64_t zoned_draw(SpreadKind kind, const Direction *direction, uint64_t blocks, Random *random);

#endif
