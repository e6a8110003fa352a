/* NBD's fixed newstyle handshake. There is one export, which answers to any name. */
#ifndef APP_SERVE_HANDSHAKE_H
#define APP_SERVE_HANDSHAKE_H

#include "app/serve/connection.h"

void handshake_greet(Connection *connection);

/* The size of the message that starts with these `held` bytes, as far as they tell. Nonsense drops
 * the connection. */
size_t handshake_measure(Connection *connection, const uint8_t *message, size_t held);

/* Answers a whole message. The output must be empty. */
void handshake_take(Connection *connection, const uint8_t *message);

#endif
