#include "test/app/serve/nonsense.h"

#include "test/app/serve/served.h"

#include <stdlib.h>
#include <sys/stat.h>

enum { EXPORT_BYTES = 512 * 1024, PACED = 1, SHAKES_HANDS = 2, LEAVES_UNREAD = 4, PIECE_SHIFT = 3 };

static void require(bool promise) {
    if (!promise) {
        abort();
    }
}

static void play(Served *served, Peer *peer, uint8_t manner, const uint8_t *data, size_t size) {
    static const char handshake[] = "\0\0\0\3IHAVEOPT\0\0\0\1\0\0\0\0";
    static uint8_t replies[EXPORT_BYTES];
    if (manner & SHAKES_HANDS) {
        served_send(served, peer, handshake, sizeof handshake - 1);
    }
    const size_t step = 1 + (size_t)(manner >> PIECE_SHIFT);
    for (size_t at = 0; at < size && peer->client; at += step * step) {
        served_send(served, peer, data + at, min_u64(step * step, size - at));
        served->now_ns += 60 * MICROSECOND;
        if (!(manner & LEAVES_UNREAD)) {
            served_receive(served, peer, replies, sizeof replies);
        }
    }
}

uint64_t nonsense_feed(const uint8_t *data, size_t size) {
    static const char *const options[] = {"device_model=flat", "ssd_read_cost=100us",
                                          "ssd_write_cost=300us", NULL};
    if (!size) {
        return 0;
    }
    Served *const served = served_open(options, NULL, EXPORT_BYTES, data[0] & PACED ? 1 : UNPACED);
    Peer *const peer = served_connect(served);
    play(served, peer, data[0], data + 1, size - 1);
    peer_leave(peer);
    for (uint32_t turns = 0; peer->client; turns++) {
        require(turns < 1000);
        served->now_ns += SECOND;
        served_turn(served);
    }
    const Export *const export = &served->export;
    const Host *const host = export->pacer.host;
    struct stat image;
    require(fstat(export->image->descriptor, &image) == 0 && image.st_size == EXPORT_BYTES);
    require(host->latencies->groups->by_op[OP_WRITE] || !image.st_blocks);
    require(!host->outstanding && !export->borrowed_bytes && !export->image_errors);
    return host->submitted;
}
