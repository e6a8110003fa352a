/* A record as the spool holds it. Nearly every one fits 12 bytes, with its time as a step from the
 * record before. Any other is stored in full. The bytes never leave this process, so their order
 * does not matter. */
#ifndef CORE_TRACE_PACKED_H
#define CORE_TRACE_PACKED_H

#include "core/trace/record.h"

#include <string.h>

/* A short record is a word of these fields, from the lowest bit, and then the step. */
enum {
    PACKED_OP_BITS = 2,
    PACKED_SECTORS_BITS = 12,
    PACKED_STREAM_BITS = 12,
    PACKED_SECTOR_BITS = 38
};
enum { SHORT_RECORD_BYTES = sizeof(uint64_t) + sizeof(int32_t) };
enum { PACKED_IN_FULL = 3 }; /* in place of the op */

typedef struct {
    uint64_t fields; /* PACKED_IN_FULL, then the op, FUA and the handle */
    uint64_t time_ns;
    uint64_t sector;
    uint64_t measured_ns;
    uint32_t sectors;
    uint32_t stream;
} FullRecord;

/* A place among packed records. */
typedef struct {
    unsigned char *at;
    uint64_t time_ns; /* of the record before it */
} SpoolCursor;

static INLINE void record_pack(SpoolCursor *cursor, Record record) {
    const uint64_t step_ns = record.time_ns - cursor->time_ns; /* wraps if the trace is unsorted */
    cursor->time_ns = record.time_ns;
    if (RARELY((step_ns + (UINT64_C(1) << 31)) >> 32 | record.sectors >> PACKED_SECTORS_BITS |
               record.stream >> PACKED_STREAM_BITS | record.sector >> PACKED_SECTOR_BITS |
               record.measured_ns | record.fua | record.handle | (record.op == OP_FLUSH))) {
        const FullRecord full = {PACKED_IN_FULL | (uint64_t)record.op << PACKED_OP_BITS |
                                     ((uint64_t)record.handle << 1 | record.fua)
                                         << 2 * PACKED_OP_BITS,
                                 record.time_ns,
                                 record.sector,
                                 record.measured_ns,
                                 record.sectors,
                                 record.stream};
        memcpy(cursor->at, &full, sizeof full);
        cursor->at += sizeof full;
        return;
    }
    const uint64_t place = record.sector << PACKED_STREAM_BITS | record.stream;
    const uint64_t fields =
        (place << PACKED_SECTORS_BITS | record.sectors) << PACKED_OP_BITS | record.op;
    memcpy(cursor->at, &fields, sizeof fields);
    memcpy(cursor->at + sizeof fields, &(uint32_t){(uint32_t)step_ns}, sizeof(uint32_t));
    cursor->at += SHORT_RECORD_BYTES;
}

static inline uint32_t packed_field(uint64_t *fields, uint32_t count) {
    const uint32_t bits = (uint32_t)*fields & ((1U << count) - 1);
    *fields >>= count;
    return bits;
}

static INLINE void record_unpack(SpoolCursor *cursor, Record *record) {
    uint64_t fields;
    memcpy(&fields, cursor->at, sizeof fields);
    const uint32_t op = packed_field(&fields, PACKED_OP_BITS);
    if (RARELY(op == PACKED_IN_FULL)) {
        FullRecord full;
        memcpy(&full, cursor->at, sizeof full);
        const Op full_op = (Op)packed_field(&fields, PACKED_OP_BITS);
        *record = (Record){full.time_ns, full.sector, full.measured_ns,  full.sectors,
                           full.stream,  full_op,     (fields & 1) != 0, (uint8_t)(fields >> 1)};
        *cursor = (SpoolCursor){cursor->at + sizeof full, full.time_ns};
        return;
    }
    int32_t step_ns;
    memcpy(&step_ns, cursor->at + sizeof fields, sizeof step_ns);
    cursor->at += SHORT_RECORD_BYTES;
    cursor->time_ns += (uint64_t)step_ns;
    const uint32_t sectors = packed_field(&fields, PACKED_SECTORS_BITS);
    const uint32_t stream = packed_field(&fields, PACKED_STREAM_BITS);
    *record = (Record){cursor->time_ns, fields, 0, sectors, stream, (Op)op, false, 0};
}

#endif
