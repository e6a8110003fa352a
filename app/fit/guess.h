/* First guesses at a drive, in closed form, from the least latencies and the greatest rates. */
#ifndef APP_FIT_GUESS_H
#define APP_FIT_GUESS_H

#include "app/fit/knobs.h"

enum { MOST_GUESSES = 24 };

/* They differ in the number of dies, and in whether the flash or the controller limits small
 * writes. Returns how many there are, at least 1. */
uint32_t guess_drives(Drive *guesses, const Evidence *evidence, const Givens *givens);

/* What is usual for a drive of this size and link. */
Drive guess_usual(const Evidence *evidence, const Givens *givens);

#endif
