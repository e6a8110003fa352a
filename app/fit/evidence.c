#include "app/fit/evidence.h"

#include <strings.h>

const char *const state_names[STATES] = {"fresh", "sequential", "steady"};
const char *const metric_names[METRICS] = {"iops",        "read_mean_us", "write_mean_us",
                                           "read_p99_us", "write_p99_us", "write_amplification"};

bool state_parse(const char *name, DriveState *state) {
    for (DriveState each = STATE_FRESH; each < STATES; each++) {
        if (strcasecmp(name, state_names[each]) == 0) {
            *state = each;
            return true;
        }
    }
    return false;
}

static const char *problem_of(const Point *point) {
    const double *const measured = point->measured;
    if (!point->block_bytes || point->block_bytes % SECTOR_BYTES ||
        point->block_bytes > MOST_BLOCK_BYTES) {
        return "the block size must be a multiple of 512 bytes, up to 64 MiB";
    }
    if (point->depth * point->block_bytes > 2 * GIB) {
        return "over 2 GiB would be outstanding at once; check the depth and the block size";
    }
    if (!point->depth && point->rate < 1) {
        return "there is no load; give a depth, or a rate of 1 or more";
    }
    if (!point_reads(point) && (measured[METRIC_READ_MEAN] > 0 || measured[METRIC_READ_P99] > 0)) {
        return "a load without reads has a read latency; check read_share and the columns";
    }
    if (!point_writes(point) &&
        (measured[METRIC_WRITE_MEAN] > 0 || measured[METRIC_WRITE_P99] > 0 ||
         measured[METRIC_AMPLIFICATION] > 0)) {
        return "a load without writes has a result of writes; check read_share and the columns";
    }
    return NULL;
}

double point_outstanding(const Point *point) {
    const double *const measured = point->measured;
    const double mean_us = point->read_share * measured[METRIC_READ_MEAN] +
                           (1 - point->read_share) * measured[METRIC_WRITE_MEAN];
    return measured[METRIC_IOPS] * mean_us / 1e6;
}

/* Little's law ties the two together, so a gap means wrong units or a queue that was not full. */
static void check_depth(Diag *diag, const Point *point) {
    const double *const measured = point->measured;
    const bool has_all = (!point_reads(point) || measured[METRIC_READ_MEAN] > 0) &&
                         (!point_writes(point) || measured[METRIC_WRITE_MEAN] > 0);
    const double depth = point_outstanding(point);
    if (has_all && depth > 0 && point->rate == 0 &&
        (depth < 0.7 * point->depth || depth > 1.3 * point->depth)) {
        diag_warn(diag,
                  "%s: IOPS times mean latency is a depth of %.3g, not %u, so no drive can match "
                  "both; check the units, and that the host kept the queue full",
                  point->origin, depth, point->depth);
    }
}

bool evidence_add_point(Evidence *evidence, const Point *point) {
    const char *const problem = problem_of(point);
    if (problem) {
        return diag_bad_input(evidence->diag, "%s: %s", point->origin, problem);
    }
    check_depth(evidence->diag, point);
    ARENA_GROW(evidence->diag->arena, evidence->points, evidence->count + 1);
    evidence->points[evidence->count++] = *point;
    return true;
}
