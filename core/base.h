/* Units and small helpers that every floor shares. */
#ifndef CORE_BASE_H
#define CORE_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SECTOR_BYTES 512U
#define KIB UINT64_C(1024)
#define MIB (KIB * KIB)
#define GIB (KIB * MIB)
#define TIB (KIB * GIB)

#define MICROSECOND UINT64_C(1000)
#define MILLISECOND UINT64_C(1000000)
#define SECOND UINT64_C(1000000000)

/* The index that refers to nothing. */
#define NO_INDEX UINT32_MAX

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

/* For the few paths that every request takes: a branch that it seldom follows, a function that it
 * seldom calls, and ones that are faster with a call of their own, or without. */
#define RARELY(condition) __builtin_expect_with_probability(!!(condition), 0, 0.99)
#define RARELY_CALLED __attribute__((cold, noinline))
#define OUT_OF_LINE __attribute__((noinline))
#define INLINE inline __attribute__((always_inline))
#define FLATTENED __attribute__((flatten)) /* all that it calls is inlined, unless OUT_OF_LINE */

/* A flush has no address: its sector and its length are 0. */
typedef enum { OP_READ, OP_WRITE, OP_TRIM, OP_FLUSH } Op;
enum { OP_KINDS = 4 };

static inline uint64_t min_u64(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static inline uint64_t max_u64(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

static inline uint32_t min_u32(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

static inline uint32_t max_u32(uint32_t a, uint32_t b) {
    return a > b ? a : b;
}

static inline uint64_t divide_up(uint64_t a, uint64_t b) {
    return a / b + (a % b != 0);
}

/* A drive's dimensions are mostly powers of two, where a shift is several times faster. */
static inline uint32_t divide(uint32_t a, uint32_t b) {
    return RARELY(b & (b - 1)) ? a / b : a >> __builtin_ctz(b);
}

/* Starts a load early. It never changes a result, and `address` may be NULL. */
static inline void memory_prefetch(const void *address) {
    __builtin_prefetch(address);
    __asm__ volatile(""); /* or GCC drops calls to a function that only prefetches */
}

#endif
