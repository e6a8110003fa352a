#include "app/serve/transmission.h"

#include <errno.h>

enum { MAX_OWED = 1024, MAX_OWED_BYTES = 8 * NBD_MAX_PAYLOAD };

typedef struct {
    uint32_t flags;
    uint32_t type;
    uint64_t offset;
    uint32_t length;
} NbdRequest;

typedef struct {
    Ticket ticket;
    Connection *connection;
    uint64_t cookie;
    uint64_t arrival_ns;
    uint64_t offset;     /* of the data still to send */
    uint32_t data_bytes; /* how much that is */
    uint32_t owed_bytes;
    NbdError error;
    bool begun; /* its header has gone */
} Reply;

void transmission_init(Export *export) {
    pool_init(&export->replies, export->diag->arena, sizeof(Reply));
}

static NbdRequest parse(const uint8_t *message) {
    return (NbdRequest){.flags = (uint32_t)nbd_get(message + 4, 2),
                        .type = (uint32_t)nbd_get(message + 6, 2),
                        .offset = nbd_get(message + 16, 8),
                        .length = (uint32_t)nbd_get(message + 24, 4)};
}

size_t transmission_measure(Connection *connection, const uint8_t *message, size_t held) {
    if (held < NBD_REQUEST_BYTES) {
        return NBD_REQUEST_BYTES;
    }
    const NbdRequest request = parse(message);
    const size_t payload = request.type == NBD_CMD_WRITE ? request.length : 0;
    if (nbd_get(message, 4) != NBD_REQUEST_MAGIC) {
        connection_drop(connection, "it sent something that is not an NBD request");
    } else if (payload > NBD_MAX_PAYLOAD) {
        connection_drop(connection, "it sent a write of over 32 MiB");
    }
    return NBD_REQUEST_BYTES + payload;
}

bool transmission_has_room(const Connection *connection) {
    return connection->owed < MAX_OWED && connection->owed_bytes < MAX_OWED_BYTES;
}

static NbdError check(const NbdRequest *request, uint64_t export_bytes) {
    const bool zeroes = request->type == NBD_CMD_WRITE_ZEROES;
    const bool writes = zeroes || request->type == NBD_CMD_WRITE;
    if (request->flags & ~(uint32_t)(NBD_CMD_FLAG_FUA | (zeroes ? NBD_CMD_FLAG_NO_HOLE : 0))) {
        return NBD_EINVAL;
    }
    if (request->type == NBD_CMD_FLUSH) {
        return request->offset || request->length ? NBD_EINVAL : NBD_OK;
    }
    if (!writes && request->type != NBD_CMD_READ && request->type != NBD_CMD_TRIM) {
        return NBD_EINVAL;
    }
    if (request->offset > export_bytes || request->length > export_bytes - request->offset) {
        return writes ? NBD_ENOSPC : NBD_EINVAL;
    }
    const bool too_long = request->type == NBD_CMD_READ && request->length > NBD_MAX_PAYLOAD;
    const bool aligned = (request->offset | request->length) % SECTOR_BYTES == 0;
    return request->length && aligned && !too_long ? NBD_OK : NBD_EINVAL;
}

/* Zeroes that may be a hole cost the drive what a trim does, and the others a write. */
static Op op_of(const NbdRequest *request) {
    switch (request->type) {
    case NBD_CMD_READ:
        return OP_READ;
    case NBD_CMD_WRITE:
        return OP_WRITE;
    case NBD_CMD_FLUSH:
        return OP_FLUSH;
    default:
        return request->flags & NBD_CMD_FLAG_NO_HOLE ? OP_WRITE : OP_TRIM;
    }
}

static int apply(Image *image, const NbdRequest *request, const uint8_t *payload) {
    int error = 0;
    switch (request->type) {
    case NBD_CMD_READ:
        return 0;
    case NBD_CMD_FLUSH:
        return image_sync(image);
    case NBD_CMD_WRITE:
        error = image_write(image, request->offset, payload, request->length);
        break;
    default:
        error = image_zero(image, request->offset, request->length, op_of(request) == OP_WRITE);
    }
    return !error && request->flags & NBD_CMD_FLAG_FUA ? image_sync(image) : error;
}

static NbdError image_outcome(Export *export, int error) {
    if (!error) {
        return NBD_OK;
    }
    export_note_image_error(export, error);
    return error == ENOSPC || error == EDQUOT || error == EFBIG ? NBD_ENOSPC : NBD_EIO;
}

static void fall_due(Ticket *ticket) {
    FIFO_PUSH(&((Reply *)ticket)->connection->due, ticket, next);
}

static void simulate(Reply *reply, const NbdRequest *request) {
    Export *const export = reply->connection->export;
    const Op op = op_of(request);
    reply->data_bytes = op == OP_READ ? request->length : 0;
    reply->owed_bytes = op == OP_TRIM ? 0 : request->length;
    reply->connection->owed_bytes += reply->owed_bytes;
    reply->ticket.arrival = (Arrival){.device_sector = request->offset / SECTOR_BYTES,
                                      .sectors = request->length / SECTOR_BYTES,
                                      .op = op,
                                      .fua = op == OP_WRITE && request->flags & NBD_CMD_FLAG_FUA};
    if (op == OP_READ && export->pacer.slowdown != UNPACED) {
        image_expect(export->image, request->offset, request->length);
    }
    pacer_submit(&export->pacer, &reply->ticket, reply->arrival_ns);
}

void transmission_take(Connection *connection, const uint8_t *message, uint64_t now_ns) {
    Export *const export = connection->export;
    const NbdRequest request = parse(message);
    if (request.type == NBD_CMD_DISC) {
        connection->phase = PHASE_CLOSING;
        return;
    }
    Reply *const reply = pool_take(&export->replies);
    *reply = (Reply){.ticket = {.done = fall_due, .due_ns = TIME_NEVER},
                     .connection = connection,
                     .cookie = nbd_get(message + 8, 8),
                     .arrival_ns = now_ns,
                     .offset = request.offset,
                     .error = check(&request, export->image->bytes)};
    connection->owed++;
    if (reply->error) {
        export->refused++;
    } else {
        reply->error =
            image_outcome(export, apply(export->image, &request, message + NBD_REQUEST_BYTES));
    }
    if (reply->error) {
        fall_due(&reply->ticket);
    } else {
        simulate(reply, &request);
    }
}

static void note_lateness(Export *export, const Reply *reply, uint64_t now_ns) {
    const uint64_t due_ns = reply->ticket.due_ns;
    if (due_ns <= now_ns) {
        histogram_add(&export->lateness, now_ns - due_ns);
        export->held_ns += (double)(max_u64(due_ns, reply->arrival_ns) - reply->arrival_ns);
    }
}

/* Appends as much of a reply as fits. The first data is read before the header is written, since
 * only the header can carry an error. */
static void put_reply(Connection *connection, Reply *reply, uint64_t now_ns) {
    Export *const export = connection->export;
    Bytes *const output = &connection->output;
    const size_t data_at = output->end + (reply->begun ? 0 : NBD_REPLY_BYTES);
    uint32_t length = (uint32_t)min_u64(reply->data_bytes, output->capacity - data_at);
    const NbdError error = image_outcome(
        export, image_read(export->image, reply->offset, output->data + data_at, length));
    if (error && reply->begun) {
        connection_drop(connection, "the image failed in the middle of its read");
        return;
    }
    if (error) {
        reply->error = error;
        reply->data_bytes = length = 0;
    }
    if (!reply->begun) {
        connection_put(connection, 4, NBD_SIMPLE_REPLY_MAGIC);
        connection_put(connection, 4, reply->error);
        connection_put(connection, 8, reply->cookie);
        note_lateness(export, reply, now_ns);
        reply->begun = true;
    }
    output->end += length;
    reply->offset += length;
    reply->data_bytes -= length;
}

void transmission_reply(Connection *connection, uint64_t now_ns) {
    const Bytes *const output = &connection->output;
    for (Reply *reply; (reply = (Reply *)connection->due.head);) {
        if (connection->phase != PHASE_BROKEN) {
            if (output->capacity - output->end < NBD_REPLY_BYTES + SECTOR_BYTES) {
                return;
            }
            put_reply(connection, reply, now_ns);
            if (reply->data_bytes) {
                continue;
            }
        }
        connection->due.head = reply->ticket.next;
        connection->owed--;
        connection->owed_bytes -= reply->owed_bytes;
        pool_give(&connection->export->replies, reply);
    }
}
