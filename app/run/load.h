/* What a run is given: one or more traces and workloads, each a tenant, laid onto the drive. */
#ifndef APP_RUN_LOAD_H
#define APP_RUN_LOAD_H

#include "app/run/addressing.h"

/* It has a workload whose jobs wait for the drive, or else a trace's requests. */
typedef struct {
    Trace *trace;
    const struct Workload *workload;
    TraceInfo *info;
    uint64_t requests;     /* in one pass over a trace, less those of devices left out */
    uint32_t first_stream; /* among those of the whole load */
} Tenant;

typedef struct {
    Tenant *tenants;
    uint32_t count;
    uint32_t workloads;
    TraceInfo *info;       /* of them all; with several, a stream's id is its tenant's number */
    Addressing addressing; /* likewise */
} Load;

void load_add(Load *load, Arena *arena, Tenant tenant);

/* Once all are added, and the addressing's options are read. False after an error. */
bool load_lay_out(Load *load, Config *config, const Device *device);

/* Tells the devices that the workloads' ranges hold data. */
void load_fill(const Load *load, Device *device);

/* The trace.* results. */
void load_report(const Load *load, uint64_t requests, uint64_t wrapped, Results *results);

#endif
