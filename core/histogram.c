#include "core/histogram.h"

void histogram_merge(Histogram *into, const Histogram *from) {
    into->count += from->count;
    into->sum += from->sum;
    /* Stops early, since even reading the unused buckets would fault their memory in. */
    for (uint64_t i = 0, left = from->count; left; i++) {
        if (from->buckets[i].count) {
            left -= from->buckets[i].count;
            into->buckets[i].count += from->buckets[i].count;
            into->buckets[i].largest = max_u64(into->buckets[i].largest, from->buckets[i].largest);
        }
    }
}

uint64_t histogram_permille(const Histogram *histogram, uint32_t permille) {
    const uint64_t rank = max_u64(divide_up(histogram->count * permille, 1000), 1);
    uint64_t seen = 0;
    for (uint32_t i = 0; seen < histogram->count; i++) {
        seen += histogram->buckets[i].count;
        if (seen >= rank) {
            return histogram->buckets[i].largest;
        }
    }
    return 0;
}
