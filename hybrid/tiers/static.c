/* `static`: the baseline of Malichenko's paper. The shares stay where every policy starts them, in
 * proportion to 1 / target. Blocks are still re-tiered within them. */
#include "hybrid/tiers/sizing.h"

const SizingPolicy static_sizing = {.epoch = NULL, .interval = NULL};
