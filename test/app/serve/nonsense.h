/* Plays any bytes as a client, and checks what must hold whatever they are. Shared by the libFuzzer
 * target and the mutation test. */
#ifndef TEST_APP_SERVE_NONSENSE_H
#define TEST_APP_SERVE_NONSENSE_H

#include "core/base.h"

/* The first byte chooses the pace, the size of the pieces in which the rest is sent, and whether a
 * handshake goes before it. Returns how many requests reached the drive, and aborts on a fault. */
uint64_t nonsense_feed(const uint8_t *data, size_t size);

#endif
