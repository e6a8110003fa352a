#include "core/input.h"

#include "core/unpack.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct Input {
    Diag *diag;
    const char *name;
    int file; /* -1 once closed */
    bool is_stdin;
    bool ended;
    uint64_t size;
    Unpacker unpacker;
    unsigned char peeked[INPUT_PEEK_BYTES]; /* [peeked_at, peeked_end) are still to be read */
    size_t peeked_at;
    size_t peeked_end;
};

void input_close(Input *input) {
    unpacker_stop(&input->unpacker);
    if (input->file >= 0 && !input->is_stdin) {
        close(input->file);
    }
    input->file = -1;
    input->ended = true;
}

static void close_input(void *context) {
    input_close(context);
}

/* A pipe cannot be looked at and then handed on whole, so only a regular file is unpacked. */
static bool unpack_if_packed(Input *input) {
    unsigned char start[INPUT_PEEK_BYTES];
    const ssize_t length = pread(input->file, start, sizeof start, (off_t)input_offset(input));
    const Packing *const packing = length > 0 ? packing_detect(start, (size_t)length) : NULL;
    if (!packing || !packing->program) {
        return true;
    }
    input->unpacker = (Unpacker){.diag = input->diag, .name = input->name, .packing = packing};
    return unpacker_start(&input->unpacker, input->file);
}

Input *input_open(Diag *diag, const char *path) {
    Input *const input = ARENA_NEW(diag->arena, Input);
    *input = (Input){.diag = diag, .file = -1, .is_stdin = strcmp(path, "-") == 0};
    input->name = arena_format(diag->arena, "%s", input->is_stdin ? "stdin" : path);
    arena_defer(diag->arena, close_input, input);
    input->file = input->is_stdin ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    const bool opened = input->file >= 0 && fstat(input->file, &status) == 0;
    if (!opened || S_ISDIR(status.st_mode)) {
        diag_bad_input(diag, "%s:1: cannot open: %s; check the name", input->name,
                       strerror(opened ? EISDIR : errno));
        return NULL;
    }
    input->size = S_ISREG(status.st_mode) ? (uint64_t)status.st_size : 0;
    return input->size == 0 || unpack_if_packed(input) ? input : NULL;
}

bool input_read(Input *input, void *bytes, size_t wanted, size_t *length) {
    *length = min_u64(wanted, input->peeked_end - input->peeked_at);
    memcpy(bytes, input->peeked + input->peeked_at, *length);
    input->peeked_at += *length;
    const int from = input->unpacker.child ? input->unpacker.output : input->file;
    while (*length < wanted && !input->ended) {
        const ssize_t count = read(from, (char *)bytes + *length, wanted - *length);
        if (count < 0 && errno != EINTR) {
            return diag_failed(input->diag, "%s: cannot read: %s", input->name, strerror(errno));
        }
        input->ended = count == 0;
        *length += count > 0 ? (size_t)count : 0;
    }
    return !input->ended || !input->unpacker.child || unpacker_finish(&input->unpacker);
}

const unsigned char *input_peek(Input *input) {
    unsigned char start[INPUT_PEEK_BYTES] = {0};
    size_t length = 0;
    if (!input_read(input, start, sizeof start, &length)) {
        return NULL;
    }
    memcpy(input->peeked, start, sizeof start);
    input->peeked_at = 0;
    input->peeked_end = length;
    return input->peeked;
}

/* The decompressor shares the file's position. */
uint64_t input_offset(const Input *input) {
    const off_t offset = input->size > 0 ? lseek(input->file, 0, SEEK_CUR) : 0;
    return offset > 0 ? (uint64_t)offset : 0;
}

uint64_t input_size(const Input *input) {
    return input->size;
}

const char *input_name(const Input *input) {
    return input->name;
}
