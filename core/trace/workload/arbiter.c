#include "core/trace/workload/arbiter.h"

#define STRIDE (UINT64_C(1) << 24)
#define AFTER_URGENT (UINT64_C(1) << 63)

void arbiter_add_queue(Arbiter *arbiter) {
    ARENA_GROW(arbiter->waiting.arena, arbiter->turns, ++arbiter->queue_count);
}

void arbiter_offer(Arbiter *arbiter, uint32_t queue, uint32_t weight, uint64_t arrival_ns) {
    if (arbiter->arbitration == ARBITRATION_FIFO) {
        heap_push(&arbiter->waiting, arrival_ns, queue);
        return;
    }
    /* A queue saves up no turns while it is empty. */
    const bool urgent = weight == WEIGHT_URGENT;
    Turn *const turn = &arbiter->turns[queue];
    turn->pass = max_u64(turn->pass, arbiter->passes[urgent]);
    heap_push(&arbiter->waiting, turn->pass + (urgent ? 0 : AFTER_URGENT), queue);
}

void arbiter_charge(Arbiter *arbiter, uint32_t queue, uint32_t weight) {
    if (arbiter->arbitration == ARBITRATION_FIFO) {
        return;
    }
    Turn *const turn = &arbiter->turns[queue];
    arbiter->passes[weight == WEIGHT_URGENT] = turn->pass;
    if (++turn->in_burst >= arbiter->burst) {
        turn->in_burst = 0;
        turn->pass += STRIDE / max_u32(weight, 1);
    }
}
