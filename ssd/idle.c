#include "ssd/idle.h"

void idle_init(Idle *idle, Collector *collector, const Front *front) {
    const Ftl *const ftl = collector->ftl;
    *idle = (Idle){
        .collector = collector,
        .front = front,
        .timers = {[IDLE_GC] = {idle, ftl->gc.idle_gc, false, ftl->gc.idle_gc_delay},
                   [IDLE_FOLDING] = {idle, ftl->slc.exists, false, ftl->slc.slc_idle_delay}}};
}

static void start_task(const Idle *idle, IdleTask task) {
    Ftl *const ftl = idle->collector->ftl;
    if (task == IDLE_GC) {
        pace_set_idle(ftl, true);
    } else {
        ftl->slc.is_idle = true;
    }
    collector_check_all(idle->collector);
    flash_dispatch(idle->collector->writes->flash);
}

/* A timer is not moved by each request. It looks again when it is due. */
static void timer_is_due(void *context) {
    IdleTimer *const timer = context;
    const Idle *const idle = timer->idle;
    Sim *const sim = idle->front->sim;
    const uint64_t due = idle->since_ns + timer->delay_ns;
    const bool is_idle = front_is_idle(idle->front) && !sim->ending;
    timer->is_set = is_idle && sim->events.now < due;
    if (timer->is_set) {
        events_timer(&sim->events, due, timer_is_due, timer);
    } else if (is_idle) {
        start_task(idle, (IdleTask)(timer - idle->timers));
    }
}

void idle_begin(Idle *idle) {
    Events *const events = &idle->front->sim->events;
    idle->since_ns = events->now;
    for (IdleTimer *timer = idle->timers; timer < idle->timers + IDLE_TASKS; timer++) {
        if (timer->is_wanted && !timer->is_set) {
            timer->is_set = true;
            events_timer(events, events->now + timer->delay_ns, timer_is_due, timer);
        }
    }
}
