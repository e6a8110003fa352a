#include "app/fit/targets.h"

#include <math.h>

enum { DEEP = 32, TOP_DEPTH = 512, LARGE_BYTES = 16384 };

/* Weights, where a measured rate or mean has 1. */
#define SHEET_WEIGHT 0.7
#define OVERRULED_WEIGHT 0.05
#define HINT_WEIGHT 0.15

#define SHEET_MARGIN 1.1 /* makers guarantee their figures, so a drive mostly does better */
#define KEPT_UP 0.95     /* of the rate that was set */
#define LEAST_HEADROOM 1.02
#define WAITING 1.5 /* times the least write latency */
#define SATURATING 2.5

static bool is_alike(const Point *a, const Point *b) {
    return !a->is_stated && (a->block_bytes > LARGE_BYTES) == (b->block_bytes > LARGE_BYTES) &&
           (point_writes(b) ? point_writes(a) && point_collects(a) == point_collects(b) &&
                                  a->is_past_cache == b->is_past_cache
                            : point_reads(a));
}

static bool kept_up(const Point *point) {
    const double iops = point->measured[METRIC_IOPS];
    return point->rate > 0 && (iops == 0 || iops >= KEPT_UP * point->rate);
}

static bool is_saturated(const Point *point) {
    return point->rate > 0 ? !kept_up(point)
                           : point->depth >= DEEP || point->depth * point->block_bytes >= 2 * MIB;
}

static double write_rate(const Point *point) {
    return point->rate * (1 - point->read_share) * (double)point->block_bytes;
}

/* Of the measurements like `load` that write at a set rate, the fastest. NULL if there is none, or
 * if one like it shows the top rate. */
static const Point *fastest_unsaturated(const Evidence *evidence, const Point *load) {
    const Point *fastest = NULL;
    for (const Point *point = evidence->points; point < evidence->points + evidence->count;
         point++) {
        if (!is_alike(point, load) || point->used_share != load->used_share) {
            continue;
        }
        if (is_saturated(point)) {
            return NULL;
        }
        if (point->rate > 0 && (!fastest || write_rate(point) > write_rate(fastest))) {
            fastest = point;
        }
    }
    return fastest;
}

/* The point's mean write latency, over the least at any set rate; 0 if it has none. */
static double write_slowdown(const Evidence *evidence, const Point *load) {
    double least = HUGE_VAL;
    for (const Point *point = evidence->points; point < evidence->points + evidence->count;
         point++) {
        if (point->block_bytes == load->block_bytes && point->measured[METRIC_WRITE_MEAN] > 0) {
            least = fmin(least, point->measured[METRIC_WRITE_MEAN]);
        }
    }
    return load->measured[METRIC_WRITE_MEAN] / least;
}

/* Whether a measurement tells what this figure of a sheet does. */
static bool is_overruled(const Evidence *evidence, const Point *stated) {
    bool found = false;
    for (const Point *point = evidence->points; point < evidence->points + evidence->count;
         point++) {
        found |= is_alike(point, stated) && is_saturated(point) == is_saturated(stated) &&
                 (!is_saturated(point) || point->read_share == stated->read_share);
    }
    return found;
}

static void add(Targets *targets, Arena *arena, Target target) {
    ARENA_GROW(arena, targets->items, targets->count + 1);
    targets->items[targets->count++] = target;
}

static void add_stated(Targets *targets, const Evidence *evidence, Target target) {
    Arena *const arena = evidence->diag->arena;
    const Point *const point = &evidence->points[target.point];
    target.weights[0] = target.weights[1] =
        is_overruled(evidence, point) ? OVERRULED_WEIGHT : SHEET_WEIGHT;
    if (target.metric == METRIC_IOPS && point_writes(point) &&
        fastest_unsaturated(evidence, point)) {
        /* The measurements bear on it without settling it, so the figure is a floor and a hint. */
        target.weights[1] = 0;
        add(targets, arena, target);
        target.value *= SHEET_MARGIN;
        target.weights[0] = target.weights[1] = HINT_WEIGHT;
    }
    add(targets, arena, target);
}

/* At a set rate, IOPS say only that the drive kept up. Writes wait only close to the top rate, and
 * then by an amount that a slight error in that would multiply. add_limit() takes up both. */
static void add_measured(Targets *targets, const Evidence *evidence, Target target) {
    static const double weights[METRICS] = {1, 1, 1, 0.5, 0.12, 1};
    const Point *const point = &evidence->points[target.point];
    const bool is_of_writes =
        target.metric == METRIC_WRITE_MEAN || target.metric == METRIC_WRITE_P99;
    const bool is_told =
        kept_up(point)
            ? target.metric != METRIC_IOPS &&
                  !(is_of_writes && write_slowdown(evidence, point) > WAITING)
            : point->depth || target.metric == METRIC_IOPS || target.metric == METRIC_AMPLIFICATION;
    target.weights[0] = target.weights[1] =
        weights[target.metric] * (point_has_cliff(point, target.metric) ? 0.3 : 1);
    if (point_is_read_ahead(point)) { /* so it is no surprise if the model is the slower */
        target.weights[target.metric != METRIC_IOPS] *= 0.2;
    }
    if (is_told) {
        add(targets, evidence->diag->arena, target);
    }
}

static Point at_full_speed(const Point *point) {
    Point top = *point;
    top.rate = 0;
    top.depth = (uint32_t)min_u64(TOP_DEPTH, MOST_BLOCK_BYTES / point->block_bytes);
    return top;
}

/* The same mix, as fast as it will go, must run faster than the rate that was set: just faster, if
 * its writes were already waiting. */
static void add_limit(Targets *targets, const Evidence *evidence, const Point *point) {
    targets->points[targets->point_count] = at_full_speed(point);
    if (point_collects(point) && !targets->unsaturated) {
        targets->unsaturated = point;
        targets->top_rate = targets->count;
    }
    const bool is_close = write_slowdown(evidence, point) > SATURATING;
    add(targets, evidence->diag->arena,
        (Target){targets->point_count++,
                 METRIC_IOPS,
                 LEAST_HEADROOM * point->rate,
                 {2, is_close ? 2 : 0}});
}

/* A load without writes that has no faster or deeper one like it. */
static bool is_fastest_reader(const Evidence *evidence, const Point *load) {
    bool is_fastest = true;
    for (const Point *point = evidence->points; point < evidence->points + evidence->count;
         point++) {
        is_fastest &= !is_alike(point, load) || point_writes(point) ||
                      (!is_saturated(point) && point->rate <= load->rate);
    }
    return is_fastest;
}

Targets targets_of(const Evidence *evidence) {
    Targets targets = {.points = ARENA_ARRAY(evidence->diag->arena, Point, 2ULL * evidence->count),
                       .point_count = evidence->count};
    for (uint32_t i = 0; i < evidence->count; i++) {
        const Point *const point = &evidence->points[i];
        /* Arrivals that outran the drive measured its top rate. */
        targets.points[i] = point->depth || kept_up(point) ? *point : at_full_speed(point);
        for (Metric metric = 0; metric < METRICS; metric++) {
            if (point->measured[metric] > 0) {
                (point->is_stated ? add_stated : add_measured)(
                    &targets, evidence, (Target){i, metric, point->measured[metric], {0}});
            }
        }
    }
    for (const Point *point = evidence->points; point < evidence->points + evidence->count;
         point++) {
        if (kept_up(point) && (point_writes(point) ? fastest_unsaturated(evidence, point) == point
                                                   : is_fastest_reader(evidence, point))) {
            add_limit(&targets, evidence, point);
        }
    }
    return targets;
}
