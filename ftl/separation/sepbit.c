/* SepBIT (Wang et al., "Separating Data via Block Invalidation Time Inference for Write
 * Amplification Reduction in Log-Structured Storage"): it needs no hints. A unit that was
 * overwritten young is likely to be so again, and the older a copy is, the longer it will last. */
#include "ftl/separation.h"

#include <math.h>

enum { SHORT_LIVED, LONG_LIVED, HOST_POINTS };
enum { FROM_SHORT_LIVED, YOUNG, MIDDLE_AGED, OLD, GC_POINTS };
enum { BLOCKS_IN_MEAN = 16 };

typedef struct {
    double life; /* of a block of short-lived units */
    uint64_t sum;
    uint32_t count;
} State;

static void *create(SeparationSetup *setup) {
    State *const state = ARENA_NEW(setup->arena, State);
    state->life = INFINITY;
    setup->host_points = HOST_POINTS;
    setup->gc_points = GC_POINTS;
    return state;
}

static double age_of(const UnitHistory *unit) {
    return unit->age == NEVER_WRITTEN ? (double)INFINITY : (double)unit->age;
}

static bool is_short_lived(BlockSource block) {
    return block.origin == FROM_HOST_POINT && block.point == SHORT_LIVED;
}

static uint32_t place_write(void *state, const UnitHistory *unit) {
    return age_of(unit) < ((const State *)state)->life ? SHORT_LIVED : LONG_LIVED;
}

static uint32_t place_copy(void *state, const UnitHistory *unit) {
    const double life = ((const State *)state)->life;
    if (is_short_lived(unit->from)) {
        return FROM_SHORT_LIVED;
    }
    return age_of(unit) < 4 * life ? YOUNG : age_of(unit) < 16 * life ? MIDDLE_AGED : OLD;
}

static void collected(void *context, BlockSource block, uint64_t life) {
    State *const state = context;
    if (is_short_lived(block)) {
        state->sum += life;
        if (++state->count == BLOCKS_IN_MEAN) {
            *state = (State){.life = (double)state->sum / BLOCKS_IN_MEAN};
        }
    }
}

const SeparationPolicy separation_sepbit = {.name = "sepbit",
                                            .create = create,
                                            .place_write = place_write,
                                            .place_copy = place_copy,
                                            .collected = collected};
