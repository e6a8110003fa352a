#include "app/serve/server.h"

#include "app/command.h"
#include "app/serve/client.h"
#include "app/serve/listener.h"
#include "app/serve/system.h"
#include "core/quantity.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

enum { MAX_CLIENTS = 256 }; /* at once; more wait to be accepted */

/* The longest sleep: stalls, and a signal that came just before it, are noticed this soon. */
#define TICK_NS (100 * MILLISECOND)
/* A virtual machine can wake a millisecond late, so the last stretch before an event is polled. */
#define SPIN_NS (2 * MILLISECOND)

typedef struct {
    Export *export;
    int listener;
    uint64_t stall_timeout_ns;
    uint64_t accept_from_ns;
    uint64_t stalls_checked_ns;
    uint32_t count;
    Client *clients[MAX_CLIENTS];
    struct pollfd polled[MAX_CLIENTS + 1]; /* the clients, then the listener */
} Server;

static const int endings[] = {SIGINT, SIGTERM, SIGHUP};

/* Signal handlers can reach nothing but a global. */
static volatile sig_atomic_t stopping;

static void ask_to_stop(int number) {
    (void)number;
    stopping = 1;
}

/* A shell starts a background job with SIGINT ignored, so only nohup's choice is respected. */
static void catch_endings(struct sigaction *before) {
    const struct sigaction action = {.sa_handler = ask_to_stop, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        sigaction(endings[i], NULL, &before[i]);
        if (endings[i] != SIGHUP || before[i].sa_handler != SIG_IGN) {
            sigaction(endings[i], &action, NULL);
        }
    }
}

static void restore_endings(const struct sigaction *before) {
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        sigaction(endings[i], &before[i], NULL);
    }
}

static uint64_t wall_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * SECOND + (uint64_t)now.tv_nsec;
}

static bool wait_for_work(Server *server) {
    const uint64_t now = wall_clock();
    for (uint32_t i = 0; i < server->count; i++) {
        const short events = client_events(server->clients[i]);
        server->polled[i] = (struct pollfd){events ? server->clients[i]->socket : -1, events, 0};
    }
    const bool accepts = server->count < MAX_CLIENTS && now >= server->accept_from_ns;
    server->polled[server->count] = (struct pollfd){accepts ? server->listener : -1, POLLIN, 0};
    const uint64_t next = pacer_next_ns(&server->export->pacer);
    const uint64_t sleep_ns = next > now + SPIN_NS ? min_u64(next - now - SPIN_NS, TICK_NS) : 0;
    return system_poll(server->polled, server->count + 1, sleep_ns) >= 0 || errno == EINTR ||
           diag_failed(server->export->diag, "cannot wait for clients: %s", strerror(errno));
}

static void accept_client(Server *server, uint64_t now) {
    const int socket = accept(server->listener, NULL, NULL);
    const bool usable = socket >= 0 && fcntl(socket, F_SETFL, O_NONBLOCK) == 0;
    Client *const client = usable ? client_open(server->export, socket) : NULL;
    if (client) {
        server->clients[server->count++] = client;
        return;
    }
    if (socket >= 0) {
        close(socket);
    }
    server->accept_from_ns = now + TICK_NS; /* descriptors or memory are short */
}

static void take_requests(Server *server) {
    const uint64_t now = wall_clock();
    for (uint32_t i = 0; i < server->count; i++) {
        if (server->polled[i].revents) {
            client_receive(server->clients[i]);
            client_serve(server->clients[i], now);
        }
    }
    if (server->polled[server->count].revents) {
        accept_client(server, now);
    }
}

/* Time for which the server itself was held up, or suspended, is not the clients' fault. */
static void check_stalls(Server *server) {
    const uint64_t now = wall_clock();
    const uint64_t waited_ns = min_u64(now - server->stalls_checked_ns, TICK_NS);
    server->stalls_checked_ns = now;
    for (uint32_t i = 0; i < server->count; i++) {
        client_check_stall(server->clients[i], waited_ns, server->stall_timeout_ns);
    }
}

static void send_replies(Server *server) {
    for (uint32_t i = server->count; i-- > 0;) {
        Client *const client = server->clients[i];
        const uint64_t now = wall_clock();
        client_send(client, now);
        client_serve(client, now); /* what was waiting for those replies to go */
        if (client_is_finished(client)) {
            client_close(client);
            server->clients[i] = server->clients[--server->count];
        }
    }
}

static void close_clients(void *context) {
    Server *const server = context;
    while (server->count) {
        client_close(server->clients[--server->count]);
    }
}

static void serve_until_stopped(Server *server) {
    Export *const export = server->export;
    system_sharpen_timers();
    while (!stopping && diag_ok(export->diag) && wait_for_work(server)) {
        check_stalls(server);
        take_requests(server);
        pacer_advance(&export->pacer, wall_clock());
        send_replies(server);
        print_warnings(export->diag);
    }
    pacer_advance(&export->pacer, TIME_NEVER);
    for (uint32_t i = 0; i < server->count; i++) {
        client_send(server->clients[i], wall_clock());
    }
}

bool server_run(Export *export, const char *path, uint64_t stall_timeout_ns) {
    struct sigaction before[COUNT_OF(endings)];
    catch_endings(before);
    Arena *const arena = arena_child(export->diag->arena);
    Server *const server = ARENA_NEW(arena, Server);
    server->export = export;
    server->stall_timeout_ns = stall_timeout_ns;
    server->listener = listener_open(export->diag, arena, path);
    if (server->listener >= 0) {
        export->image->provisional = false;
        arena_defer(arena, close_clients, server);
        fprintf(stderr, "ssdsim: serving %s at nbd+unix:///?socket=%s until Ctrl-C or SIGTERM\n",
                quantity_text(UNIT_BYTES, (double)export->image->bytes).text, path);
        serve_until_stopped(server);
    }
    arena_close(arena);
    restore_endings(before);
    return diag_ok(export->diag);
}
