#include "app/serve/pacer.h"

#include "app/serve/recording.h"

#include <math.h>

static uint64_t simulated_time(const Pacer *pacer, uint64_t wall_ns) {
    return (uint64_t)((double)(wall_ns - pacer->origin_ns) / pacer->slowdown);
}

static uint64_t wall_time(const Pacer *pacer, uint64_t simulated_ns) {
    const double span = ceil((double)simulated_ns * pacer->slowdown);
    return pacer->origin_ns + (uint64_t)fmin(span, (double)TIME_LIMIT);
}

static void completed(void *context, const Completion *completion) {
    const Pacer *const pacer = context;
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): the host hands back only a number */
    Ticket *const ticket = (Ticket *)(uintptr_t)completion->device;
    ticket->due_ns =
        pacer->slowdown == UNPACED ? TIME_NEVER : wall_time(pacer, completion->finish_ns);
    ticket->done(ticket);
}

void pacer_init(Pacer *pacer, Host *host, double slowdown, FILE *recording) {
    *pacer = (Pacer){
        .host = host, .slowdown = slowdown, .recording = recording, .origin_ns = TIME_NEVER};
    host_observe(host, (Observer){completed, pacer});
}

void pacer_submit(Pacer *pacer, Ticket *ticket, uint64_t wall_ns) {
    if (pacer->origin_ns == TIME_NEVER) {
        pacer->origin_ns = wall_ns;
    }
    Arrival *const arrival = &ticket->arrival;
    arrival->arrival_ns =
        pacer->slowdown == UNPACED ? host_now(pacer->host) : simulated_time(pacer, wall_ns);
    arrival->device = (uintptr_t)ticket;
    arrival->sector = arrival->device_sector;
    if (pacer->recording) {
        recording_add(pacer->recording, arrival);
    }
    FIFO_PUSH(&pacer->waiting, ticket, next);
}

static bool admit_waiting(Pacer *pacer) {
    Host *const host = pacer->host;
    for (Ticket *ticket; (ticket = pacer->waiting.head);) {
        if (!host_run_until(host, ticket->arrival.arrival_ns) ||
            host->outstanding >= host->device->depth) {
            break;
        }
        pacer->waiting.head = ticket->next;
        host_submit(host, &ticket->arrival);
    }
    return diag_ok(host->sim->diag);
}

static uint64_t next_event_ns(const Host *host) {
    return events_next_time(&host->sim->events) - host->origin_ns;
}

void pacer_advance(Pacer *pacer, uint64_t wall_ns) {
    Host *const host = pacer->host;
    const bool finishes_all = pacer->slowdown == UNPACED || wall_ns == TIME_NEVER;
    while (admit_waiting(pacer) && host->outstanding) {
        if (finishes_all || !events_busy(&host->sim->events)) {
            host_wait_for_room(host, host->outstanding); /* which reports a model that is stuck */
        } else if (next_event_ns(host) <= simulated_time(pacer, wall_ns)) {
            events_step(&host->sim->events);
        } else {
            break;
        }
    }
}

uint64_t pacer_next_ns(const Pacer *pacer) {
    const Host *const host = pacer->host;
    if (pacer->waiting.head && host->outstanding < host->device->depth) {
        return 0;
    }
    return host->outstanding ? wall_time(pacer, next_event_ns(host)) : TIME_NEVER;
}
