/* The sums by which trend placement and its cost-based rivals weigh a page. */
#ifndef HYBRID_TREND_COST_H
#define HYBRID_TREND_COST_H

#include "hybrid/trend/scheme.h"

/* What the counted accesses would cost on the SSD, less what they would on the disk. */
double cost_difference(const History *page, const Terms *terms);

/* The side that such a difference favours by more than a move there and back; else the page's. */
Side favoured_side(double difference, const PageView *page);

void reset_counts(History *page);

#endif
