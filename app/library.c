/* The public API, over app/simulation.h. Work that allocates runs under guarded(). */
#include "app/ssdsim.h"

#include "app/locate.h"
#include "app/simulation.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum { PHASE_OPEN, PHASE_DRIVEN, PHASE_RAN } Phase;

struct ssdsim_simulator {
    Arena arena;
    Diag diag;
    char refusal[DIAG_MESSAGE_BYTES]; /* of a call that changed nothing */
    Simulation *simulation;
    Host *host;
    Phase phase;
    const Results *results; /* NULL when out of date */
    ssdsim_completion *completions;
    uint64_t completed;
    uint64_t taken;
};

/* The arguments of whichever call is being guarded. */
typedef struct {
    ssdsim_simulator *simulator;
    const char *file;
    const char *const *overrides;
    const char *format;
    Arrival arrival;
    uint64_t time_ns;
} Call;

const char *ssdsim_version(void) {
    return SSDSIM_VERSION;
}

static ssdsim_status status_of(const ssdsim_simulator *simulator) {
    return simulator ? (ssdsim_status)simulator->diag.status : SSDSIM_FAILED;
}

static ssdsim_status guarded(bool (*body)(void *), Call call) {
    call.simulator->results = NULL;
    diag_guard(&call.simulator->diag, body, &call);
    return status_of(call.simulator);
}

PRINTF_LIKE(2, 3)
static ssdsim_status refuse(ssdsim_simulator *simulator, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(simulator->refusal, sizeof simulator->refusal, format, arguments);
    va_end(arguments);
    return SSDSIM_BAD_INPUT;
}

static bool open_body(void *context) {
    const Call *const call = context;
    ssdsim_simulator *const simulator = call->simulator;
    const char *const path = call->file ? locate_input(&simulator->arena, call->file) : NULL;
    simulator->simulation = simulation_open(&simulator->diag, path, call->overrides, false);
    simulator->host = simulator->simulation ? simulation_host(simulator->simulation) : NULL;
    return simulator->host != NULL;
}

ssdsim_status ssdsim_open(ssdsim_simulator **simulator, const char *parameter_file,
                          const char *const *overrides) {
    if (!simulator) {
        return SSDSIM_BAD_INPUT;
    }
    ssdsim_simulator *const opened = *simulator = calloc(1, sizeof *opened);
    if (!opened) {
        return SSDSIM_FAILED;
    }
    opened->diag.arena = &opened->arena;
    return guarded(open_body, (Call){opened, .file = parameter_file, .overrides = overrides});
}

void ssdsim_close(ssdsim_simulator *simulator) {
    if (simulator) {
        arena_close(&simulator->arena);
        free(simulator);
    }
}

const char *ssdsim_error(const ssdsim_simulator *simulator) {
    if (!simulator) {
        return "there is no simulator; ssdsim_open() ran out of memory, or was not called";
    }
    return diag_ok(&simulator->diag) ? simulator->refusal : simulator->diag.error;
}

const char *ssdsim_warning(const ssdsim_simulator *simulator, uint32_t index) {
    return simulator && index < simulator->diag.warning_count ? simulator->diag.warnings[index]
                                                              : NULL;
}

static bool run_body(void *context) {
    const Call *const call = context;
    ssdsim_simulator *const simulator = call->simulator;
    simulator->phase = PHASE_RAN;
    return simulation_run(simulator->simulation, locate_input(&simulator->arena, call->file),
                          call->format, (Progress){0});
}

ssdsim_status ssdsim_run(ssdsim_simulator *simulator, const char *trace_file, const char *format) {
    if (status_of(simulator) != SSDSIM_OK) {
        return status_of(simulator);
    }
    if (!trace_file || simulator->phase != PHASE_OPEN) {
        return refuse(simulator,
                      "ssdsim_run() needs a trace, and a simulator that was just opened");
    }
    return guarded(run_body, (Call){simulator, .file = trace_file, .format = format});
}

static void keep_completion(void *context, const Completion *completion) {
    ssdsim_simulator *const simulator = context;
    /* Reuse the room of those taken, once they are the larger part. */
    if (simulator->taken > simulator->completed / 2) {
        simulator->completed -= simulator->taken;
        memmove(simulator->completions, simulator->completions + simulator->taken,
                simulator->completed * sizeof(ssdsim_completion));
        simulator->taken = 0;
    }
    ARENA_GROW(&simulator->arena, simulator->completions, simulator->completed + 1);
    simulator->completions[simulator->completed++] =
        (ssdsim_completion){completion->device, completion->arrival_ns, completion->finish_ns};
}

static bool start_body(void *context) {
    ssdsim_simulator *const simulator = ((const Call *)context)->simulator;
    simulator->phase = PHASE_DRIVEN;
    host_observe(simulator->host, (Observer){keep_completion, simulator});
    return simulation_start(simulator->simulation);
}

static ssdsim_status drive(bool (*body)(void *), Call call) {
    ssdsim_simulator *const simulator = call.simulator;
    if (simulator->phase == PHASE_RAN) {
        return refuse(simulator, "this simulator has run a trace; open another to submit requests");
    }
    if (simulator->phase == PHASE_OPEN && guarded(start_body, call) != SSDSIM_OK) {
        return status_of(simulator);
    }
    return guarded(body, call);
}

uint64_t ssdsim_sectors(const ssdsim_simulator *simulator) {
    return status_of(simulator) == SSDSIM_OK ? min_u64(simulator->host->device->sectors, MAX_SECTOR)
                                             : 0;
}

static bool submit_body(void *context) {
    Call *const call = context;
    call->arrival.arrival_ns = host_now(call->simulator->host);
    host_submit(call->simulator->host, &call->arrival);
    return true;
}

static bool idle_body(void *context) {
    (void)context;
    return true;
}

/* Any, if no drive heeds them. */
static uint32_t handles_told_apart(const ssdsim_simulator *simulator) {
    uint32_t handles = MAX_HANDLES;
    for (const Device *device = simulator->host->sim->devices; device; device = device->next) {
        handles = device->handles ? min_u32(handles, device->handles) : handles;
    }
    return handles;
}

ssdsim_status ssdsim_submit_placed(ssdsim_simulator *simulator, ssdsim_op op, uint64_t sector,
                                   uint32_t sectors, uint64_t tag, uint32_t handle) {
    static const Op ops[] = {
        [SSDSIM_READ] = OP_READ, [SSDSIM_WRITE] = OP_WRITE, [SSDSIM_TRIM] = OP_TRIM};
    if (status_of(simulator) != SSDSIM_OK) {
        return status_of(simulator);
    }
    if ((size_t)op >= COUNT_OF(ops) || sectors == 0 || sectors > MAX_REQUEST_SECTORS) {
        return refuse(simulator, "a request is a read, write or trim of 1 sector to 4 GiB");
    }
    const uint64_t capacity = ssdsim_sectors(simulator);
    if (sector >= capacity || sectors > capacity - sector) {
        return refuse(simulator, "%" PRIu32 " sectors from %" PRIu64 " pass the end, at %" PRIu64,
                      sectors, sector, capacity);
    }
    /* The drives know their handles only once they have started. */
    const ssdsim_status started =
        handle ? drive(idle_body, (Call){.simulator = simulator}) : SSDSIM_OK;
    if (started != SSDSIM_OK) {
        return started;
    }
    const uint32_t told_apart = handles_told_apart(simulator);
    if (handle >= told_apart) {
        return refuse(simulator, "placement handle %" PRIu32 " is not one of 0 to %" PRIu32, handle,
                      told_apart - 1);
    }
    /* The host hands the trace's device number back with the completion; here that is the tag. */
    const Arrival arrival = {.device = tag,
                             .sector = sector,
                             .device_sector = sector,
                             .sectors = sectors,
                             .op = ops[op],
                             .handle = (uint8_t)handle};
    return drive(submit_body, (Call){simulator, .arrival = arrival});
}

ssdsim_status ssdsim_submit(ssdsim_simulator *simulator, ssdsim_op op, uint64_t sector,
                            uint32_t sectors, uint64_t tag) {
    return ssdsim_submit_placed(simulator, op, sector, sectors, tag, 0);
}

static bool advance_body(void *context) {
    const Call *const call = context;
    Host *const host = call->simulator->host;
    return call->time_ns == SSDSIM_NEVER ? host_finish(host) : host_run_until(host, call->time_ns);
}

ssdsim_status ssdsim_advance(ssdsim_simulator *simulator, uint64_t time_ns) {
    if (status_of(simulator) != SSDSIM_OK) {
        return status_of(simulator);
    }
    if (time_ns < ssdsim_now(simulator) || (time_ns > TIME_LIMIT && time_ns != SSDSIM_NEVER)) {
        return refuse(simulator,
                      "the clock goes forward from %" PRIu64
                      " ns, up to 2^62; it cannot go to %" PRIu64,
                      ssdsim_now(simulator), time_ns);
    }
    return drive(advance_body, (Call){simulator, .time_ns = time_ns});
}

uint64_t ssdsim_now(const ssdsim_simulator *simulator) {
    return status_of(simulator) == SSDSIM_OK ? host_now(simulator->host) : 0;
}

uint64_t ssdsim_next_event(const ssdsim_simulator *simulator) {
    if (status_of(simulator) != SSDSIM_OK || !simulator->host->outstanding) {
        return SSDSIM_NEVER;
    }
    const uint64_t next = events_next_time(&simulator->host->sim->events);
    return next == TIME_NEVER ? SSDSIM_NEVER : next - simulator->host->origin_ns;
}

int ssdsim_take(ssdsim_simulator *simulator, ssdsim_completion *completion) {
    if (!simulator || !completion || simulator->taken == simulator->completed) {
        return 0;
    }
    *completion = simulator->completions[simulator->taken++];
    return 1;
}

static bool report_body(void *context) {
    ssdsim_simulator *const simulator = ((const Call *)context)->simulator;
    simulator->results = simulation_results(simulator->simulation);
    return true;
}

/* NULL after a refusal or an error. */
static const Results *current_results(ssdsim_simulator *simulator, bool has_arguments) {
    if (status_of(simulator) != SSDSIM_OK) {
        return NULL;
    }
    if (!has_arguments) {
        refuse(simulator, "a result needs a key, and a place for its value");
        return NULL;
    }
    if (simulator->phase == PHASE_OPEN) {
        refuse(simulator, "there are no results before a run or a request");
        return NULL;
    }
    if (!simulator->results) {
        guarded(report_body, (Call){.simulator = simulator});
    }
    return simulator->results;
}

static const Figure *find_result(ssdsim_simulator *simulator, const char *key, const void *out) {
    const Results *const results = current_results(simulator, key && out);
    const Figure *const figure = results ? results_find(results, key) : NULL;
    if (results && !figure) {
        refuse(simulator, "this run has no result %s; `ssdsim ... --json -` shows its keys", key);
    }
    return figure;
}

static ssdsim_status refused_status(const ssdsim_simulator *simulator) {
    return status_of(simulator) == SSDSIM_OK ? SSDSIM_BAD_INPUT : status_of(simulator);
}

ssdsim_status ssdsim_result(ssdsim_simulator *simulator, const char *key, double *value) {
    const Figure *const figure = find_result(simulator, key, value);
    if (!figure) {
        return refused_status(simulator);
    }
    if (figure->text) {
        return refuse(simulator, "%s is text; use ssdsim_result_text()", key);
    }
    *value = figure->real;
    return SSDSIM_OK;
}

ssdsim_status ssdsim_result_text(ssdsim_simulator *simulator, const char *key, const char **text) {
    const Figure *const figure = find_result(simulator, key, text);
    if (!figure) {
        return refused_status(simulator);
    }
    if (figure->kind == FIGURE_COUNT || figure->kind == FIGURE_REAL) {
        return refuse(simulator, "%s is a number; use ssdsim_result()", key);
    }
    *text = figure->text;
    return SSDSIM_OK;
}

ssdsim_status ssdsim_result_at(ssdsim_simulator *simulator, uint32_t index, ssdsim_figure *figure) {
    static const ssdsim_kind kinds[] = {[FIGURE_NULL] = SSDSIM_NULL,
                                        [FIGURE_COUNT] = SSDSIM_COUNT,
                                        [FIGURE_REAL] = SSDSIM_REAL,
                                        [FIGURE_TEXT] = SSDSIM_TEXT,
                                        [FIGURE_EMPTY_LIST] = SSDSIM_NULL};
    const Results *const results = current_results(simulator, figure != NULL);
    if (!results || !figure) {
        return refused_status(simulator);
    }
    const Figure found = index < results->count ? results->figures[index] : (Figure){.real = NAN};
    *figure = (ssdsim_figure){found.key, kinds[found.kind], found.count, found.real, found.text};
    return SSDSIM_OK;
}
