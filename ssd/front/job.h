/* A host request inside the drive, and where its time goes. */
#ifndef SSD_FRONT_JOB_H
#define SSD_FRONT_JOB_H

#include "core/device.h"

/* The parts of a request's latency after its wait for a slot. From the die wait to the array, they
 * are those of its slowest page. */
typedef enum {
    PART_CONTROLLER,
    PART_BUFFER_WAIT,
    PART_DIE_WAIT,
    PART_BUS_WAIT,
    PART_RMW,
    PART_GC,
    PART_TRANSFER,
    PART_ARRAY,
    PART_DRAM,
    PART_LINK,
    PARTS
} Part;

typedef struct Front Front;
typedef struct Job Job;

struct Job {
    Front *front;
    Request *request;
    uint32_t pending;      /* things that it waits for */
    bool counted;          /* a read, write or trim that was submitted after the warm-up */
    uint64_t began_ns;     /* when it took effect */
    uint64_t dram_done_ns; /* it ends no sooner */
    Job *next;
};

#endif
