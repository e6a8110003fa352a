/* `cost-only` and `cost-reset`: the cost sum of trend placement, with no heat and no decay. The
 * first counts all of a page's past, and the second only what followed its last move. */
#include "hybrid/trend/cost.h"

/* A hit counts by q, the chance that an access to this page reaches a drive. */
double cost_difference(const History *page, const Terms *terms) {
    const DriveCosts *const ssd = &terms->costs[ON_SSD];
    const DriveCosts *const disk = &terms->costs[ON_DISK];
    const double hits = (double)page->hits[OP_READ] + page->hits[OP_WRITE];
    const double q = 1 - hits / (double)page->accesses;
    return (q * page->hits[OP_READ] + page->misses[OP_READ]) * (ssd->read - disk->read) +
           (q * page->hits[OP_WRITE] + page->misses[OP_WRITE]) * (ssd->write - disk->write);
}

Side favoured_side(double difference, const PageView *page) {
    const double round_trip = page->terms->costs[ON_SSD].write + page->terms->costs[ON_DISK].write;
    if (difference < -round_trip) {
        return ON_SSD;
    }
    return difference > round_trip ? ON_DISK : page->side;
}

void reset_counts(History *page) {
    page->hits[OP_READ] = page->hits[OP_WRITE] = 0;
    page->misses[OP_READ] = page->misses[OP_WRITE] = 0;
}

static Side place(void *state, const PageView *page) {
    (void)state;
    return favoured_side(cost_difference(page->history, page->terms), page);
}

static void start_afresh(void *state, const PageView *page) {
    (void)state;
    reset_counts(page->history);
}

const Placement cost_only_placement = {
    .pages = &(const PageScheme){.place = place, .weighs_cost = true}};

const Placement cost_reset_placement = {
    .pages = &(const PageScheme){.place = place, .moved = start_afresh, .weighs_cost = true}};
