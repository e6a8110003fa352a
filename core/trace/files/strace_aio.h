/* Linux's asynchronous I/O: the requests inside an io_submit(). */
#ifndef CORE_TRACE_FILES_STRACE_AIO_H
#define CORE_TRACE_FILES_STRACE_AIO_H

#include "core/trace/files/strace_call.h"

void strace_aio_submit(Call *call);

#endif
