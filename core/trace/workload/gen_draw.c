#include "core/trace/workload/gen_draw.h"

#include <string.h>

#define LN_2 0.6931471805599453
#define SQRT_HALF_BITS UINT64_C(0x3fe6a09e667f3bcd)

enum { MANTISSA_BITS = 52, EXPONENT_BIAS = 1023, LARGEST_POWER = 700, SHUFFLE_ROUNDS = 5 };

static double from_bits(uint64_t bits) {
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* With x = m 2^e and m near 1, ln m = 2 atanh((m - 1) / (m + 1)). */
double logarithm(double x) {
    uint64_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    const uint64_t one = (uint64_t)EXPONENT_BIAS << MANTISSA_BITS;
    const uint64_t biased = (bits + one - SQRT_HALF_BITS) >> MANTISSA_BITS;
    const double m = from_bits(bits + one - (biased << MANTISSA_BITS));
    const double z = (m - 1) / (m + 1);
    const double z2 = z * z;
    const double z4 = z2 * z2;
    const double even = 1 + z4 * (1.0 / 5 + z4 * (1.0 / 9 + z4 * (1.0 / 13 + z4 * (1.0 / 17))));
    const double odd = 1.0 / 3 + z4 * (1.0 / 7 + z4 * (1.0 / 11 + z4 * (1.0 / 15 + z4 / 19)));
    return (double)((int64_t)biased - EXPONENT_BIAS) * LN_2 + 2 * z * (even + z2 * odd);
}

/* With x = n ln 2 + r and r small, e^r is close to its (5, 5) Pade approximant. */
static double exponential(double x) {
    if (x < -LARGEST_POWER || x > LARGEST_POWER) {
        return x < 0 ? 0 : 0x1p1000;
    }
    const int64_t biased = (int64_t)(x * (1 / LN_2) + (EXPONENT_BIAS + 0.5));
    const double r = x - (double)(biased - EXPONENT_BIAS) * LN_2;
    const double r2 = r * r;
    const double even = 30240 + r2 * (3360 + r2 * 30);
    const double odd = r * (15120 + r2 * (420 + r2));
    return (even + odd) / (even - odd) * from_bits((uint64_t)biased << MANTISSA_BITS);
}

double power(double x, double y) {
    return x > 0 ? exponential(y * logarithm(x)) : 0;
}

double draw_exponential(Random *random) {
    return -logarithm(1 - random_unit(random));
}

/* Zipf by rejection-inversion (Hoermann and Derflinger): invert the area under x^-exponent, and
 * keep the draw if it falls in the part of a rank's strip that equals the rank's weight. */

static bool is_harmonic(const Zipf *zipf) {
    return zipf->exponent > 1 - 1e-6 && zipf->exponent < 1 + 1e-6;
}

static double weight(const Zipf *zipf, double x) {
    return power(x, -zipf->exponent);
}

static double area_to(const Zipf *zipf, double x) {
    const double rise = 1 - zipf->exponent;
    return is_harmonic(zipf) ? logarithm(x) : (exponential(rise * logarithm(x)) - 1) / rise;
}

static double where_area_is(const Zipf *zipf, double area) {
    if (is_harmonic(zipf)) {
        return exponential(area);
    }
    const double rise = 1 - zipf->exponent;
    const double base = 1 + area * rise;
    return base > 0 ? exponential(logarithm(base) / rise) : 1;
}

Zipf zipf_over(uint64_t count, double exponent) {
    Zipf zipf = {.count = count, .exponent = exponent};
    zipf.first_area = area_to(&zipf, 1.5) - 1;
    zipf.last_area = area_to(&zipf, (double)count + 0.5);
    zipf.sure = 2 - where_area_is(&zipf, area_to(&zipf, 2.5) - weight(&zipf, 2));
    return zipf;
}

uint64_t draw_zipf(const Zipf *zipf, Random *random) {
    if (zipf->exponent == 0) {
        return random_below(random, zipf->count);
    }
    for (;;) {
        const double area =
            zipf->first_area + random_unit(random) * (zipf->last_area - zipf->first_area);
        const double x = where_area_is(zipf, area);
        const uint64_t rank = x < (double)zipf->count ? (uint64_t)(x + 0.5) : zipf->count;
        const double k = (double)rank;
        if (rank <= 1 || k - x <= zipf->sure || area >= area_to(zipf, k + 0.5) - weight(zipf, k)) {
            return max_u64(rank, 1) - 1;
        }
    }
}

/* Each step is one-to-one on the next power of two; walking on until the result is in range makes
 * it one-to-one on `count`. */
uint64_t shuffled(uint64_t index, uint64_t count, uint64_t key) {
    const int bits = 64 - __builtin_clzll((count - 1) | 1);
    const uint64_t mask = UINT64_MAX >> (64 - bits);
    const int half = (bits + 1) / 2;
    do {
        for (int round = 0; round < SHUFFLE_ROUNDS; round++) {
            index = ((index + (key >> (8 * round))) * UINT64_C(0xbf58476d1ce4e5b9)) & mask;
            index ^= index >> half;
        }
    } while (index >= count);
    return index;
}
