/* What a trace holds, whatever its format. */
#ifndef CORE_TRACE_RECORD_H
#define CORE_TRACE_RECORD_H

#include "core/base.h"

#define MAX_REQUEST_SECTORS (UINT32_C(1) << 23) /* 4 GiB */
#define MAX_SECTOR (UINT64_C(1) << 54)          /* 8 EiB: byte offsets fit 63 bits */

/* At the head of an SSDSim trace, it sets TraceInfo.starts_empty. */
#define STARTS_EMPTY_LINE "# initial_data = none\n"

enum { MAX_HANDLES = 120 };

typedef struct {
    uint64_t time_ns;     /* arrival, on the trace's clock; PACING_THINK: the pause after it */
    uint64_t sector;      /* within the stream */
    uint64_t measured_ns; /* service time on a real drive; PACING_THINK only */
    uint32_t sectors;
    uint32_t stream; /* index into TraceInfo.streams */
    Op op;
    bool fua;       /* a write with force unit access */
    uint8_t handle; /* placement handle: data that the host wants kept together */
} Record;

typedef enum {
    PACING_TIMED,   /* arrival times, never decreasing */
    PACING_UNTIMED, /* only an order, so the replay is closed */
    PACING_THINK    /* one request at a time, with recorded pauses */
} Pacing;

enum { MINOR_BITS = 20 };

static inline uint64_t device_major(uint64_t id) {
    return id >> MINOR_BITS;
}

static inline uint64_t device_minor(uint64_t id) {
    return id & ((1U << MINOR_BITS) - 1);
}

/* One device, ASU or file of a trace. */
typedef struct {
    uint64_t id;      /* the trace's own number for it; files count from 0 */
    const char *name; /* a file's path as first written; else NULL */
    uint64_t requests;
    uint64_t end_sector;  /* one past the last sector touched, or a file's size if known and more */
    uint64_t end_line;    /* the line that reaches furthest */
    uint64_t base_sector; /* where the replay lays its sector 0: 0 unless streams are separate */
} Stream;

typedef struct {
    const char *name; /* for messages */
    const char *format;
    const char *time_unit; /* as understood; NULL when untimed */
    Pacing pacing;
    bool has_files;      /* streams are files, not devices */
    bool synthetic;      /* made by a .gen file */
    bool kernel_devices; /* a stream's id is Linux's major and minor number */
    bool starts_empty;   /* recorded on a drive that held no data */
    uint64_t requests[OP_KINDS];
    uint64_t sectors[OP_KINDS];
    uint64_t first_ns; /* the earliest and latest arrival, on the trace's own clock */
    uint64_t last_ns;
    uint32_t largest_sectors; /* the largest request, and its line */
    uint64_t largest_line;
    Stream *streams; /* in order of first sight */
    uint32_t stream_count;
    uint32_t handles;       /* 0 if it names no placement handle, else the greatest plus one */
    uint64_t skipped_lines; /* all but blank lines and comments that gave no request */
    uint64_t reordered;     /* requests that stood after a later one in the file */
    uint64_t clock_jumps;
} TraceInfo;

/* Flushes included. */
static inline uint64_t trace_request_count(const TraceInfo *info) {
    return info->requests[OP_READ] + info->requests[OP_WRITE] + info->requests[OP_TRIM] +
           info->requests[OP_FLUSH];
}

#endif
