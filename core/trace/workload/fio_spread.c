#include "core/trace/workload/fio_spread.h"

#include "core/trace/workload/gen_draw.h"

enum { SUMMED_WEIGHTS = 100, MOST_WEIGHTS = 10000000, NORMAL_TERMS = 12 };

/* The sum of k^-theta, which fio stops at ten million terms. The tail is its integral. */
static double total_weight(uint64_t blocks, double theta) {
    const uint64_t terms = min_u64(blocks, MOST_WEIGHTS);
    const uint64_t summed = min_u64(terms, SUMMED_WEIGHTS);
    double total = 0;
    for (uint64_t k = 1; k <= summed; k++) {
        total += power((double)k, -theta);
    }
    const double rise = 1 - theta;
    return total + (power((double)terms + 0.5, rise) - power((double)summed + 0.5, rise)) / rise;
}

Popularity popularity_over(const Spread *spread, uint64_t blocks, uint64_t shuffle_key) {
    Popularity result = {.spread = *spread, .blocks = blocks, .shuffle_key = shuffle_key};
    const double parameter = spread->parameter;
    if (spread->kind == SPREAD_ZIPF) {
        result.exponent = 1 / (1 - parameter);
        result.total = total_weight(blocks, parameter);
        result.second = power(0.5, parameter);
        if (result.total > 1 + result.second) {
            result.correction = (1 - power(2 / (double)blocks, 1 - parameter)) /
                                (1 - (1 + result.second) / result.total);
        }
    } else if (spread->kind == SPREAD_PARETO) {
        result.exponent = logarithm(parameter) / logarithm(1 - parameter);
    }
    if (spread->centre >= 0) {
        const uint64_t peak = spread->kind == SPREAD_NORMAL ? blocks / 2 : 0;
        result.turn = (uint64_t)(spread->centre * (double)blocks) + blocks -
                      shuffled(peak, blocks, shuffle_key);
    }
    return result;
}

/* As fio draws it (Gray et al., Quickly Generating Billion-Record Synthetic Databases): exact for
 * the first two ranks, and near for the others. */
static double zipf_rank(const Popularity *zipf, Random *random) {
    const double draw = random_unit(random);
    if (draw * zipf->total < 1 + zipf->second) {
        return draw * zipf->total >= 1;
    }
    return (double)zipf->blocks * power(1 - zipf->correction * (1 - draw), zipf->exponent);
}

/* The mean of twelve uniform draws, widened by one more whose width is the parameter. */
static double normal_rank(const Popularity *normal, Random *random) {
    double sum = 0;
    for (int i = 0; i < NORMAL_TERMS; i++) {
        sum += random_unit(random);
    }
    const double width = normal->spread.parameter < 50 ? normal->spread.parameter / 100 : 0.5;
    const double place = sum / NORMAL_TERMS + width * (random_unit(random) - 0.5);
    return place > 0 ? place * (double)normal->blocks : 0;
}

static double draw_rank(const Popularity *popularity, Random *random) {
    if (popularity->spread.kind == SPREAD_PARETO) {
        return (double)(popularity->blocks - 1) * power(random_unit(random), popularity->exponent);
    }
    return popularity->spread.kind == SPREAD_ZIPF ? zipf_rank(popularity, random)
                                                  : normal_rank(popularity, random);
}

/* Ranks are scattered over the range, as fio scatters them with a hash. */
uint64_t popularity_draw(const Popularity *popularity, Random *random) {
    const uint64_t blocks = popularity->blocks;
    const double exact = draw_rank(popularity, random);
    const uint64_t rank = exact < (double)(blocks - 1) ? (uint64_t)exact : blocks - 1;
    return (shuffled(rank, blocks, popularity->shuffle_key) + popularity->turn) % blocks;
}

uint64_t zoned_draw(SpreadKind kind, const Direction *direction, uint64_t blocks, Random *random) {
    if (direction->zones.count == 0) {
        return random_below(random, blocks);
    }
    const Split *zone = direction->zones.rows;
    uint64_t before = 0;
    for (uint64_t draw = random_below(random, 100); draw >= zone->percent; zone++) {
        draw -= zone->percent;
        before += zone->value;
    }
    const bool absolute = kind == SPREAD_ZONED_ABSOLUTE;
    const uint64_t first = absolute ? before / direction->alignment : before * blocks / 100;
    const uint64_t count =
        absolute ? zone->value / direction->alignment : zone->value * blocks / 100;
    return min_u64(first + random_below(random, count), blocks - 1);
}
