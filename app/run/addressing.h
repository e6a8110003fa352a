/* Lays a trace's devices, and the addresses beyond a drive's end, onto the drive. */
#ifndef APP_RUN_ADDRESSING_H
#define APP_RUN_ADDRESSING_H

#include "core/device.h"
#include "core/trace/trace.h"

typedef enum { OUT_OF_RANGE_WRAP, OUT_OF_RANGE_ERROR } OutOfRange;
typedef enum { DEVICES_MERGE, DEVICES_SEPARATE, DEVICES_SOME } DeviceChoice;

typedef struct {
    OutOfRange out_of_range;
    const char *devices;
    uint64_t address_shift;

    DeviceChoice choice;
    uint64_t *chosen_ids; /* DEVICES_SOME */
    uint32_t chosen_count;
    bool *left_out; /* by stream; NULL when all are kept */
    const Stream *streams;
    uint64_t capacity;
    bool moves_requests; /* some stream has a base, or reaches past the end */
    uint64_t requests;   /* in one pass over the trace */
    uint64_t wrapped;
    uint64_t straddling;
} Addressing;

extern const OptionTable addressing_options;

bool addressing_read(Addressing *addressing, Config *config);

/* Settles `devices` for this trace: which streams count, and each one's base. */
bool addressing_choose(Addressing *addressing, Config *config, TraceInfo *trace, bool separate);

/* After that, checks that the trace can be laid onto `device`. */
bool addressing_fit(Addressing *addressing, Config *config, const TraceInfo *trace,
                    const Device *device);

static inline bool addressing_keeps(const Addressing *addressing, uint32_t stream) {
    return !addressing->left_out || !addressing->left_out[stream];
}

/* trace_read(), less the streams that are left out. */
uint32_t addressing_read_trace(const Addressing *addressing, Trace *trace, Record *records,
                               uint32_t capacity);

/* A request that starts past the end wraps round; one that straddles it moves back to end there. */
static inline uint64_t addressing_place(Addressing *addressing, const Record *record) {
    if (!RARELY(addressing->moves_requests) || record->op == OP_FLUSH) {
        return record->sector;
    }
    uint64_t sector = addressing->streams[record->stream].base_sector + record->sector;
    if (sector + record->sectors <= addressing->capacity) {
        return sector;
    }
    addressing->wrapped++;
    sector %= addressing->capacity;
    addressing->straddling += sector + record->sectors > addressing->capacity;
    return min_u64(sector, addressing->capacity - record->sectors);
}

/* Warns about what addressing_place() has counted in one pass. */
void addressing_warn(const Addressing *addressing, const TraceInfo *trace, Diag *diag);

#endif
