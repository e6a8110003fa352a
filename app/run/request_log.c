#include "app/run/request_log.h"

#include <inttypes.h>

typedef struct {
    Completion completion;
    bool is_filled;
} Slot;

/* A ring of the completions that wait for an earlier one. */
typedef struct {
    Arena *arena;
    Observer observer;
    Slot *ring;
    uint64_t size;
    uint64_t next;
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
    reorder->ring[completion->number & mask] = (Slot){*completion, true};
    for (; reorder->ring[reorder->next & mask].is_filled; reorder->next++) {
        Slot *const due = &reorder->ring[reorder->next & mask];
        if (!due->completion.warmup && due->completion.op != OP_FLUSH) {
            reorder->observer.completed(reorder->observer.context, &due->completion);
        }
        due->is_filled = false;
    }
}

void observe_in_order(Host *host, Observer observer) {
    Reorder *const reorder = ARENA_NEW(host->sim->arena, Reorder);
    *reorder = (Reorder){.arena = host->sim->arena, .observer = observer};
    host_observe(host, (Observer){completed, reorder});
}

static void write_row(void *file, const Completion *row) {
    static const char letters[OP_KINDS] = {[OP_READ] = 'R', [OP_WRITE] = 'W', [OP_TRIM] = 'T'};
    fprintf(file,
            "%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",%" PRIu32 ",%c,%" PRIu64 ",%" PRIu64 ",%" PRIu64
            "\n",
            row->arrival_ns, row->device, row->sector, row->sectors, letters[row->op],
            row->start_ns, row->finish_ns, row->finish_ns - row->arrival_ns);
}

void request_log_open(Host *host, FILE *file) {
    fputs("arrival_ns,device,sector,sectors,op,start_ns,finish_ns,latency_ns\n", file);
    observe_in_order(host, (Observer){write_row, file});
}
