/* What the drive starts once the host has been idle for a while: GC, and folding the SLC cache. */
#ifndef SSD_IDLE_H
#define SSD_IDLE_H

#include "ssd/collector.h"
#include "ssd/front/front.h"

typedef enum { IDLE_GC, IDLE_FOLDING, IDLE_TASKS } IdleTask;

typedef struct Idle Idle;

typedef struct {
    Idle *idle;
    bool is_wanted;
    bool is_set;
    uint64_t delay_ns;
} IdleTimer;

struct Idle {
    Collector *collector;
    const Front *front;
    uint64_t since_ns;
    IdleTimer timers[IDLE_TASKS];
};

static inline bool idle_has_tasks(const Ftl *ftl) {
    return ftl->gc.idle_gc || ftl->slc.exists;
}

void idle_init(Idle *idle, Collector *collector, const Front *front);

/* The host has no request in the drive. */
void idle_begin(Idle *idle);

static inline void idle_end(Ftl *ftl) {
    pace_set_idle(ftl, false);
    ftl->slc.is_idle = false;
}

#endif
