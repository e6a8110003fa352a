/* A busy driver hands a request back, and it is issued again later. It may also do so before the
 * first issue is traced, so only an issue that follows an issue and a requeue is a repeat. */
#ifndef CORE_TRACE_BLOCK_REQUEUES_H
#define CORE_TRACE_BLOCK_REQUEUES_H

#include "core/index_map.h"
#include "core/trace/block/events.h"

typedef struct Requeues Requeues;

Requeues *requeues_new(Arena *arena);

/* Takes each event in turn. True for a requeue, and for an issue that repeats an earlier one. */
bool requeues_repeats(Requeues *requeues, const BlockEvent *event);

#endif
