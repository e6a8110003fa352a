/* What all connections share: the data, the simulated drive, and the tally of how serving went. */
#ifndef APP_SERVE_EXPORT_H
#define APP_SERVE_EXPORT_H

#include "app/serve/image.h"
#include "app/serve/pacer.h"
#include "core/histogram.h"

typedef struct {
    Diag *diag;
    Image *image;
    Pacer pacer;
    Pool replies;
    uint64_t borrowed_bytes; /* by sessions, for writes larger than their own buffers */
    uint64_t connections;
    uint64_t dropped;      /* connections ended for a fault of the client's */
    uint64_t refused;      /* requests that were invalid */
    uint64_t image_errors; /* requests that the image failed */
    double held_ns;        /* the sum of the simulated latencies, on the wall clock */
    Histogram lateness;
} Export;

/* Counts a fault, and warns of the first few. */
void export_note_drop(Export *export, const char *reason);
void export_note_image_error(Export *export, int error);

/* Reports serve.*, and warns if the replies were too late for the clients' timings to hold. */
void export_report(const Export *export, Results *results);

#endif
