#include "app/run/request_log.h"

#include <inttypes.h>

typedef struct {
    Completion completion;
    Parts *parts;
    bool is_filled;
} Slot;

/* A ring of the completions that wait for an earlier one. */
typedef struct {
    Arena *arena;
    Observer observer;
    Slot *ring;
    uint64_t size;
    uint64_t next;
    Pool parts; /* copies */
} Reorder;

static void grow(Reorder *reorder) {
    const uint64_t size = max_u64(2 * reorder->size, 64);
    Slot *const ring = ARENA_ARRAY(reorder->arena, Slot, size);
    for (uint64_t i = 0; i < reorder->size; i++) {
        if (reorder->ring[i].is_filled) {
            ring[reorder->ring[i].completion.number & (size - 1)] = reorder->ring[i];
        }
    }
    arena_release(reorder->arena, reorder->ring);
    reorder->ring = ring;
    reorder->size = size;
}

static void completed(void *context, const Completion *completion) {
    Reorder *const reorder = context;
    while (completion->number - reorder->next >= reorder->size) {
        grow(reorder);
    }
    const uint64_t mask = reorder->size - 1;
    Slot *const slot = &reorder->ring[completion->number & mask];
    *slot = (Slot){.completion = *completion, .is_filled = true};
    slot->completion.links = (SpanList){0};
    if (completion->parts) {
        slot->completion.parts = slot->parts = pool_take(&reorder->parts);
        *slot->parts = *completion->parts;
    }
    for (; reorder->ring[reorder->next & mask].is_filled; reorder->next++) {
        Slot *const due = &reorder->ring[reorder->next & mask];
        if (!due->completion.warmup && due->completion.op != OP_FLUSH) {
            reorder->observer.completed(reorder->observer.context, &due->completion);
        }
        if (due->parts) {
            pool_give(&reorder->parts, due->parts);
        }
        due->is_filled = false;
    }
}

void observe_in_order(Host *host, Observer observer) {
    Reorder *const reorder = ARENA_NEW(host->sim->arena, Reorder);
    *reorder = (Reorder){.arena = host->sim->arena, .observer = observer};
    pool_init(&reorder->parts, reorder->arena, sizeof(Parts));
    host_observe(host, (Observer){completed, reorder});
}

typedef struct {
    FILE *file;
    uint32_t part_columns;
} RequestLog;

static void write_row(void *context, const Completion *row) {
    static const char letters[OP_KINDS] = {[OP_READ] = 'R', [OP_WRITE] = 'W', [OP_TRIM] = 'T'};
    const RequestLog *const log = context;
    fprintf(log->file,
            "%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",%" PRIu32 ",%c,%" PRIu64 ",%" PRIu64 ",%" PRIu64,
            row->arrival_ns, row->device, row->sector, row->sectors, letters[row->op],
            row->start_ns, row->finish_ns, row->finish_ns - row->arrival_ns);
    for (uint32_t part = 0; part < log->part_columns; part++) {
        fprintf(log->file, ",%" PRIu64, row->parts->ns[part]);
    }
    fputc('\n', log->file);
}

void request_log_open(Host *host, FILE *file, bool with_parts) {
    const Probe *const probe = host->sim->probe;
    RequestLog *const log = ARENA_NEW(host->sim->arena, RequestLog);
    *log = (RequestLog){file, with_parts ? probe_part_count(probe) : 0};
    fputs("arrival_ns,device,sector,sectors,op,start_ns,finish_ns,latency_ns", file);
    for (uint32_t part = 0; part < log->part_columns; part++) {
        fprintf(file, ",%s_ns", probe_part_name(probe, part).key);
    }
    fputc('\n', file);
    observe_in_order(host, (Observer){write_row, log});
}
