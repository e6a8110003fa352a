/* Records, packed. A short trace stays in memory; a long one goes to a
 * nameless file in TMPDIR. */
#ifndef CORE_TRACE_SPOOL_H
#define CORE_TRACE_SPOOL_H

#include "core/diag.h"
#include "core/trace/packed.h"

typedef struct Spool Spool;

Spool *spool_new(Diag *diag);

/* False after an error. */
bool spool_append(Spool *spool, const Record *records, uint32_t count);

/* The same without a copy: pack up to SPOOL_BATCH records at the cursor, and hand it back. */
enum { SPOOL_BATCH = 64 };
SpoolCursor spool_begin(const Spool *spool);
bool spool_end(Spool *spool, SpoolCursor cursor);

/* The present end, made into a place where reading can start. So is 0. */
uint64_t spool_mark(Spool *spool);

/* Gives back the file and the memory. Optional: closing the arena does it too. */
void spool_close(Spool *spool);

enum { SPOOL_READ_BYTES = 1 << 15 };

typedef struct {
    const Spool *spool;
    uint64_t next; /* the spool's bytes [next, end) are not yet in `bytes` */
    uint64_t end;
    uint64_t time_ns;
    size_t at;
    size_t filled;
    unsigned char bytes[SPOOL_READ_BYTES];
} SpoolReader;

/* Reads from one mark to the next. */
void spool_reader_start(SpoolReader *reader, const Spool *spool, uint64_t start, uint64_t end);

/* Returns `capacity` records, or fewer at the end or after an error. */
uint32_t spool_read(SpoolReader *reader, Record *records, uint32_t capacity);

#endif
