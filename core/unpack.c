#include "core/unpack.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { COMPLAINT_BYTES = 200, NOT_FOUND_STATUS = 127 };

static bool open_pipe(int ends[2]) {
    return pipe(ends) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 &&
           fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
}

/* Returns 0 or an errno. */
static int spawn(Unpacker *unpacker, const int standard[3]) {
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error) {
        return error;
    }
    for (int i = 0; i < 3 && !error; i++) {
        error = posix_spawn_file_actions_adddup2(&actions, standard[i], i);
    }
    char program[16];
    char flags[] = "-dc";
    /* Without it, zstd refuses what zstd --long wrote. */
    char window[] = "--memory=2048MB";
    snprintf(program, sizeof program, "%s", unpacker->packing->program);
    if (!error) {
        error = posix_spawnp(
            &unpacker->child, program, &actions, NULL,
            (char *[]){program, flags, strcmp(program, "zstd") == 0 ? window : NULL, NULL},
            environ);
    }
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static bool refuse_missing(const Unpacker *unpacker) {
    const Packing *const packing = unpacker->packing;
    return diag_bad_input(unpacker->diag,
                          "%s:1: the file is %s, but the program %s is not installed, or not on "
                          "PATH; install it, or unpack the file elsewhere with %s %s",
                          unpacker->name, packing->kind, packing->program, packing->command,
                          unpacker->name);
}

bool unpacker_start(Unpacker *unpacker, int file) {
    int output[2] = {-1, -1};
    int complaints[2] = {-1, -1};
    /* Complaints are read only at the end, so a flood of them must not block the program. */
    const bool piped = open_pipe(output) && open_pipe(complaints) &&
                       fcntl(complaints[0], F_SETFL, O_NONBLOCK) == 0 &&
                       fcntl(complaints[1], F_SETFL, O_NONBLOCK) == 0;
    const int error = piped ? spawn(unpacker, (int[]){file, output[1], complaints[1]}) : errno;
    const int ends[] = {output[1], complaints[1], output[0], complaints[0]};
    for (size_t i = 0; i < (error ? 4 : 2); i++) {
        if (ends[i] >= 0) {
            close(ends[i]);
        }
    }
    unpacker->output = output[0];
    unpacker->complaints = complaints[0];
    if (!error) {
        return true;
    }
    unpacker->child = 0;
    return error == ENOENT
               ? refuse_missing(unpacker)
               : diag_failed(unpacker->diag, "%s:1: cannot start %s to unpack it: %s",
                             unpacker->name, unpacker->packing->program, strerror(error));
}

/* Waits for the program, and keeps the first line that it complained with. Returns 0 or an errno.
 */
static int reap(Unpacker *unpacker, int *status, char complaint[COMPLAINT_BYTES]) {
    close(unpacker->output);
    int error = 0;
    do {
        error = waitpid(unpacker->child, status, 0) < 0 ? errno : 0;
    } while (error == EINTR);
    char said[COMPLAINT_BYTES] = "";
    const ssize_t length = read(unpacker->complaints, said, sizeof said - 1);
    const char *const start = said + (length > 0 ? strspn(said, " \n") : 0);
    snprintf(complaint, COMPLAINT_BYTES, "%.*s", (int)strcspn(start, "\n"), start);
    close(unpacker->complaints);
    unpacker->child = 0;
    return error;
}

bool unpacker_finish(Unpacker *unpacker) {
    const Packing *const packing = unpacker->packing;
    char complaint[COMPLAINT_BYTES];
    int status = 0;
    const int error = reap(unpacker, &status, complaint);
    if (error) {
        return diag_failed(unpacker->diag,
                           "%s: cannot learn whether %s unpacked all of it: %s; do not ignore "
                           "SIGCHLD, or pipe the file in",
                           unpacker->name, packing->program, strerror(error));
    }
    if (WIFSIGNALED(status)) {
        return diag_failed(unpacker->diag, "%s: %s was ended by signal %d while unpacking it",
                           unpacker->name, packing->program, WTERMSIG(status));
    }
    if (WEXITSTATUS(status) == NOT_FOUND_STATUS && !*complaint) {
        return refuse_missing(unpacker);
    }
    return WEXITSTATUS(status) == 0 ||
           diag_bad_input(unpacker->diag,
                          "%s: the archive is truncated or damaged (%s); copy it again, or use "
                          "what is left of it: %s %s | ssdsim PARAMS -",
                          unpacker->name,
                          *complaint ? complaint
                                     : arena_format(unpacker->diag->arena, "%s exited with %d",
                                                    packing->program, WEXITSTATUS(status)),
                          packing->command, unpacker->name);
}

void unpacker_stop(Unpacker *unpacker) {
    if (unpacker->child > 0) {
        char complaint[COMPLAINT_BYTES];
        int status = 0;
        kill(unpacker->child, SIGKILL);
        reap(unpacker, &status, complaint);
    }
}
