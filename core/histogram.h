/* A log-linear histogram of times. The mean and maximum are exact. A percentile is a value that
 * was seen, and at most 0.4% above the true one. */
#ifndef CORE_HISTOGRAM_H
#define CORE_HISTOGRAM_H

#include "core/base.h"

enum { HISTOGRAM_BITS = 8, HISTOGRAM_BUCKETS = (65 - HISTOGRAM_BITS) << HISTOGRAM_BITS };

typedef struct {
    uint64_t count;
    uint64_t largest;
} HistogramBucket;

/* Zeroed is empty. Too large for the stack. */
typedef struct {
    uint64_t count;
    double sum; /* an overloaded run can pass 2^64 ns */
    HistogramBucket buckets[HISTOGRAM_BUCKETS];
} Histogram;

static inline uint64_t histogram_bucket(uint64_t value) {
    const uint32_t shift =
        63 - HISTOGRAM_BITS - (uint32_t)__builtin_clzll(value | 1U << HISTOGRAM_BITS);
    return ((uint64_t)shift << HISTOGRAM_BITS) + (value >> shift);
}

static inline void histogram_add(Histogram *histogram, uint64_t value) {
    HistogramBucket *const bucket = &histogram->buckets[histogram_bucket(value)];
    bucket->count++;
    bucket->largest = max_u64(bucket->largest, value);
    histogram->count++;
    histogram->sum += (double)(int64_t)value;
}

void histogram_merge(Histogram *into, const Histogram *from);

/* By nearest rank; 1000 gives the maximum, and an empty histogram 0. */
uint64_t histogram_permille(const Histogram *histogram, uint32_t permille);

#endif
