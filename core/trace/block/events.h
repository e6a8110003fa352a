/* The events of Linux's block layer, whichever tool wrote them down. A request shows once for each
 * stage that it passes, so one stage is taken for each device. Which one is known only at the end,
 * so the events are held in a spool until then. */
#ifndef CORE_TRACE_BLOCK_EVENTS_H
#define CORE_TRACE_BLOCK_EVENTS_H

#include "core/trace/format.h"

/* Added to the times of a trace that can start before its own 0. */
#define EARLIEST_NS (3600 * SECOND)

/* In order of preference: an issue is what the drive saw, after merging. The first four are the
 * choices of `blkparse_action`. */
typedef enum {
    STAGE_AUTO,
    STAGE_ISSUED,
    STAGE_QUEUED,
    STAGE_COMPLETED,
    STAGE_STARTED,
    STAGE_INSERTED, /* a request that goes straight to the driver is never inserted */
    STAGE_REQUEUED,
    STAGE_OTHER
} Stage;

typedef enum { COMMAND_OTHER, COMMAND_DATA, COMMAND_ZONE } BlockCommand;

typedef struct {
    Parsed request; /* its op counts for COMMAND_DATA alone */
    Stage stage;
    BlockCommand command;
    bool flushes; /* first, or and nothing else */
} BlockEvent;

extern const OptionTable block_event_options;

/* The stage of blkparse's letter. */
Stage stage_of_action(const char *action);

/* Sets the command, op, FUA and flush from the kernel's RWBS letters, such as FWFS. */
void block_event_set_flags(BlockEvent *event, const char *rwbs);

/* "8,16" as the kernel numbers it. */
bool block_device_parse(const char *text, uint64_t *device);

/* Emits the event's flush, its request or both. False after an error. */
bool block_event_emit(Loader *loader, const BlockEvent *event, uint64_t line);

typedef struct BlockEvents BlockEvents;

/* NULL after an error. */
BlockEvents *block_events_open(TraceSource *source);

/* False after an error. */
bool block_events_add(BlockEvents *events, const BlockEvent *event, uint64_t line);

/* Notes that the requests of `upper`, such as an LVM volume, are passed on to `lower`. */
void block_events_stack(BlockEvents *events, uint64_t upper, uint64_t lower);

/* Has the events before this time emitted first, so that their place is no jump of the clock. */
void block_events_put_first(BlockEvents *events, uint64_t before_ns);

/* Emits the events of each device's stage. False after an error. */
bool block_events_close(BlockEvents *events);

#endif
