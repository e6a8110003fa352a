/* A description of jobs, from a .fio or .gen file, that can be run any number of times. */
#ifndef CORE_TRACE_WORKLOAD_WORKLOAD_H
#define CORE_TRACE_WORKLOAD_WORKLOAD_H

#include "core/trace/format.h"
#include "core/trace/trace.h"
#include "core/trace/workload/engine.h"

typedef struct Workload Workload;

/* The addresses that a job may touch, within its stream. */
typedef struct {
    uint32_t stream;
    uint64_t sector;
    uint64_t sectors;
} JobRange;

/* A kind of workload starts its struct with this. */
struct Workload {
    /* Adds its jobs, each at its beginning. Their streams are numbered from `first_stream`. */
    void (*start)(const Workload *workload, Engine *engine, uint32_t first_stream);

    TraceInfo info; /* the streams and the largest request; it has no counts */
    JobRange *ranges;
    uint32_t range_count;
    bool is_closed;          /* some job waits for completions, so its times depend on the drive */
    bool has_fixed_order;    /* the requests and their order do not */
    bool shares_depth;       /* replay=closed: its jobs take turns under one depth */
    const char *environment; /* "NAME=value ..." for the variables that it uses, or NULL */
};

typedef enum { TENANTS_SEPARATE, TENANTS_SHARED } TenantAddresses;

/* `tenant_addresses`: of several traces, and of the files that a job file names. */
extern const OptionTable tenant_options;
bool tenant_addresses_read(Config *config, TenantAddresses *addresses);

/* Notes a job's range, and returns the stream that is numbered `id`, adding it if it is new. */
uint32_t workload_add_range(Workload *workload, Arena *arena, uint64_t id, uint64_t sector,
                            uint64_t sectors, uint64_t line);

void workload_add_size(Workload *workload, uint32_t sectors, uint64_t line);

/* Ends a format's read(). A closed workload is left in the source for a drive to run, if there is
 * one. Otherwise its requests are emitted, like those of any trace. */
bool workload_deliver(Workload *workload, TraceSource *source);

#endif
