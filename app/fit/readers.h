/* The readers of evidence, each in a file of its own. */
#ifndef APP_FIT_READERS_H
#define APP_FIT_READERS_H

#include "app/fit/evidence.h"
#include "core/lines.h"

bool evidence_read_csv(Evidence *evidence, Lines *lines);
bool evidence_read_fio(Evidence *evidence, Lines *lines);
bool evidence_read_sheet(Evidence *evidence, Lines *lines);

#endif
