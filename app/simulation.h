/* One run, from options to results. The commands and the library are thin layers over this.
 * Call these functions inside diag_guard(). */
#ifndef APP_SIMULATION_H
#define APP_SIMULATION_H

#include "app/run/host.h"
#include "core/trace/trace.h"
#include "core/trace/workload/plain_job.h"

/* Every option of the program. */
extern const OptionTable all_options;

typedef struct Simulation Simulation;

/* Reads and checks the options and builds the devices, which is quick. `parameters` may be NULL;
 * `overrides` is as for config_open(). NULL after an error. */
Simulation *simulation_open(Diag *diag, const char *parameters, const char *const *overrides,
                            bool verify);

Config *simulation_config(const Simulation *simulation);
Host *simulation_host(Simulation *simulation);

void simulation_observe(Simulation *simulation, Observer observer);

/* Loads a trace, as trace_load() does, and replays it to the end. Once for each simulation. */
bool simulation_run(Simulation *simulation, const char *trace, const char *format,
                    Progress progress);

/* The same for several at once, each a tenant of the drive. */
bool simulation_run_tenants(Simulation *simulation, const char *const *traces, uint32_t count,
                            const char *format, Progress progress);

/* The same for jobs that are in no file. Nothing is done for each request beforehand. */
bool simulation_run_jobs(Simulation *simulation, const PlainJob *jobs, uint32_t count);

/* A recorded trace, and the watched Config that it was loaded under. */
typedef struct {
    Trace *trace;
    Config *config;
} LoadedTrace;

/* simulation_run() for a simulation whose Config agrees with that one. It uses the trace up. */
bool simulation_run_loaded(Simulation *simulation, const LoadedTrace *loaded, Progress progress);

/* Starts the devices without a trace, for a caller that submits to the host itself. */
bool simulation_start(Simulation *simulation);

/* The figures so far, valid until the next call. After a verify mismatch, which fails the run, they
 * are still complete. */
Results *simulation_results(Simulation *simulation);

#endif
