/* What the server asks of Linux beyond POSIX. Elsewhere it does without, at some cost. */
#ifndef APP_SERVE_SYSTEM_H
#define APP_SERVE_SYSTEM_H

#include "core/base.h"

#include <poll.h>

/* A file without a name, or -1. */
int system_memory_file(void);

/* Zeroes a range without writing it. Returns 0 or an errno: EOPNOTSUPP if it must be written. */
int system_zero_range(int file, uint64_t offset, uint64_t length, bool keep_space);

void system_read_ahead(int file, uint64_t offset, uint64_t length);

/* As poll(), for at most `timeout_ns`, which is under a second. */
int system_poll(struct pollfd *polled, uint32_t count, uint64_t timeout_ns);

/* By default a sleep may run 50 us over. */
void system_sharpen_timers(void);

#endif
