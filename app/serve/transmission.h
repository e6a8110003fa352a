/* NBD's requests and simple replies.
 *
 * A request changes the image as soon as all of it has come, and its reply then waits for the
 * simulated drive. A read fetches its data only as the reply goes out, so replies that wait hold no
 * data; the protocol gives no order to requests that are in flight together. */
#ifndef APP_SERVE_TRANSMISSION_H
#define APP_SERVE_TRANSMISSION_H

#include "app/serve/connection.h"

/* Sets up the export's pool of replies. */
void transmission_init(Export *export);

/* As handshake_measure(). */
size_t transmission_measure(Connection *connection, const uint8_t *message, size_t held);

/* False while the client is owed too much to be given more. */
bool transmission_has_room(const Connection *connection);

/* Carries out a whole request, which arrived at `now_ns`. */
void transmission_take(Connection *connection, const uint8_t *message, uint64_t now_ns);

/* Moves due replies into the output, as far as they fit; a broken connection discards them. */
void transmission_reply(Connection *connection, uint64_t now_ns);

#endif
