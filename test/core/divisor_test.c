/* Division by multiplication, against the processor's own. */
#include "core/divisor.h"
#include "core/random.h"
#include "test/check.h"

static void check_division(uint32_t number, uint32_t value) {
    const Divisor divisor = divisor_of(value);
    CHECK_EQUAL(divide_by(number, &divisor).quotient, number / value);
    CHECK_EQUAL(divide_by(number, &divisor).remainder, number % value);
}

int main(void) {
    Random random = random_seeded(1, "divisor");
    for (uint32_t i = 0; i < 200000; i++) {
        const uint32_t value =
            max_u32(i < 32 ? 1U << i : (uint32_t)random_next(&random) >> i % 32, 1);
        const uint32_t last = UINT32_MAX - UINT32_MAX % value;
        const uint32_t numbers[] = {
            0, value - 1, value, last - 1, last, UINT32_MAX, (uint32_t)random_next(&random)};
        for (size_t n = 0; n < COUNT_OF(numbers); n++) {
            check_division(numbers[n], value);
        }
    }
    return 0;
}
