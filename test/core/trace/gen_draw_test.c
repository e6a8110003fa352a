/* The libm-free distributions, against libm and their definitions. */
#include "core/trace/workload/gen_draw.h"
#include "test/check.h"

#include <math.h>

enum { DRAWS = 200000, RANKS = 50 };

static void exponential_equals_libm(void) {
    Random ours = random_seeded(1, "test");
    Random theirs = ours;
    for (int i = 0; i < DRAWS; i++) {
        CHECK(fabs(draw_exponential(&ours) + log(1 - random_unit(&theirs))) < 1e-13);
    }
}

static void zipf_follows_its_law(double exponent) {
    check_context("exponent %g", exponent);
    const Zipf zipf = zipf_over(RANKS, exponent);
    Random random = random_seeded(2, "test");
    uint32_t counts[RANKS] = {0};
    for (int i = 0; i < DRAWS; i++) {
        const uint64_t rank = draw_zipf(&zipf, &random);
        CHECK(rank < RANKS);
        counts[rank]++;
    }
    double sum = 0;
    for (int k = 1; k <= RANKS; k++) {
        sum += pow(k, -exponent);
    }
    for (int k = 1; k <= RANKS; k++) {
        const double expected = DRAWS * pow(k, -exponent) / sum;
        CHECK(fabs(counts[k - 1] - expected) < 4.5 * sqrt(expected));
    }
}

/* With an exponent of 1/2, the first quarter of many ranks draws sqrt(1/4) of the requests. */
static void zipf_spans_a_large_range(void) {
    const uint64_t count = UINT64_C(1) << 40;
    const Zipf zipf = zipf_over(count, 0.5);
    Random random = random_seeded(3, "test");
    uint32_t low = 0;
    for (int i = 0; i < DRAWS; i++) {
        low += draw_zipf(&zipf, &random) < count / 4;
    }
    CHECK_NEAR(low, DRAWS * 0.5, 0.01);
    const Zipf single = zipf_over(1, 0.9);
    CHECK_EQUAL(draw_zipf(&single, &random), 0);
}

/* A random permutation keeps one pair of neighbours together, on average. */
static void shuffle_is_a_permutation(void) {
    uint64_t neighbours = 0;
    for (uint64_t count = 1; count <= 300; count++) {
        check_context("count %d", (int)count);
        bool taken[300] = {false};
        const uint64_t key = random_mix(count);
        for (uint64_t i = 0; i < count; i++) {
            const uint64_t place = shuffled(i, count, key);
            CHECK(place < count && !taken[place]);
            taken[place] = true;
            neighbours += i > 0 && place == shuffled(i - 1, count, key) + 1;
        }
    }
    CHECK_NEAR(neighbours, 300, 0.25);
}

int main(void) {
    exponential_equals_libm();
    const double exponents[] = {0, 0.01, 0.5, 0.99, 1, 1.0000001, 1.2, 3, 10};
    for (size_t i = 0; i < COUNT_OF(exponents); i++) {
        zipf_follows_its_law(exponents[i]);
    }
    zipf_spans_a_large_range();
    shuffle_is_a_permutation();
    return 0;
}
