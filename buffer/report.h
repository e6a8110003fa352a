/* What a buffer's policy did, or why it could do nothing. */
#ifndef BUFFER_REPORT_H
#define BUFFER_REPORT_H

#include "buffer/buffer.h"

/* What would give a policy something to do, in the terms of the buffer's user. */
typedef struct {
    const char *to_evict;
    const char *for_partial_pages;
    const char *for_clean_pages; /* NULL if pages can be clean as it is */
    bool is_unwanted; /* in the summary, because this policy is not the one under study */
} BufferAdvice;

/* Adds to the current scope, and continues the summary's last line. */
void buffer_report(const Buffer *buffer, const BufferAdvice *advice, Results *results);

#endif
