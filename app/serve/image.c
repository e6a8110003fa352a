#include "app/serve/image.h"

#include "app/serve/system.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void close_image(void *context) {
    const Image *const image = context;
    if (image->provisional) {
        unlink(image->name);
    }
    close(image->descriptor);
}

static bool lock(const Image *image, Diag *diag) {
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    if (fcntl(image->descriptor, F_SETLK, &whole) == 0) {
        return true;
    }
    if (errno == EACCES || errno == EAGAIN) {
        return diag_bad_input(diag,
                              "%s: another program is using this image; stop it, or name "
                              "another file",
                              image->name);
    }
    return diag_failed(diag, "%s: cannot lock: %s; keep the image on a file system with locks",
                       image->name, strerror(errno));
}

static bool size_new(Image *image, Diag *diag, uint64_t bytes) {
    image->bytes = bytes;
    return ftruncate(image->descriptor, (off_t)bytes) == 0 ||
           diag_failed(diag, "%s: cannot make it as large as the drive: %s; give a smaller --size",
                       image->name, strerror(errno));
}

static bool size_existing(Image *image, Diag *diag) {
    struct stat status;
    if (fstat(image->descriptor, &status) != 0 || status.st_size < SECTOR_BYTES) {
        return diag_bad_input(diag,
                              "%s: this holds no whole sector, and an existing image is "
                              "never resized; remove it, or name another file",
                              image->name);
    }
    image->bytes = (uint64_t)status.st_size / SECTOR_BYTES * SECTOR_BYTES;
    if (image->bytes != (uint64_t)status.st_size) {
        diag_warn(diag, "%s: its last %d bytes are not a whole sector, and are not served",
                  image->name, (int)(status.st_size % SECTOR_BYTES));
    }
    image->had_data = status.st_blocks > 0;
    return true;
}

static int open_file(Image *image, bool exists) {
    const int descriptor = open(image->name, exists ? O_RDWR : O_RDWR | O_CREAT | O_EXCL, 0600);
    image->provisional = !exists && descriptor >= 0;
    return descriptor;
}

Image *image_open(Diag *diag, const char *path, uint64_t new_bytes) {
    Image *const image = ARENA_NEW(diag->arena, Image);
    *image = (Image){.name = path ? path : "the image in memory", .in_memory = !path};
    struct stat status;
    const bool exists = path && stat(path, &status) == 0;
    if (exists && !S_ISREG(status.st_mode)) {
        diag_bad_input(diag, "%s: an image must be a regular file; name one, or a new one", path);
        return NULL;
    }
    image->descriptor = path ? open_file(image, exists) : system_memory_file();
    if (image->descriptor < 0) {
        diag_failed(diag, "%s: cannot open: %s; check the folder and its permissions", image->name,
                    strerror(errno));
        return NULL;
    }
    arena_defer(diag->arena, close_image, image);
    const bool ready = (!path || lock(image, diag)) &&
                       (exists ? size_existing(image, diag) : size_new(image, diag, new_bytes));
    return ready ? image : NULL;
}

int image_read(const Image *image, uint64_t offset, uint8_t *data, size_t length) {
    for (size_t done = 0; done < length;) {
        const ssize_t got =
            pread(image->descriptor, data + done, length - done, (off_t)(offset + done));
        if (got <= 0) {
            return got ? errno : EIO; /* someone has cut the file short */
        }
        done += (size_t)got;
    }
    return 0;
}

int image_write(const Image *image, uint64_t offset, const uint8_t *data, size_t length) {
    for (size_t done = 0; done < length;) {
        const ssize_t put =
            pwrite(image->descriptor, data + done, length - done, (off_t)(offset + done));
        if (put <= 0) {
            return put ? errno : EIO;
        }
        done += (size_t)put;
    }
    return 0;
}

static int write_zeroes(const Image *image, uint64_t offset, uint64_t length) {
    static const uint8_t zeroes[16 * KIB];
    int error = 0;
    for (uint64_t done = 0; done < length && !error; done += sizeof zeroes) {
        error = image_write(image, offset + done, zeroes, min_u64(length - done, sizeof zeroes));
    }
    return error;
}

int image_zero(const Image *image, uint64_t offset, uint64_t length, bool keep_space) {
    const int error =
        system_zero_range(image->descriptor, offset, length, keep_space && !image->in_memory);
    return error == EOPNOTSUPP ? write_zeroes(image, offset, length) : error;
}

int image_sync(Image *image) {
    if (!image->in_memory && fsync(image->descriptor) != 0) {
        image->sync_error = errno;
    }
    return image->sync_error;
}

void image_expect(const Image *image, uint64_t offset, uint64_t length) {
    if (!image->in_memory) {
        system_read_ahead(image->descriptor, offset, length);
    }
}
