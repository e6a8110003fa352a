/* The sizing problem, and the policies that solve it. Sizes are in slots. Nothing here knows a
 * clock or a device.
 *
 * To add a policy, define a SizingPolicy NAME_sizing in a file of its own and add its row. */
#ifndef HYBRID_TIERS_SIZING_H
#define HYBRID_TIERS_SIZING_H

#include "core/config.h"
#include "hybrid/tiers/curve.h"

/* The last level has no shares to size: it takes whatever the others leave. */
enum { CACHE_LEVEL = 0, LAST_LEVEL = 3, SIZED_LEVELS = 3, LEVELS = 4 };

typedef struct {
    uint32_t slots[SIZED_LEVELS];
} Shares;

/* What is known of one application. Times are in ns. */
typedef struct {
    double target;
    double costs[LEVELS];
    Curve hits;
    Curve popularity; /* its `last` is the size of the application's data */
    double error;     /* the standard deviation of ln(mean / predicted mean), of late */
    bool silent;      /* made no request for an epoch, so there is nothing to size it by */
} Demand;

typedef struct {
    Arena *arena;
    const Demand *demands;
    Shares *shares; /* one for each demand */
    uint32_t count;
    Shares sizes; /* of the levels */
    double alpha;
    double delta;
    bool cautious;
    uint64_t inexact; /* searches that could not try everything */
} Sizing;

/* Every policy starts from sizing_start(). Each member may be NULL. */
typedef struct {
    const OptionTable *options; /* read into the Sizing */
    void (*epoch)(Sizing *sizing);
    void (*interval)(Sizing *sizing); /* between epochs: may change only the cache's shares */
    bool pools; /* the shares only lay the data out at the start; then every level is common */
} SizingPolicy;

#define SIZING_POLICIES(ROW) ROW(static) ROW(dynamic) ROW(optimal) ROW(shared)

#define DECLARE_SIZING(name) extern const SizingPolicy name##_sizing;
SIZING_POLICIES(DECLARE_SIZING)

extern const OptionTable dynamic_sizing_options;
extern const OptionTable optimal_sizing_options;

/* T = sum of p_j t_j. */
static inline double predicted_mean(const Demand *demand, Shares shares) {
    const double *const costs = demand->costs;
    const double hit = curve_at(&demand->hits, shares.slots[CACHE_LEVEL]);
    const double first = curve_at(&demand->popularity, shares.slots[1]);
    const double second = curve_at(&demand->popularity, shares.slots[1] + shares.slots[2]);
    const double miss = first * costs[1] + (second - first) * costs[2] + (1 - second) * costs[3];
    return hit * costs[CACHE_LEVEL] + (1 - hit) * miss;
}

/* The largest share of `level` that the application could fill, given its other shares. */
uint32_t useful_slots(const Demand *demand, Shares shares, uint32_t level);

/* The least share of `level`, up to `most`, that brings the mean down to `limit`; else NO_INDEX. */
uint32_t least_slots(const Demand *demand, Shares shares, uint32_t level, uint32_t most,
                     double limit);

/* Shares in proportion to 1 / target. */
void sizing_start(Sizing *sizing);

/* Lets `step` of a policy, if not NULL, size the applications that are not silent. The others keep
 * their shares. */
void sizing_run(Sizing *sizing, void (*step)(Sizing *));

/* Spreads what is unassigned of `level` evenly over the applications that can fill more. */
void sizing_share_out(Sizing *sizing, uint32_t level);

uint64_t sizing_assigned(const Sizing *sizing, uint32_t level);

/* An application and a figure to order it by. */
typedef struct {
    double key;
    uint32_t app;
} Keyed;

/* Ascending; ties by application. */
void sort_keyed(Keyed *items, uint32_t count);

#endif
