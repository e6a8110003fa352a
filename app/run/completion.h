/* What the host saw of one request. */
#ifndef APP_RUN_COMPLETION_H
#define APP_RUN_COMPLETION_H

#include "core/probe.h"

/* Times count from the trace's first arrival. */
typedef struct {
    uint64_t number; /* its place in the replay, from 0 */
    uint64_t arrival_ns;
    uint64_t start_ns;
    uint64_t finish_ns;
    uint64_t device; /* as the trace has them, like the sector */
    uint64_t sector;
    uint32_t sectors;
    uint32_t job; /* as submitted */
    Op op;
    bool warmup;
    const Parts *parts; /* with a probe; like the links, valid only during the call */
    SpanList links;
} Completion;

/* Sees completions in the order they happen. */
typedef struct {
    void (*completed)(void *context, const Completion *completion);
    void *context;
} Observer;

#endif
