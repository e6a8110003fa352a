/* The state of one client's connection, on which the two phases of the protocol work. */
#ifndef APP_SERVE_CONNECTION_H
#define APP_SERVE_CONNECTION_H

#include "app/serve/export.h"
#include "app/serve/nbd.h"

enum { CONNECTION_BUFFER_BYTES = 256 * 1024 };

typedef enum {
    PHASE_CLIENT_FLAGS,
    PHASE_OPTIONS,
    PHASE_TRANSMISSION,
    PHASE_CLOSING, /* nothing more is read, but the replies still owed are sent */
    PHASE_BROKEN   /* nothing more is read or sent */
} Phase;

/* The bytes from `start` to `end` are yet to be used. */
typedef struct {
    uint8_t *data;
    size_t start;
    size_t end;
    size_t capacity;
} Bytes;

typedef struct {
    Export *export;
    Phase phase;
    bool no_zeroes;
    Bytes input;
    Bytes output;
    uint32_t owed;       /* replies not yet wholly in `output` */
    uint64_t owed_bytes; /* what their requests read or write */
    TicketQueue due;     /* those of them whose time has come */
} Connection;

static inline size_t bytes_held(const Bytes *bytes) {
    return bytes->end - bytes->start;
}

/* Appends a field to the output, which must have room. */
static inline void connection_put(Connection *connection, uint32_t bytes, uint64_t value) {
    nbd_put(connection->output.data + connection->output.end, bytes, value);
    connection->output.end += bytes;
}

static inline void connection_drop(Connection *connection, const char *reason) {
    export_note_drop(connection->export, reason);
    connection->phase = PHASE_BROKEN;
}

#endif
