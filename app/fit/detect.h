/* Hands a file to the reader of its kind. */
#ifndef APP_FIT_DETECT_H
#define APP_FIT_DETECT_H

#include "app/fit/evidence.h"

/* Adds a file of any of the three kinds, which is told from its content. */
bool evidence_read(Evidence *evidence, const char *path);

#endif
