/* Tells the probe where each request's time went, and what the arm, controller and bus did. */
#ifndef HYBRID_DISK_WATCH_H
#define HYBRID_DISK_WATCH_H

#include "core/probe.h"
#include "hybrid/disk/tally.h"

typedef enum { DISK_ARM, DISK_CONTROLLER, DISK_BUS } DiskTrack;
typedef enum {
    DISK_QUEUE,
    DISK_OVERHEAD,
    DISK_SEEK,
    DISK_ROTATION,
    DISK_TRANSFER,
    DISK_PARTS
} DiskPart;

/* Zeroed is off. */
typedef struct {
    Probe *probe;
    Activity *activity;
    uint32_t parts[DISK_PARTS]; /* the probe's numbers for them */
    uint32_t first_track;
} DiskWatch;

void disk_watch_init(DiskWatch *watch, Probe *probe);

/* The request is done now, and its start_ns is set. */
void disk_watch_served(const DiskWatch *watch, const Request *request, const Service *service,
                       uint64_t tagged_ns);

/* These two need `activity`. An access without a request is a write-back. */
void disk_watch_step(const DiskWatch *watch, DiskTrack track, const Request *request,
                     uint64_t end_ns, uint64_t duration);
void disk_watch_access(const DiskWatch *watch, const Request *request, Extent extent,
                       const Motion *motion, uint64_t begin_ns);

#endif
