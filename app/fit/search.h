/* Finds the drive that best matches the evidence. The same input gives the same drive, however many
 * cores search for it. */
#ifndef APP_FIT_SEARCH_H
#define APP_FIT_SEARCH_H

#include "app/fit/certainty.h"
#include "core/trace/trace.h"

typedef struct {
    Drive drive;
    Finding findings[KNOBS];
    const char *doubt; /* what the data leaves open, though it might seem not to; or NULL */
} Fit;

bool search_drive(Fit *fit, const Evidence *evidence, const Givens *givens, uint32_t cores,
                  Progress progress);

#endif
