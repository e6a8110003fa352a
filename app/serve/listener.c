#include "app/serve/listener.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

typedef struct {
    int socket;
    const char *path;
    struct stat made;
} Listener;

static int open_socket(const char *path, struct sockaddr_un *address) {
    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    memcpy(address->sun_path, path, strlen(path));
    const int made = socket(AF_UNIX, SOCK_STREAM, 0);
    if (made >= 0) {
        fcntl(made, F_SETFL, O_NONBLOCK);
    }
    return made;
}

static bool is_abandoned(const char *path) {
    struct sockaddr_un address;
    const int probe = open_socket(path, &address);
    if (probe < 0) {
        return false;
    }
    const bool refused =
        connect(probe, (struct sockaddr *)&address, sizeof address) != 0 && errno == ECONNREFUSED;
    close(probe);
    return refused;
}

bool listener_prepare(Diag *diag, const char *path) {
    const size_t longest = sizeof((struct sockaddr_un){0}).sun_path - 1;
    if (strlen(path) > longest) {
        return diag_bad_input(diag,
                              "%s: a socket's path has at most %zu bytes; give a shorter or "
                              "relative one",
                              path, longest);
    }
    struct stat status;
    if (lstat(path, &status) != 0) {
        return true;
    }
    if (!S_ISSOCK(status.st_mode)) {
        return diag_bad_input(diag, "%s: this exists and is not a socket; name another path", path);
    }
    if (!is_abandoned(path)) {
        return diag_bad_input(
            diag, "%s: another server is listening here; stop it, or name another path", path);
    }
    unlink(path);
    return true;
}

static void close_listener(void *context) {
    const Listener *const listener = context;
    struct stat status;
    if (lstat(listener->path, &status) == 0 && status.st_dev == listener->made.st_dev &&
        status.st_ino == listener->made.st_ino) {
        unlink(listener->path); /* unless another server has taken the path since */
    }
    close(listener->socket);
}

static bool bind_privately(Listener *listener, const struct sockaddr_un *address) {
    const mode_t mask = umask(0177);
    const int bound = bind(listener->socket, (const struct sockaddr *)address, sizeof *address);
    umask(mask);
    return bound == 0 && lstat(listener->path, &listener->made) == 0;
}

int listener_open(Diag *diag, Arena *arena, const char *path) {
    Listener *const listener = ARENA_NEW(arena, Listener);
    struct sockaddr_un address;
    *listener = (Listener){.socket = open_socket(path, &address), .path = path};
    if (listener->socket >= 0) {
        arena_defer(arena, close_listener, listener);
        if (bind_privately(listener, &address) && listen(listener->socket, SOMAXCONN) == 0) {
            return listener->socket;
        }
    }
    diag_failed(diag, "%s: cannot listen: %s; check the folder and its permissions", path,
                strerror(errno));
    return -1;
}
