#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include "app/serve/system.h"

#include <errno.h>

#ifdef __linux__

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <time.h>

int system_memory_file(void) {
    return memfd_create("ssdsim", 0);
}

int system_zero_range(int file, uint64_t offset, uint64_t length, bool keep_space) {
    const bool zeroed =
        fallocate(file, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, (off_t)offset, (off_t)length) ==
            0 &&
        (!keep_space || fallocate(file, FALLOC_FL_KEEP_SIZE, (off_t)offset, (off_t)length) == 0);
    return zeroed ? 0 : errno;
}

void system_read_ahead(int file, uint64_t offset, uint64_t length) {
    posix_fadvise(file, (off_t)offset, (off_t)length, POSIX_FADV_WILLNEED);
}

int system_poll(struct pollfd *polled, uint32_t count, uint64_t timeout_ns) {
    return ppoll(polled, count, &(struct timespec){.tv_nsec = (long)timeout_ns}, NULL);
}

void system_sharpen_timers(void) {
    prctl(PR_SET_TIMERSLACK, 1UL);
}

#else

#include <stdio.h>
#include <unistd.h>

int system_memory_file(void) {
    FILE *const stream = tmpfile();
    if (!stream) {
        return -1;
    }
    const int file = dup(fileno(stream));
    fclose(stream);
    return file;
}

int system_zero_range(int file, uint64_t offset, uint64_t length, bool keep_space) {
    (void)file, (void)offset, (void)length, (void)keep_space;
    return EOPNOTSUPP;
}

void system_read_ahead(int file, uint64_t offset, uint64_t length) {
    (void)file, (void)offset, (void)length;
}

int system_poll(struct pollfd *polled, uint32_t count, uint64_t timeout_ns) {
    return poll(polled, count, (int)(timeout_ns / MILLISECOND));
}

void system_sharpen_timers(void) {
}

#endif
