/* A server without its loop: the test turns it, on a clock of its own, and plays the client on the
 * other end of a socket pair. */
#ifndef TEST_APP_SERVE_SERVED_H
#define TEST_APP_SERVE_SERVED_H

#include "app/serve/client.h"
#include "app/simulation.h"

enum { SERVED_PEERS = 8 };
#define SERVED_STALL_NS (30 * SECOND)

typedef struct {
    Client *client; /* NULL once the server has closed it */
    int socket;     /* the client's end; -1 once it has left */
} Peer;

typedef struct {
    Simulation *simulation;
    Export export;
    uint64_t now_ns;
    uint64_t turned_ns;
    Peer peers[SERVED_PEERS];
    uint32_t peer_count;
} Served;

/* `options` are overrides, ending in NULL; `image` is a path or NULL. Like test_diag(), it frees
 * the previous one. */
Served *served_open(const char *const *options, const char *image, uint64_t bytes, double slowdown);

Peer *served_connect(Served *served);
void peer_leave(Peer *peer);

/* One pass of the server's loop, at `served->now_ns`. */
void served_turn(Served *served);

/* Each turns the server until all has moved or nothing more does, and returns how much moved. */
size_t served_send(Served *served, Peer *peer, const void *data, size_t size);
size_t served_receive(Served *served, Peer *peer, void *data, size_t size);

/* A request's 28 bytes. */
void encode_request(uint8_t *bytes, uint32_t flags, uint32_t type, uint64_t cookie, uint64_t offset,
                    uint32_t length);

#endif
