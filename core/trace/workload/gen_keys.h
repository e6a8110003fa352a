/* The keys of a .gen file, and which setting holds for a given job in a given phase. */
#ifndef CORE_TRACE_WORKLOAD_GEN_KEYS_H
#define CORE_TRACE_WORKLOAD_GEN_KEYS_H

#include "core/config.h"
#include "core/settings.h"

typedef enum { ARRIVALS_POISSON, ARRIVALS_EVEN } Arrivals;

/* The table in gen_keys.c gives their meanings. */
typedef struct {
    uint64_t seed;
    uint64_t jobs;
    uint64_t phases;

    uint64_t requests;
    uint64_t duration;

    uint64_t device;
    uint64_t handle;
    uint64_t iodepth;
    double rate;
    Arrivals arrivals;
    uint64_t burst;
    uint64_t burst_gap;
    double read_share;
    double trim_share;
    const char *read_size;
    const char *write_size;
    uint64_t alignment;
    double read_unaligned;
    double write_unaligned;
    uint64_t offset;
    uint64_t footprint;
    double sequential;
    uint64_t extent;
    double zipf;
    Amount hot_set;
    double hot_share;
    Amount hot_start;
    Amount hot_shift;
    bool scatter;
} GenValues;

typedef struct GenKeys GenKeys;

extern const OptionTable gen_key_table;

/* Reads a .gen file, and its keys in --set, and checks each setting by itself. NULL after an error.
 */
GenKeys *gen_keys_read(Config *config, Lines *lines);

/* The values of one job in one phase. The calls below then speak of that job and phase. */
GenValues gen_keys_select(GenKeys *keys, uint32_t phase, uint32_t job);

bool gen_keys_has(const GenKeys *keys, const char *name);

/* The line of the .gen file itself that sets `name`, or 1. */
uint64_t gen_keys_line(const GenKeys *keys, const char *name);

/* Reports bad input at the setting that gives `name`, and returns false. */
bool gen_keys_refuse(const GenKeys *keys, const char *name, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Says that `name` changes nothing here. */
void gen_keys_moot(GenKeys *keys, const char *name);

/* Warns of settings that were overridden or moot in every selection, and has the others of --set
 * echoed. */
void gen_keys_warn_unused(const GenKeys *keys);

#endif
