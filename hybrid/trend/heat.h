/* What `trend` keeps for each page, and its own options. */
#ifndef HYBRID_TREND_HEAT_H
#define HYBRID_TREND_HEAT_H

#include "core/options.h"

typedef enum { HEAT_COLD, HEAT_WARM, HEAT_HOT } Heat;

typedef struct {
    double trend;    /* what the SSD costs more than the disk, in ns: negative favours the SSD */
    double pretrend; /* the part of it carried over from before the counts were reset */
    Heat heat;
    bool changed; /* became hot or cold since the trend was last worked out */
} PageTrend;

extern const OptionTable heat_options;

#endif
