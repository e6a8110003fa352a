/* What the name at the top of a column says about it. */
#ifndef CORE_TRACE_FORMATS_HEADING_H
#define CORE_TRACE_FORMATS_HEADING_H

#include "core/trace/formats/layout.h"

/* For heading_is(): the names of a column of placement handles. */
#define PLACEMENT_HEADINGS "placementhandle,placementid,plid,ruh"

/* Those of a column that is 1 for a write, or for a read. */
#define FLAG_HEADINGS "write,iswrite,wr,w,read,isread,rd"

typedef struct {
    Role role;      /* ROLE_NONE if the name is not a usual one */
    Units units;    /* zero, but for what it says of its own role */
    uint32_t bytes; /* the unit of an address or size, if it names a known one; else 0 */
} Heading;

/* "Timestamp (us)", "lba", "size_bytes", "ByteOffset", "op(1=write)", "is_write". */
Heading heading_read(const char *name);

/* Whether the name is a usual one with at most a unit added, as against one that gives way to such
 * a name: "datetime" beside "time_us", or "blocks" beside "bytes". */
bool heading_is_plain(const char *name);

/* Whether the name is in a list such as "action,event", whatever its case, blanks and signs. */
bool heading_is(const char *name, const char *list);

/* Whether the first names are, in the same way, those of the list in its order. */
bool headings_are(const Fields *names, const char *list);

#endif
