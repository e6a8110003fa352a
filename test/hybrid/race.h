/* A rig for a host cache and its backing: drives that finish requests in any order, and seeded
 * reads, writes, trims and flushes that overlap in space and time. Every read is checked, and so is
 * that what a flush or FUA covers has become durable on some drive. */
#ifndef TEST_HYBRID_RACE_H
#define TEST_HYBRID_RACE_H

#include "core/device.h"
#include "core/random.h"
#include "test/check.h"

typedef struct Race Race;

typedef struct {
    Device device;
    Race *race;
    Random random;
    StampStore store;
    bool *readable; /* by sector: surveyed as read, or written since */
    bool *holds;    /* by sector: written, and not trimmed since */
    uint64_t requests[OP_KINDS];
    Stamp *written; /* by the writes that have finished, in order */
    uint64_t written_count;
    uint64_t flushed_count;
} RaceDrive;

struct Race {
    Sim sim;
    Config *config;
    Random random;
    TraceInfo info;
    Request *requests;
    uint32_t count;
    bool *durable; /* by stamp */
};

/* `parameters` is the text of a parameter file. */
Race *race_open(uint64_t seed, const char *parameters);

RaceDrive *race_drive(Race *race, uint64_t sectors);

/* Surveys, starts, runs and audits `count` requests of up to `largest` sectors, which stay in
 * race->requests. Returns the device's report. */
Results *race_run(Race *race, Device *device, uint32_t count, uint32_t largest);

uint64_t race_count(const Results *results, const char *key);

#endif
