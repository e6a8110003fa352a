/* Seeded mutations of a good session. nonsense_feed() aborts if the server misbehaves. */
#include "core/random.h"
#include "test/app/serve/nonsense.h"
#include "test/app/serve/served.h"
#include "test/check.h"

#include <string.h>

enum { MUTANTS = 400, REQUESTS = 5 };

static size_t write_session(uint8_t *bytes) {
    static const char start[] = "\xf8\0\0\0\3IHAVEOPT\0\0\0\7\0\0\0\x09\0\0\0\1x\0\1\0\3";
    static const uint32_t types[REQUESTS] = {NBD_CMD_READ, NBD_CMD_TRIM, NBD_CMD_WRITE_ZEROES,
                                             NBD_CMD_FLUSH, NBD_CMD_WRITE};
    size_t size = sizeof start - 1;
    memcpy(bytes, start, size);
    for (uint32_t i = 0; i < REQUESTS; i++, size += NBD_REQUEST_BYTES) {
        const uint32_t extent = types[i] == NBD_CMD_FLUSH ? 0 : 512;
        encode_request(bytes + size, 0, types[i], i, extent, extent);
    }
    return size;
}

int main(void) {
    uint8_t session[1024] = {0};
    const size_t headers = write_session(session);
    CHECK_EQUAL(nonsense_feed(session, headers + 512), REQUESTS);
    CHECK_EQUAL(nonsense_feed(session, headers + 511), REQUESTS - 1);
    Random random = random_seeded(1, "nonsense");
    for (uint32_t i = 0; i < MUTANTS; i++) {
        uint8_t mutant[sizeof session];
        memcpy(mutant, session, sizeof mutant);
        mutant[0] = (uint8_t)(random_next(&random) & ~2U); /* the session has its own handshake */
        for (uint32_t edits = 1 + i % 3; edits > 0; edits--) {
            mutant[1 + random_below(&random, headers - 1)] = (uint8_t)random_next(&random);
        }
        nonsense_feed(mutant, headers + random_below(&random, 700));
    }
    return 0;
}
