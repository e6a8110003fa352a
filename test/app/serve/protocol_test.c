/* The bytes on the wire, against the numbers in NBD's specification, and clients that misbehave. */
#include "core/random.h"
#include "test/app/serve/served.h"
#include "test/check.h"

#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ = 0, WRITE = 1, DISC = 2, FLUSH = 3, TRIM = 4, ZEROES = 6, FUA = 1, NO_HOLE = 2 };
enum { SIZE = 64 << 20, LARGEST = 32 << 20, NO_REPLY = -1 };

static const char *const flat[] = {"device_model=flat", "ssd_read_cost=100us",
                                   "ssd_write_cost=300us", NULL};
static Served *served;
static uint8_t data[LARGEST];

#define SEND(peer, text)                                                                           \
    CHECK(served_send(served, peer, text, sizeof(text) - 1) == sizeof(text) - 1)
#define EXPECT(peer, text) CHECK(receives(peer, text, sizeof(text) - 1))
#define OPTION_REPLY "\x00\x03\xe8\x89\x04\x55\x65\xa9"
/* 64 MiB; flags, flush, FUA, trim, zeroes and several connections are bits 0, 2, 3, 5, 6 and 8. */
#define SIZE_AND_FLAGS "\0\0\0\0\x04\0\0\0\x01\x6d"

static bool receives(Peer *peer, const char *expected, size_t size) {
    char got[256];
    return served_receive(served, peer, got, size) == size && memcmp(got, expected, size) == 0;
}

static Peer *greeted(void) {
    Peer *const peer = served_connect(served);
    EXPECT(peer, "NBDMAGICIHAVEOPT\0\3");
    return peer;
}

static Peer *ready(void) {
    Peer *const peer = greeted();
    SEND(peer, "\0\0\0\3IHAVEOPT\0\0\0\1\0\0\0\0");
    EXPECT(peer, SIZE_AND_FLAGS);
    return peer;
}

static bool was_closed(Peer *peer) {
    served_turn(served);
    served_turn(served);
    return !peer->client;
}

static bool send_header(Peer *peer, uint32_t flags, uint32_t type, uint64_t offset,
                        uint32_t length) {
    uint8_t header[28];
    encode_request(header, flags, type, ~offset, offset, length);
    return served_send(served, peer, header, sizeof header) == sizeof header;
}

static int64_t take_reply(Peer *peer, uint64_t offset) {
    uint8_t reply[16];
    if (served_receive(served, peer, reply, sizeof reply) != sizeof reply) {
        return NO_REPLY;
    }
    CHECK_EQUAL(nbd_get(reply, 4), 0x67446698);
    CHECK_EQUAL(nbd_get(reply + 8, 8), ~offset);
    return (int64_t)nbd_get(reply + 4, 4);
}

/* A whole exchange, from or into `data`. Returns the reply's error. */
static int64_t ask(Peer *peer, uint32_t flags, uint32_t type, uint64_t offset, uint32_t length) {
    CHECK(send_header(peer, flags, type, offset, length));
    if (type == WRITE) {
        CHECK_EQUAL(served_send(served, peer, data, length), length);
    }
    const int64_t error = take_reply(peer, offset);
    if (type == READ && !error) {
        CHECK_EQUAL(served_receive(served, peer, data, length), length);
    }
    return error;
}

static uint64_t image_blocks(void) {
    struct stat status;
    CHECK(fstat(served->export.image->descriptor, &status) == 0);
    return (uint64_t)status.st_blocks;
}

static uint64_t figure(const char *key) {
    Results *const results = simulation_results(served->simulation);
    export_report(&served->export, results);
    return (uint64_t)results_find(results, key)->real;
}

static void test_options(void) {
    served = served_open(flat, NULL, SIZE, UNPACED);
    Peer *peer = greeted();
    SEND(peer, "\0\0\0\1IHAVEOPT\0\0\0\x63\0\0\0\2xx");
    EXPECT(peer, OPTION_REPLY "\0\0\0\x63\x80\0\0\1\0\0\0\0");
    SEND(peer, "IHAVEOPT\0\0\0\3\0\0\0\0");
    EXPECT(peer, OPTION_REPLY "\0\0\0\3\0\0\0\2\0\0\0\4\0\0\0\0");
    EXPECT(peer, OPTION_REPLY "\0\0\0\3\0\0\0\1\0\0\0\0");
    SEND(peer, "IHAVEOPT\0\0\0\3\0\0\0\1x");
    EXPECT(peer, OPTION_REPLY "\0\0\0\3\x80\0\0\3\0\0\0\0");
    SEND(peer, "IHAVEOPT\0\0\0\7\0\0\0\6\xff\xff\xff\xff\0\0"); /* a name past the option's end */
    EXPECT(peer, OPTION_REPLY "\0\0\0\7\x80\0\0\3\0\0\0\0");
    SEND(peer, "IHAVEOPT\0\0\0\7\0\0\0\6\0\0\0\0\0\1"); /* an information request is missing */
    EXPECT(peer, OPTION_REPLY "\0\0\0\7\x80\0\0\3\0\0\0\0");
    SEND(peer, "IHAVEOPT\0\0\0\7\0\0\0\x09\0\0\0\1x\0\1\0\3");
    EXPECT(peer, OPTION_REPLY "\0\0\0\7\0\0\0\3\0\0\0\x0c\0\0" SIZE_AND_FLAGS);
    EXPECT(peer, OPTION_REPLY "\0\0\0\7\0\0\0\3\0\0\0\x0e\0\3\0\0\2\0\0\0\x10\0\2\0\0\0");
    EXPECT(peer, OPTION_REPLY "\0\0\0\7\0\0\0\1\0\0\0\0");
    CHECK_EQUAL(ask(peer, 0, READ, 0, 512), 0);

    peer = greeted();
    SEND(peer, "\0\0\0\1IHAVEOPT\0\0\0\1\0\0\0\0");
    EXPECT(peer, SIZE_AND_FLAGS);
    CHECK_EQUAL(served_receive(served, peer, data, 200), 124);

    peer = greeted();
    SEND(peer, "\0\0\0\1IHAVEOPT\0\0\0\2\0\0\0\0");
    EXPECT(peer, OPTION_REPLY "\0\0\0\2\0\0\0\1\0\0\0\0");
    CHECK(was_closed(peer));
    CHECK_EQUAL(figure("serve.dropped"), 0);
}

static void test_data_against_an_array(const char *image) {
    enum { SECTORS = 4096 };
    static uint8_t model[SECTORS * 512];
    memset(model, 0, sizeof model);
    served = served_open(flat, image, SIZE, UNPACED);
    Peer *const peers[] = {ready(), ready()};
    Random random = random_seeded(1, "data");
    for (uint32_t i = 0; i < 400; i++) {
        static const uint32_t types[] = {READ, READ, WRITE, WRITE, TRIM, ZEROES};
        const uint32_t type = types[random_below(&random, COUNT_OF(types))];
        const uint32_t length = 512 * (1 + (uint32_t)random_below(&random, i % 8 ? 24 : 1500));
        const uint64_t offset = 512 * random_below(&random, SECTORS - length / 512 + 1);
        for (uint32_t at = 0; at < length; at += 8) {
            nbd_put(data + at, 8, type == WRITE ? random_next(&random) : 0);
        }
        if (type != READ) {
            memcpy(model + offset, data, length);
        }
        CHECK_EQUAL(ask(peers[i % 2], type == ZEROES && i % 3 ? NO_HOLE : 0, type, offset, length),
                    0);
        CHECK(memcmp(model + offset, data, length) == 0);
    }
}

static void test_what_the_drive_sees(void) {
    served = served_open(flat, NULL, SIZE, UNPACED);
    Peer *const peer = ready();
    CHECK_EQUAL(ask(peer, FUA, WRITE, SIZE - LARGEST, LARGEST), 0);
    CHECK(image_blocks() >= LARGEST / 512 && image_blocks() < SIZE / 512);
    CHECK_EQUAL(served->export.borrowed_bytes, 0);
    CHECK_EQUAL(ask(peer, FUA, READ, 0, LARGEST), 0);
    CHECK_EQUAL(ask(peer, 0, FLUSH, 0, 0), 0);
    CHECK_EQUAL(ask(peer, NO_HOLE, ZEROES, 0, 4096), 0);
    CHECK_EQUAL(ask(peer, 0, ZEROES, 0, 4096), 0);
    CHECK_EQUAL(ask(peer, 0, TRIM, 0, SIZE), 0);
    CHECK_EQUAL(image_blocks(), 0);
    CHECK_EQUAL(figure("bytes.written"), LARGEST + 4096);
    CHECK_EQUAL(figure("requests.trims"), 2);
    CHECK_EQUAL(figure("requests.flushes"), 1);
}

static void test_invalid_requests(void) {
    static const struct {
        uint32_t flags, type;
        uint64_t offset;
        uint32_t length, error;
    } cases[] = {{0, READ, SIZE, 512, 22},        {0, READ, SIZE - 512, 1024, 22},
                 {0, TRIM, SIZE, 512, 22},        {0, WRITE, SIZE - 512, 1024, 28},
                 {0, ZEROES, SIZE, 512, 28},      {0, WRITE, UINT64_MAX - 511, 1024, 28},
                 {0, READ, 0, LARGEST + 512, 22}, {0, READ, 0, 0, 22},
                 {0, WRITE, 1, 512, 22},          {0, WRITE, 0, 100, 22},
                 {NO_HOLE, WRITE, 0, 512, 22},    {16, ZEROES, 0, 512, 22},
                 {0, FLUSH, 0, 512, 22},          {0, 5, 0, 512, 22},
                 {0, 0xffff, 0, UINT32_MAX, 22}};
    served = served_open(flat, NULL, SIZE, UNPACED);
    Peer *const peer = ready();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        check_context("case %zu", i);
        CHECK_EQUAL(ask(peer, cases[i].flags, cases[i].type, cases[i].offset, cases[i].length),
                    cases[i].error);
    }
    CHECK_EQUAL(image_blocks(), 0);
    CHECK_EQUAL(figure("serve.refused"), COUNT_OF(cases));
    CHECK_EQUAL(figure("requests.completed"), 0);
    CHECK_EQUAL(ask(peer, 0, READ, SIZE - 512, 512), 0);
}

/* Slowed tenfold, a read takes 1 ms and a write 3 ms. */
static void test_pacing(void) {
    served = served_open(flat, NULL, SIZE, 10);
    Peer *const peer = ready();
    CHECK_EQUAL(ask(peer, 0, WRITE, 0, 512), NO_REPLY);
    served->now_ns += MILLISECOND;
    CHECK_EQUAL(ask(peer, 0, READ, 512, 512), NO_REPLY);
    CHECK(send_header(peer, 0, DISC, 0, 0));
    CHECK_EQUAL(pacer_next_ns(&served->export.pacer), served->now_ns + MILLISECOND);
    served->now_ns += MILLISECOND - 1;
    CHECK_EQUAL(take_reply(peer, 512), NO_REPLY);
    served->now_ns += 1;
    CHECK_EQUAL(take_reply(peer, 512), 0);
    CHECK_EQUAL(served_receive(served, peer, data, 1024), 512);
    CHECK_EQUAL(figure("serve.lateness_ns.max"), 0);
    CHECK_EQUAL(served->export.diag->warning_count, 0);
    CHECK(!was_closed(peer));

    served->now_ns += 1400 * MICROSECOND;
    CHECK_EQUAL(take_reply(peer, 0), 0);
    CHECK(was_closed(peer));
    CHECK_EQUAL(figure("serve.lateness_ns.max"), 400 * MICROSECOND);
    CHECK_EQUAL(figure("latency_ns.write.max"), 300 * MICROSECOND);
    CHECK_CONTAINS(served->export.diag->warnings[0], "200 us late on average, on top of the 2 ms");
}

static void test_nonsense(void) {
    served = served_open(flat, NULL, SIZE, UNPACED);
    Peer *const peers[] = {greeted(), greeted(), greeted(), ready(), ready(), ready()};
    SEND(peers[0], "GET / HTTP/1.0\r\n\r\n");
    SEND(peers[1], "\0\0\0\1IHAVENOT\0\0\0\1\0\0\0\0");
    SEND(peers[2], "\0\0\0\1IHAVEOPT\0\0\0\1\xff\xff\xff\xff");
    SEND(peers[3], "this is not a request header");
    CHECK(send_header(peers[4], 0, WRITE, 0, LARGEST + 512));
    CHECK(send_header(peers[5], 0, WRITE, 0, MIB));
    CHECK_EQUAL(served_send(served, peers[5], data, MIB - 1), MIB - 1);
    peer_leave(peers[5]);
    for (size_t i = 0; i < COUNT_OF(peers); i++) {
        CHECK(was_closed(peers[i]));
    }
    CHECK_EQUAL(figure("serve.dropped"), COUNT_OF(peers));
    CHECK_EQUAL(image_blocks(), 0);
    CHECK_EQUAL(served->export.borrowed_bytes, 0);
    CHECK_EQUAL(ask(ready(), 0, WRITE, 0, 512), 0);
}

static void test_vanishing_with_requests_in_flight(void) {
    served = served_open(flat, NULL, SIZE, 1);
    Peer *const peer = ready();
    CHECK(send_header(peer, 0, READ, 0, MIB) && send_header(peer, 0, ZEROES, 0, 512));
    CHECK(send_header(peer, NO_HOLE, ZEROES, 0, 512));
    peer_leave(peer);
    served->now_ns += 100 * MICROSECOND;
    CHECK(!was_closed(peer));
    served->now_ns += 200 * MICROSECOND;
    CHECK(was_closed(peer));
    CHECK_EQUAL(figure("requests.completed"), 3);
}

static void test_stalls(void) {
    served = served_open(flat, NULL, SIZE, UNPACED);
    Peer *const idle = ready();
    Peer *const stalled[] = {greeted(), ready(), ready()};
    SEND(stalled[1], "\x25\x60");
    uint32_t unread = 0;
    while (send_header(stalled[2], 0, READ, 0, 4096)) {
        CHECK(++unread < 100000);
    }
    CHECK(served->export.replies.allocated <= 2048);
    served->now_ns += SERVED_STALL_NS - 1;
    SEND(stalled[1], "\x95"); /* a trickle is a stall too */
    CHECK_EQUAL(figure("serve.dropped"), 0);
    served->now_ns += 1;
    for (size_t i = 0; i < COUNT_OF(stalled); i++) {
        CHECK(was_closed(stalled[i]));
    }
    served->now_ns += 100 * SERVED_STALL_NS;
    CHECK_EQUAL(ask(idle, 0, READ, 0, 512), 0);
}

/* Four clients that announce the largest write use up the loan. A fifth waits until they go. */
static void test_large_writes_share_a_bound(void) {
    served = served_open(flat, NULL, SIZE, UNPACED);
    for (uint32_t i = 0; i < 4; i++) {
        CHECK(send_header(ready(), 0, WRITE, 0, LARGEST));
    }
    Peer *const fifth = ready();
    CHECK(send_header(fifth, 0, WRITE, 0, 4 * MIB));
    const size_t sent = served_send(served, fifth, data, 4 * MIB);
    CHECK(sent < 4 * MIB && served->export.borrowed_bytes <= 128 * MIB);
    CHECK_EQUAL(ask(ready(), 0, WRITE, 0, 4096), 0);
    served->now_ns += SERVED_STALL_NS - 1;
    served_turn(served);
    served->now_ns += 1;
    CHECK_EQUAL(served_send(served, fifth, data, 4 * MIB - sent), 4 * MIB - sent);
    CHECK_EQUAL(take_reply(fifth, 0), 0);
    CHECK_EQUAL(figure("serve.dropped"), 4);
}

static void test_failing_image(const char *image) {
    served = served_open(flat, image, SIZE, UNPACED);
    Peer *const peer = ready();
    struct rlimit limit;
    CHECK(getrlimit(RLIMIT_FSIZE, &limit) == 0 && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    CHECK(setrlimit(RLIMIT_FSIZE, &(struct rlimit){MIB, limit.rlim_max}) == 0);
    const int64_t error = ask(peer, 0, WRITE, 2 * MIB, 512);
    CHECK(setrlimit(RLIMIT_FSIZE, &limit) == 0);
    CHECK_EQUAL(error, 28);
    CHECK_EQUAL(figure("requests.writes"), 0);

    CHECK(truncate(image, MIB) == 0);
    CHECK_EQUAL(ask(peer, 0, READ, MIB, 512), 5);
    CHECK_EQUAL(ask(peer, 0, READ, 0, 512), 0);
    /* Once a reply has promised data, only hanging up can say that it failed. */
    CHECK(send_header(peer, 0, READ, 0, 2 * MIB));
    CHECK(served_receive(served, peer, data, 4 * MIB) <= MIB + 16 && was_closed(peer));
    CHECK_EQUAL(figure("serve.image_errors"), 3);
}

int main(void) {
    const char *const image = test_file("image", "");
    CHECK(unlink(image) == 0);
    test_options();
    test_data_against_an_array(NULL);
    test_data_against_an_array(image);
    test_what_the_drive_sees();
    test_invalid_requests();
    test_pacing();
    test_nonsense();
    test_vanishing_with_requests_in_flight();
    test_stalls();
    test_large_writes_share_a_bound();
    test_failing_image(image);
    return 0;
}
