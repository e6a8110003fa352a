#include "core/trace/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BUFFER_BYTES = 1 << 18 };

struct Spool {
    Diag *diag;
    int file; /* -1 until the buffer first fills */
    uint64_t written;
    unsigned char *buffer; /* what follows the file's bytes */
    size_t used;
    uint64_t time_ns;
};

static void close_file(void *context) {
    Spool *const spool = context;
    if (spool->file >= 0) {
        close(spool->file);
    }
    spool->file = -1;
}

Spool *spool_new(Diag *diag) {
    Spool *const spool = ARENA_NEW(diag->arena, Spool);
    *spool = (Spool){.diag = diag, .file = -1};
    spool->buffer = arena_alloc(diag->arena, BUFFER_BYTES + SPOOL_BATCH * sizeof(FullRecord), 1);
    arena_defer(diag->arena, close_file, spool);
    return spool;
}

void spool_close(Spool *spool) {
    close_file(spool);
    arena_release(spool->diag->arena, spool->buffer);
    spool->buffer = NULL;
}

static const char *scratch_folder(void) {
    const char *const folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

static bool fail(const Spool *spool, const char *verb) {
    return diag_failed(spool->diag,
                       "%s: cannot %s the trace's temporary copy: %s; set TMPDIR to a folder with "
                       "room",
                       scratch_folder(), verb, strerror(errno));
}

static bool create_file(Spool *spool) {
    char *const path = arena_format(spool->diag->arena, "%s/ssdsim-XXXXXX", scratch_folder());
    spool->file = mkstemp(path);
    if (spool->file < 0) {
        return fail(spool, "create");
    }
    unlink(path);
    fcntl(spool->file, F_SETFD, FD_CLOEXEC);
    return true;
}

static bool flush(Spool *spool) {
    const size_t bytes = spool->used;
    spool->used = 0; /* even after an error, there is room for a batch */
    if (spool->file < 0 && !create_file(spool)) {
        return false;
    }
    for (size_t done = 0; done < bytes;) {
        const ssize_t count = write(spool->file, spool->buffer + done, bytes - done);
        if (count < 0 && errno != EINTR) {
            return fail(spool, "write");
        }
        done += count > 0 ? (size_t)count : 0;
    }
    spool->written += bytes;
    return true;
}

SpoolCursor spool_begin(const Spool *spool) {
    return (SpoolCursor){spool->buffer + spool->used, spool->time_ns};
}

bool spool_end(Spool *spool, SpoolCursor cursor) {
    spool->time_ns = cursor.time_ns;
    spool->used = (size_t)(cursor.at - spool->buffer);
    return spool->used < BUFFER_BYTES || flush(spool);
}

bool spool_append(Spool *spool, const Record *records, uint32_t count) {
    for (uint32_t i = 0; i < count;) {
        SpoolCursor cursor = spool_begin(spool);
        for (const uint32_t end = min_u32(count, i + SPOOL_BATCH); i < end; i++) {
            record_pack(&cursor, records[i]);
        }
        if (!spool_end(spool, cursor)) {
            return false;
        }
    }
    return true;
}

uint64_t spool_mark(Spool *spool) {
    spool->time_ns = 0;
    return spool->written + spool->used;
}

void spool_reader_start(SpoolReader *reader, const Spool *spool, uint64_t start, uint64_t end) {
    reader->spool = spool;
    reader->next = start;
    reader->end = end;
    reader->time_ns = 0;
    reader->at = reader->filled = 0;
}

/* Copies some of `wanted` bytes from `offset`, and returns how many: 0 after an error. */
static size_t fetch(const Spool *spool, uint64_t offset, unsigned char *bytes, size_t wanted) {
    if (offset >= spool->written) {
        memcpy(bytes, spool->buffer + (offset - spool->written), wanted);
        return wanted;
    }
    ssize_t count = 0;
    do {
        errno = EIO; /* should the file end early */
        count = pread(spool->file, bytes, wanted, (off_t)offset);
    } while (count < 0 && errno == EINTR);
    if (count <= 0) {
        fail(spool, "read");
        return 0;
    }
    return (size_t)count;
}

static bool refill(SpoolReader *reader) {
    reader->filled -= reader->at;
    memmove(reader->bytes, reader->bytes + reader->at, reader->filled);
    reader->at = 0;
    while (reader->filled < SPOOL_READ_BYTES && reader->next < reader->end) {
        const size_t wanted =
            min_u64(SPOOL_READ_BYTES - reader->filled, reader->end - reader->next);
        const size_t count =
            fetch(reader->spool, reader->next, reader->bytes + reader->filled, wanted);
        if (count == 0) {
            spool_reader_start(reader, reader->spool, 0, 0);
            return false;
        }
        reader->filled += count;
        reader->next += count;
    }
    return reader->filled > 0;
}

/* How many records are sure to be whole in the reader's bytes. */
static size_t records_at_hand(const SpoolReader *reader) {
    const size_t bytes = reader->filled - reader->at;
    const bool is_last = reader->next == reader->end;
    return is_last ? divide_up(bytes, sizeof(FullRecord)) : bytes / sizeof(FullRecord);
}

uint32_t spool_read(SpoolReader *reader, Record *records, uint32_t capacity) {
    uint32_t count = 0;
    while (count < capacity && (records_at_hand(reader) || refill(reader))) {
        const uint32_t end = (uint32_t)min_u64(capacity, count + records_at_hand(reader));
        SpoolCursor cursor = {reader->bytes + reader->at, reader->time_ns};
        for (Record *record = records + count; record < records + end; record++) {
            record_unpack(&cursor, record);
        }
        reader->time_ns = cursor.time_ns;
        reader->at = (size_t)(cursor.at - reader->bytes);
        count = end;
    }
    return count;
}
