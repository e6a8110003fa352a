/* The distributions of a synthetic workload. They use only the arithmetic that IEEE 754 rounds
 * exactly, never libm, whose last bit differs from one C library to another. */
#ifndef CORE_TRACE_WORKLOAD_GEN_DRAW_H
#define CORE_TRACE_WORKLOAD_GEN_DRAW_H

#include "core/random.h"

/* x^y, for x >= 0. */
double power(double x, double y);

/* For x > 0. */
double logarithm(double x);

/* Exponential, with mean 1. */
double draw_exponential(Random *random);

/* Rank k of 0 .. count - 1 comes up in proportion to 1 / (k + 1)^exponent; 0 is uniform. */
typedef struct {
    uint64_t count;
    double exponent;
    double first_area;
    double last_area;
    double sure; /* a draw this close below its rank needs no further test */
} Zipf;

Zipf zipf_over(uint64_t count, double exponent);
uint64_t draw_zipf(const Zipf *zipf, Random *random);

/* A fixed shuffle of 0 .. count - 1, chosen by `key`, that needs no table. */
uint64_t shuffled(uint64_t index, uint64_t count, uint64_t key);

#endif
