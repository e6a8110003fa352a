/* Division by a number that is known ahead, as a multiplication. A drive's dimensions are divided
 * by on every access, and with parity or three-page word lines they are not powers of two. */
#ifndef CORE_DIVISOR_H
#define CORE_DIVISOR_H

#include "core/base.h"

typedef struct {
    uint64_t reciprocal;
    uint32_t value;
} Divisor;

typedef struct {
    uint32_t quotient;
    uint32_t remainder;
} Division;

/* `value` must not be 0. */
static inline Divisor divisor_of(uint32_t value) {
    return (Divisor){UINT64_MAX / value, value};
}

/* The reciprocal is rounded down, which adding one to a 32-bit number makes up for exactly. */
static INLINE Division divide_by(uint32_t number, const Divisor *divisor) {
#ifdef __SIZEOF_INT128__
    __extension__ typedef unsigned __int128 Product;
    const uint32_t quotient =
        (uint32_t)((Product)((uint64_t)number + 1) * divisor->reciprocal >> 64);
#else
    const uint32_t quotient = number / divisor->value;
#endif
    return (Division){quotient, number - quotient * divisor->value};
}

#endif
