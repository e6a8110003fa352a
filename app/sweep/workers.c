#include "app/sweep/workers.h"

#include "core/quantity.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { READ_BYTES = 65536, PROGRESS_MS = 500 };

/* The program, its trace buffers and the tables that grow as it runs, until some job has shown. */
#define UNRESERVED_BYTES (48 * MIB)

typedef struct {
    const Job *job;
    pid_t pid;
    char *output;
    size_t length;
} Worker;

typedef struct {
    Diag *diag;
    const Workload *workload;
    Worker *workers;      /* the running ones come first */
    struct pollfd *pipes; /* one for each */
    uint32_t running;
    uint32_t started;
    uint64_t peak_bytes; /* of any job that has ended */
} Crew;

static void end_if_orphaned(void *parent, const char *phase, uint64_t done, uint64_t total) {
    (void)phase, (void)done, (void)total;
    if (getppid() != *(const pid_t *)parent) {
        _exit(STATUS_FAILED);
    }
}

/* Ends with _exit(), since the open files and the cleanups are the parent's. */
static _Noreturn void work(const Crew *crew, const Job *job, pid_t parent, int pipe_end) {
    for (uint32_t i = 0; i < crew->running; i++) {
        close(crew->pipes[i].fd);
    }
    fcntl(pipe_end, F_SETFD, FD_CLOEXEC); /* a decompressor must not hold it open */
    FILE *const output = fdopen(pipe_end, "w");
    if (output) {
        const Workload *const workload = crew->workload;
        workload->run(workload->context, job->id, (Progress){end_if_orphaned, &parent}, output);
    }
    _exit(output && fclose(output) == 0 ? STATUS_OK : STATUS_FAILED);
}

/* False, with errno set, if the system has no process or file to spare. */
static bool start_next(Crew *crew) {
    const Job *const job = &crew->workload->jobs[crew->started];
    if (crew->workload->prepare) {
        crew->workload->prepare(crew->workload->context, job);
    }
    const pid_t parent = getpid();
    int ends[2];
    if (pipe(ends) != 0) {
        return false;
    }
    const pid_t pid = fork();
    const int cause = errno;
    if (pid == 0) {
        close(ends[0]);
        work(crew, job, parent, ends[1]);
    }
    close(ends[1]);
    if (pid < 0) {
        close(ends[0]);
        errno = cause;
        return false;
    }
    crew->workers[crew->running] = (Worker){.job = job, .pid = pid};
    crew->pipes[crew->running++] = (struct pollfd){.fd = ends[0], .events = POLLIN};
    crew->started++;
    return true;
}

static uint64_t expected_bytes(const Crew *crew, const Job *job) {
    return max_u64(job->reserved_bytes + UNRESERVED_BYTES, crew->peak_bytes);
}

static bool next_fits(const Crew *crew) {
    const Workload *const workload = crew->workload;
    uint64_t bytes = expected_bytes(crew, &workload->jobs[crew->started]);
    for (uint32_t i = 0; i < crew->running; i++) {
        bytes += expected_bytes(crew, crew->workers[i].job);
    }
    if (crew->running == 0 || bytes <= workload->memory) {
        return true;
    }
    diag_warn(crew->diag, "fewer cells ran at once to stay within %s; --memory sets that limit",
              quantity_text(UNIT_BYTES, (double)workload->memory).text);
    return false;
}

static bool start_what_fits(Crew *crew) {
    const Workload *const workload = crew->workload;
    while (crew->started < workload->job_count && crew->running < workload->most_at_once &&
           next_fits(crew)) {
        if (!start_next(crew)) {
            return crew->running > 0 ||
                   diag_failed(crew->diag, "cannot start a process: %s; see ulimit -u and -n",
                               strerror(errno));
        }
    }
    return true;
}

static uint64_t peak_of_children(void) {
    struct rusage usage;
    if (getrusage(RUSAGE_CHILDREN, &usage) != 0) {
        return 0;
    }
#ifdef __APPLE__
    return (uint64_t)usage.ru_maxrss;
#else
    return (uint64_t)usage.ru_maxrss * KIB;
#endif
}

/* Takes a worker off the crew and returns its wait status. */
static int retire(Crew *crew, uint32_t at) {
    int status = 0;
    close(crew->pipes[at].fd);
    while (waitpid(crew->workers[at].pid, &status, 0) < 0 && errno == EINTR) {
    }
    crew->running--;
    crew->workers[at] = crew->workers[crew->running];
    crew->pipes[at] = crew->pipes[crew->running];
    return status;
}

static const char *death_of(Arena *arena, int status) {
    if (WIFSIGNALED(status)) {
        const int number = WTERMSIG(status);
        return arena_format(arena, "its process ended on signal %d (%s)%s", number,
                            strsignal(number),
                            number == SIGKILL ? "; if memory ran out, lower -j or --memory" : "");
    }
    return WEXITSTATUS(status) == STATUS_OK
               ? NULL
               : arena_format(arena, "its process exited with status %d", WEXITSTATUS(status));
}

static bool finish(Crew *crew, uint32_t at) {
    const Worker worker = crew->workers[at];
    const char *const death = death_of(crew->diag->arena, retire(crew, at));
    crew->peak_bytes = peak_of_children();
    const bool go_on = crew->workload->finished(crew->workload->context, worker.job->id,
                                                death ? NULL : worker.output, death);
    arena_release(crew->diag->arena, worker.output);
    return go_on;
}

static bool receive(Crew *crew, uint32_t at) {
    Worker *const worker = &crew->workers[at];
    ARENA_GROW(crew->diag->arena, worker->output, worker->length + READ_BYTES + 1);
    const ssize_t got = read(crew->pipes[at].fd, worker->output + worker->length, READ_BYTES);
    if (got > 0) {
        worker->length += (size_t)got;
        return true;
    }
    return (got < 0 && errno == EINTR) || finish(crew, at);
}

static bool attend(Crew *crew) {
    if (poll(crew->pipes, crew->running, PROGRESS_MS) < 0) {
        return errno == EINTR ||
               diag_failed(crew->diag, "cannot wait for the cells: %s", strerror(errno));
    }
    for (uint32_t at = crew->running; at-- > 0;) {
        if (crew->pipes[at].revents && !receive(crew, at)) {
            return false;
        }
    }
    const Progress progress = crew->workload->progress;
    if (progress.show) {
        progress.show(progress.context, "cells", crew->started - crew->running,
                      crew->workload->job_count);
    }
    return true;
}

static void dismiss(void *context) {
    Crew *const crew = context;
    while (crew->running > 0) {
        kill(crew->workers[0].pid, SIGKILL);
        retire(crew, 0);
    }
}

bool workers_run(Diag *diag, const Workload *workload) {
    Crew *const crew = ARENA_NEW(diag->arena, Crew);
    *crew = (Crew){.diag = diag,
                   .workload = workload,
                   .workers = ARENA_ARRAY(diag->arena, Worker, workload->most_at_once),
                   .pipes = ARENA_ARRAY(diag->arena, struct pollfd, workload->most_at_once)};
    arena_defer(diag->arena, dismiss, crew);
    signal(SIGCHLD, SIG_DFL); /* if it came ignored, no status would be kept */
    while (crew->started < workload->job_count || crew->running > 0) {
        if (!start_what_fits(crew) || !attend(crew)) {
            dismiss(crew);
            return false;
        }
    }
    return true;
}
