#include "app/sweep/shared_traces.h"

#include "app/simulation.h"

#include <string.h>

/* Ways to read one file, as under several values of time_unit. Each holds a temporary file. */
enum { MOST_READINGS = 4 };

struct SharedTraces {
    Arena *arena;
    Arena *scratch;
    const char *path;
    bool unsharable;
    LoadedTrace readings[MOST_READINGS];
    uint32_t count;
};

typedef struct {
    const Cell *cell;
    Progress progress;
    LoadedTrace *loaded;
} Reading;

SharedTraces *shared_traces_open(Arena *arena) {
    SharedTraces *const shared = ARENA_NEW(arena, SharedTraces);
    *shared = (SharedTraces){.arena = arena_child(arena), .scratch = arena_child(arena)};
    return shared;
}

void shared_traces_drop(SharedTraces *shared) {
    arena_close(shared->arena);
    *shared = (SharedTraces){.arena = shared->arena, .scratch = shared->scratch};
}

static bool load(void *context) {
    const Reading *const reading = context;
    const Cell *const cell = reading->cell;
    Config *const config = reading->loaded->config;
    config_diag(config)->warning_count = 0; /* those of the settings, which each cell has too */
    config_watch(config);
    /* A closed replay keeps a workload from being drawn here for nothing. */
    const TraceTarget target = {.closed_depth = 1, .repeat = 1};
    Trace *const trace =
        trace_load_for(&target, config, cell->trace, cell->format, reading->progress);
    reading->loaded->trace = trace;
    return trace && !trace_workload(trace) && !trace_info(trace)->synthetic;
}

static Config *config_of(Arena *arena, const Cell *cell) {
    Diag *const diag = ARENA_NEW(arena, Diag);
    diag->arena = arena;
    return config_open(diag, &all_options, cell->parameters, cell->overrides);
}

const LoadedTrace *shared_traces_find(SharedTraces *shared, const Cell *cell, bool may_load,
                                      Progress progress) {
    if (!shared->path || strcmp(shared->path, cell->trace) != 0) {
        shared_traces_drop(shared);
        shared->path = cell->trace;
    }
    arena_close(shared->scratch);
    const Config *const config = shared->count > 0 ? config_of(shared->scratch, cell) : NULL;
    for (uint32_t i = 0; config && i < shared->count; i++) {
        if (config_agrees(config, shared->readings[i].config)) {
            return &shared->readings[i];
        }
    }
    if (!may_load || shared->unsharable || shared->count == MOST_READINGS) {
        return NULL;
    }
    LoadedTrace *const loaded = &shared->readings[shared->count];
    loaded->config = config_of(shared->arena, cell);
    shared->unsharable = !loaded->config || !diag_guard(config_diag(loaded->config), load,
                                                        &(Reading){cell, progress, loaded});
    return shared->unsharable ? NULL : &shared->readings[shared->count++];
}
