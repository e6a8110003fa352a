/* Preloaded into fio, it gives each job a clock of its own, on which a sleep takes just the time
 * that was asked for and all else next to none. The job's log then shows the times that fio meant,
 * however busy the machine is. fio's first process, which starts the jobs, keeps the real clock. */
#define _DEFAULT_SOURCE /* NOLINT: for syscall() */
#include <stdbool.h>
#include <stdint.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

/* fio spins through the last part of a sleep, so looking at the clock must move it. */
enum { SECOND_NS = 1000000000, LOOK_NS = 1000 };

static pid_t first_process;
static int64_t now_ns;

__attribute__((constructor)) static void note_first_process(void) {
    first_process = getpid();
}

static int64_t ns_of(const struct timespec *time) {
    return time->tv_sec * SECOND_NS + time->tv_nsec;
}

static bool in_job(void) {
    if (now_ns == 0 && getpid() != first_process) {
        struct timespec real;
        syscall(SYS_clock_gettime, CLOCK_MONOTONIC, &real);
        now_ns = ns_of(&real);
    }
    return now_ns != 0;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's names are reserved. */
int clock_gettime(clockid_t clock, struct timespec *time) {
    if (clock != CLOCK_MONOTONIC || !in_job()) {
        return (int)syscall(SYS_clock_gettime, clock, time);
    }
    now_ns += LOOK_NS;
    *time = (struct timespec){.tv_sec = now_ns / SECOND_NS, .tv_nsec = now_ns % SECOND_NS};
    return 0;
}

int nanosleep(const struct timespec *length, struct timespec *left) {
    if (!in_job()) {
        return (int)syscall(SYS_clock_nanosleep, CLOCK_MONOTONIC, 0, length, left);
    }
    now_ns += ns_of(length);
    return 0;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
