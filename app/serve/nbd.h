/* The numbers of the Network Block Device protocol, from its specification (doc/proto.md of the
 * NetworkBlockDevice project). Every field is big-endian. */
#ifndef APP_SERVE_NBD_H
#define APP_SERVE_NBD_H

#include "core/base.h"

#define NBD_MAGIC UINT64_C(0x4e42444d41474943)
#define NBD_OPTION_MAGIC UINT64_C(0x49484156454f5054)
#define NBD_OPTION_REPLY_MAGIC UINT64_C(0x3e889045565a9)
#define NBD_REQUEST_MAGIC UINT32_C(0x25609513)
#define NBD_SIMPLE_REPLY_MAGIC UINT32_C(0x67446698)

enum { NBD_OPTION_BYTES = 16, NBD_REQUEST_BYTES = 28, NBD_REPLY_BYTES = 16 };
enum { NBD_MAX_PAYLOAD = 1 << 25 }; /* what a client may assume without asking */

/* The server's handshake flags, and the client's answer. */
enum { NBD_FLAG_FIXED_NEWSTYLE = 1 << 0, NBD_FLAG_NO_ZEROES = 1 << 1 };

enum {
    NBD_FLAG_HAS_FLAGS = 1 << 0,
    NBD_FLAG_SEND_FLUSH = 1 << 2,
    NBD_FLAG_SEND_FUA = 1 << 3,
    NBD_FLAG_SEND_TRIM = 1 << 5,
    NBD_FLAG_SEND_WRITE_ZEROES = 1 << 6,
    NBD_FLAG_CAN_MULTI_CONN = 1 << 8
};

enum {
    NBD_OPT_EXPORT_NAME = 1,
    NBD_OPT_ABORT = 2,
    NBD_OPT_LIST = 3,
    NBD_OPT_INFO = 6,
    NBD_OPT_GO = 7
};

enum { NBD_REP_ACK = 1, NBD_REP_SERVER = 2, NBD_REP_INFO = 3 };
#define NBD_REP_ERR_UNSUP UINT32_C(0x80000001)
#define NBD_REP_ERR_INVALID UINT32_C(0x80000003)

enum { NBD_INFO_EXPORT = 0, NBD_INFO_BLOCK_SIZE = 3 };

enum {
    NBD_CMD_READ = 0,
    NBD_CMD_WRITE = 1,
    NBD_CMD_DISC = 2,
    NBD_CMD_FLUSH = 3,
    NBD_CMD_TRIM = 4,
    NBD_CMD_WRITE_ZEROES = 6
};

enum { NBD_CMD_FLAG_FUA = 1 << 0, NBD_CMD_FLAG_NO_HOLE = 1 << 1 };

typedef enum { NBD_OK = 0, NBD_EIO = 5, NBD_EINVAL = 22, NBD_ENOSPC = 28 } NbdError;

static inline uint64_t nbd_get(const uint8_t *field, uint32_t bytes) {
    uint64_t value = 0;
    for (uint32_t i = 0; i < bytes; i++) {
        value = value << 8 | field[i];
    }
    return value;
}

static inline void nbd_put(uint8_t *field, uint32_t bytes, uint64_t value) {
    for (uint32_t i = bytes; i-- > 0; value >>= 8) {
        field[i] = (uint8_t)value;
    }
}

#endif
