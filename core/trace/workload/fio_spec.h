/* What one fio job does, once its keys have been read. Addresses and lengths are in sectors. */
#ifndef CORE_TRACE_WORKLOAD_FIO_SPEC_H
#define CORE_TRACE_WORKLOAD_FIO_SPEC_H

#include "core/base.h"

/* Read, write and trim, as Op numbers them: fio gives many keys a value for each. */
enum { DIRECTIONS = 3, MAX_SPLITS = 64 };

typedef enum { MIX_READ, MIX_WRITE, MIX_TRIM, MIX_READ_WRITE, MIX_TRIM_WRITE } Mix;

/* One row of `bssplit`, or of a zoned distribution. */
typedef struct {
    uint64_t value;
    uint32_t percent;
} Split;

typedef struct {
    const Split *rows;
    uint32_t count;
} SplitList;

typedef struct {
    uint32_t least;
    uint32_t most;
    SplitList split; /* rarest first; the last takes what is left of 100%. None is a range */
    uint32_t alignment;
    uint32_t random_percent;
    SplitList zones; /* lengths: percentages of the range, or sectors */
    double rate;     /* sectors a second; 0 is no limit */
} Direction;

typedef enum {
    SPREAD_UNIFORM,
    SPREAD_ZIPF,
    SPREAD_PARETO,
    SPREAD_NORMAL,
    SPREAD_ZONED,
    SPREAD_ZONED_ABSOLUTE
} SpreadKind;

typedef struct {
    SpreadKind kind;
    double parameter;
    double centre; /* of the range, from 0 to 1; negative leaves it to chance */
} Spread;

typedef enum {
    REPEATS_ALLOWED,
    REPEATS_MAPPED,  /* the random map: no block comes twice in a pass */
    REPEATS_SHUFFLED /* no start comes twice, though long requests may overlap */
} Repeats;

typedef struct {
    double read_share; /* of MIX_READ_WRITE */
    Direction directions[DIRECTIONS];
    Spread spread;
    uint64_t run_length; /* requests from one random address to the next */
    int64_t skip;        /* after each sequential request */
    uint64_t seed;

    uint64_t offset;
    uint64_t size;
    uint64_t io_bytes; /* io_size; 0 is the size */
    uint64_t number_ios;
    uint64_t loops;
    uint64_t runtime_ns; /* 0 is no limit */
    uint64_t ramp_ns;
    uint64_t ramp_requests;
    uint64_t delay_ns;

    uint64_t think_ns;
    uint64_t think_blocks; /* 0: by time alone */
    uint64_t think_every_ns;
    uint64_t fsync_writes;
    uint64_t fdatasync_writes;

    const uint8_t *handles; /* for writes, in turn or at random */

    Mix mix;
    Repeats repeats;
    uint32_t depth;        /* 0 is open: arrivals at the rates, whatever is outstanding */
    uint32_t refill_depth; /* once full, it issues again when fewer than this are outstanding */
    uint32_t handle_count;

    bool is_random;
    bool sizes_by_pattern; /* sequential requests take the read sizes, random ones the write */
    bool run_stays;        /* the requests within a run go to the same address, not the next */
    bool same_each_pass;
    bool is_synchronous; /* each request is over when the engine returns */
    bool time_based;
    bool is_poisson;
    bool rate_ignores_thinking;
    bool think_counts_issues;
    bool ends_with_flush;
    bool fua;
    bool draws_handles;
} FioSpec;

static inline bool fio_spec_uses(const FioSpec *spec, Op op) {
    if (spec->mix == MIX_READ_WRITE) {
        return op == OP_READ ? spec->read_share > 0 : op == OP_WRITE && spec->read_share < 1;
    }
    return spec->mix == MIX_TRIM_WRITE ? op != OP_READ : (int)spec->mix == (int)op;
}

/* Whether requests may be drawn from this direction's sizes. */
static inline bool fio_spec_uses_sizes(const FioSpec *spec, Op op) {
    return spec->sizes_by_pattern ? op != OP_TRIM : fio_spec_uses(spec, op);
}

#endif
