/* The served data: a sparse file, or one that lives in memory. The simulator holds none. */
#ifndef APP_SERVE_IMAGE_H
#define APP_SERVE_IMAGE_H

#include "core/diag.h"

typedef struct {
    const char *name; /* for messages */
    int descriptor;
    uint64_t bytes; /* whole sectors */
    bool in_memory;
    bool had_data;    /* when it was opened */
    bool provisional; /* made by this run, and removed unless the caller clears this */
    int sync_error;   /* once a sync has failed, what it lost stays lost */
} Image;

/* Opens and locks `path`, or makes it with `new_bytes` if it is absent; NULL is memory. An existing
 * file keeps its size. It closes with the arena. NULL after an error. */
Image *image_open(Diag *diag, const char *path, uint64_t new_bytes);

/* Each returns 0 or an errno. */
int image_read(const Image *image, uint64_t offset, uint8_t *data, size_t length);
int image_write(const Image *image, uint64_t offset, const uint8_t *data, size_t length);
int image_zero(const Image *image, uint64_t offset, uint64_t length, bool keep_space);
int image_sync(Image *image);

/* Says that this range will be read soon. */
void image_expect(const Image *image, uint64_t offset, uint64_t length);

#endif
