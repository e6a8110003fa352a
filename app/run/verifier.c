#include "app/run/verifier.h"

#include <inttypes.h>

typedef struct {
    uint64_t request;
    uint64_t sector;
    Stamp expected;
    Stamp found;
} Mismatch;

struct Verifier {
    Arena *arena;
    StampStore latest;
    Stamp last_stamp;
    uint64_t checked_sectors;
    uint64_t mismatches;
    Mismatch first;
};

Verifier *verifier_create(Arena *arena) {
    Verifier *const verifier = ARENA_NEW(arena, Verifier);
    verifier->arena = arena;
    stamp_store_init(&verifier->latest, arena);
    return verifier;
}

static Stamp next_stamp(Verifier *verifier) {
    verifier->last_stamp = verifier->last_stamp % (STAMP_GARBAGE - 1) + 1;
    return verifier->last_stamp;
}

/* A read carries what it should find after the room for what it does find. */
static Stamp *expected_of(const Request *request) {
    return request->stamps + request->sectors;
}

void verifier_submit(Verifier *verifier, Request *request) {
    if (request->op == OP_FLUSH) {
        return;
    }
    Stamp *stamps = NULL;
    if (request->op != OP_TRIM) {
        const bool reads = request->op == OP_READ;
        request->stamps = ARENA_ARRAY(verifier->arena, Stamp, (uint64_t)request->sectors << reads);
        for (uint32_t i = 0; i < request->sectors; i++) {
            request->stamps[i] = reads ? STAMP_GARBAGE : next_stamp(verifier);
        }
        stamps = reads ? expected_of(request) : request->stamps;
    }
    stamp_store_apply(&verifier->latest, request->op, request->sector, request->sectors, stamps);
}

void verifier_complete(Verifier *verifier, Request *request, uint64_t number) {
    if (request->op == OP_READ) {
        const Stamp *const expected = expected_of(request);
        for (uint32_t i = 0; i < request->sectors; i++) {
            if (request->stamps[i] != expected[i] && verifier->mismatches++ == 0) {
                verifier->first =
                    (Mismatch){number, request->sector + i, expected[i], request->stamps[i]};
            }
        }
        verifier->checked_sectors += request->sectors;
    }
    arena_release(verifier->arena, request->stamps);
}

bool verifier_verdict(const Verifier *verifier, Diag *diag) {
    const Mismatch *const first = &verifier->first;
    return verifier->mismatches == 0 ||
           diag_failed(diag,
                       "verify: %" PRIu64 " sectors were read wrong; first, request %" PRIu64
                       " found version %" PRIu32 "%s in sector %" PRIu64 ", not %" PRIu32
                       "; a model has lost or misplaced data",
                       verifier->mismatches, first->request + 1, first->found,
                       first->found == STAMP_GARBAGE ? " (no data)" : "", first->sector,
                       first->expected);
}

void verifier_report(const Verifier *verifier, Results *results) {
    results_count(results, "verify.checked_sectors", UNIT_NONE, verifier->checked_sectors);
    results_count(results, "verify.mismatches", UNIT_NONE, verifier->mismatches);
    results_line(results, "Verify",
                 "{verify.checked_sectors} sectors checked, {verify.mismatches} mismatches");
}
