#include "core/random.h"
#include "hybrid/tiers/sizing.h"
#include "test/check.h"

#include <math.h>

enum { MOST_APPS = 12 };

typedef struct {
    Sizing sizing;
    Demand demands[MOST_APPS];
    Shares shares[MOST_APPS];
} Problem;

typedef struct {
    uint32_t met;
    double worst;
} Score;

/* Rough, with level stretches: nothing may rely on a concave curve. */
static Curve random_curve(Random *random, Arena *arena, uint32_t last, double top) {
    Curve curve = {NULL, 0};
    curve_extend(&curve, arena, last);
    const double skew = 1.2 * random_unit(random);
    for (uint32_t s = 1; s <= last; s++) {
        const double step = s == 1 || random_below(random, 4) ? 0.01 + random_unit(random) : 0;
        curve.values[s] = curve.values[s - 1] + step / pow(s, skew);
    }
    for (uint32_t s = 1; s <= last; s++) {
        curve.values[s] = curve.values[s] / curve.values[last] * top;
    }
    return curve;
}

static void make_problem(Problem *problem, Random *random, uint32_t apps, Shares sizes) {
    Arena *const arena = test_diag()->arena;
    problem->sizing =
        (Sizing){arena, problem->demands, problem->shares, apps, sizes, .alpha = 0.9, .delta = 0.8};
    for (uint32_t i = 0; i < apps; i++) {
        const uint32_t data = 1 + (uint32_t)random_below(random, 2 * sizes.slots[2] + 4);
        Demand *const demand = &problem->demands[i];
        *demand = (Demand){.target = 20 + 70 * random_unit(random), .costs = {1, 10, 40, 100}};
        demand->hits =
            random_curve(random, arena, min_u32(data, sizes.slots[0]), random_unit(random));
        demand->popularity = random_curve(random, arena, data, 1);
    }
    sizing_start(&problem->sizing);
}

static Score with_app(Score score, const Demand *demand, Shares shares) {
    const double ratio = predicted_mean(demand, shares) / demand->target;
    return ratio <= 1 ? (Score){score.met + 1, fmax(score.worst, ratio)} : score;
}

static Score score_of(const Problem *problem) {
    Score score = {0, 0};
    for (uint32_t i = 0; i < problem->sizing.count; i++) {
        score = with_app(score, &problem->demands[i], problem->shares[i]);
    }
    for (uint32_t level = 0; level < SIZED_LEVELS; level++) {
        CHECK(sizing_assigned(&problem->sizing, level) <= problem->sizing.sizes.slots[level]);
    }
    return score;
}

/* Tries every share of the first `levels` levels, one application and level at a time. */
static void exhaust(Problem *problem, uint32_t levels, uint32_t at, Shares left, Score *best) {
    if (at == problem->sizing.count * levels) {
        const Score score = score_of(problem);
        if (score.met > best->met || (score.met == best->met && score.worst < best->worst)) {
            *best = score;
        }
        return;
    }
    const uint32_t level = at % levels;
    for (uint32_t slots = 0; slots <= left.slots[level]; slots++) {
        Shares rest = left;
        rest.slots[level] -= slots;
        problem->shares[at / levels].slots[level] = slots;
        exhaust(problem, levels, at + 1, rest, best);
    }
}

/* Returns how many applications meet their targets. */
static uint32_t check_exact(Problem *problem, void (*policy)(Sizing *), uint32_t levels) {
    policy(&problem->sizing);
    const Score found = score_of(problem);
    Score best = {0, 0};
    exhaust(problem, levels, 0, problem->sizing.sizes, &best);
    CHECK_EQUAL(found.met, best.met);
    CHECK_NEAR(found.worst, best.worst, 1e-8);
    CHECK_EQUAL(problem->sizing.inexact, 0);
    return found.met;
}

/* As when a level is congested, or a disk's own cache serves an application well. */
static void disorder_costs(Problem *problem, Random *random) {
    for (uint32_t i = 0; i < problem->sizing.count; i++) {
        for (uint32_t level = 0; level < LEVELS; level++) {
            problem->demands[i].costs[level] = 1 + 120 * random_unit(random);
        }
    }
}

static void test_equals_exhaustive_search(bool faster_levels_first) {
    uint32_t contested = 0;
    for (uint32_t seed = 0; seed < 300; seed++) {
        check_context("small case %u", seed);
        Random random = random_seeded(seed, "small");
        const uint32_t apps = 1 + seed % 4;
        Shares sizes;
        for (uint32_t level = 0; level < SIZED_LEVELS; level++) {
            sizes.slots[level] = (uint32_t)random_below(&random, 13 - 2 * apps);
        }
        Problem problem;
        make_problem(&problem, &random, apps, sizes);
        if (!faster_levels_first) {
            disorder_costs(&problem, &random);
        }
        const uint32_t met = check_exact(&problem, optimal_sizing.epoch, SIZED_LEVELS);
        contested += met > 0 && met < apps;
        sizing_start(&problem.sizing);
        check_exact(&problem, optimal_sizing.interval, 1);
    }
    CHECK(contested > 50);
}

static void test_large_problems_against_the_heuristic(void) {
    uint32_t gained = 0;
    for (uint32_t seed = 0; seed < 12; seed++) {
        check_context("large case %u", seed);
        Random random = random_seeded(seed, "large");
        Problem problem;
        make_problem(&problem, &random, MOST_APPS - seed % 8, (Shares){{100, 400, 1200}});
        dynamic_sizing.epoch(&problem.sizing);
        dynamic_sizing.interval(&problem.sizing);
        const Score heuristic = score_of(&problem);
        sizing_start(&problem.sizing);
        optimal_sizing.epoch(&problem.sizing);
        const Score found = score_of(&problem);
        CHECK(found.met > heuristic.met ||
              (found.met == heuristic.met && found.worst <= heuristic.worst));
        CHECK_EQUAL(problem.sizing.inexact, 1);
        gained += found.met - heuristic.met;
    }
    CHECK(gained > 0);
}

/* Three applications want 50 and get 100 - 25 s from s of six slots. With two slots each, all three
 * are on target, and meet it half the time if predictions err. With three slots, two are safe. */
static void test_caution(bool cautious, double error, uint32_t served) {
    check_context("caution %d, error %g", cautious, error);
    double hits[] = {0, 0.25, 0.5, 0.75, 1};
    double popularity[] = {0, 1, 1, 1, 1};
    const Demand demand = {50, {0, 100, 100, 100}, {hits, 4}, {popularity, 4}, .error = error};
    Shares shares[3] = {{{6}}};
    Sizing sizing = {
        test_diag()->arena,  (const Demand[]){demand, demand, demand}, shares, 3, {{6}},
        .cautious = cautious};
    optimal_sizing.interval(&sizing);
    uint32_t found = 0;
    for (uint32_t i = 0; i < 3; i++) {
        found += shares[i].slots[CACHE_LEVEL] == 6 / served;
    }
    CHECK_EQUAL(found, served);
}

int main(void) {
    test_caution(false, 0.2, 3);
    test_caution(true, 0, 3);
    test_caution(true, 0.2, 2);
    test_equals_exhaustive_search(true);
    test_equals_exhaustive_search(false);
    test_large_problems_against_the_heuristic();
    return 0;
}
