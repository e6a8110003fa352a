#include "core/trace/files/strace_aio.h"

#include <string.h>

/* The bytes of an iocb; in a vector's, aio_nbytes counts the pieces. 0 if they are not all shown.
 */
static uint64_t iocb_bytes(const char *iocb, bool vector) {
    uint64_t count = 0;
    if (!strace_field(iocb, "aio_nbytes=", &count) || !vector) {
        return count;
    }
    uint64_t bytes = 0;
    uint64_t length = 0;
    for (const char *at = iocb; (at = strstr(at, "iov_len=")) != NULL; at++, count--) {
        bytes += strace_field(at, "iov_len=", &length) ? length : 0;
    }
    return count == 0 ? bytes : 0;
}

/* False if the log does not show enough of it. */
static bool submit_iocb(const Call *call, char *iocb) {
    const bool reads = strstr(iocb, "IOCB_CMD_PREAD");
    const bool writes = strstr(iocb, "IOCB_CMD_PWRITE");
    const bool flushes = strstr(iocb, "IOCB_CMD_FSYNC") || strstr(iocb, "IOCB_CMD_FDSYNC");
    if (!reads && !writes && !flushes) {
        return strstr(iocb, "IOCB_CMD_") != NULL;
    }
    const uint64_t bytes = iocb_bytes(iocb, strstr(iocb, "READV") || strstr(iocb, "WRITEV"));
    const bool sync = flags_ask_for_sync(iocb);
    char *const label = strstr(iocb, "aio_fildes=");
    uint64_t number = 0;
    uint64_t offset = 0;
    if (!strace_field(iocb, "aio_fildes=", &number) ||
        (!flushes && (bytes == 0 || !strace_field(iocb, "aio_offset=", &offset)))) {
        return false;
    }
    if (flushes) {
        call_emit_flush(call, call_descriptor_in(call, number, label));
        return true;
    }
    const OpenFile *const open = call_file_in(call, number, label, true);
    if (open) {
        TracedFile *const file = &call->trace->files[open->file];
        file->bytes = writes ? max_u64(file->bytes, offset + bytes) : file->bytes;
        call_emit(call, open, writes ? OP_WRITE : OP_READ, sync, offset, bytes);
    }
    return true;
}

/* The result is how many of the iocbs were taken. */
void strace_aio_submit(Call *call) {
    uint64_t shown = 0;
    char *iocb = *call->arguments[2] == '[' ? call->arguments[2] + 1 : NULL;
    for (uint64_t i = 0; iocb && i < call->result; i++) {
        char *const next = strace_cut_element(iocb);
        shown += submit_iocb(call, iocb);
        iocb = next;
    }
    if (shown < call->result) {
        call_skip(
            call,
            "asynchronous I/O whose requests io_submit does not show (record with strace -v)");
    }
}
