/* A host request inside the drive, and where its time goes. */
#ifndef SSD_FRONT_JOB_H
#define SSD_FRONT_JOB_H

#include "core/probe.h"

/* The parts of a request's latency after its wait for a slot. From the die wait to the array, they
 * are those of its slowest page. */
#define SSD_PARTS(PART)                                                                            \
    PART(PART_CONTROLLER, "controller", "controller")                                              \
    PART(PART_BUFFER_WAIT, "buffer_wait", "buffer wait")                                           \
    PART(PART_MAP, "map", "map")                                                                   \
    PART(PART_DIE_WAIT, "die_wait", "die wait")                                                    \
    PART(PART_BUS_WAIT, "bus_wait", "bus wait")                                                    \
    PART(PART_RMW, "rmw", "read-modify-write")                                                     \
    PART(PART_GC, "gc", "GC")                                                                      \
    PART(PART_TRANSFER, "transfer", "transfer")                                                    \
    PART(PART_ARRAY, "array", "array")                                                             \
    PART(PART_DRAM, "dram", "DRAM")                                                                \
    PART(PART_LINK, "link", "link")

#define PART_CONSTANT(constant, key, words) constant,
typedef enum { SSD_PARTS(PART_CONSTANT) PARTS } Part;

extern const PartName ssd_part_names[PARTS];

typedef struct Front Front;
typedef struct Job Job;

struct Job {
    Front *front;
    Request *request;
    uint64_t *parts_ns;    /* where its charges go, by Part */
    uint32_t pending;      /* things that it waits for */
    bool counted;          /* a read, write or trim that was submitted after the warm-up */
    bool is_watched;       /* its parts are its own, for the probe */
    uint64_t began_ns;     /* when it took effect */
    uint64_t dram_done_ns; /* it ends no sooner */
    Job *next;
};

#endif
