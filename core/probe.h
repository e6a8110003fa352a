/* Where each request's time went. A run has a probe only under --explain or --perfetto; a device
 * is handed it by DeviceOps.watch, and names there the parts of latency that it can cause.
 *
 * A drive states all the parts of a request that it served. A layer says which requests below it a
 * request waited for, and takes over the parts of the one that finished last. */
#ifndef CORE_PROBE_H
#define CORE_PROBE_H

#include "core/activity.h"
#include "core/device.h"

enum { MAX_PARTS = 40 };

typedef struct {
    const char *key;   /* in the results, and before "_ns" in a column's name */
    const char *words; /* in the summary */
} PartName;

/* Part 0 of every run: a request waited to be submitted, or for one of an SSD's slots. */
enum { HOST_QUEUE_PART = 0 };

typedef struct {
    uint64_t ns[MAX_PARTS];
} Parts;

/* Has every device of the run watched. Before they start. `activity` may be NULL. */
Probe *probe_create(Sim *sim, Activity *activity);

/* The part's number. Devices that give the same key share a part. */
uint32_t probe_add_part(Probe *probe, PartName name);

/* The same for the part that takes whatever time a layer leaves unexplained. */
void probe_add_remainder(Probe *probe, PartName name);

uint32_t probe_part_count(const Probe *probe);
PartName probe_part_name(const Probe *probe, uint32_t part);
Activity *probe_activity(const Probe *probe);

/* A drive: the request is done now, and had these parts. If they do not add up to the time since
 * its arrival, the run fails. */
void probe_served(Probe *probe, const Request *request, const Parts *parts);

/* Anyone: the request needs `duration` from now on, all of it one part. */
void probe_spend(Probe *probe, const Request *request, uint32_t part, uint64_t duration);

/* A layer: `below`, which carried the request's own data, is done now. */
void probe_follow(Probe *probe, const Request *request, const Request *below);

/* A layer: `below`, which the request had to wait for, is done now. All of it is one part. If
 * `below` is NULL, the request has waited since it was submitted. */
void probe_wait(Probe *probe, const Request *request, const Request *below, uint32_t part);

/* A drive: the request waited for the span of `track` that ends then, if one was recorded. */
void probe_link(Probe *probe, const Request *request, uint32_t track, uint64_t end_ns);

/* A drive: records work on the request itself as a span that is named after its kind, and links it.
 */
void probe_show(Probe *probe, const Request *request, uint32_t track, uint64_t end_ns,
                uint64_t duration);

/* Of a request that is done now. The parts add up to its latency. */
Parts probe_parts(Probe *probe, const Request *request);
SpanList probe_links(Probe *probe, const Request *request);

/* For the host, whose next request may have the same memory and the same arrival. */
void probe_forget(Probe *probe, const Request *request);

#endif
