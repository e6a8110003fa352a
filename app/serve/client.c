#include "app/serve/client.h"

#include "app/serve/handshake.h"
#include "app/serve/transmission.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* Clients come and go, and a shortage should cost only one of them, so this is not the arena's. */
static Bytes new_buffer(void) {
    return (Bytes){.data = malloc(CONNECTION_BUFFER_BYTES), .capacity = CONNECTION_BUFFER_BYTES};
}

Client *client_open(Export *export, int socket) {
    Client *const client = malloc(sizeof *client);
    const Connection connection = {.export = export, .input = new_buffer(), .output = new_buffer()};
    if (!client || !connection.input.data || !connection.output.data) {
        free(connection.input.data);
        free(connection.output.data);
        free(client);
        return NULL;
    }
    *client = (Client){.connection = connection, .socket = socket, .starved = true};
    export->connections++;
    handshake_greet(&client->connection);
    return client;
}

static void hang_up(Client *client) {
    Bytes *const input = &client->connection.input;
    if (client->socket >= 0) {
        close(client->socket);
        client->socket = -1;
        client->connection.export->borrowed_bytes -= input->capacity - CONNECTION_BUFFER_BYTES;
        free(input->data);
        *input = (Bytes){0};
    }
}

void client_close(Client *client) {
    hang_up(client);
    free(client->connection.output.data);
    free(client);
}

static bool is_reading(const Client *client) {
    return client->starved && client->connection.phase < PHASE_CLOSING;
}

static bool is_writing(const Client *client) {
    const Connection *const connection = &client->connection;
    return connection->phase != PHASE_BROKEN &&
           (bytes_held(&connection->output) || connection->due.head);
}

short client_events(const Client *client) {
    return (short)((is_reading(client) ? POLLIN : 0) | (is_writing(client) ? POLLOUT : 0));
}

static bool would_block(void) {
    return errno == EAGAIN || errno == EINTR;
}

void client_receive(Client *client) {
    Bytes *const input = &client->connection.input;
    if (!is_reading(client)) {
        return;
    }
    const ssize_t got =
        recv(client->socket, input->data + input->end, input->capacity - input->end, 0);
    if (got > 0) {
        input->end += (size_t)got;
    } else if (got == 0 || !would_block()) {
        client->input_ended = true;
    }
}

/* Fits the input to a message of `size` bytes, which has not all come. A write is held whole before
 * it touches the image, so a large one borrows memory; false while too much is out on loan. */
static bool make_room(Connection *connection, size_t size) {
    Bytes *const input = &connection->input;
    if (input->start) {
        memmove(input->data, input->data + input->start, bytes_held(input));
        input->end -= input->start;
        input->start = 0;
    }
    const size_t capacity = max_u64(size, CONNECTION_BUFFER_BYTES);
    const uint64_t borrowed = connection->export->borrowed_bytes + capacity - input->capacity;
    if (capacity == input->capacity || borrowed > MAX_BORROWED_BYTES) {
        return capacity == input->capacity;
    }
    uint8_t *const data = realloc(input->data, capacity);
    if (!data) {
        connection_drop(connection, "there was no memory for its write");
        return false;
    }
    input->data = data;
    input->capacity = capacity;
    connection->export->borrowed_bytes = borrowed;
    return true;
}

static void await_rest(Client *client, size_t size) {
    Connection *const connection = &client->connection;
    if (!client->input_ended) {
        client->starved = make_room(connection, size);
    } else if (bytes_held(&connection->input)) {
        connection_drop(connection, "it left in the middle of a message");
    } else {
        connection->phase = PHASE_CLOSING;
    }
}

static bool serve_message(Client *client, uint64_t now_ns) {
    Connection *const connection = &client->connection;
    const bool transmitting = connection->phase == PHASE_TRANSMISSION;
    if (connection->phase >= PHASE_CLOSING ||
        (transmitting ? !transmission_has_room(connection) : bytes_held(&connection->output) > 0)) {
        return false;
    }
    const uint8_t *const message = connection->input.data + connection->input.start;
    const size_t held = bytes_held(&connection->input);
    const size_t size = transmitting ? transmission_measure(connection, message, held)
                                     : handshake_measure(connection, message, held);
    if (connection->phase == PHASE_BROKEN) {
        return false;
    }
    if (held < size) {
        await_rest(client, size);
        return false;
    }
    if (transmitting) {
        transmission_take(connection, message, now_ns);
    } else {
        handshake_take(connection, message);
    }
    connection->input.start += size;
    return true;
}

void client_serve(Client *client, uint64_t now_ns) {
    client->starved = false;
    while (serve_message(client, now_ns)) {
        client->stalled_ns = 0;
    }
}

void client_send(Client *client, uint64_t now_ns) {
    Connection *const connection = &client->connection;
    Bytes *const output = &connection->output;
    transmission_reply(connection, now_ns);
    if (connection->phase != PHASE_BROKEN && bytes_held(output)) {
        const ssize_t put =
            send(client->socket, output->data + output->start, bytes_held(output), MSG_NOSIGNAL);
        if (put > 0) {
            output->start += (size_t)put;
            client->stalled_ns = 0;
        } else if (!would_block()) {
            connection->phase = PHASE_BROKEN;
        }
    }
    if (!bytes_held(output)) {
        output->start = output->end = 0;
    }
    if (connection->phase == PHASE_BROKEN) {
        transmission_reply(connection, now_ns);
        hang_up(client);
    }
}

void client_check_stall(Client *client, uint64_t waited_ns, uint64_t timeout_ns) {
    Connection *const connection = &client->connection;
    const bool owes_bytes = is_reading(client) && (connection->phase != PHASE_TRANSMISSION ||
                                                   bytes_held(&connection->input));
    client->stalled_ns = owes_bytes || is_writing(client) ? client->stalled_ns + waited_ns : 0;
    if (client->stalled_ns >= timeout_ns) {
        connection_drop(connection, is_writing(client) ? "it stopped reading its replies"
                                                       : "it stalled within a message");
    }
}

bool client_is_finished(const Client *client) {
    const Connection *const connection = &client->connection;
    return connection->phase >= PHASE_CLOSING && !connection->owed && !is_writing(client);
}
