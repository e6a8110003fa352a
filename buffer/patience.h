/* The replacement rule of adaptive PC-LRU, at one setting. A partial page may stay `patience` times
 * as long as a whole one, and LRU_PATIENCE is plain LRU. Age is counted in accesses. */
#ifndef BUFFER_PATIENCE_H
#define BUFFER_PATIENCE_H

#include "buffer/queues.h"

enum { LRU_PATIENCE = 0 };

/* Places in FrameTable.counts. */
enum { COUNT_KEPT, COUNT_COMPLETED, COUNT_HASTENED };

/* What a request has had to wait for so far. */
typedef enum { WAITED_FOR_NOTHING, WAITED_FOR_PROGRAM, WAITED_FOR_READ } Waited;

typedef struct {
    Queues queues;
    uint64_t *accessed;
    uint64_t now;
    uint32_t patience;
    uint64_t request; /* that `waited` is about */
    Waited waited;
} Patience;

/* A state of `size` bytes that starts with a Patience. */
void *patience_create(const PolicySetup *setup, size_t size, uint32_t patience);

/* The rule as a policy, but for `create`. */
extern const Policy patience_policy;

bool patience_holds_partial(const Patience *rule);

/* By the request under way. */
static inline Waited patience_waited(const Patience *rule) {
    return rule->request == rule->queues.table->request ? rule->waited : WAITED_FOR_NOTHING;
}

#endif
