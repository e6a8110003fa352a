/* The program itself, under more clients than it takes at once, all of which stall. */
#include "test/app/serve/served.h"
#include "test/check.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { CROWD = 300 };

static struct sockaddr_un address = {.sun_family = AF_UNIX};
static pid_t server;

static void kill_server(void) {
    if (server > 0) {
        kill(server, SIGKILL);
    }
}

static void start_server(rlim_t descriptors) {
    const char *const program = getenv("SSDSIM");
    CHECK(program && (server = fork()) >= 0);
    if (server == 0) {
        setrlimit(RLIMIT_NOFILE, &(struct rlimit){descriptors, descriptors});
        execl(program, program, "serve", test_source("parameters/hdd_atlas3.par"), "--socket",
              address.sun_path, "--stall-timeout", "200ms", (char *)NULL);
        _exit(1);
    }
}

static int connect_to_server(void) {
    const int made = socket(AF_UNIX, SOCK_STREAM, 0);
    while (connect(made, (struct sockaddr *)&address, sizeof address) != 0) {
        CHECK(waitpid(server, NULL, WNOHANG) == 0);
        nanosleep(&(struct timespec){.tv_nsec = 10 * MILLISECOND}, NULL);
    }
    return made;
}

/* The greeting has 18 bytes, the export's size and flags 10, and a reply 16 before its data. */
static void check_a_read_is_served(void) {
    uint8_t bytes[1024] = "\0\0\0\3IHAVEOPT\0\0\0\1\0\0\0\0";
    encode_request(bytes + 20, 0, NBD_CMD_READ, 1, 0, 512);
    const int client = connect_to_server();
    CHECK(write(client, bytes, 48) == 48 && shutdown(client, SHUT_WR) == 0);
    CHECK_EQUAL(recv(client, bytes, sizeof bytes, MSG_WAITALL), 18 + 10 + 16 + 512);
    close(client);
}

static void test_crowd(rlim_t descriptors) {
    start_server(descriptors);
    int crowd[CROWD];
    for (uint32_t i = 0; i < CROWD; i++) {
        crowd[i] = connect_to_server();
    }
    check_a_read_is_served();
    for (uint32_t i = 0; i < CROWD; i++) {
        char bytes[64];
        CHECK_EQUAL(recv(crowd[i], bytes, sizeof bytes, MSG_WAITALL), 18);
        close(crowd[i]);
    }
    int status;
    CHECK(kill(server, SIGTERM) == 0 && waitpid(server, &status, 0) == server);
    server = 0;
    CHECK_EQUAL(status, 0);
}

int main(void) {
    const char *const path = test_file("socket", "");
    CHECK(strlen(path) < sizeof address.sun_path && unlink(path) == 0 && atexit(kill_server) == 0);
    memcpy(address.sun_path, path, strlen(path));
    test_crowd(512);
    test_crowd(128);
    return 0;
}
