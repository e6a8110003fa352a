/* One client on a socket: cuts its bytes into messages, sends its replies, and notices a stall. */
#ifndef APP_SERVE_CLIENT_H
#define APP_SERVE_CLIENT_H

#include "app/serve/connection.h"

/* What all clients together may borrow for writes that pass their own buffers. */
enum { MAX_BORROWED_BYTES = 4 * NBD_MAX_PAYLOAD };

typedef struct {
    Connection connection;
    int socket;          /* does not block; -1 once it is closed */
    bool starved;        /* the next message has not all come, and there is room for it */
    bool input_ended;    /* the client will send no more */
    uint64_t stalled_ns; /* since it last finished a message, took bytes, or owed us nothing */
} Client;

/* Takes over the socket, and greets. NULL if memory is short, with the socket left open. */
Client *client_open(Export *export, int socket);

/* None of its tickets may be with a pacer that will advance again. */
void client_close(Client *client);

/* What to poll its socket for; may be 0. */
short client_events(const Client *client);

void client_receive(Client *client);

/* Carries out the messages that have come, as far as the limits allow. */
void client_serve(Client *client, uint64_t now_ns);

/* Sends what is due, as far as the socket takes it. */
void client_send(Client *client, uint64_t now_ns);

/* Drops a client that has kept the server waiting for `timeout_ns`: in the handshake, within a
 * message, or by leaving its replies unread. Being idle between requests is no stall. `waited_ns`
 * has passed since the last call. */
void client_check_stall(Client *client, uint64_t waited_ns, uint64_t timeout_ns);

/* True once nothing is left to do but close it. */
bool client_is_finished(const Client *client);

#endif
