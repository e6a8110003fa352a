/* The options of `lru-cache`. */
#ifndef HYBRID_TREND_LRU_CACHE_H
#define HYBRID_TREND_LRU_CACHE_H

#include "core/options.h"

extern const OptionTable lru_cache_options;

#endif
