#include "app/serve/handshake.h"

enum {
    CLIENT_FLAGS_BYTES = 4,
    MAX_OPTION_BYTES = 64 * 1024, /* a name, the longest thing in one, has at most 4 KiB */
    RESERVED_ZEROES = 124,
    PREFERRED_BLOCK = 4096,
    HANDSHAKE_FLAGS = NBD_FLAG_FIXED_NEWSTYLE | NBD_FLAG_NO_ZEROES,
    TRANSMISSION_FLAGS = NBD_FLAG_HAS_FLAGS | NBD_FLAG_SEND_FLUSH | NBD_FLAG_SEND_FUA |
                         NBD_FLAG_SEND_TRIM | NBD_FLAG_SEND_WRITE_ZEROES | NBD_FLAG_CAN_MULTI_CONN
};

void handshake_greet(Connection *connection) {
    connection_put(connection, 8, NBD_MAGIC);
    connection_put(connection, 8, NBD_OPTION_MAGIC);
    connection_put(connection, 2, HANDSHAKE_FLAGS);
}

size_t handshake_measure(Connection *connection, const uint8_t *message, size_t held) {
    if (connection->phase == PHASE_CLIENT_FLAGS) {
        return CLIENT_FLAGS_BYTES;
    }
    if (held < NBD_OPTION_BYTES) {
        return NBD_OPTION_BYTES;
    }
    const uint64_t length = nbd_get(message + 12, 4);
    if (nbd_get(message, 8) != NBD_OPTION_MAGIC) {
        connection_drop(connection, "it sent something that is not an NBD option");
    } else if (length > MAX_OPTION_BYTES) {
        connection_drop(connection, "it sent an option of over 64 KiB");
    }
    return NBD_OPTION_BYTES + length;
}

static void take_client_flags(Connection *connection, uint64_t flags) {
    if (flags & ~(uint64_t)HANDSHAKE_FLAGS) {
        connection_drop(connection, "it did not answer the greeting as an NBD client does");
        return;
    }
    connection->no_zeroes = flags & NBD_FLAG_NO_ZEROES;
    connection->phase = PHASE_OPTIONS;
}

/* The caller appends `length` bytes. */
static void reply(Connection *connection, uint32_t option, uint32_t type, uint32_t length) {
    connection_put(connection, 8, NBD_OPTION_REPLY_MAGIC);
    connection_put(connection, 4, option);
    connection_put(connection, 4, type);
    connection_put(connection, 4, length);
}

static void put_size_and_flags(Connection *connection) {
    connection_put(connection, 8, connection->export->image->bytes);
    connection_put(connection, 2, TRANSMISSION_FLAGS);
}

static void answer_export_name(Connection *connection) {
    put_size_and_flags(connection);
    for (uint32_t i = 0; i < RESERVED_ZEROES && !connection->no_zeroes; i++) {
        connection_put(connection, 1, 0);
    }
    connection->phase = PHASE_TRANSMISSION;
}

static void answer_list(Connection *connection, uint32_t length) {
    if (length) {
        reply(connection, NBD_OPT_LIST, NBD_REP_ERR_INVALID, 0);
        return;
    }
    reply(connection, NBD_OPT_LIST, NBD_REP_SERVER, 4);
    connection_put(connection, 4, 0); /* the empty name */
    reply(connection, NBD_OPT_LIST, NBD_REP_ACK, 0);
}

/* A name with its 32-bit length, then a 16-bit count of 16-bit information requests. */
static bool is_valid_info(const uint8_t *data, uint32_t length) {
    if (length < 6 || nbd_get(data, 4) > length - 6) {
        return false;
    }
    const uint64_t name = nbd_get(data, 4);
    return 6 + name + 2 * nbd_get(data + 4 + name, 2) == length;
}

static void answer_info(Connection *connection, uint32_t option, const uint8_t *data,
                        uint32_t length) {
    if (!is_valid_info(data, length)) {
        reply(connection, option, NBD_REP_ERR_INVALID, 0);
        return;
    }
    reply(connection, option, NBD_REP_INFO, 12);
    connection_put(connection, 2, NBD_INFO_EXPORT);
    put_size_and_flags(connection);
    reply(connection, option, NBD_REP_INFO, 14);
    connection_put(connection, 2, NBD_INFO_BLOCK_SIZE);
    connection_put(connection, 4, SECTOR_BYTES);
    connection_put(connection, 4, PREFERRED_BLOCK);
    connection_put(connection, 4, NBD_MAX_PAYLOAD);
    reply(connection, option, NBD_REP_ACK, 0);
    if (option == NBD_OPT_GO) {
        connection->phase = PHASE_TRANSMISSION;
    }
}

void handshake_take(Connection *connection, const uint8_t *message) {
    if (connection->phase == PHASE_CLIENT_FLAGS) {
        take_client_flags(connection, nbd_get(message, CLIENT_FLAGS_BYTES));
        return;
    }
    const uint32_t option = (uint32_t)nbd_get(message + 8, 4);
    const uint32_t length = (uint32_t)nbd_get(message + 12, 4);
    switch (option) {
    case NBD_OPT_EXPORT_NAME:
        answer_export_name(connection);
        break;
    case NBD_OPT_ABORT:
        reply(connection, option, NBD_REP_ACK, 0);
        connection->phase = PHASE_CLOSING;
        break;
    case NBD_OPT_LIST:
        answer_list(connection, length);
        break;
    case NBD_OPT_INFO:
    case NBD_OPT_GO:
        answer_info(connection, option, message + NBD_OPTION_BYTES, length);
        break;
    default:
        reply(connection, option, NBD_REP_ERR_UNSUP, 0);
    }
}
