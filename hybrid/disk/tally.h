/* Where a disk's time went: the hdd.* results. */
#ifndef HYBRID_DISK_TALLY_H
#define HYBRID_DISK_TALLY_H

#include "core/device.h"
#include "hybrid/disk/arm.h"

/* What was done for one request. The rest of its latency was spent waiting for others. */
typedef struct {
    uint64_t overhead_ns;
    Motion motion; /* its transfer includes the bus */
    bool cached;   /* it did not wait for the platters */
} Service;

static inline uint64_t service_time(const Service *service) {
    return service->overhead_ns + motion_time(&service->motion);
}

/* Zeroed is empty. */
typedef struct {
    uint64_t requests[OP_KINDS];
    uint64_t cached[OP_KINDS];
    double queue_ns; /* an overloaded run can pass 2^64 ns */
    uint64_t overhead_ns;
    Motion motion;
    uint64_t accesses;
    uint64_t write_backs;
    uint64_t busy_ns; /* of the arm */
    uint64_t controller_busy_ns;
    uint64_t bus_busy_ns;
} Tally;

/* A request has completed, and its start_ns is set. */
void tally_add(Tally *tally, const Request *request, const Service *service);

/* The arm starts an access. */
void tally_access(Tally *tally, const Motion *motion, bool write_back);

void tally_report(const Tally *tally, const Device *disk, Results *results);

#endif
