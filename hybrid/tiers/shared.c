/* `shared`: no shares at all, which is how most arrays tier. One LRU list holds the cache, and one
 * ranking of all applications' blocks fills the levels. Targets play no part after the start. */
#include "hybrid/tiers/sizing.h"

const SizingPolicy shared_sizing = {.pools = true};
