#include "test/app/serve/served.h"

#include "app/serve/transmission.h"
#include "test/check.h"

#include <fcntl.h>
#include <sys/socket.h>
#include <unistd.h>

enum { QUIET_TURNS = 3 };

static void close_peers(void *context) {
    Served *const served = context;
    for (Peer *peer = served->peers; peer < served->peers + served->peer_count; peer++) {
        peer_leave(peer);
        if (peer->client) {
            client_close(peer->client);
        }
    }
}

Served *served_open(const char *const *options, const char *image, uint64_t bytes,
                    double slowdown) {
    Diag *const diag = test_diag();
    Served *const served = ARENA_NEW(diag->arena, Served);
    served->now_ns = served->turned_ns = SECOND;
    served->simulation = simulation_open(diag, NULL, options, false);
    served->export.diag = diag;
    served->export.image = image_open(diag, image, bytes);
    CHECK(served->simulation && served->export.image);
    transmission_init(&served->export);
    pacer_init(&served->export.pacer, simulation_host(served->simulation), slowdown, NULL);
    CHECK(simulation_start(served->simulation));
    arena_defer(diag->arena, close_peers, served);
    return served;
}

Peer *served_connect(Served *served) {
    int ends[2];
    CHECK(served->peer_count < SERVED_PEERS && socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0);
    CHECK(fcntl(ends[0], F_SETFL, O_NONBLOCK) == 0 && fcntl(ends[1], F_SETFL, O_NONBLOCK) == 0);
    Peer *const peer = &served->peers[served->peer_count++];
    *peer = (Peer){client_open(&served->export, ends[0]), ends[1]};
    CHECK(peer->client);
    return peer;
}

void peer_leave(Peer *peer) {
    if (peer->socket >= 0) {
        close(peer->socket);
        peer->socket = -1;
    }
}

void served_turn(Served *served) {
    for (Peer *peer = served->peers; peer < served->peers + served->peer_count; peer++) {
        if (!peer->client) {
            continue;
        }
        client_check_stall(peer->client, served->now_ns - served->turned_ns, SERVED_STALL_NS);
        client_receive(peer->client);
        client_serve(peer->client, served->now_ns);
        pacer_advance(&served->export.pacer, served->now_ns);
        client_send(peer->client, served->now_ns);
        client_serve(peer->client, served->now_ns);
        if (client_is_finished(peer->client)) {
            client_close(peer->client);
            peer->client = NULL;
        }
    }
    served->turned_ns = served->now_ns;
    CHECK(diag_ok(served->export.diag));
}

size_t served_send(Served *served, Peer *peer, const void *data, size_t size) {
    size_t done = 0;
    for (uint32_t quiet = 0; done < size && quiet < QUIET_TURNS; quiet++) {
        const ssize_t put =
            send(peer->socket, (const char *)data + done, size - done, MSG_NOSIGNAL);
        if (put > 0) {
            done += (size_t)put;
            quiet = 0;
        }
        served_turn(served);
    }
    return done;
}

size_t served_receive(Served *served, Peer *peer, void *data, size_t size) {
    size_t done = 0;
    for (uint32_t quiet = 0; done < size && quiet < QUIET_TURNS; quiet++) {
        served_turn(served);
        const ssize_t got = recv(peer->socket, (char *)data + done, size - done, 0);
        if (got > 0) {
            done += (size_t)got;
            quiet = 0;
        }
    }
    return done;
}

void encode_request(uint8_t *bytes, uint32_t flags, uint32_t type, uint64_t cookie, uint64_t offset,
                    uint32_t length) {
    nbd_put(bytes, 4, 0x25609513);
    nbd_put(bytes + 4, 2, flags);
    nbd_put(bytes + 6, 2, type);
    nbd_put(bytes + 8, 8, cookie);
    nbd_put(bytes + 16, 8, offset);
    nbd_put(bytes + 24, 4, length);
}
