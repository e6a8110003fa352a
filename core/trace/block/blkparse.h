/* The part of a blkparse line that ftrace's own blk tracer writes too. */
#ifndef CORE_TRACE_BLOCK_BLKPARSE_H
#define CORE_TRACE_BLOCK_BLKPARSE_H

#include "core/trace/block/events.h"

/* Reads "RWBS sector + sectors", from the word `at` on, into an event that has its device, time and
 * stage, and adds it. A remap's "<- (253,0)" is noted. False after an error. */
bool blkparse_add_event(const TraceSource *source, BlockEvents *events, BlockEvent event,
                        const Fields *words, uint32_t at, uint64_t line);

#endif
