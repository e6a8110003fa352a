/* Worn flash is slow to read: how many retries a read needs, and when a block has been read so
 * often that it must be rewritten. Published figures differ by orders of magnitude, so both come
 * from the user. Left out: retention time, and reads that fail for good. */
#ifndef FTL_RETRIES_H
#define FTL_RETRIES_H

#include "core/config.h"
#include "core/random.h"

typedef struct {
    uint64_t erases;
    double retries;
} RetryStep;

typedef struct {
    const char *read_retries;
    uint64_t read_disturb_limit;

    RetryStep *steps; /* in order of erases */
    uint32_t step_count;
    Random random;
} Retries;

extern const OptionTable retry_options;

bool retries_read(Retries *retries, Config *config, uint64_t seed);

/* For one read of a block with this many erases. */
uint32_t retries_draw(Retries *retries, uint64_t erases);

#endif
