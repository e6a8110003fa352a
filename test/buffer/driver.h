/* Drives a Buffer as the host cache or the SSD does, with no device under it. */
#ifndef TEST_BUFFER_DRIVER_H
#define TEST_BUFFER_DRIVER_H

#include "buffer/buffer.h"
#include "test/check.h"

enum { DRIVER_PAGE_SECTORS = 4, DRIVER_READ_COST = 1, DRIVER_WRITE_COST = 3 };

typedef enum {
    AS_HOST_CACHE,  /* whole frames; keeps reads; evicts, then inserts */
    AS_WRITE_BUFFER /* charges sectors; keeps only writes; inserts, then evicts */
} Role;

typedef struct {
    uint32_t page;
    uint32_t sectors; /* a bit each */
    Op op;            /* OP_FLUSH cleans this one page */
} Access;

/* What the buffer did, in order. */
typedef enum {
    STEP_MISS,
    STEP_INSERT,
    STEP_HIT,
    STEP_PASS,
    STEP_TRIM,
    STEP_CLEAN,
    STEP_EVICT
} Step;
typedef void (*StepWatcher)(void *context, Step step, Access access);

/* NULL if the policy is refused; `diag` then says why. */
Buffer *driver_try(Diag *diag, const char *policy, Role role, uint32_t pages);

/* Plays the accesses `repeats` times over, after foreseeing them, and audits the buffer. */
void driver_play(Buffer *buffer, const Access *accesses, uint32_t count, uint32_t repeats,
                 StepWatcher observe, void *context);

/* Plays a script and returns its victims, "2 1". In "r1 w2 a3 b3 t2", r reads a page, w writes it,
 * a and b write its first and second half, t trims it and f flushes it. */
const char *driver_victims(const char *policy, Role role, uint32_t pages, const char *script);

#endif
