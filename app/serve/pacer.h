/* Runs the simulation in step with the wall clock, whose readings the caller supplies.
 *
 * Requests enter the device just as a timed replay would enter them: the clock starts at the first,
 * at most the device's depth are inside, and idle time passes only once a later request shows that
 * the run goes on. That is why a recording replays to the same counts. */
#ifndef APP_SERVE_PACER_H
#define APP_SERVE_PACER_H

#include "app/run/host.h"

#include <stdio.h>

typedef struct Ticket Ticket;

/* One request, from its arrival to its simulated finish. The submitter owns it. */
struct Ticket {
    Arrival arrival; /* the submitter sets device_sector, sectors, op and fua */
    void (*done)(Ticket *ticket);
    uint64_t due_ns; /* for `done`: the finish on the wall clock, or TIME_NEVER when unpaced */
    Ticket *next;
};

typedef struct {
    Ticket *head;
    Ticket *tail;
} TicketQueue;

#define UNPACED 0.0

typedef struct {
    Host *host;
    double slowdown;    /* wall time for each unit of simulated time, or UNPACED */
    FILE *recording;    /* or NULL */
    uint64_t origin_ns; /* the first arrival on the wall clock; TIME_NEVER before it */
    TicketQueue waiting;
} Pacer;

/* The pacer must not move afterwards. */
void pacer_init(Pacer *pacer, Host *host, double slowdown, FILE *recording);

/* Unpaced, a request arrives when the last one finished, or with those not yet advanced. */
void pacer_submit(Pacer *pacer, Ticket *ticket, uint64_t wall_ns);

/* Finishes the tickets due by `wall_ns`: all, if that is TIME_NEVER or the run is unpaced. An error
 * shows in the simulation's Diag. */
void pacer_advance(Pacer *pacer, uint64_t wall_ns);

/* When to advance next; TIME_NEVER if no ticket is out. */
uint64_t pacer_next_ns(const Pacer *pacer);

#endif
